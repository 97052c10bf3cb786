"""Rotation matrices to and from angles and quaternions.

Wherever a rotation is read, a 4x4 transform will do. Every function raises InvalidInputError for
a wrong shape, a value that is not finite, or a matrix that is not a rotation.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.spatial.checks import Array, finite_array, rotation_matrix, unit_vector

try:
    from transforms3d import axangles, euler, quaternions
except AttributeError:  # it uses names that NumPy has dropped, and rosdep cannot ask for a version
    raise ImportError(
        f"the installed transforms3d is too old for NumPy {np.__version__}; "
        "upgrade it with: python3 -m pip install 'transforms3d>=0.4.2'"
    ) from None

# A sine this small is rounding noise, and has no direction.
_NOISE = 1e-14


def rotation_x(angle: float) -> Array:
    """The 3x3 rotation by `angle` radians about x."""
    c, s = _cos_sin(angle)
    return np.array([[1, 0, 0], [0, c, -s], [0, s, c]])


def rotation_y(angle: float) -> Array:
    """The 3x3 rotation by `angle` radians about y."""
    c, s = _cos_sin(angle)
    return np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])


def rotation_z(angle: float) -> Array:
    """The 3x3 rotation by `angle` radians about z."""
    c, s = _cos_sin(angle)
    return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])


def rotation_from_rpy(rpy: ArrayLike) -> Array:
    """Rz(yaw) Ry(pitch) Rx(roll), from (roll, pitch, yaw) in radians."""
    return euler.euler2mat(*finite_array(rpy, "rpy", (3,)), axes="sxyz")


def rpy_from_rotation(rotation: ArrayLike) -> Array:
    """(roll, pitch, yaw) in radians, with pitch within +-pi/2. At gimbal lock, yaw is 0."""
    r = rotation_matrix(rotation)
    # Near gimbal lock the first angle is mostly noise. transforms3d reads the last one separately,
    # and the two errors add up; reading it from what the first leaves over makes them cancel.
    yaw = _heading(r[0, 0], r[1, 0])
    rest = rotation_z(-yaw) @ r
    return np.array([math.atan2(-rest[1, 2], rest[1, 1]), math.atan2(-rest[2, 0], rest[0, 0]), yaw]) + 0.0


def rotation_from_zyz(zyz: ArrayLike) -> Array:
    """Rz(phi) Ry(theta) Rz(psi), from the Euler angles (phi, theta, psi) in radians."""
    return euler.euler2mat(*finite_array(zyz, "zyz", (3,)), axes="rzyz")


def zyz_from_rotation(rotation: ArrayLike) -> Array:
    """(phi, theta, psi) in radians, with theta from 0 to pi. At either end, phi is 0."""
    r = rotation_matrix(rotation)
    phi = _heading(r[0, 2], r[1, 2])
    rest = rotation_z(-phi) @ r
    return np.array([phi, math.atan2(abs(rest[0, 2]), rest[2, 2]), math.atan2(rest[1, 0], rest[1, 1])]) + 0.0


def rotation_from_angle_axis(angle: float, axis: ArrayLike) -> Array:
    """The rotation by `angle` radians about `axis`, which may have any length but zero."""
    radians = float(finite_array(angle, "angle", ()))
    return turn_about(unit_vector(axis, "axis", 3), radians)


def turn_about(unit_axis: Array, angle: float) -> Array:
    """`rotation_from_angle_axis` without its checks."""
    return axangles.axangle2mat(unit_axis, angle, is_normalized=True)


def angle_axis_from_rotation(rotation: ArrayLike) -> tuple[float, Array]:
    """The angle, from 0 to pi radians, and the unit axis. The identity's axis is z."""
    quaternion = quaternion_xyzw_from_rotation(rotation)
    sine = float(np.linalg.norm(quaternion[:3]))
    if sine < _NOISE:
        return 0.0, np.array([0.0, 0.0, 1.0])
    return 2 * math.atan2(sine, quaternion[3]), quaternion[:3] / sine


def rotation_from_quaternion_xyzw(quaternion: ArrayLike) -> Array:
    """The rotation of a quaternion (x, y, z, w), which may have any length but zero."""
    x, y, z, w = unit_vector(quaternion, "quaternion", 4)
    return quaternions.quat2mat((w, x, y, z))


def quaternion_xyzw_from_rotation(rotation: ArrayLike) -> Array:
    """The unit quaternion (x, y, z, w) with w >= 0."""
    w, x, y, z = quaternions.mat2quat(rotation_matrix(rotation))
    return np.array([x, y, z, w]) + 0.0  # adding zero clears the sign of -0.0


def _cos_sin(angle: float) -> tuple[float, float]:
    radians = float(finite_array(angle, "angle", ()))
    return math.cos(radians), math.sin(radians)


def _heading(x: float, y: float) -> float:
    return math.atan2(y, x) if math.hypot(x, y) > _NOISE else 0.0
