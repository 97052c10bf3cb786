"""Rotations and rigid transforms, in radians and metres.

Quaternions are x, y, z, w and roll, pitch, yaw turn about fixed axes, as everywhere in ROS.
"""

from kinematics_ros.spatial.rotations import (
    angle_axis_from_rotation,
    quaternion_xyzw_from_rotation,
    rotation_from_angle_axis,
    rotation_from_quaternion_xyzw,
    rotation_from_rpy,
    rotation_from_zyz,
    rotation_x,
    rotation_y,
    rotation_z,
    rpy_from_rotation,
    zyz_from_rotation,
)
from kinematics_ros.spatial.transforms import compose, invert, transform

__all__ = [
    "angle_axis_from_rotation",
    "compose",
    "invert",
    "quaternion_xyzw_from_rotation",
    "rotation_from_angle_axis",
    "rotation_from_quaternion_xyzw",
    "rotation_from_rpy",
    "rotation_from_zyz",
    "rotation_x",
    "rotation_y",
    "rotation_z",
    "rpy_from_rotation",
    "transform",
    "zyz_from_rotation",
]
