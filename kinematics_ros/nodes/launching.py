"""What the two launch files share. An argument that was given beats `params_file`, which beats a default."""

import json
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from launch import Action, LaunchContext
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.logging import get_logger
from launch_ros.actions import Node

from kinematics_ros.nodes.parameters import FIELDS, IK_PARAMETERS, Parameters, checked
from kinematics_ros.nodes.params_file import Sections, read_sections, values_for

DEFAULT_ROBOT = "puma560"
NODES = ("fk_node", "ik_node", "demo_node")
ROBOT_ARGUMENTS = ("robot", "xacro_args", "loops", "actuated", "frame_prefix")
ROBOT_DETAILS = ("xacro_args", "loops", "actuated")  # what else makes a robot the one that it is
ARM_ARGUMENTS = (*ROBOT_ARGUMENTS, "base_link", "tip_link", "task")
FLAGS = ["true", "false", "True", "False"]
_GIVEN_SIM_TIME = "kinematics_ros.use_sim_time"  # the argument as it was before its default applied


def shared_arguments() -> list[Action]:
    """Each of ARM_ARGUMENTS is the parameter of the same name."""
    return [
        *(
            DeclareLaunchArgument(name, default_value="", description=FIELDS[name].metadata["description"])
            for name in ARM_ARGUMENTS
        ),
        DeclareLaunchArgument("namespace", default_value="", description="The namespace of every node."),
        DeclareLaunchArgument("params_file", default_value="", description="A file of further parameters."),
        OpaqueFunction(function=_note_sim_time),
        OpaqueFunction(function=_warn_of_parameters),
        flag_argument("use_sim_time", "false", "Take the time from /clock."),
    ]


def flag_argument(name: str, default: str, description: str) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(name, default_value=default, choices=FLAGS, description=description)


def is_set(context: LaunchContext, flag: str) -> bool:
    return context.launch_configurations[flag].lower() == "true"


def node(
    context: LaunchContext,
    executable: str,
    arguments: Iterable[str],
    default_robot: str,
    **parameters: object,
) -> Node:
    """One of the package's nodes, with these launch arguments and parameters. Raises InvalidInputError."""
    sections = _sections(context)
    overrides = _overrides(context, sections, executable, arguments, default_robot) | parameters
    # rclpy applies sections in the order in which they first appear, in whichever file. Only within one
    # section does a later file win, so the overrides go into all of them. As JSON, a link named 1 stays text.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".yaml", delete=False) as file:
        everywhere = {pattern: {"ros__parameters": overrides} for pattern in ["/**", *sections]}
        json.dump(everywhere, file, ensure_ascii=False)
    return Node(
        package="kinematics_ros",
        executable=executable,
        namespace=context.launch_configurations["namespace"] or None,
        parameters=[*([_params_file(context)] if sections else []), *([file.name] if overrides else [])],
        output="screen",
        on_exit=lambda *_: os.unlink(file.name),
    )


def settings(context: LaunchContext, executable: str) -> Parameters:
    """The parameters that this node will have, for a launch file that must know."""
    sections = _sections(context)
    values = values_for(sections, _full_name(context, executable))
    values |= _overrides(context, sections, executable, ARM_ARGUMENTS, DEFAULT_ROBOT)
    return Parameters(**{name: checked(name, values.get(name)) for name in FIELDS})


def _overrides(
    context: LaunchContext, sections: Sections, executable: str, arguments: Iterable[str], default_robot: str
) -> dict[str, Any]:
    """The arguments that were given, and a robot if the node would have none."""
    given = context.launch_configurations
    values: dict[str, Any] = {name: given[name] for name in arguments if given[name]}
    if given[_GIVEN_SIM_TIME]:
        values["use_sim_time"] = is_set(context, "use_sim_time")
    from_file = {name: values_for(sections, _full_name(context, name)) for name in NODES}
    own = from_file[executable]
    if "robot" in values:
        values["robot_description"] = ""  # or one in the file would take its place
    elif default_robot and not _names_a_robot(own):
        # A robot that the file gives to one node is the robot of them all.
        source = next(filter(_names_a_robot, from_file.values()), {"robot": default_robot})
        values = {name: source[name] for name in ("robot", "robot_description") if name in source} | values
    alike = [other for other in from_file.values() if "robot" in values or not _differ(own, other)]
    details = {name: other[name] for other in alike for name in ROBOT_DETAILS if name in other}
    return {name: value for name, value in details.items() if name not in own} | values


def _names_a_robot(parameters: dict[str, Any]) -> bool:
    return bool(parameters.get("robot") or parameters.get("robot_description"))


def _differ(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether the file gives two nodes different robots on purpose."""
    named = _names_a_robot(one) and _names_a_robot(other)
    return named and any(one.get(name) != other.get(name) for name in ("robot", "robot_description"))


def _warn_of_parameters(context: LaunchContext) -> None:
    """ros2 launch takes any NAME:=VALUE, and a floor that was dropped in silence could do harm."""
    given = context.launch_configurations
    if strays := [name for name in IK_PARAMETERS if name in given and name not in ARM_ARGUMENTS]:
        get_logger("kinematics_ros").warning(
            f"ignoring {', '.join(strays)}: not a launch argument, but a parameter; put it in params_file"
        )


def _note_sim_time(context: LaunchContext) -> None:
    given = context.launch_configurations
    given[_GIVEN_SIM_TIME] = given.get("use_sim_time", "")


def _params_file(context: LaunchContext) -> Path:
    return Path(context.launch_configurations["params_file"]).expanduser()


def _sections(context: LaunchContext) -> Sections:
    return read_sections(_params_file(context)) if context.launch_configurations["params_file"] else {}


def _full_name(context: LaunchContext, executable: str) -> str:
    given = context.launch_configurations
    pushed = "" if given["namespace"].startswith("/") else given.get("ros_namespace") or ""
    return "/" + "/".join(filter(None, f"{pushed}/{given['namespace']}/{executable}".split("/")))
