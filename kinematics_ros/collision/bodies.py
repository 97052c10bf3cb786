"""Named solids, each fixed to a link."""

from collections.abc import Iterable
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
    triangles = 0
    for link, shapes in link_collisions(robot).items():
        try:
            bodies += [Body(link, link, shape.origin, geometry_of(shape, robot._file)) for shape in shapes]
        except DescriptionError as error:
            raise DescriptionError(f"{robot._source}: link {link!r:.100}: {error}") from None
        triangles += sum(len(body.geometry.triangles) for body in bodies[len(bodies) - len(shapes) :])
        if triangles > MAX_SCENE_TRIANGLES:
            raise DescriptionError(
                f"{robot._source}: its meshes have more than the limit of {MAX_SCENE_TRIANGLES:,} triangles"
            )
    return bodies


def warn_of_bare_links(robot: Robot, links: Iterable[str]) -> None:
    """Of these links, which have no collision shape, those that can be seen."""
    visuals = link_visuals(robot)
    if bare := [link for link in links if visuals[link]]:
        warn(f"{robot._source}: nothing can collide with {listing(bare)}: no <collision>, only a <visual>")
