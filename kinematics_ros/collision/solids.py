"""The distance between two solids, meshes included. distance.c and inside.h mirror it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kinematics_ros.collision.convex import Farthest, convex_distance, core_of, hull_of
from kinematics_ros.collision.geometry import Geometry, Kind
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array

# At right angles, and askew so that they meet no edge of a tidy model. Each is also followed backwards.
_RAYS = np.array([[0.9362, 0.2896, -0.1987], [-0.2751, 0.9564, 0.0978], [0.2184, -0.0370, 0.9752]])


@dataclass(frozen=True, eq=False)
class Solid:
    geometry: Geometry
    pose: Array

    @cached_property
    def triangles(self) -> Array:
        """(T, 3, 3), as placed. A primitive has none."""
        return _placed(self.pose, self.geometry.vertices)[self.geometry.triangles]

    @cached_property
    def ball(self) -> tuple[Array, float]:
        """The centre and radius of a sphere that holds it."""
        if self.geometry.kind is Kind.FLOOR:
            return self.pose[:3, 3], np.inf
        low, high = self.geometry.probes.min(axis=(0, 1)), self.geometry.probes.max(axis=(0, 1))
        return _placed(self.pose, (low + high) / 2), float(np.linalg.norm(high - low)) / 2


def solid_distance(first: Solid, second: Solid, limit: float, enough: float) -> float:
    """The distance if it is below `limit`, else `limit` or more. The search ends at any below `enough`."""
    if np.linalg.norm(first.ball[0] - second.ball[0]) - first.ball[1] - second.ball[1] >= limit:
        return limit
    if _holds(first, second) or _holds(second, first):
        return 0.0
    # The hull of some triangles is no farther than they are, so halve them only while it is near enough.
    least, parts = limit, [first.triangles, second.triangles]
    pending = [(_hull_distance(first, second, parts, least), parts)]
    while pending and least >= enough:
        bound, parts = pending.pop()
        side = int(_size(parts[1]) > _size(parts[0]))
        if bound < least and len(parts[side]) <= 1:
            least = bound
        elif bound < least:
            halves = [[parts[0], half] if side else [half, parts[1]] for half in _halves(parts[side])]
            bounded = [(_hull_distance(first, second, half, least), half) for half in halves]
            pending += sorted(bounded, key=lambda entry: -entry[0])
    return least


def _hull_distance(first: Solid, second: Solid, parts: list[Array], far: float) -> float:
    radii = first.geometry.radius + second.geometry.radius
    if second.geometry.kind is Kind.FLOOR:
        up = second.pose[:3, 2]
        return float(up @ (_convex(first, parts[0])(-up) - second.pose[:3, 3])) - radii
    return convex_distance(_convex(first, parts[0]), _convex(second, parts[1]), far + radii) - radii


def _convex(solid: Solid, triangles: Array) -> Farthest:
    return hull_of(triangles.reshape(-1, 3)) if len(triangles) else core_of(solid.geometry, solid.pose)


def _size(triangles: Array) -> float:
    return float(np.ptp(triangles, axis=(0, 1)).max()) if len(triangles) > 1 else -1.0


def _halves(triangles: Array) -> list[Array]:
    centres = triangles.mean(axis=1)
    return np.array_split(triangles[centres[:, np.ptp(centres, axis=0).argmax()].argsort()], 2)


def _holds(outer: Solid, inner: Solid) -> bool:
    """Whether a mesh has a piece of the other wholly inside it, where no triangle need touch that."""
    if outer.geometry.kind is not Kind.MESH:
        return False
    vertices = outer.geometry.vertices
    probes = _placed(invert(outer.pose) @ inner.pose, inner.geometry.probes)
    boxed = ((probes >= vertices.min(axis=0)) & (probes <= vertices.max(axis=0))).all(axis=(1, 2))
    return any(_surrounds_origin((vertices - point)[outer.geometry.triangles]) for point in probes[boxed, -1])


def _surrounds_origin(triangles: Array) -> bool:
    """A ray from inside leaves more often than it enters. Many published meshes have holes, so six vote."""
    normals = np.cross(triangles, np.roll(triangles, -1, axis=1))  # of the planes through each edge
    facing = np.sign((normals[:, 0] * triangles[:, 2]).sum(axis=1))
    crossed = (np.sign(normals @ np.vstack([_RAYS, -_RAYS]).T) == facing[:, None, None]).all(axis=1)
    return int(np.count_nonzero(facing @ crossed)) > 3


def _placed(pose: Array, points: Array) -> Array:
    return points @ pose[:3, :3].T + pose[:3, 3]
