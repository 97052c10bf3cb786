"""Things that a robot must not touch, and things that it holds."""

import copy
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.collision.bodies import link_bodies, warn_of_bare_links
from kinematics_ros.collision.bounds import MAX_OBSTACLES, MAX_SCENE_TRIANGLES
from kinematics_ros.collision.geometry import Geometry, Kind, geometry_of, mesh_geometry
from kinematics_ros.collision.skeleton import resting_positions
from kinematics_ros.errors import DescriptionError, InvalidInputError, KinematicsError
from kinematics_ros.formats.meshes.bounds import BadMesh
from kinematics_ros.formats.meshes.files import checked_triangles
from kinematics_ros.model.arguments import UNCHANGED
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.chain import tool_pose
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial.checks import Array, finite_array


class Obstacle:
    """One named solid, centred on its pose. It never changes, and several may share a name.

    Give exactly one shape.

    Args:
        name: what results and messages call it.
        box: the (x, y, z) lengths of its sides.
        sphere: the radius.
        cylinder, capsule: (radius, length), along z.
        mesh: an STL, OBJ or DAE file, or (T, 3, 3) triangles.
        floor: the height below which everything is solid.
        scale: one factor or three, for all but a capsule and a floor. A negative one mirrors a mesh.
        pose: a 4x4 or a 3-vector, in the chain's base frame or else in `link`'s.
        link: the link that holds it.

    Raises InvalidInputError, or DescriptionError for a mesh file that cannot be read.
    """

    _name: str
    _geometry: Geometry
    _pose: Array
    _link: str | None
    _height = 0.0  # of a floor above its pose
    _in_cell = False  # it stands in a work cell, whose root is the robot's

    def __init__(
        self,
        name: str,
        *,
        box: ArrayLike | None = None,
        sphere: float | None = None,
        cylinder: ArrayLike | None = None,
        capsule: ArrayLike | None = None,
        mesh: str | os.PathLike[str] | ArrayLike | None = None,
        floor: float | None = None,
        scale: ArrayLike | None = None,
        pose: ArrayLike | None = None,
        link: str | None = None,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InvalidInputError(f"an obstacle's first argument is its name, got {name!r:.80}")
        self._name = name
        shapes = dict(box=box, sphere=sphere, cylinder=cylinder, capsule=capsule, mesh=mesh, floor=floor)  # noqa: C408
        given = [(kind, value) for kind, value in shapes.items() if value is not None]
        try:
            if len(given) != 1:
                raise InvalidInputError(f"give exactly one of {', '.join(shapes)}")
            self._geometry = _read_geometry(*given[0], scale)
            if floor is not None:
                self._height = float(_bounded(floor, "floor", ()))
            self._place(pose, link)
            self._geometry.compiled()  # now, so that no scene has to wait for it
        except (KinematicsError, BadMesh) as error:
            kind = DescriptionError if isinstance(error, DescriptionError) else InvalidInputError
            raise kind(f"obstacle {name!r:.100}: {error}") from None

    @property
    def name(self) -> str:
        return self._name

    @property
    def pose(self) -> Array:
        return self._pose

    @property
    def link(self) -> str | None:
        return self._link

    def replace(self, *, pose: ArrayLike | None = UNCHANGED, link: str | None = UNCHANGED) -> "Obstacle":
        """The same solid somewhere else. Nothing is read or built again."""
        other = copy.copy(self)
        try:
            other._place(self.pose if pose is UNCHANGED else pose, self.link if link is UNCHANGED else link)
        except InvalidInputError as error:
            raise InvalidInputError(f"obstacle {self.name!r:.100}: {error}") from None
        return other

    def __repr__(self) -> str:
        return f"<Obstacle {self.name!r}{f' held by {self.link!r}' if self.link else ''}>"

    def _place(self, pose: ArrayLike | None, link: str | None) -> None:
        if link is not None and not isinstance(link, str):
            raise InvalidInputError(f"link must be a link's name, got {link!r:.80}")
        if link is not None and self._geometry.kind is Kind.FLOOR:
            raise InvalidInputError("no link can hold a floor; give its pose in the chain's base frame")
        self._pose, self._link = tool_pose(pose, "pose"), link
        self._pose.flags.writeable = False

    @property
    def _origin(self) -> Array:
        origin = self._pose.copy()
        origin[:3, 3] += self._height * origin[:3, 2]
        return origin


Obstacles = Obstacle | Robot | Iterable[Obstacle | Robot] | None


def read_obstacles(given: Obstacles) -> tuple[Obstacle, ...]:
    """The obstacles as given, but with a work cell as one for each of its shapes."""
    obstacles: list[Obstacle] = []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    for entry in given if isinstance(given, Iterable) and several else [] if given is None else [given]:
        if not isinstance(entry, Obstacle | Robot):
            raise InvalidInputError(
                f"obstacles must be Obstacles, or a work cell from load_robot; got {entry!r:.80}"
            )
        obstacles += [entry] if isinstance(entry, Obstacle) else _cell_obstacles(entry)
        if len(obstacles) > MAX_OBSTACLES:
            raise InvalidInputError(f"there are more obstacles than the limit of {MAX_OBSTACLES:,}")
    if sum(len(mesh.triangles) for mesh in {each._geometry for each in obstacles}) > MAX_SCENE_TRIANGLES:
        raise InvalidInputError(
            f"the obstacles have more than the limit of {MAX_SCENE_TRIANGLES:,} triangles"
        )
    return tuple(obstacles)


def _cell_obstacles(cell: Robot) -> list[Obstacle]:
    bodies, frames = link_bodies(cell), cell._frames(resting_positions(cell))
    if not bodies:
        raise DescriptionError(f"{cell._source}: the work cell has no <collision> shapes")
    solid = {body.link for body in bodies}
    warn_of_bare_links(cell, (link for link in cell.link_names if link not in solid))
    obstacles = []
    for body in bodies:
        obstacle = object.__new__(Obstacle)
        obstacle._name, obstacle._geometry, obstacle._in_cell = body.name, body.geometry, True
        obstacle._place(frames[body.link] @ body.origin, None)
        obstacles.append(obstacle)
    return obstacles


def _read_geometry(kind: str, value: Any, scale: ArrayLike | None) -> Geometry:
    if scale is not None and kind in ("capsule", "floor"):
        raise InvalidInputError(f"a {kind} takes no scale")
    factors = np.ones(3) if scale is None else _bounded(scale, "scale")
    if factors.shape not in ((), (3,)) or not factors.any():
        raise InvalidInputError(f"scale must be one factor or three, and not zero; got {scale!r:.80}")
    factors = factors * np.ones(3)
    if kind == "floor":
        return Geometry(Kind.FLOOR)
    if kind != "mesh":
        size = _bounded(_full_extents(kind, value) * np.abs(factors), "its scaled size")
        return geometry_of(Shape(kind, np.eye(4), size))
    if isinstance(value, str | os.PathLike):
        return geometry_of(Shape(kind, np.eye(4), factors, os.path.expanduser(value)))
    corners = finite_array(value, "mesh")
    if corners.shape[1:] != (3, 3):
        raise InvalidInputError(f"mesh must be a file or (T, 3, 3) triangles, got shape {corners.shape}")
    return mesh_geometry(checked_triangles(corners) * factors)


def _full_extents(kind: str, value: ArrayLike) -> Array:
    what, shape = {"box": ("box (x, y, z)", (3,)), "sphere": ("sphere (its radius)", ())}.get(
        kind, (f"{kind} (radius, length)", (2,))
    )
    sizes = _bounded(value, what, shape).ravel()
    if sizes.min() < 0 or not sizes.any():
        raise InvalidInputError(f"{what} must be positive, got {value!r:.80}")
    if kind == "box":
        return sizes
    width, length = 2 * sizes[0], sizes[1:].sum()
    return np.array([width, width, length if kind == "cylinder" else length + width])


def _bounded(value: ArrayLike, what: str, shape: tuple[int, ...] | None = None) -> Array:
    array = finite_array(value, what, shape)
    if np.abs(array).max(initial=0) > MAX_MAGNITUDE:
        raise InvalidInputError(f"{what} is beyond the limit of +-{MAX_MAGNITUDE:g}")
    return array
