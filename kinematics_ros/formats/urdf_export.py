"""A robot as URDF text that urdfdom, and so RViz and the rest of ROS, reads as we do.

Our reader forgives more than urdfdom does, and urdfdom before 5.1 reads only URDF 1.0.
"""

import copy
import math
import re
from xml.etree import ElementTree

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.shapes import read_shape
from kinematics_ros.formats.urdf_elements import QUATERNIONS, STRICT_LIMITS, Place, read_version
from kinematics_ros.formats.urdf_joint import RATE_LIMITS, limits_unset
from kinematics_ros.formats.urdf_writer import ENDLESS, exact, geometry_element, origin_attributes
from kinematics_ros.formats.xml_tree import Element, children, parse_xml
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.warn import warn

# The attributes that urdfdom reads as numbers. On a joint, one that it cannot read fails the whole robot.
_NUMBERS = {
    "origin": {"xyz": 3, "rpy": 3},
    "axis": {"xyz": 3},
    "limit": dict.fromkeys(("lower", "upper", *RATE_LIMITS), 1),
    "mimic": {"multiplier": 1, "offset": 1},
    "safety_controller": dict.fromkeys(
        ("soft_lower_limit", "soft_upper_limit", "k_position", "k_velocity"), 1
    ),
    "dynamics": {"damping": 1, "friction": 1},
    "calibration": {"rising": 1, "falling": 1},
    "mass": {"value": 1},
    "inertia": dict.fromkeys(("ixx", "ixy", "ixz", "iyy", "iyz", "izz"), 1),
    "box": {"size": 3},
    "sphere": {"radius": 1},
    "cylinder": {"radius": 1, "length": 1},
    "mesh": {"scale": 3},
}
# XML turns these into spaces. urdfdom's XML parser does not, and then takes them for part of a number.
_BREAK_IN_NUMBERS = re.compile(r"""=\s*(["'])[-+.\deE ]*[\t\n][-+.\deE\s]*\1""")


def portable_urdf(robot: Robot) -> str:
    """`robot.urdf`, respelt only where urdfdom needs it. Warns of whatever cannot be put right."""
    top = parse_xml(robot.urdf, robot._source, whole=True)
    before = ElementTree.tostring(top, "unicode")
    version = read_version(top, robot._source)
    top.attrib.setdefault("name", robot.name)
    _drop_repeated_materials(Place(top, robot._source))
    for joint in children(top, "joint"):
        _mend_joint(Place(joint, robot._source, version))
    for link in children(top, "link"):
        _mend_link(Place(link, robot._source, version))
    _lower_version(top, version, robot._source)
    after = ElementTree.tostring(top, "unicode")
    if after == before and not _BREAK_IN_NUMBERS.search(robot.urdf):
        return robot.urdf
    return (top.prologue or '<?xml version="1.0"?>\n') + after.replace(" />", "/>") + "\n"


def _drop_repeated_materials(place: Place) -> None:
    first: dict[str, Element] = {}
    for material in children(place.element, "material"):
        kept = first.setdefault(material.get("name", ""), material)
        if kept is not material:
            place.element.remove(material)
            if [part.attrib for part in children(kept)] != [part.attrib for part in children(material)]:
                warn(f"{place.describe(material)}: urdfdom takes one <material> of a name; keeping the first")


def _mend_joint(place: Place) -> None:
    joint = place.element
    kind = joint.attrib["type"] = joint.attrib["type"].strip()
    for element in children(joint):
        _respell(place, element, drop=True)
    _quaternion_to_rpy(place, joint)
    if kind in ("revolute", "prismatic") and limits_unset(joint):
        _free(joint)
    for element in children(joint):
        if element.tag == "limit" and place.version < STRICT_LIMITS:
            element.attrib.setdefault("effort", "0")
            element.attrib.setdefault("velocity", "0")
        elif element.tag == "safety_controller":
            element.attrib.setdefault("k_velocity", "0")
            if kind in ("revolute", "prismatic"):
                _complete_soft_limits(element, children(joint, "limit")[0])
        elif element.tag == "axis" and kind not in ("fixed", "floating"):
            if "xyz" not in element.attrib or not any(place.numbers(element, "xyz", 3)):
                element.set("xyz", "1 0 0")
        elif (element.tag == "mimic" and "joint" not in element.attrib) or (
            element.tag == "dynamics" and not element.attrib.keys() & _NUMBERS["dynamics"]
        ):
            joint.remove(element)


def _free(joint: Element) -> None:
    """To urdfdom, limits of 0 and 0 lock a joint, and missing ones are an error."""
    limit = joint.find("limit")
    # A continuous joint would lose its soft limits.
    if joint.get("type") == "revolute" and joint.find("safety_controller") is None:
        joint.set("type", "continuous")
        if limit is not None:
            limit.attrib = {key: text for key, text in limit.items() if key not in ("lower", "upper")}
        return
    if limit is None:
        joint.append(limit := Element("limit", effort="0", velocity="0"))
    limit.attrib.update(lower=exact([-ENDLESS]), upper=exact([ENDLESS]))


def _complete_soft_limits(controller: Element, limit: Element) -> None:
    """To urdfdom a missing soft limit is 0, and 0 and 0 lock the joint. Here they leave the hard limit."""
    sides = {"soft_lower_limit": "lower", "soft_upper_limit": "upper"}
    unset = all(float(controller.get(soft, "nan")) == 0 for soft in sides)
    for soft, hard in sides.items():
        if unset or soft not in controller.attrib:
            controller.set(soft, limit.get(hard, "0"))


def _mend_link(place: Place) -> None:
    link = place.element
    for part in children(link):
        if part.tag not in ("inertial", "visual", "collision"):
            continue
        for element in part.iter():
            if isinstance(element, Element):
                _respell(place, element, drop=False)
        for material in children(part, "material"):
            material.attrib.setdefault("name", "")
        try:
            _quaternion_to_rpy(place, part)
            if part.tag == "inertial":
                _check_inertial(place, part)
            else:
                _split_capsule(place, part)
        except DescriptionError as error:
            warn(f"{error}. urdfdom will leave out this <{part.tag}>, and the link's shapes that follow it")


def _check_inertial(place: Place, inertial: Element) -> None:
    place.origin(inertial)
    for tag in ("mass", "inertia"):
        element = place.child(tag, inertial)
        if element is None:
            raise place.error(inertial, f"<inertial> needs a <{tag}>")
        for name in _NUMBERS[tag]:
            place.numbers(element, name, most=math.inf)


def _split_capsule(place: Place, part: Element) -> None:
    shape = read_shape(place, part)
    if shape.kind != "capsule":
        return
    pieces = []
    for piece in shape.pieces():
        element = ElementTree.Element(part.tag)
        ElementTree.SubElement(element, "origin", origin_attributes(piece.origin))
        element.append(geometry_element(piece, exact))
        element.extend(copy.copy(material) for material in children(part, "material"))
        element.tail = part.tail
        pieces.append(element)
    index = list(place.element).index(part)
    place.element[index : index + 1] = pieces


def _quaternion_to_rpy(place: Place, parent: Element) -> None:
    for origin in children(parent, "origin")[:1]:
        if "quat_xyzw" in origin.attrib and place.version >= QUATERNIONS:
            origin.set("rpy", origin_attributes(place.origin(parent)).get("rpy", "0 0 0"))
            del origin.attrib["quat_xyzw"]


def _respell(place: Place, element: Element, drop: bool) -> None:
    """urdfdom reads no infinity, and no space after a single number."""
    for name, count in _NUMBERS.get(element.tag, {}).items():
        if name not in element.attrib:
            continue
        try:
            values = place.numbers(element, name, count, math.inf)
        except DescriptionError as error:
            if drop:  # the robot loaded, so it bears on no pose
                warn(f"{error}. Leaving it out, for urdfdom's sake")
                del element.attrib[name]
            continue
        text = element.attrib[name]
        if not all(map(math.isfinite, values)):
            element.set(name, exact(max(-ENDLESS, min(value, ENDLESS)) for value in values))
        elif re.search(r"[^\S ]", text) or (count == 1 and text.endswith(" ")):
            element.set(name, " ".join(text.split()))


def _lower_version(top: Element, version: tuple[int, int], where: str) -> None:
    limits = [limit for joint in children(top, "joint") for limit in children(joint, "limit")]
    if version >= STRICT_LIMITS and any(
        limit.attrib.keys() & RATE_LIMITS != {"effort", "velocity"} for limit in limits
    ):
        top.set("version", "1.2")
        warn(f"{where}: its limits need URDF 1.2, which urdfdom reads only from 6.0 (ROS Lyrical) on")
    elif "version" in top.attrib:
        top.set("version", "1.0")
