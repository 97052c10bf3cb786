"""Read one joint of a URDF.

urdf_parser_py refuses much that ROS accepts, knows only URDF 1.0, and its errors name no line. So a
joint is checked here first, and the parser sees a copy that holds only what kinematics needs.
"""

import difflib
import math
from collections.abc import Sequence
from xml.etree import ElementTree

from urdf_parser_py import urdf

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.urdf_elements import STRICT_LIMITS, Place
from kinematics_ros.formats.xml_tree import Element, children
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.joint import KINDS, MOVING_KINDS, Joint
from kinematics_ros.model.names import not_found
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import unit_vector

RATE_LIMITS = ("effort", "velocity", "acceleration", "deceleration", "jerk")
_DEFAULT_AXIS = (1.0, 0.0, 0.0)
_UNLIMITED = (-math.inf, math.inf)

# The children of a joint that bear on a pose or a limit, with all the attributes that ROS knows.
_ATTRIBUTES = {
    "origin": ("xyz", "rpy", "quat_xyzw"),
    "axis": ("xyz",),
    "limit": ("lower", "upper", *RATE_LIMITS),
    "mimic": ("joint", "multiplier", "offset"),
    "safety_controller": ("soft_lower_limit", "soft_upper_limit", "k_position", "k_velocity"),
}
# An element with this many known attributes lacks none, so a further one is not a misspelling.
_COMPLETE = {"origin": 2, "axis": 1, "limit": 4, "mimic": 3, "safety_controller": 4}
_OTHER_CHILDREN = ("parent", "child", "dynamics", "calibration")

# What the parser reads of them, and how many numbers each holds.
_NUMBERS = {
    "axis": {"xyz": 3},
    "limit": {"lower": 1, "upper": 1, "velocity": 1},
    "mimic": {"multiplier": 1, "offset": 1},
}


def read_joint(place: Place, essential: bool) -> Joint:
    """Raises DescriptionError with the line and the fix.

    Reversed limits are an error in an `essential` joint, as all are in a robot without branches.
    """
    element = place.element
    parsed = urdf.Joint.from_xml_string(ElementTree.tostring(_essentials(place)))
    _warn_of_misspellings(place)
    axis = parsed.axis or _DEFAULT_AXIS
    if parsed.type == "planar":
        axis = _plane_normal(place, parsed.axis)
    if not any(axis):
        raise place.error(element, 'the axis is zero; give a direction, such as <axis xyz="0 0 1"/>')
    if place.version >= STRICT_LIMITS:
        _check_strict_limits(place, parsed.type)

    bounded = parsed.type in ("revolute", "prismatic") and parsed.mimic is None
    lower, upper = _UNLIMITED
    if bounded and not limits_unset(element):
        lower, upper = float(parsed.limit.lower), float(parsed.limit.upper)
        if lower > upper and not essential:  # ROS loads such a robot, and its other chains are sound
            warn(f"{place.describe(element)}: the limits are reversed, so no chain can use it; swap them")
        else:
            _check_range(place, lower, upper)
    soft_lower, soft_upper = _soft_limits(place) if bounded else _UNLIMITED
    velocity = 0.0 if parsed.limit is None else parsed.limit.velocity
    mimic = parsed.mimic or urdf.JointMimic()
    return Joint(
        name=parsed.name,
        kind=parsed.type,
        parent=parsed.parent,
        child=parsed.child,
        origin=place.origin(),
        axis=unit_vector(axis, "axis", 3),
        lower=lower,
        upper=upper,
        velocity=velocity if velocity > 0 else math.inf,
        leader=mimic.joint,
        multiplier=1.0 if mimic.multiplier is None else mimic.multiplier,
        offset=mimic.offset or 0.0,
        soft_lower=soft_lower,
        soft_upper=soft_upper,
    )


def limits_unset(joint: Element) -> bool:
    """CAD exporters write 0 and 0 for limits that nobody gave."""
    limit = joint.find("limit")
    return limit is None or float(limit.get("lower", 0)) == float(limit.get("upper", 0)) == 0


def _essentials(place: Place) -> ElementTree.Element:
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
    for tag in _NUMBERS if kind in MOVING_KINDS else ("axis",) if kind == "planar" else ():
        element = place.child(tag)
        if element is None:
            continue
        most = math.inf if tag == "limit" else MAX_MAGNITUDE
        attributes = {
            name: " ".join(map(repr, place.numbers(element, name, count, most)))
            for name, count in _NUMBERS[tag].items()
            if name in element.attrib
        }
        if tag == "limit":
            attributes = {"effort": "0", "velocity": "0", **attributes}
        elif tag == "mimic":
            attributes["joint"] = place.attribute(element, "joint")
        if attributes:
            ElementTree.SubElement(copy, tag, attributes)
        else:
            warn(f"{place.describe(element)}: <axis> has no xyz; using 1 0 0, where ROS has no axis at all")
    return copy


def _plane_normal(place: Place, axis: Sequence[float] | None) -> Sequence[float]:
    """Most of ROS reads neither the axis nor the limits of a planar joint, so files are careless of both."""
    joint = place.element
    if any(limit.attrib.keys() & {"lower", "upper"} for limit in children(joint, "limit")):
        warn(f"{place.describe(joint)}: ignoring its <limit>, which cannot say which motion it bounds")
    if axis is None or not any(axis):
        warn(f"{place.describe(joint)} has no <axis> for its plane's normal; using URDF's default, 1 0 0")
        return _DEFAULT_AXIS
    return axis


def _warn_of_misspellings(place: Place) -> None:
    """ROS skips what it does not know, so a slip of the pen would move the robot in silence."""
    for child in children(place.element):
        if known := _ATTRIBUTES.get(child.tag):
            unknown = [name for name in child.attrib if name not in known and ":" not in name]
            if unknown and len(child.attrib.keys() & known) < _COMPLETE[child.tag]:
                problem = not_found("attribute", unknown[0], known)
                warn(f"{place.describe(child)}: ignoring part of <{child.tag}>, as ROS does: {problem}")
                return
        elif child.tag not in _OTHER_CHILDREN and ":" not in child.tag:
            meant = difflib.get_close_matches(child.tag[:40].lower(), _ATTRIBUTES, n=1, cutoff=0.75)
            if meant:
                warn(f"{place.describe(child)}: ignoring <{child.tag:.60}>; did you mean <{meant[0]}>?")
                return


def _check_range(place: Place, lower: float, upper: float) -> None:
    joint = place.element
    if lower > upper:
        raise place.error(joint, f"the limits are reversed (lower {lower:g} > upper {upper:g}); swap them")
    if lower > MAX_MAGNITUDE or upper < -MAX_MAGNITUDE:
        raise place.error(joint, f"the limits allow no value within +-{MAX_MAGNITUDE:g}; correct them")


def _check_strict_limits(place: Place, kind: str) -> None:
    """Before URDF 1.2, a missing lower or upper limit is 0, and a negative rate goes unchecked."""
    for limit in children(place.element, "limit")[:1]:
        if kind in ("revolute", "prismatic") and not {"lower", "upper"} <= limit.attrib.keys():
            raise place.error(limit, f"in URDF 1.2, the <limit> of a {kind} joint needs both lower and upper")
        _check_range(place, *_range(place, limit, "lower", "upper"))
        for name in RATE_LIMITS:
            if name in limit.attrib and place.numbers(limit, name, most=math.inf)[0] < 0:
                raise place.error(limit, f"in URDF 1.2, {name} cannot be negative; leave it out for no limit")


def _soft_limits(place: Place) -> tuple[float, float]:
    controller = place.child("safety_controller")
    if controller is None:
        return _UNLIMITED
    try:
        limits = _range(place, controller, "soft_lower_limit", "soft_upper_limit")
    except DescriptionError as error:  # most uses of the robot do not need them
        warn(f"{error}. Ignoring its soft limits")
        return _UNLIMITED
    return limits if any(limits) else _UNLIMITED  # CAD exporters write 0 and 0 for none


def _range(place: Place, element: Element, *names: str) -> tuple[float, float]:
    lower, upper = (
        place.numbers(element, name, most=math.inf)[0] if name in element.attrib else unset
        for name, unset in zip(names, _UNLIMITED, strict=True)
    )
    return lower, upper
