"""Gather a robot's closures, from its description and from a file beside it."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.formats.loops import gazebo, tags
from kinematics_ros.formats.loops.drives import drives_by_name, initial_values, read_drives
from kinematics_ros.formats.loops.gepetto import read_gepetto
from kinematics_ros.formats.loops.tags import Reader
from kinematics_ros.formats.text import read_text
from kinematics_ros.formats.urdf_elements import Place, read_version
from kinematics_ros.formats.urdf_joint import read_joint
from kinematics_ros.formats.xml_tree import Element, children, parse_xml, well_formed
from kinematics_ros.model.closure import Closure, Drives, Loop, Loops, frame_along
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import invert

_MARKUP = re.compile(r"""<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(?:"[^"]*"|'[^']*'|[^>"'])*>""", re.DOTALL)
_SIDE_TAGS = [*tags.READERS, "gazebo", "joint", "transmission", "ros2_control", "passive_joint"]
_CLOSING_FRAME = re.compile(r"(closing_.+)_[12]")


def close_loops(
    robot: Robot, top: Element, second_parents: list[Joint], side_file: str | os.PathLike[str] | None
) -> Robot:
    """The tree `robot`, whose XML is `top`, with its loops.

    A faulty closure in the side file raises DescriptionError. One in the description itself is left out
    with a warning, since the rest of the robot is still of use.
    """
    where, tops = robot._source, [top]
    cuts: list[Loop] = []
    drives: list[Drives] = []
    if side_file is not None:
        path = _side_path(side_file)
        text = read_text(path)
        if text.lstrip().startswith("<"):
            tops.append(parse_xml(well_formed(text), str(path)))
            cuts = _read_side_xml(tops[-1], str(path), robot)
        else:
            robot, cuts, drives = read_gepetto(text, str(path), robot)
    # The side file is how a user corrects a closure, so it replaces any between the same two links.
    corrected = {frozenset(cut.links) for cut in cuts}
    own: list[Loop] = [tags.joint_as_closure(joint, where) for joint in second_parents]
    own += _closing_frames(robot, corrected)
    for read, place in _stated(top, where, robot):
        try:
            own.append(read(place, robot))
        except DescriptionError as error:
            warn(f"{error}. This loop is left open")
    cuts = _named_apart([cut for cut in own if frozenset(cut.links) not in corrected] + cuts)
    if cuts:
        robot._loops = Loops(
            tuple(cuts), (*drives, *read_drives(tops, robot), *drives_by_name(robot)), initial_values(top)
        )
        robot.urdf = _as_tree(robot.urdf, top, second_parents)
    return robot


def _side_path(source: object) -> Path:
    name = os.fspath(source) if isinstance(source, os.PathLike) else source
    if not isinstance(name, str) or name.lstrip().startswith("<") or "\0" in name:
        raise InvalidInputError(f"loops takes the path of a YAML or XML file, got {source!r:.80}")
    return Path(os.path.expanduser(name))


def _read_side_xml(top: Element, where: str, robot: Robot) -> list[Loop]:
    """Besides the closing tags, it may hold a joint to a second parent, and marks of the actuators."""
    cuts = [read(place, robot) for read, place in _stated(top, where, robot)]
    for element in _elements(top):
        place = Place(element, where)
        if element.tag == "joint" and element.get("name") not in robot._joints:
            joint = read_joint(place, essential=True)
            tags.two_links(place, robot, joint.parent, joint.child)
            cuts.append(tags.joint_as_closure(joint, where))
        elif element.tag not in _SIDE_TAGS and get_close_matches(
            element.tag[:40].lower(), _SIDE_TAGS, 1, 0.8
        ):
            raise place.error(element, not_found("tag", element.tag, _SIDE_TAGS))
    if not cuts and not read_drives([top], robot):
        known = ", ".join(f"<{tag}>" for tag in _SIDE_TAGS[:-3])
        raise DescriptionError(f"{where}: it states no loop; inside <robot>, write one of {known}")
    return cuts


def _elements(top: Element) -> list[Element]:
    """A side file may be one bare element."""
    return children(top) if top.tag == "robot" else [top, *children(top)]


def _stated(top: Element, where: str, robot: Robot) -> Iterator[tuple[Reader, Place]]:
    """Each element that closes a loop, with its reader."""
    version = read_version(top, where)
    for element in _elements(top):
        if element.tag in tags.READERS:
            yield tags.READERS[element.tag], Place(element, where, version)
        elif element.tag == "gazebo":
            yield from ((read, Place(inner, where)) for read, inner in gazebo.closures(element, robot))
        elif element.tag == "mujoco":
            stated = [inner for group in children(element, "equality") for inner in children(group)]
            yield from ((tags.mujoco_equality, Place(inner, where)) for inner in stated[:1])


def _closing_frames(robot: Robot, corrected: set[frozenset[str]]) -> Iterator[Closure]:
    """onshape-to-robot's links closing_NAME_1 and _2 meet. With a _z link along each axis, it is a hinge."""
    links = dict.fromkeys(robot.link_names)
    names = dict.fromkeys(match[1] for link in links if (match := _CLOSING_FRAME.fullmatch(link)))
    at_zero, kindless = robot._at_zero if names else {}, []
    for name in names:
        ends = f"{name}_1", f"{name}_2"
        if not all(end in links for end in ends):
            warn(f"{robot._source}: a loop needs both of the links {listing(ends)}. This loop is left open")
            continue
        axes = [(invert(at_zero[end]) @ at_zero.get(f"{end}_z", at_zero[end]))[:3, 3] for end in ends]
        if np.linalg.norm(axes, axis=1).all():
            yield Closure(name, "hinge", ends, (frame_along(axes[0]), frame_along(axes[1])))
        elif frozenset(ends) not in corrected:
            kindless.append(name)
            yield Closure(name, "ball", ends, (np.eye(4), np.eye(4)))
    if kindless:
        warn(
            f"{robot._source}: the file does not say what kind of joint closes {listing(kindless)}; joining "
            "only the origins, as a ball does. For another kind, join the same links in a file given as loops"
        )


def _named_apart(cuts: list[Loop]) -> list[Loop]:
    named: dict[str, Loop] = {}
    for number, cut in enumerate(cuts, 1):
        name = f"{cut.name} ({number})" if cut.name in named else cut.name
        named[name] = replace(cut, name=name)
    return list(named.values())


def _as_tree(text: str, top: Element, cut: list[Joint]) -> str:
    """The URDF with each of these joints written as a <loop>, so that ROS finds a tree. No line moves."""
    loops = {joint.name: tags.joint_as_loop(joint) for joint in cut}
    elements, pieces = iter(children(top)), []
    depth = start = copied = 0
    for match in _MARKUP.finditer(text) if cut else ():
        if match[0][1] in "!?":
            continue
        closes = match[0][1] == "/"
        start = match.start() if depth == 1 and not closes else start
        depth += -1 if closes else not match[0].endswith("/>")
        if depth == 1 and start:  # a child of <robot> ends here
            element = next(elements)
            if element.tag == "joint" and element.attrib["name"] in loops:
                pieces += [
                    text[copied:start],
                    loops[element.attrib["name"]],
                    "\n" * text.count("\n", start, match.end()),
                ]
                copied = match.end()
    return "".join([*pieces, text[copied:]])
