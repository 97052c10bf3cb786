"""Check the solver's arguments, and say what is wrong with them."""

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.arm import TASKS, Arm
from kinematics_ros.model import Chain
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array, finite_array, rigid_transform

MOST_JOINTS = 64  # the kernel's MAX_JOINTS
_TIGHTEST_TOLERANCE = 1e-12

# Positions, distances, and the request packed into bytes: one cheap copy that the caller cannot change.
Answer = tuple[Array, Array, bytes]
# The request's last byte says what else is known of the target.
COMPLETE = 1  # every root is accounted for
SOLVABLE = 2  # a solution exists, whatever the limits say


def pack_request(target: Array, seed: Array, outcome: int) -> bytes:
    return target.tobytes() + seed.tobytes() + bytes([outcome])


def unpack_request(request: bytes) -> tuple[Array, Array]:
    values = np.frombuffer(request[:-1])
    return values[:16].reshape(4, 4), values[16:]


def read_target(arm: Arm, pose: ArrayLike) -> Array:
    """A 4x4 pose whose rotation is exactly orthonormal."""
    values = _bounded(pose, "the target")
    target = np.eye(4)
    if values.shape == (3,) and arm.task == "position":
        target[:3, 3] = values
        return target
    if values.shape == (3, 3) and arm.task == "orientation":
        values = transform(values)
    if values.shape != (4, 4):
        wanted = "a 4x4 pose" + {"position": " or 3 coordinates", "orientation": " or a 3x3 rotation"}.get(
            arm.task, ""
        )
        hint = "; to give only a point, use task='position'" if values.shape == (3,) else ""
        raise InvalidInputError(f"the target must be {wanted}, got shape {values.shape}{hint}")
    target[:3] = rigid_transform(values)[:3]
    rotation = target[:3, :3]
    for _ in range(4):  # Newton's iteration for the nearest rotation
        excess = rotation.T @ rotation - np.eye(3)
        if np.abs(excess).max() < 4e-15:
            break
        rotation -= rotation @ excess / 2
    return target


def read_seed(arm: Arm, seed: ArrayLike) -> Array:
    return _per_joint(seed, "seed", arm.names)


def read_chain(chain: Any) -> Chain:
    if not isinstance(chain, Chain):
        raise InvalidInputError(f"IKSolver takes a Chain, such as robot.chain(), got {type(chain).__name__}")
    joints = len(chain._screws.variables)
    if joints == 0:
        raise InvalidInputError(
            f"no joint moves between {chain.base!r} and {chain.tip!r}: choose another tip"
        )
    if joints > MOST_JOINTS:
        raise InvalidInputError(
            f"inverse kinematics takes up to {MOST_JOINTS} moving joints; this chain has {joints}"
        )
    return chain


def read_task(task: Any) -> str:
    if not isinstance(task, str) or task not in TASKS:
        raise InvalidInputError(not_found("task", task, TASKS))
    return task


def read_weights(chain: Chain, weights: ArrayLike | None) -> Array:
    names = tuple(chain.joint_names)
    values = np.ones(len(names)) if weights is None else _per_joint(weights, "weights", names).copy()
    if (values < 0).any():
        raise InvalidInputError(
            f"weights must not be negative, got {values.min():g} for {names[values.argmin()]!r}"
        )
    return values


def read_locked(chain: Chain, locked: Mapping[str, float] | None) -> dict[int, float]:
    if locked is None:
        return {}
    if not isinstance(locked, Mapping):
        raise InvalidInputError(f"locked must map joint names to values, got {locked!r:.80}")
    names = chain.joint_names
    for name in locked:
        if name not in names:
            raise InvalidInputError(not_found("locked joint", name, names))
    return {
        names.index(name): float(_bounded(value, f"locked[{name!r}]", ())) for name, value in locked.items()
    }


def read_tolerance(value: float | None, what: str) -> float | None:
    if value is None:
        return None
    tolerance = float(_bounded(value, what, ()))
    if tolerance < _TIGHTEST_TOLERANCE:
        raise InvalidInputError(f"{what} must be at least {_TIGHTEST_TOLERANCE:g}, got {tolerance:g}")
    return tolerance


def read_count(value: Any, what: str) -> int:
    try:
        if operator.index(value) >= 1:
            return operator.index(value)
    except TypeError:
        pass
    raise InvalidInputError(f"{what} must be a whole number from 1 up, or None, got {value!r:.80}")


def _per_joint(values: ArrayLike, what: str, names: tuple[str, ...]) -> Array:
    array = _bounded(values, what)
    if array.shape != (len(names),):
        got = len(array) if array.ndim == 1 else f"shape {array.shape}"
        raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {got}")
    return array


def _bounded(values: ArrayLike, what: str, shape: tuple[int, ...] | None = None) -> Array:
    array = finite_array(values, what, shape)
    largest = np.abs(array).max(initial=0.0)
    if largest > tolerances.LARGEST_INPUT:
        raise InvalidInputError(f"{what} holds {largest:.3g}, which is beyond {tolerances.LARGEST_INPUT:g}")
    return array
