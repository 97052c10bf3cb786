"""Solids in their own frames, in the form that the collision checks take."""

from dataclasses import astuple, dataclass, field
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from kinematics_ros import kernel
from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.meshes import locate_mesh, read_mesh
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial.checks import Array, Indices

_DIRECTIONS = np.vstack([np.eye(3), -np.eye(3)])
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, as in Fibonacci hashing


class Kind(IntEnum):
    BOX = 0
    CYLINDER = 1  # along z
    ELLIPSOID = 2
    FLOOR = 3  # everything below z = 0
    MESH = 4


@dataclass(frozen=True, eq=False)
class Geometry:
    """A primitive is a core grown by a radius: a sphere's is a box of no size, a capsule's a line."""

    kind: Kind
    half: Array = field(default_factory=lambda: np.zeros(3))  # the core's half extents
    radius: float = 0.0
    vertices: Array = field(default_factory=lambda: np.zeros((0, 3)))
    triangles: NDArray[np.int32] = field(default_factory=lambda: np.zeros((0, 3), np.int32))

    @cached_property
    def probes(self) -> Array:
        """(pieces, 6, 3): the outermost points of each connected piece, to ask whether a mesh holds it."""
        if self.kind is Kind.FLOOR:
            return np.zeros((0, 6, 3))
        if self.kind is not Kind.MESH:
            return (_DIRECTIONS * (self.half + self.radius))[None]
        pieces = _pieces(self.triangles, len(self.vertices))
        points = self.vertices[pieces.argsort()]
        sizes = np.unique(pieces, return_counts=True)[1]
        starts, heights = np.cumsum(sizes) - sizes, np.vstack([points.T, -points.T])
        highest = heights == np.maximum.reduceat(heights, starts, axis=1).repeat(sizes, axis=1)
        return points[np.maximum.reduceat(highest * np.arange(len(points)), starts, axis=1).T]

    def compiled(self) -> Any:
        """The kernel's copy, with a mesh's tree of bounds; made at the first call. None without a kernel."""
        known = vars(self)  # before Python 3.12, a cached_property makes each thread wait for the others
        if kernel.native and "_compiled" not in known:
            arrays = self.vertices, self.triangles, self.probes
            known["_compiled"] = kernel.native.Shape(self.kind, self.half, self.radius, *arrays)
        return known.get("_compiled")

    def primitive(self, origin: Array) -> Shape | None:
        """The same solid as a description has it, unless it is a mesh or a floor."""
        kinds = {
            Kind.BOX: "capsule" if self.radius else "box",
            Kind.CYLINDER: "cylinder",
            Kind.ELLIPSOID: "sphere",
        }
        return Shape(kinds[self.kind], origin, 2 * (self.half + self.radius)) if self.kind in kinds else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Geometry, astuple(self)


# Whoever names a file that is in use shares its geometry.
_loaded: "WeakValueDictionary[tuple[object, ...], Geometry]" = WeakValueDictionary()


def geometry_of(shape: Shape, near: Path | None = None, packages: dict[str, Path] | None = None) -> Geometry:
    """`near` and `packages` are as for `locate_mesh`. Raises DescriptionError if a mesh cannot be read."""
    half = shape.size / 2
    if shape.kind == "mesh":
        return _load(locate_mesh(shape.filename, near, packages), shape.size)
    if shape.kind == "capsule" or (shape.kind == "sphere" and half[0] == half[1] == half[2]):
        return Geometry(Kind.BOX, half - half[0], float(half[0]))
    return Geometry({"box": Kind.BOX, "cylinder": Kind.CYLINDER, "sphere": Kind.ELLIPSOID}[shape.kind], half)


def mesh_geometry(corners: Array) -> Geometry:
    """From (T, 3, 3) corners. Those in one place become one vertex, and repeated triangles one triangle."""
    if np.abs(corners).max() > MAX_MAGNITUDE:
        raise DescriptionError(f"once scaled, the mesh is beyond the limit of +-{MAX_MAGNITUDE:g}")
    points = corners.reshape(-1, 3)
    firsts, indices = _distinct_rows(points)
    triangles = indices.reshape(-1, 3).astype(np.int32)
    return Geometry(Kind.MESH, vertices=points[firsts], triangles=_without_repeats(triangles, len(firsts)))


def _load(path: Path, scale: Array) -> Geometry:
    status = path.stat()
    key = (path, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns, *scale.tolist())
    geometry = _loaded.get(key)
    if geometry is None:
        geometry = _loaded[key] = mesh_geometry(read_mesh(path) * scale)
    return geometry


def _without_repeats(triangles: NDArray[np.int32], vertex_count: int) -> NDArray[np.int32]:
    """A triangle and its reverse cancel in the count of what a ray crosses.

    That is right where two blocks abut. A piece that is double-sided all over would lose its inside, so it
    keeps one side only.
    """
    distinct, faces = _distinct_rows(np.sort(triangles, axis=1))
    if len(distinct) == len(triangles):
        return triangles
    facing = np.sign(np.roll(triangles, 1, axis=1) - triangles).prod(axis=1)
    one_sided = np.bincount(faces, facing)[faces] != 0
    pieces = _pieces(triangles, vertex_count)[triangles[:, 0]]
    sides = np.isin(pieces, pieces[one_sided]) & (facing > 0)
    return triangles[np.unique(2 * faces + sides, return_index=True)[1]]


def _distinct_rows(rows: NDArray[Any]) -> tuple[Indices, Indices]:
    """Where one of each distinct row stands, and which of them every row is. Far quicker than np.unique."""
    columns = np.add(rows.T, 0.0, order="C")  # -0.0 becomes 0.0
    hashes = np.zeros(len(rows), np.uint64)
    for bits in columns.view(np.uint64):
        hashes = (hashes ^ bits ^ ((hashes ^ bits) >> np.uint64(32))) * _MIXER
    order = hashes.argsort()
    new = np.r_[True, np.diff(columns.take(order, axis=1)).any(axis=0)]
    indices = np.empty(len(rows), np.intp)
    indices[order] = np.cumsum(new) - 1
    return order[new], indices


def _pieces(triangles: NDArray[np.int32], count: int) -> Indices:
    """For each vertex, the lowest one that triangles connect it to."""
    roots, edges = np.arange(count), np.vstack([triangles[:, :2], triangles[:, 1:]]).astype(np.intp)
    while len(edges):
        np.minimum.at(roots, edges.max(axis=1), edges.min(axis=1))
        while (roots[roots] != roots).any():
            roots = roots[roots]
        edges = roots[edges]
        edges = edges[edges[:, 0] != edges[:, 1]]
    return roots
