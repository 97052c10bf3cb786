"""Joint positions as serialized TF messages. Building message objects would cost more than all the rest."""

import math
import struct
from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np
from builtin_interfaces.msg import Time
from geometry_msgs.msg import TransformStamped
from rclpy.serialization import serialize_message
from tf2_msgs.msg import TFMessage

from kinematics_ros.model.joint import Joint
from kinematics_ros.nodes.messages import SECOND
from kinematics_ros.spatial import quaternion_xyzw_from_rotation

_STAMP, _TRANSFORM = struct.Struct("=iI"), struct.Struct("=7d")
# Placeholders by which stamps and transforms are found in a serialized message: no name has a byte 0xFF.
_STAMP_MARK, _TRANSFORM_MARK = (-2, 0xFFFFFF), -1e308


class JointTF:
    """ROS serializes each set of joints once, and only the numbers are written after that."""

    def __init__(self, joints: Iterable[Joint], frame_prefix: str) -> None:
        self._joints = {joint.name: joint for joint in joints}
        self._prefix = frame_prefix
        self._template = lru_cache(maxsize=64)(self._make_template)

    def message(self, positions: Mapping[str, float], stamp: int) -> bytes:
        """A TFMessage with a transform for each of these joints. `stamp` is in nanoseconds."""
        data, slots = self._template(tuple(positions))
        seconds, nanoseconds = divmod(stamp, SECOND)
        for value, (stamp_at, transform_at, terms) in zip(positions.values(), slots):
            x, y, z, dx, dy, dz, half, ax, ay, az, aw, bx, by, bz, bw = terms
            cos, sin = math.cos(half * value), math.sin(half * value)
            _STAMP.pack_into(data, stamp_at, seconds, nanoseconds)
            _TRANSFORM.pack_into(
                data, transform_at,
                x + value * dx, y + value * dy, z + value * dz,
                cos * ax + sin * bx, cos * ay + sin * by, cos * az + sin * bz, cos * aw + sin * bw,
            )  # fmt: skip
        return bytes(data)

    def _make_template(self, names: tuple[str, ...]) -> tuple[bytearray, list[tuple[int, int, list[float]]]]:
        joints = [self._joints[name] for name in names]
        data = bytearray(serialize_message(TFMessage(transforms=[self._marked(joint) for joint in joints])))
        slots, end = [], 0
        for joint in joints:
            stamp_at = data.index(_STAMP.pack(*_STAMP_MARK), end)
            transform_at = data.index(struct.pack("=d", _TRANSFORM_MARK), stamp_at + _STAMP.size)
            slots.append((stamp_at, transform_at, _terms(joint)))
            end = transform_at + _TRANSFORM.size
        return data, slots

    def _marked(self, joint: Joint) -> TransformStamped:
        message = TransformStamped(child_frame_id=self._prefix + joint.child)
        message.header.frame_id = self._prefix + joint.parent
        message.header.stamp = Time(sec=_STAMP_MARK[0], nanosec=_STAMP_MARK[1])
        message.transform.translation.x = _TRANSFORM_MARK
        return message


def _terms(joint: Joint) -> list[float]:
    """The translation is start + value * slide. For the half angle h, the quaternion is
    origin * (axis sin h, cos h) = origin cos h + (origin * (axis, 0)) sin h.
    """
    slide = joint.origin[:3, :3] @ joint.axis * (joint.kind == "prismatic")
    half = 0.5 if joint.moves and joint.kind != "prismatic" else 0.0
    origin = quaternion_xyzw_from_rotation(joint.origin)
    vector, scalar = origin[:3], origin[3]
    half_turn = [*(scalar * joint.axis + np.cross(vector, joint.axis)), -vector @ joint.axis]
    return [float(term) for term in (*joint.origin[:3, 3], *slide, half, *origin, *half_turn)]
