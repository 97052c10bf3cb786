"""Waypoints along straight lines."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.analysis import inputs
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial import angle_axis_from_rotation, rotation_from_angle_axis
from kinematics_ros.spatial.checks import Array


def straight_lines(corners: ArrayLike, *, step: float = 0.005, angle_step: float = 0.02) -> Array:
    """Waypoints on the straight lines through `corners`, which are among them.

    (K, 4, 4) poses give (N, 4, 4), and (K, 3) points give (N, 3). Waypoints are at most `step` metres
    and `angle_step` radians apart. On each line the tool turns evenly about one axis, the short way.
    Raises InvalidInputError for a matrix that is not rigid, or for more than 20,000 waypoints.
    """
    given = inputs.waypoints(corners, "corner", points_will_do=True)
    step, angle_step = inputs.positive(step, "step"), inputs.positive(angle_step, "angle_step")
    poses = given
    if given.ndim == 2:
        poses = np.tile(np.eye(4), (len(given), 1, 1))
        poses[:, :3, 3] = given
    rotations = _nearest_rotations(poses[:, :3, :3])
    turns = [angle_axis_from_rotation(a.T @ b) for a, b in itertools.pairwise(rotations)]
    with np.errstate(over="ignore"):
        lengths = np.linalg.norm(np.diff(poses[:, :3, 3], axis=0), axis=1)
        needed = np.maximum(lengths / step, np.array([angle for angle, _ in turns]) / angle_step)
    counts = np.maximum(np.ceil(needed - 1e-9), 1)
    if counts.sum() >= inputs.MOST_WAYPOINTS:
        raise InvalidInputError(
            f"these lines need {counts.sum() + 1:.6g} waypoints, and the most is {inputs.MOST_WAYPOINTS:,}: "
            "take larger steps, or check the units"
        )
    waypoints = [poses[0]]
    for start, end, rotation, (angle, axis), count in zip(poses, poses[1:], rotations, turns, counts):
        for fraction in np.arange(1, count) / count:
            waypoints.append(start + fraction * (end - start))
            waypoints[-1][:3, :3] = rotation @ rotation_from_angle_axis(fraction * angle, axis)
        waypoints.append(end)
    return np.array(waypoints) if given.ndim == 3 else np.array(waypoints)[:, :3, 3]


def _nearest_rotations(matrices: Array) -> Array:
    """Make the rotations exact. Typed ones are only nearly orthonormal, and their products less so."""
    left, _, right = np.linalg.svd(matrices)
    return left @ right
