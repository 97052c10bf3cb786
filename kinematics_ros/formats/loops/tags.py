"""The elements that extensions of URDF add to <robot>. Each reader raises DescriptionError."""

from collections.abc import Callable
from html import escape

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.urdf_elements import Place
from kinematics_ros.formats.xml_tree import Element, children
from kinematics_ros.model.closure import Closure, Coupling, Loop, frame_along
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import not_found
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import rotation_from_rpy, rpy_from_rotation, transform
from kinematics_ros.spatial.checks import Array, unit_vector

Reader = Callable[[Place, Robot], Loop]

SKEW = 2e-3  # radians by which typed axes may miss being parallel, or square
KINDS = {
    "revolute": "hinge",
    "continuous": "hinge",
    "prismatic": "slide",
    "planar": "planar",
    "fixed": "weld",
    "spherical": "ball",
    "ball": "ball",
    "universal": "universal",
}


def kind_of(place: Place) -> str:
    word = place.attribute(place.element, "type").strip().lower().removesuffix("_joint")
    if word not in KINDS:
        raise place.error(place.element, not_found("type", word, KINDS))
    return KINDS[word]


def required(place: Place, *tags: str) -> Element:
    """The child with one of these spellings."""
    for tag in tags:
        for element in children(place.element, tag):
            return element
    raise place.error(place.element, f"it has no <{tags[0]}>")


def two_links(place: Place, robot: Robot, first: str, second: str) -> tuple[str, str]:
    for link in first, second:
        if link != robot.root and link not in robot._joint_above:
            raise place.error(place.element, not_found("link", link, robot.link_names))
    if first == second:
        raise place.error(place.element, f"it joins {first!r:.100} to itself")
    return first, second


def direction(place: Place, at: Element | None, default: int = 0) -> Array:
    if at is None:
        return np.eye(3)[default]
    axis = place.numbers(at, "xyz", 3)
    if not any(axis):
        raise place.error(at, 'the axis is zero; give a direction, such as "0 0 1"')
    return unit_vector(axis, "axis", 3)


def name_of(place: Place) -> str:
    return place.element.get("name") or f"{place.element.tag} of line {place.element.line}"


def joint_as_closure(joint: Joint, where: str) -> Closure:
    """The joint to a link's second parent. Its origin is the cut on one side, the child's frame the other."""
    if joint.kind not in KINDS or joint.leader or joint.parent == joint.child:
        raise DescriptionError(
            f"{where}: joint {joint.name!r:.100} gives {joint.child!r:.100} a second parent, which closes a "
            "loop; such a joint must join two links, and can neither float nor mimic"
        )
    axis = frame_along(joint.axis)
    links, frames = (joint.parent, joint.child), (joint.origin @ axis, axis)
    return Closure(joint.name, KINDS[joint.kind], links, frames, joint.lower, joint.upper)


def joint_as_loop(joint: Joint) -> str:
    """The same as a URDF+ <loop>, which ROS's parser skips."""
    xyz, rpy, axis = (
        " ".join(map(repr, values.tolist()))
        for values in (joint.origin[:3, 3], np.array(rpy_from_rotation(joint.origin)), joint.axis)
    )
    return (
        f'<loop name="{escape(joint.name)}" type="{joint.kind}"><predecessor link="{escape(joint.parent)}">'
        f'<origin xyz="{xyz}" rpy="{rpy}"/></predecessor><successor link="{escape(joint.child)}"/>'
        f'<axis xyz="{axis}"/></loop>'
    )


def _constraint(place: Place, robot: Robot) -> Closure:
    """urdfdom's proposed <constraint>."""
    sides, kind = ("parent", "child"), kind_of(place)
    links = two_links(place, robot, *(place.attribute(required(place, side), "link") for side in sides))
    first, second = (_pose(place, place.child(f"{side}_origin")) for side in sides)
    if kind in ("ball", "weld"):
        return Closure(name_of(place), kind, links, (first, second))
    axis, other = direction(place, place.child("parent_axis")), place.child("child_axis")
    if kind == "universal":  # it turns about the first frame's x and the second's y
        x_along_z, y_along_z = np.eye(4)[:, [2, 0, 1, 3]], np.eye(4)[:, [1, 2, 0, 3]]
        first = first @ frame_along(axis) @ x_along_z
        second = second @ frame_along(direction(place, other, default=1)) @ y_along_z
        return Closure(name_of(place), kind, links, (first, second))
    if other is not None and np.abs(np.cross(axis, direction(place, other))).max() > SKEW:
        warn(f"{place.describe(other)}: ignoring <child_axis>; <parent_axis> is the axis in both frames")
    return _about(place, kind, links, first, second, axis)


def _urdf_plus_loop(place: Place, robot: Robot) -> Closure:
    links, ends = _urdf_plus_ends(place, robot)
    first, second = map(place.origin, ends)
    return _about(place, kind_of(place), links, first, second, direction(place, place.child("axis")))


def _urdf_plus_coupling(place: Place, robot: Robot) -> Coupling:
    (ratio,) = place.numbers(required(place, "ratio"), "value")
    return Coupling(name_of(place), _urdf_plus_ends(place, robot)[0], ratio)


def _urdf_plus_ends(place: Place, robot: Robot) -> tuple[tuple[str, str], list[Element]]:
    # ACDC4Robot's exporter drops a c, and writes name= for link=.
    ends = [required(place, "predecessor"), required(place, "successor", "sucessor")]
    return two_links(place, robot, *(end.get("name") or place.attribute(end, "link") for end in ends)), ends


def _loop_joint(place: Place, robot: Robot) -> Closure:
    """Old Drake's and Isaac Sim's. Copies of the latter's example write <link1> twice."""
    ends = children(place.element, "link1") + children(place.element, "link2")
    if len(ends) != 2:
        raise place.error(place.element, "it needs one <link1> and one <link2>")
    links = two_links(place, robot, *(place.attribute(end, "link") for end in ends))
    first, second = (_pose(place, end) for end in ends)
    return _about(place, kind_of(place), links, first, second, direction(place, place.child("axis")))


def _drake_ball(place: Place, robot: Robot) -> Closure:
    def part(name: str) -> Element:
        return required(place, f"drake:ball_constraint_{name}")

    links = two_links(place, robot, *(place.attribute(part(body), "name") for body in ("body_A", "body_B")))
    first, second = (transform(translation=place.numbers(part(p), "value", 3)) for p in ("p_AP", "p_BQ"))
    return Closure(name_of(place), "ball", links, (first, second))


def _drake_bushing(place: Place, robot: Robot) -> Closure:
    raise place.error(
        place.element, "springs hold no exact relation; state the joint in a file given as loops"
    )


def mujoco_equality(place: Place, robot: Robot) -> Closure:
    raise place.error(place.element, "MuJoCo's closures are not read; state it in a file given as loops")


def _about(
    place: Place, kind: str, links: tuple[str, str], first: Array, second: Array, axis: Array
) -> Closure:
    if kind == "universal":
        raise place.error(place.element, "one axis cannot describe a universal joint; use <constraint>")
    turn = frame_along(axis)
    return Closure(name_of(place), kind, links, (first @ turn, second @ turn))


def _pose(place: Place, at: Element | None) -> Array:
    """From the element's own xyz and rpy."""
    if at is None:
        return np.eye(4)
    xyz, rpy = (place.numbers(at, key, 3) if key in at.attrib else np.zeros(3) for key in ("xyz", "rpy"))
    return transform(rotation_from_rpy(rpy), xyz)


READERS: dict[str, Reader] = {
    "constraint": _constraint,
    "loop": _urdf_plus_loop,
    "coupling": _urdf_plus_coupling,
    "loop_joint": _loop_joint,
    "drake:ball_constraint": _drake_ball,
    "drake:linear_bushing_rpy": _drake_bushing,
}
