"""The YAML file that Gepetto's tools keep beside a URDF."""

from dataclasses import replace

import numpy as np

from kinematics_ros.formats.yaml_nodes import Node, parse_yaml
from kinematics_ros.model.closure import Closure, Drives, Loop
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import not_found
from kinematics_ros.model.robot import Robot

_KEYS = ("closed_loop", "type", "name_mot", "joint_name", "joint_type")
# What may replace a joint of the URDF: the axes of its hinges.
_HINGES = {"fixed": "", "spherical": "xyz"} | {
    f"ujoint_{a}{b}": a + b for a in "xyz" for b in "xyz" if a != b
}


def read_gepetto(text: str, where: str, robot: Robot) -> tuple[Robot, list[Loop], list[Drives]]:
    """The robot with any joints replaced, its closures and its motors. Raises DescriptionError."""
    top = parse_yaml(text, where)
    fields = top.fields(_KEYS, required=["closed_loop", "type"])
    pairs = fields["closed_loop"].items()
    cuts: list[Loop] = []
    for pair, kind in zip(pairs, fields["type"].items(len(pairs))):
        ends = pair.items(2)
        links = _link(ends[0], robot), _link(ends[1], robot)
        if links[0] == links[1]:
            raise pair.error(f"it joins {links[0]!r:.100} to itself")
        name = f"{ends[0].text()}-{ends[1].text()}"
        cuts.append(
            Closure(name, "ball" if kind.text().lower() == "3d" else "weld", links, (np.eye(4), np.eye(4)))
        )

    names = fields["joint_name"].items() if "joint_name" in fields else []
    if names and "joint_type" not in fields:
        raise top.error("'joint_type' is missing; give one for each joint_name")
    kinds = fields["joint_type"].items(len(names)) if "joint_type" in fields else []
    if axes := {_joint(name, robot): _HINGES[kind.choice(_HINGES)] for name, kind in zip(names, kinds)}:
        joints = [part for joint in robot._joints.values() for part in _replaced(joint, axes.get(joint.name))]
        robot = Robot(robot.name, robot.root, joints, robot.urdf, robot._source, robot._file)

    motors = tuple(_joint(name, robot) for name in fields["name_mot"].items()) if "name_mot" in fields else ()
    return robot, cuts, [Drives("name_mot", motors, explicit=True)] if motors else []


def _link(node: Node, robot: Robot) -> str:
    """A frame is a link's, or a joint's, which is its child's."""
    name = node.text()
    if name in robot.link_names:
        return name
    if name not in robot._joints:
        raise node.error(not_found("link or joint", name, [*robot.link_names, *robot._joints]))
    return robot._joints[name].child


def _joint(node: Node, robot: Robot) -> str:
    if node.text() not in robot._joints:
        raise node.error(not_found("joint", node.text(), robot._joints))
    return node.text()


def _replaced(joint: Joint, axes: str | None) -> list[Joint]:
    """Hinges named JOINT/x and so on, with a link of the same name after each but the last."""
    if axes is None:
        return [joint]
    if not axes:
        return [replace(joint, kind="fixed", leader=None)]
    names = [f"{joint.name}/{axis}" for axis in axes]
    links, origins = [joint.parent, *names[:-1], joint.child], [joint.origin, np.eye(4), np.eye(4)]
    return [
        Joint(names[i], "continuous", links[i], links[i + 1], origins[i], np.eye(3)["xyz".index(axis)])
        for i, axis in enumerate(axes)
    ]
