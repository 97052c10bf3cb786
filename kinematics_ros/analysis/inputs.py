"""Check the arguments that the analyses share."""

from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain
from kinematics_ros.model.names import listing
from kinematics_ros.spatial.checks import ORTHONORMAL_TOLERANCE, Array, finite_array, rigid_transform

MOST_WAYPOINTS = 20_000

# Called with the work done and the work in all. An exception that it raises ends the analysis.
Progress = Callable[[int, int], object]


def positive(value: float, what: str, most: float = np.inf) -> float:
    number = float(finite_array(value, what, ()))
    if not 0 < number <= most:
        bound = f" and at most {most:.6g}" if np.isfinite(most) else ""
        raise InvalidInputError(f"{what} must be above 0{bound}, got {number:g}")
    return number


def whole_number(value: int, what: str, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InvalidInputError(f"{what} must be a whole number from {least} to {most}, got {value!r:.80}")
    return int(value)


def joint_values(chain: Chain, values: ArrayLike, what: str, ndim: int = 1) -> Array:
    """(n,), or (N, n) where `ndim` is 2."""
    array, names = finite_array(values, what), chain.joint_names
    if array.ndim != ndim or array.shape[-1] != len(names):
        rows = "rows of " * (ndim - 1)
        raise InvalidInputError(
            f"{what} needs {rows}{len(names)} values ({listing(names)}), got shape {array.shape}"
        )
    return array


def waypoints(poses: ArrayLike, what: str, points_will_do: bool) -> Array:
    """(N, 4, 4) rigid transforms, or (N, 3) points."""
    array = finite_array(poses, f"the {what}s")
    if array.shape[:1] == (0,):
        raise InvalidInputError(f"the path has no {what}s")
    if array.shape[1:] != (4, 4) and not (points_will_do and array.shape[1:] == (3,)):
        shapes = "(N, 4, 4)" + " or (N, 3)" * points_will_do
        raise InvalidInputError(f"the {what}s must have shape {shapes}, got {array.shape}")
    if len(array) > MOST_WAYPOINTS:
        raise InvalidInputError(f"a path takes up to {MOST_WAYPOINTS:,} {what}s, got {len(array):,}")
    for index in _suspect_poses(array) if array.ndim == 3 else []:
        try:
            rigid_transform(array[index])
        except InvalidInputError as error:
            raise InvalidInputError(f"{what} {index}: {error}") from None
    return array


def _suspect_poses(poses: Array) -> list[int]:
    """The poses that need a full check: a quick look at all passes those that are surely rigid."""
    rotations = np.clip(poses[:, :3, :3], -2, 2)
    skew = np.abs(np.swapaxes(rotations, 1, 2) @ rotations - np.eye(3)).max(axis=(1, 2))
    rigid = (skew < ORTHONORMAL_TOLERANCE) & (np.linalg.det(rotations) > 0)
    return np.flatnonzero(~(rigid & (poses[:, 3] == (0, 0, 0, 1)).all(axis=1))).tolist()
