"""Between ROS messages and plain values. Whatever arrives is checked, and raises InvalidInputError."""

import math
from array import array
from collections.abc import Container

import numpy as np
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Pose, Quaternion, Vector3
from sensor_msgs.msg import JointState

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.spatial import quaternion_xyzw_from_rotation
from kinematics_ros.spatial.checks import Array

SECOND = 10**9  # times are whole nanoseconds
LONGEST_TIME = 2**31 - 1  # seconds that a Time or a Duration holds
_DEFAULT_POSE = Pose()


def read_stamp(stamp: Time) -> int:
    if stamp.sec < 0:
        raise InvalidInputError(f"the stamp is negative ({stamp.sec} s)")
    if stamp.sec + stamp.nanosec // SECOND > LONGEST_TIME:
        raise InvalidInputError(f"the stamp is too late for a message to hold ({stamp.sec} s)")
    return stamp.sec * SECOND + stamp.nanosec


def read_pose(position: Point | Vector3, orientation: Quaternion, what: str) -> Array:
    """A 4x4 pose. The quaternion may have any length but zero."""
    # In plain floats, because every request passes here and NumPy is slow on so few numbers.
    px, py, pz = position.x, position.y, position.z
    if not math.hypot(px, py, pz) <= MAX_MAGNITUDE:
        raise InvalidInputError(
            f"{what}: the position must be finite and within {MAX_MAGNITUDE:g} m, got ({px}, {py}, {pz})"
        )
    x, y, z, w = orientation.x, orientation.y, orientation.z, orientation.w
    length = math.hypot(x, y, z, w)
    if not math.isfinite(length):
        raise InvalidInputError(f"{what}: the quaternion must be finite, got ({x}, {y}, {z}, {w})")
    if length < 1e-12:
        raise InvalidInputError(f"{what}: the quaternion is zero; for no rotation, set w to 1")
    x, y, z, w = x / length, y / length, z / length, w / length
    entries = (
        1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), px,
        2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), py,
        2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), pz,
        0.0, 0.0, 0.0, 1.0,
    )  # fmt: skip
    return np.ndarray((4, 4), buffer=array("d", entries))


def read_tool_field(tool: Pose) -> Array | None:
    """None for a field that was left at its default."""
    return None if tool == _DEFAULT_POSE else read_pose(tool.position, tool.orientation, "tool")


def pose_message(pose: Array) -> Pose:
    message = Pose()
    position, orientation = message.position, message.orientation
    position.x, position.y, position.z = pose[:3, 3].tolist()
    orientation.x, orientation.y, orientation.z, orientation.w = quaternion_xyzw_from_rotation(pose).tolist()
    return message


def read_positions(state: JointState, wanted: Container[str]) -> dict[str, float]:
    """The positions of the wanted joints. Other joints may hold anything: drivers send NaN for wheels."""
    names, values = state.name, state.position
    if len(names) != len(values):
        raise InvalidInputError(f"it has {len(names)} names but {len(values)} positions")
    positions = {}
    for name, value in zip(names, values):
        if name in wanted:
            if name in positions:
                raise InvalidInputError(f"it names joint {name!r} twice")
            if not abs(value) <= MAX_MAGNITUDE:
                raise InvalidInputError(
                    f"joint {name!r} must be finite and within {MAX_MAGNITUDE:g}, got {value}"
                )
            positions[name] = value
    return positions
