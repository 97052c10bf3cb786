"""Check a mechanism's arguments, and say what is wrong with them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.problem.inputs import read_count
from kinematics_ros.model import Robot
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.names import listing
from kinematics_ros.spatial.checks import Array, finite_array

__all__ = ["per_joint", "read_count", "read_robot", "read_weights"]


def read_robot(robot: Any) -> Robot:
    if not isinstance(robot, Robot):
        raise InvalidInputError(f"expected a Robot, as from load_robot, got {type(robot).__name__}")
    return robot


def per_joint(values: ArrayLike, what: str, names: Sequence[str]) -> Array:
    """A copy, so that a result can be worked out after the caller has changed the original."""
    plain = type(values) is np.ndarray and values.dtype == float and values.shape == (len(names),)
    array = np.array(values if plain else np.atleast_1d(finite_array(values, what)))
    if array.shape != (len(names),):
        got = len(array) if array.ndim == 1 else f"shape {array.shape}"
        raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {got}")
    if not sum(map(abs, array.tolist())) <= MAX_MAGNITUDE:
        raise InvalidInputError(f"{what} must be finite, and within +-{MAX_MAGNITUDE:g}")
    return array


def read_weights(weights: ArrayLike | None, names: Sequence[str]) -> Array:
    values = np.ones(len(names)) if weights is None else per_joint(weights, "weights", names)
    if (values < 0).any():
        raise InvalidInputError(
            f"weights must not be negative, got {values.min():g} for {names[int(values.argmin())]!r}"
        )
    return values
