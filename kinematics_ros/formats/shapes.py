"""The <visual> and <collision> shapes of a robot's links. Loading a robot does not read them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.urdf_elements import QUATERNIONS, STRICT_LIMITS, Place, read_version
from kinematics_ros.formats.xml_tree import Element, children, parse_xml
from kinematics_ros.model.names import not_found
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.shapes import Shape
from kinematics_ros.model.warn import warn

_DIMENSIONS = {
    "box": {"size": 3},
    "sphere": {"radius": 1},
    "cylinder": {"radius": 1, "length": 1},
    "capsule": {"radius": 1, "length": 1},
    "mesh": {},
}


def link_visuals(robot: Robot) -> dict[str, list[Shape]]:
    """What every link looks like, with capsules in pieces. A broken or flat visual is left out."""
    visuals: dict[str, list[Shape]] = {link: [] for link in robot.link_names}
    for link, place, element in _elements(robot, "visual"):
        with suppress(DescriptionError):
            material = next((child.get("name", "") for child in children(element, "material")), "")
            pieces = replace(read_shape(place, element), material=material).pieces()
            visuals[link] += [piece for piece in pieces if piece.size.all()]
    return visuals


def link_collisions(robot: Robot) -> dict[str, list[Shape]]:
    """What every link collides with. A shape may be flat; one of no size at all only stands for "none".

    Raises DescriptionError for a broken shape, naming its line.
    """
    collisions: dict[str, list[Shape]] = {link: [] for link in robot.link_names}
    early_capsules = []
    for link, place, element in _elements(robot, "collision"):
        shape = read_shape(place, element)
        if len(_solids(element)) > 1:
            warn(f"{place.describe(element)}: a <collision> holds one shape; using the first, as ROS does")
        if shape.kind == "capsule" and place.version < QUATERNIONS:
            early_capsules.append(place.describe(element))
        if shape.size.any():
            collisions[link].append(shape)
    if early_capsules:
        warn(f'{early_capsules[0]}: using its <capsule>, which ROS ignores without <robot version="1.1">')
    return collisions


def read_shape(place: Place, element: Element) -> Shape:
    """The shape of a <visual> or a <collision>. Raises DescriptionError."""
    solid = next(iter(_solids(element)), None)
    if solid is None:
        raise place.error(element, f"<{element.tag}> needs a <geometry> with a shape in it")
    kind, origin = solid.tag, place.origin(element)
    if kind not in _DIMENSIONS:
        raise place.error(solid, not_found("shape", kind, _DIMENSIONS))
    if kind == "mesh":  # a negative scale mirrors it
        scale = place.numbers(solid, "scale", 3) if "scale" in solid.attrib else [1.0] * 3
        return Shape(kind, origin, np.array(scale), place.attribute(solid, "filename"))
    size = [value for name, count in _DIMENSIONS[kind].items() for value in place.numbers(solid, name, count)]
    if min(size) < 0 or (min(size) == 0 and place.version >= STRICT_LIMITS):
        raise place.error(solid, f"the dimensions of <{kind}> must be positive")
    if kind != "box":
        width, length = 2 * size[0], sum(size[1:])
        size = [width, width, length if kind == "cylinder" else length + width]
    return Shape(kind, origin, np.array(size))


def _solids(element: Element) -> list[Element]:
    return [solid for geometry in children(element, "geometry") for solid in children(geometry)]


def _elements(robot: Robot, tag: str) -> Iterator[tuple[str, Place, Element]]:
    top = parse_xml(robot.urdf, robot._source)
    version = read_version(top, robot._source)
    for link in children(top, "link"):
        for element in children(link, tag):
            yield link.attrib["name"], Place(link, robot._source, version), element
