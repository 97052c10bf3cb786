"""Draw boxes, cylinders, spheres and meshes by casting parallel rays.

Matplotlib's 3D axes sort whole polygons by depth, which tears shapes that pass through each other, as
the links of an arm do.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from kinematics_ros.drawing.raster import rasterize
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

_CORNERS = np.array(list(product((-1.0, 1.0), repeat=3)))
_LIGHT = np.array([-0.35, 0.6, 0.72])  # in the camera's frame
_OUTLINE = 0.012  # a step in depth of this share of the picture's width gets a dark edge


@dataclass(frozen=True, eq=False)
class Solid:
    shape: str  # "box", "cylinder" (along z), "sphere" or "mesh"
    pose: Array  # (4, 4)
    size: Array  # (3,) the full extent
    colour: Sequence[float]  # red, green, blue
    triangles: Array | None = None  # (T, 3, 3) of a mesh, about the middle of its extent

    @classmethod
    def of_mesh(cls, triangles: Array, colour: Sequence[float]) -> "Solid":
        low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
        return cls(
            "mesh", transform(translation=(low + high) / 2), high - low, colour, triangles - (low + high) / 2
        )

    def moved(self, pose: Array) -> "Solid":
        return replace(self, pose=pose @ self.pose)

    def corners(self) -> Array:
        """(8, 3): of a box that holds it."""
        return (_CORNERS * self.size / 2) @ self.pose[:3, :3].T + self.pose[:3, 3]


def camera(azimuth: float, elevation: float) -> Array:
    """(3, 3), whose rows point right, up, and at the viewer."""
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
    back = np.array(
        [np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)]
    )
    return np.array([right, np.cross(back, right), back])


def render(solids: Sequence[Solid], view: Array, window: Array, width: int) -> Array:
    """(rows, width, 4) RGBA, bottom row first, of the `window` (left, right, bottom, top) in metres.

    `view` takes the solids to the camera's frame. One that is not a rotation casts slanting rays.
    """
    left, right, bottom, top = window
    pixel = (right - left) / width
    xs, ys = (
        left + pixel * (np.arange(width) + 0.5),
        bottom + pixel * (np.arange(round((top - bottom) / pixel)) + 0.5),
    )
    image, depths = np.zeros((len(ys), width, 4)), np.full((len(ys), width), -np.inf)
    for solid in solids:
        seen = solid.corners() @ view.T
        columns, rows = (
            slice(*np.searchsorted(axis, [at.min(), at.max()])) for axis, at in zip((xs, ys), seen.T)
        )
        if rows.start == rows.stop or columns.start == columns.stop:
            continue
        depth, normals = _cast(solid, view, xs[columns], ys[rows], pixel)
        nearer = depth > depths[rows, columns]
        depths[rows, columns][nearer] = depth[nearer]
        image[rows, columns][nearer] = _shade(normals[nearer], solid.colour)
    padded = np.pad(depths, 1, constant_values=-np.inf)
    behind = np.minimum.reduce([padded[2:, 1:-1], padded[:-2, 1:-1], padded[1:-1, 2:], padded[1:-1, :-2]])
    image[behind < depths - _OUTLINE * (right - left), :3] *= 0.35
    return image


def _cast(solid: Solid, view: Array, xs: Array, ys: Array, pixel: float) -> tuple[Array, Array]:
    """At each pixel the depth, or -inf, and the normal in the camera's frame."""
    turned, centre = view @ solid.pose[:3, :3], view @ solid.pose[:3, 3]
    if solid.triangles is not None:
        corners = (solid.triangles.reshape(-1, 3) @ turned.T + centre).reshape(-1, 3, 3)
        depth, seen = rasterize((corners - (xs[0], ys[0], 0)) / (pixel, pixel, 1), len(ys), len(xs))
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        return depth, (normals * np.copysign(1.0, normals[:, 2:]))[seen]
    # In these coordinates the solid is a unit ball, cylinder or cube. A flat one gets a little thickness.
    to_unit = np.linalg.inv(turned * np.maximum(solid.size / 2, pixel / 100)).astype(float)
    origins = np.stack(np.broadcast_arrays(xs, ys[:, None], 0.0), axis=-1)
    depth, normals = _hit(solid.shape, (origins - centre) @ to_unit.T, to_unit[:, 2])
    return depth, normals @ to_unit


def _hit(shape: str, origins: Array, direction: Array) -> tuple[Array, Array]:
    """The greatest t at which origins + t * direction is in the unit shape, or -inf; and the normal there."""
    curved = np.arange(3) < {"box": 0, "cylinder": 2, "sphere": 3}[shape]
    direction = np.where(np.abs(direction) < 1e-9, 1e-9, direction)
    # The shape is where some slabs and one quadric overlap; along a ray, each is an interval.
    middles, halves = -origins / direction, np.broadcast_to(1 / np.abs(direction), origins.shape).copy()
    if curved.any():
        along = direction[curved]
        middle = -(origins[..., curved] @ along) / (along @ along)
        room = 1 - ((origins[..., curved] + middle[..., None] * along) ** 2).sum(axis=-1)
        middles[..., curved] = middle[..., None]
        halves[..., curved] = (np.sign(room) * np.sqrt(np.abs(room) / (along @ along)))[..., None]
    front, face = (middles + halves).min(axis=-1), (middles + halves).argmin(axis=-1)
    normals = (origins + front[..., None] * direction) * np.where(curved[face, None], curved, np.eye(3)[face])
    return np.where(front >= (middles - halves).max(axis=-1), front, -np.inf), normals


def _shade(normals: Array, colour: Sequence[float]) -> Array:
    lit = np.maximum(normals @ _LIGHT / np.linalg.norm(normals, axis=1), 0)[:, None]
    return np.column_stack([np.minimum((0.5 + 0.55 * lit) * colour + 0.12 * lit**24, 1), np.ones(len(lit))])
