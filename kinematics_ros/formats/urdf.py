"""Read the links and joints of a URDF.

urdf_parser_py refuses much that ROS accepts, and its errors name no line. So each joint is checked
here first, and the parser sees a copy that holds only what kinematics needs.
"""

import math
import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
from urdf_parser_py import urdf

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.xml_tree import Element, children, parse_xml
from kinematics_ros.model.bounds import MAX_LINKS, MAX_MAGNITUDE
from kinematics_ros.model.joint import KINDS, MOVING_KINDS, Joint
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import rotation_from_rpy
from kinematics_ros.spatial.checks import unit_vector

# Stricter than float(), which takes "1_0" and digits of any script.
_NUMBER = re.compile(r"[+-]?(([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|inf|infinity)", re.IGNORECASE)

# The numeric attributes of a joint's children, and how many numbers each holds.
_NUMBERS = {
    "origin": {"xyz": 3, "rpy": 3},
    "axis": {"xyz": 3},
    "limit": {"lower": 1, "upper": 1, "velocity": 1},
    "mimic": {"multiplier": 1, "offset": 1},
    "safety_controller": {"soft_lower_limit": 1, "soft_upper_limit": 1},
}

# Published URDFs have these left over. They add no links, so nothing is lost by skipping them.
_XACRO_DEFINITIONS = ("xacro:property", "xacro:arg", "xacro:macro")


@dataclass(frozen=True)
class Description:
    """A URDF's links and joints in file order, each sound in itself but not yet known to be a tree."""

    name: str
    links: list[str]
    joints: list[Joint]


def read_urdf(text: str, where: str) -> Description:
    """Read well-formed URDF text. Raises DescriptionError with `where`, the line and the mend."""
    robot = parse_xml(text, where)
    if robot.tag != "robot":
        raise DescriptionError(f"{where}: the top element is <{robot.tag:.60}>, but a URDF's is <robot>")
    links, joints = children(robot, "link"), children(robot, "joint")
    if max(len(links), len(joints)) > MAX_LINKS:
        raise DescriptionError(f"{where}: more than the limit of {MAX_LINKS:,} links or joints")
    _check_expanded(robot, where)
    link_names = _unique_names(links, where)
    _unique_names(joints, where)
    description = Description(
        robot.get("name", "robot"), link_names, [_read_joint(joint, where) for joint in joints]
    )
    unset = [
        joint.name
        for joint, element in zip(description.joints, joints, strict=True)
        if joint.kind in ("revolute", "prismatic") and not joint.leader and _limits_unset(element)
    ]
    if unset:
        warn(f"{where}: the limits of {listing(unset)} are missing or both 0; treating them as unlimited")
    return description


class _Place:
    """An element, for messages about it."""

    def __init__(self, element: Element, where: str) -> None:
        self.element, self.where = element, where

    def describe(self, at: Element) -> str:
        name = self.element.get("name")
        return f"{self.where}, line {at.line}: {self.element.tag}" + (f" {name!r:.100}" if name else "")

    def error(self, at: Element, problem: str) -> DescriptionError:
        return DescriptionError(f"{self.describe(at)}: {problem}")

    def attribute(self, at: Element, name: str) -> str:
        """A required attribute of the element or of one of its children."""
        value = at.get(name, "")
        if not value.strip():
            raise self.error(at, f'<{at.tag}> needs {name}="..."')
        if "${" in value or "$(" in value:
            raise self.error(
                at, f"{name}={value!r:.100} is unexpanded xacro; load it as a .xacro file, or run xacro first"
            )
        return value

    def child(self, tag: str) -> Element | None:
        found = children(self.element, tag)
        if any(other.attrib != found[0].attrib for other in found):
            warn(f"{self.describe(found[1])} has more than one <{tag}>; using the first, as ROS does")
        return found[0] if found else None


def _check_expanded(robot: Element, where: str) -> None:
    macros = [element for element in children(robot) if element.tag.startswith("xacro:")]
    advice = "load it as a .xacro file, or run xacro first"
    if macros and not children(robot, "joint"):
        raise DescriptionError(f"{where}, line {macros[0].line}: <{macros[0].tag}> is unexpanded; {advice}")
    calls = [element for element in macros if element.tag not in _XACRO_DEFINITIONS]
    if calls:
        warn(f"{where}, line {calls[0].line}: ignoring <{calls[0].tag}>; to expand it, {advice}")


def _unique_names(elements: list[Element], where: str) -> list[str]:
    lines: dict[str, int] = {}
    for element in elements:
        place = _Place(element, where)
        name = place.attribute(element, "name")
        if name in lines:
            raise place.error(element, f"duplicate name, first used on line {lines[name]}; rename one")
        lines[name] = element.line
    return list(lines)


def _read_joint(element: Element, where: str) -> Joint:
    place = _Place(element, where)
    parsed = urdf.Joint.from_xml_string(ElementTree.tostring(_essentials(place)))
    origin = np.eye(4)
    if parsed.origin is not None:
        origin[:3, :3], origin[:3, 3] = rotation_from_rpy(parsed.origin.rpy), parsed.origin.xyz
    axis = parsed.axis or (1.0, 0.0, 0.0)
    if not any(axis):
        raise place.error(element, 'the axis is zero; give a direction, such as <axis xyz="0 0 1"/>')

    lower, upper, velocity = -math.inf, math.inf, math.inf
    if parsed.limit is not None:
        if parsed.limit.velocity > 0:
            velocity = parsed.limit.velocity
        if parsed.type != "continuous" and parsed.mimic is None and not _limits_unset(element):
            lower, upper = float(parsed.limit.lower), float(parsed.limit.upper)
    if lower > upper:
        raise place.error(element, f"the limits are reversed (lower {lower:g} > upper {upper:g}); swap them")
    if lower > MAX_MAGNITUDE or upper < -MAX_MAGNITUDE:
        raise place.error(element, f"the limits allow no value within +-{MAX_MAGNITUDE:g}; correct them")

    soft = place.child("safety_controller") if parsed.type in ("revolute", "prismatic") else None
    soft_lower, soft_upper = (-math.inf, math.inf) if soft is None else _soft_limits(place, soft)
    mimic = parsed.mimic or urdf.JointMimic()
    return Joint(
        name=parsed.name,
        kind=parsed.type,
        parent=parsed.parent,
        child=parsed.child,
        origin=origin,
        axis=unit_vector(axis, "axis", 3),
        lower=lower,
        upper=upper,
        velocity=velocity,
        leader=mimic.joint,
        multiplier=1.0 if mimic.multiplier is None else mimic.multiplier,
        offset=mimic.offset or 0.0,
        soft_lower=soft_lower,
        soft_upper=soft_upper,
    )


def _soft_limits(place: _Place, element: Element) -> tuple[float, float]:
    lower, upper = (
        float(_numbers(place, element, name)) if name in element.attrib else unset
        for name, unset in (("soft_lower_limit", -math.inf), ("soft_upper_limit", math.inf))
    )
    return (-math.inf, math.inf) if lower == upper == 0 else (lower, upper)


def _essentials(place: _Place) -> ElementTree.Element:
    """A checked copy of a joint, which both flavours of urdf_parser_py accept."""
    joint = place.element
    kind = place.attribute(joint, "type").strip()
    if kind not in KINDS:
        raise place.error(joint, not_found("type", kind, KINDS))
    copy = ElementTree.Element("joint", name=joint.attrib["name"], type=kind)
    for tag in ("parent", "child"):
        element = place.child(tag)
        if element is None:
            raise place.error(joint, f'it has no {tag}; add <{tag} link="..."/>')
        ElementTree.SubElement(copy, tag, link=place.attribute(element, "link"))
    # Exporters leave zero axes and the like on fixed joints, where they mean nothing.
    for tag in ("origin", "axis", "limit", "mimic") if kind in MOVING_KINDS else ("origin",):
        element = place.child(tag)
        if element is None:
            continue
        attributes = {
            name: _numbers(place, element, name) for name in _NUMBERS[tag] if name in element.attrib
        }
        if tag == "limit":
            attributes = {"effort": "0", "velocity": "0", **attributes}
        elif tag == "mimic":
            attributes["joint"] = place.attribute(element, "joint")
        if attributes:
            ElementTree.SubElement(copy, tag, attributes)
    return copy


def _numbers(place: _Place, element: Element, name: str) -> str:
    text = place.attribute(element, name)
    count = _NUMBERS[element.tag][name]
    words = text.split(maxsplit=count)
    shown = f"<{element.tag} {name}={text!r:.100}>"
    if "," in text:
        raise place.error(element, f"{shown} has a comma; write decimal points, and spaces between numbers")
    for word in words[:count]:
        if not _NUMBER.fullmatch(word):
            raise place.error(element, f"{shown}: {word!r:.40} is not a number; write one such as -0.25")
        if element.tag not in ("limit", "safety_controller") and abs(float(word)) > MAX_MAGNITUDE:
            raise place.error(element, f"{shown} is beyond the limit of +-{MAX_MAGNITUDE:g}")
    if len(words) != count:
        raise place.error(element, f"{shown} needs exactly {count} number{'s' * (count > 1)}")
    return " ".join(words)


def _limits_unset(joint: Element) -> bool:
    """CAD exporters write 0 and 0 for limits that nobody gave."""
    limit = joint.find("limit")
    return limit is None or float(limit.get("lower", 0)) == float(limit.get("upper", 0)) == 0
