"""Forward kinematics and the geometric Jacobian in NumPy, for any batch of configurations."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from kinematics_ros.model.screws import Screws
from kinematics_ros.spatial.checks import Array


def tip_pose(screws: Screws, q: Array) -> Array:
    """(..., n) -> (..., 4, 4): the tip in the base frame. `q` is not checked."""
    pose = np.broadcast_to(np.eye(4), (*q.shape[:-1], 4, 4))
    for motion in _motions(screws, q):
        pose = pose @ motion
    return pose @ screws.home


def tip_jacobian(screws: Screws, q: Array) -> Array:
    """(..., n) -> (..., 6, n): the velocity of the tip's origin, then its angular velocity.

    Both are in the base frame. A revolute joint with direction w through the point p contributes
    (w x (tip - p), w), and a prismatic one (w, 0). `q` is not checked.
    """
    batch, count = q.shape[:-1], len(screws.variables)
    directions, points = np.empty((2, *batch, count, 3))
    pose = np.broadcast_to(np.eye(4), (*batch, 4, 4))
    for i, motion in enumerate(_motions(screws, q)):
        directions[..., i, :] = pose[..., :3, :3] @ screws.directions[i]
        points[..., i, :] = pose[..., :3, :3] @ screws.points[i] + pose[..., :3, 3]
        pose = pose @ motion
    tip = (pose @ screws.home)[..., None, :3, 3]
    slides = screws.prismatic[:, None]
    linear = np.where(slides, directions, np.cross(directions, tip - points))
    columns = np.concatenate([linear, np.where(slides, 0.0, directions)], axis=-1)
    joint_rates = np.zeros((count, q.shape[-1]))  # per unit rate of each variable
    joint_rates[np.arange(count), screws.variables] = screws.multipliers
    return np.swapaxes(columns, -1, -2) @ joint_rates


def _motions(screws: Screws, q: Array) -> Iterator[Array]:
    """Each joint's exp(S t): I + sin(t) S + (1 - cos(t)) S^2 for a turn, and I + t S for a slide."""
    values = np.asarray(q)[..., screws.variables] * screws.multipliers
    factors = np.ones((*values.shape, 3))
    factors[..., 1] = np.where(screws.prismatic, values, np.sin(values))
    factors[..., 2] -= np.cos(values)  # a slide's S^2 is zero
    for i, powers in enumerate(_twist_powers(screws)):
        yield (factors[..., i, :] @ powers).reshape(*values.shape[:-1], 4, 4)


@lru_cache(maxsize=64)
def _twist_powers(screws: Screws) -> Array:
    """(m, 3, 16): I, S and S^2 for the 4x4 twist S of each joint."""
    slides = screws.prismatic[:, None]
    spin = np.where(slides, 0.0, screws.directions)
    twists = np.zeros((len(spin), 4, 4))
    twists[:, :3, :3] = np.cross(np.eye(3), spin[:, None])
    twists[:, :3, 3] = np.where(slides, screws.directions, np.cross(screws.points, spin))
    identity = np.broadcast_to(np.eye(4), twists.shape)
    return np.stack([identity, twists, twists @ twists], axis=1).reshape(-1, 3, 16)
