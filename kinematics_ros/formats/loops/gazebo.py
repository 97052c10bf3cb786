"""Closures in SDF, inside <gazebo>. Each gives the cut on one link only, so the loop must close at q = 0."""

import math
from collections.abc import Iterator

import numpy as np

from kinematics_ros.formats.loops.tags import SKEW, Reader, direction, kind_of, name_of, required, two_links
from kinematics_ros.formats.urdf_elements import Place
from kinematics_ros.formats.xml_tree import Element, children
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.closure import Closure, frame_along
from kinematics_ros.model.names import not_found
from kinematics_ros.model.robot import Robot
from kinematics_ros.spatial import invert, rotation_from_quaternion_xyzw, rotation_from_rpy, transform
from kinematics_ros.spatial.checks import Array

_MODEL = "__model__"


def closures(gazebo: Element, robot: Robot) -> Iterator[tuple[Reader, Element]]:
    """The children of <gazebo> that join two of the robot's own links, with their readers."""
    for element in children(gazebo):
        if element.tag == "joint" and children(element):
            # People also restate a joint of the tree here, or bolt the robot to Gazebo's world.
            bolted = _text(element, "parent") == "world" and "world" not in robot.link_names
            if not bolted and element.get("name") not in robot._joints:
                yield _joint, element
        elif element.tag.startswith("joint:"):
            yield _obsolete_joint, element
        elif (
            "DetachableJoint" in element.get("name", "") and _text(element, "child_link") in robot.link_names
        ):
            yield _detachable_joint, element


def _joint(place: Place, robot: Robot) -> Closure:
    kind = kind_of(place)
    # A link may be written with its model's name, as model::link.
    ends = ((required(place, side).text or "").strip().rpartition("::")[2] for side in ("parent", "child"))
    links = two_links(place, robot, *ends)
    at_zero = robot._at_zero
    frames = {name: at_zero[joint.child] for name, joint in robot._joints.items()} | at_zero
    frames |= {_MODEL: np.eye(4), name_of(place): at_zero[links[1]]}

    def frame(at: Element, attribute: str, default: str) -> Array:
        name = at.get(attribute) or default
        if name not in frames:
            raise place.error(at, not_found("frame", name, frames))
        return frames[name]

    def axis(tag: str) -> Array:
        holder = place.child(tag)
        if holder is None or (xyz := place.child("xyz", holder)) is None:
            return frames[name_of(place)][:3, 2]
        in_model = _is_true(_text(holder, "use_parent_model_frame"))
        turn = frame(xyz, "expressed_in", _MODEL if in_model else name_of(place))[:3, :3]
        return turn @ direction(place, _as_attribute(xyz, "xyz"))

    for pose in children(place.element, "pose")[:1]:  # unlike a URDF origin, it is in the child's frame
        frames[name_of(place)] = frame(pose, "relative_to", pose.get("frame") or links[1]) @ _pose(
            place, pose
        )
    if kind == "universal":
        first, second = axis("axis"), axis("axis2")
        if abs(first @ second) > SKEW:
            raise place.error(place.element, "a universal joint's two axes must be at right angles")
        cut = frame_along(np.cross(first, second), first)
    else:
        cut = frame_along(axis("axis"))
    cut[:3, 3] = frames[name_of(place)][:3, 3]
    on_parent, on_child = (invert(at_zero[link]) @ cut for link in links)
    return Closure(name_of(place), kind, links, (on_parent, on_child), *_limits(place, kind))


def _detachable_joint(place: Place, robot: Robot) -> Closure:
    """Newer Gazebo allows no second parent, so people split a link and weld its halves."""
    plugin = place.element
    if _text(plugin, "child_model") not in (robot.name, _MODEL):
        raise place.error(
            plugin, f"it welds a link of this robot only if its child_model is {robot.name!r:.100}"
        )
    links = two_links(place, robot, _text(plugin, "parent_link"), _text(plugin, "child_link"))
    at_zero = robot._at_zero
    return Closure(
        f"{links[1]} weld", "weld", links, (invert(at_zero[links[0]]) @ at_zero[links[1]], np.eye(4))
    )


def _obsolete_joint(place: Place, robot: Robot) -> Closure:
    raise place.error(place.element, "this syntax is older than SDF, and Gazebo no longer reads it")


def _pose(place: Place, pose: Element) -> Array:
    if not (pose.text or "").strip():
        return np.eye(4)
    quaternion = pose.get("rotation_format") == "quat_xyzw"
    values = np.array(place.numbers(_as_attribute(pose, "value"), "value", 6 + quaternion))
    if quaternion and not values[3:].any():
        raise place.error(pose, "the quaternion is zero, which is no rotation")
    angles = np.radians(values[3:]) if _is_true(pose.get("degrees", "")) else values[3:]
    return transform(
        rotation_from_quaternion_xyzw(angles) if quaternion else rotation_from_rpy(angles), values[:3]
    )


def _limits(place: Place, kind: str) -> list[float]:
    limits = [-math.inf, math.inf]
    if kind in ("hinge", "slide") and place.element.get("type") != "continuous":
        for side, tag in enumerate(("lower", "upper")):
            if isinstance(bound := place.element.find(f"axis/limit/{tag}"), Element):
                (value,) = place.numbers(_as_attribute(bound, "value"), "value", most=math.inf)
                limits[side] = value if abs(value) < MAX_MAGNITUDE else limits[side]  # SDF's "none" is 1e16
    return limits if limits[0] < limits[1] else [-math.inf, math.inf]


def _as_attribute(element: Element, name: str) -> Element:
    """SDF writes as text what URDF writes as an attribute, and `Place` checks."""
    copy = Element(element.tag, {name: (element.text or "").strip()})
    copy.line = element.line
    return copy


def _text(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()


def _is_true(word: str) -> bool:
    return word.lower() in ("1", "true")
