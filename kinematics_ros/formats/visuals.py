"""What a robot's links look like."""

from dataclasses import dataclass

import numpy as np

from kinematics_ros.formats.xml_tree import Element, children, parse_xml
from kinematics_ros.model.robot import Robot
from kinematics_ros.spatial import rotation_from_rpy, transform
from kinematics_ros.spatial.checks import Array, finite_array


@dataclass(frozen=True, eq=False)
class Visual:
    """One shape on a link."""

    shape: str  # "box", "cylinder" (along z), "sphere" or "mesh"
    origin: Array  # (4, 4) in the link's frame
    size: Array  # (3,) a primitive's full extent along x, y and z, or a mesh's scale: an RViz marker's scale
    filename: str = ""  # a mesh's address, as written
    material: str = ""


def link_visuals(robot: Robot) -> dict[str, list[Visual]]:
    """Every link's shapes. A visual that is broken, or of an unknown shape, is left out."""
    visuals: dict[str, list[Visual]] = {link: [] for link in robot.link_names}
    for link in children(parse_xml(robot.urdf, robot.name), "link"):
        for element in children(link, "visual"):
            try:
                visuals[link.attrib["name"]].append(_read_visual(element))
            except (LookupError, ValueError):
                continue
    return visuals


def _read_visual(visual: Element) -> Visual:
    shape = children(children(visual, "geometry")[0])[0]
    filename = ""
    if shape.tag == "box":
        size = _triple(shape.attrib["size"])
    elif shape.tag in ("cylinder", "sphere"):
        size = np.full(3, 2 * float(shape.attrib["radius"]))
        if shape.tag == "cylinder":
            size[2] = float(shape.attrib["length"])
    elif shape.tag == "mesh":
        size, filename = _triple(shape.get("scale", "1 1 1")), shape.attrib["filename"]
    else:
        raise LookupError(shape.tag)
    if not np.isfinite(size).all() or not size.all() or (shape.tag != "mesh" and size.min() < 0):
        raise ValueError("the shape has no volume")  # a mesh's negative scale only mirrors it
    origin, material = _attributes(visual, "origin"), _attributes(visual, "material")
    rpy, xyz = (_triple(origin.get(name, "0 0 0")) for name in ("rpy", "xyz"))
    return Visual(shape.tag, transform(rotation_from_rpy(rpy), xyz), size, filename, material.get("name", ""))


def _attributes(parent: Element, tag: str) -> dict[str, str]:
    return next((child.attrib for child in children(parent, tag)), {})


def _triple(text: str) -> Array:
    return finite_array([float(word) for word in text.split()], "a visual's vector", (3,))
