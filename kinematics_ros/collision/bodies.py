"""Named solids, each fixed to a link."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from kinematics_ros.collision.bounds import MAX_SCENE_TRIANGLES
from kinematics_ros.collision.geometry import Geometry, geometry_of
from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.shapes import link_collisions, link_visuals
from kinematics_ros.model.names import listing
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array


class Body(NamedTuple):
    name: str
    link: str
    origin: Array  # (4, 4) in the link's frame
    geometry: Geometry


def link_bodies(robot: Robot) -> list[Body]:
    """The collision shapes, named by link. Raises DescriptionError, naming the link and the file."""
    bodies: list[Body] = []
    packages: dict[str, Path] = {}
    meshes: set[Geometry] = set()  # one that is used again takes no more room
    triangles = 0
    for link, shapes in link_collisions(robot).items():
        for shape in shapes:
            try:
                geometry = geometry_of(shape, robot._file, packages)
            except DescriptionError as error:
                raise DescriptionError(f"{robot._source}: link {link!r:.100}: {error}") from None
            triangles += len(geometry.triangles) * (geometry not in meshes)
            if triangles > MAX_SCENE_TRIANGLES:
                raise DescriptionError(
                    f"{robot._source}: its meshes pass the limit of {MAX_SCENE_TRIANGLES:,} triangles in all"
                )
            meshes.add(geometry)
            bodies.append(Body(link, link, shape.origin, geometry))
    with ThreadPoolExecutor() as pool:  # building their trees is most of the work, and needs no GIL
        list(pool.map(Geometry.compiled, [mesh for mesh in meshes if len(mesh.triangles)]))
    return bodies


def warn_of_bare_links(robot: Robot, links: Iterable[str]) -> None:
    """`links` have no collision shape. Warn of those that have a visual."""
    visuals = link_visuals(robot)
    if bare := [link for link in links if visuals[link]]:
        warn(f"{robot._source}: nothing can collide with {listing(bare)}: no <collision>, only a <visual>")
