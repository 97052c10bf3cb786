"""What the two launch files share."""

import json
import os
import tempfile

from launch import Action, LaunchContext
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.logging import get_logger
from launch_ros.actions import Node

from kinematics_ros.nodes.launch_settings import ARM_ARGUMENTS, GIVEN_SIM_TIME, LaunchSettings
from kinematics_ros.nodes.parameters import FIELDS, IK_PARAMETERS, Parameters, checked

DEFAULT_ROBOT = "puma560"
FLAGS = ["true", "false", "True", "False"]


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
    context: LaunchContext, executable: str, default_robot: str = DEFAULT_ROBOT, **parameters: object
) -> Node:
    """A node of the package, with its launch arguments and these parameters. Raises InvalidInputError."""
    chosen = LaunchSettings(context.launch_configurations)
    overrides = chosen.overrides(executable, default_robot) | parameters
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".yaml", delete=False) as file:
        json.dump(chosen.as_file(overrides), file, ensure_ascii=False)  # as JSON, a link named 1 stays text
    return Node(
        package="kinematics_ros",
        executable=executable,
        namespace=context.launch_configurations["namespace"] or None,
        parameters=[*([chosen.file] if chosen.file else []), *([file.name] if overrides else [])],
        output="screen",
        on_exit=lambda *_: os.unlink(file.name),
    )


def settings(context: LaunchContext, executable: str) -> Parameters:
    """The parameters that this node will have, for a launch file that must know."""
    chosen = LaunchSettings(context.launch_configurations)
    values = chosen.from_file(executable) | chosen.overrides(executable, DEFAULT_ROBOT)
    return Parameters(**{name: checked(name, values.get(name)) for name in FIELDS})


def _warn_of_parameters(context: LaunchContext) -> None:
    """Warn of a parameter that was given as a launch argument.

    ros2 launch takes any NAME:=VALUE, and a floor that was dropped in silence could do harm.
    """
    given = context.launch_configurations
    if strays := [name for name in IK_PARAMETERS if name in given and name not in ARM_ARGUMENTS]:
        get_logger("kinematics_ros").warning(
            f"ignoring {', '.join(strays)}: not a launch argument, but a parameter; put it in params_file"
        )


def _note_sim_time(context: LaunchContext) -> None:
    given = context.launch_configurations
    given[GIVEN_SIM_TIME] = given.get("use_sim_time", "")
