"""Read the links and joints of a URDF as urdfdom, ROS's parser, reads them."""

from dataclasses import dataclass

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.urdf_elements import QUATERNIONS, Place, read_version
from kinematics_ros.formats.urdf_joint import limits_unset, read_joint
from kinematics_ros.formats.xml_tree import Element, children, parse_xml
from kinematics_ros.model.bounds import MAX_LINKS
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn

# Published URDFs have these left over. They add no links, so nothing is lost by skipping them.
_XACRO_DEFINITIONS = ("xacro:property", "xacro:arg", "xacro:macro")


@dataclass(frozen=True)
class Description:
    """A URDF's links and joints in file order, each sound in itself but not yet known to be a tree."""

    name: str
    links: list[str]
    joints: list[Joint]
    top: Element


def read_urdf(text: str, where: str) -> Description:
    """Read well-formed URDF text. Raises DescriptionError with `where`, the line and the fix."""
    robot = parse_xml(text, where)
    if robot.tag != "robot":
        raise DescriptionError(f"{where}: the top element is <{robot.tag:.60}>, but a URDF's is <robot>")
    links, joints = children(robot, "link"), children(robot, "joint")
    if max(len(links), len(joints)) > MAX_LINKS:
        raise DescriptionError(f"{where}: more than the limit of {MAX_LINKS:,} links or joints")
    _check_expanded(robot, where)
    link_names = _unique_names(links, where)
    _unique_names(joints, where)
    version = read_version(robot, where)
    _check_quaternions([Place(element, where, version) for element in joints + links])
    parents = [parent.get("link") for joint in joints for parent in children(joint, "parent")[:1]]
    unbranched = len(set(parents)) == len(parents)
    read = [read_joint(Place(joint, where, version), essential=unbranched) for joint in joints]
    description = Description(robot.get("name", "robot"), link_names, read, robot)
    unset = [
        joint.name
        for joint, element in zip(description.joints, joints, strict=True)
        if joint.kind in ("revolute", "prismatic") and not joint.leader and limits_unset(element)
    ]
    if unset:
        warn(f"{where}: the limits of {listing(unset)} are missing or both 0; treating them as unlimited")
    return description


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
        place = Place(element, where)
        name = place.attribute(element, "name")
        if name in lines:
            raise place.error(element, f"duplicate name, first used on line {lines[name]}; rename one")
        lines[name] = element.line
    return list(lines)


def _check_quaternions(places: list[Place]) -> None:
    origins = [
        (place, origin)
        for place in places
        for origin in place.element.iter("origin")
        if "quat_xyzw" in origin.attrib and isinstance(origin, Element)
    ]
    for place, origin in origins:
        if place.version < QUATERNIONS:
            warn(
                f"{place.describe(origin)}: ignoring quat_xyzw here and in the rest of the file, as ROS "
                'does in URDF 1.0; to use it, write <robot version="1.1">'
            )
            return
        if "rpy" in origin.attrib:
            raise place.error(origin, "<origin> has both rpy and quat_xyzw; remove one")
