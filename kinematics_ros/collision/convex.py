"""The distance between convex sets, each known by its farthest point in any direction. gjk.h mirrors it."""

from collections.abc import Callable

import numpy as np

from kinematics_ros.collision.geometry import Geometry, Kind
from kinematics_ros.spatial.checks import Array

Farthest = Callable[[Array], Array]

_MOST_STEPS = 100
_CONVERGED = 1e-9  # metres between the bounds
_UNPROVEN = 5e-7  # the most that a distance may exceed its lower bound by


def hull_of(points: Array) -> Farthest:
    return lambda direction: points[(points @ direction).argmax()]


def core_of(primitive: Geometry, pose: Array) -> Farthest:
    """The primitive without its radius."""
    half = primitive.half
    curved = np.arange(3) < {Kind.BOX: 0, Kind.CYLINDER: 2, Kind.ELLIPSOID: 3}[primitive.kind]

    def farthest(direction: Array) -> Array:
        along = direction @ pose[:3, :3]
        outward = curved * half * along
        point = np.where(curved, outward / (np.linalg.norm(outward) or 1.0), np.copysign(1.0, along))
        return pose[:3, :3] @ (half * point) + pose[:3, 3]

    return farthest


def convex_distance(first: Farthest, second: Farthest, far: float = np.inf) -> float:
    """By Gilbert, Johnson and Keerthi; beyond `far`, only a lower bound. Not positive where they overlap.

    It is the distance from the origin to the set of differences. A simplex inside that set gives an upper
    bound, and every direction tried gives a lower one.
    """
    simplex, nearest = np.zeros((0, 3)), np.array([1.0, 0.0, 0.0])
    lower, upper = -np.inf, np.inf
    for _ in range(_MOST_STEPS):
        point = first(-nearest) - second(nearest)
        lower = max(lower, float(nearest @ point / np.linalg.norm(nearest)))
        if lower >= far or upper - lower <= _CONVERGED:
            break
        simplex, nearest = _nearest_face(np.vstack([point, simplex]))
        before, upper = upper, min(upper, float(np.linalg.norm(nearest)))
        if upper <= _CONVERGED or upper == before:
            break
    return min(upper, lower + _UNPROVEN)


def _nearest_face(simplex: Array) -> tuple[Array, Array]:
    """The face nearest the origin, and its nearest point. The first corner is the newest, and stays."""
    edges = (simplex[1:] - simplex[0]).T
    shares = np.linalg.lstsq(edges, -simplex[0], rcond=None)[0]
    if (shares > 0).all() and shares.sum() < 1:
        nearest = simplex[0] + edges @ shares
        # Once more, or rounding would tilt a short vector off the face's normal.
        return simplex, nearest - edges @ np.linalg.lstsq(edges, nearest, rcond=None)[0]
    faces = [_nearest_face(np.delete(simplex, corner, axis=0)) for corner in range(1, len(simplex))]
    return min(faces, key=lambda face: float(face[1] @ face[1]))
