"""What the two launch files share."""

from collections.abc import Iterable

from launch import LaunchContext
from launch.actions import DeclareLaunchArgument
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from kinematics_ros.nodes.parameters import FIELDS

DEFAULT_ROBOT = "puma560"
ROBOT_ARGUMENTS = ("robot", "xacro_args", "frame_prefix")
ARM_ARGUMENTS = (*ROBOT_ARGUMENTS, "base_link", "tip_link", "task")
FLAGS = ["true", "false", "True", "False"]


def shared_arguments() -> list[DeclareLaunchArgument]:
    """Each of ARM_ARGUMENTS is the parameter of the same name."""
    return [
        *(
            DeclareLaunchArgument(name, default_value="", description=FIELDS[name].metadata["description"])
            for name in ARM_ARGUMENTS
        ),
        DeclareLaunchArgument("namespace", default_value="", description="The namespace of every node."),
        DeclareLaunchArgument("params_file", default_value="", description="A file of further parameters."),
        flag_argument("use_sim_time", "false", "Take the time from /clock."),
    ]


def flag_argument(name: str, default: str, description: str) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(name, default_value=default, choices=FLAGS, description=description)


def is_set(context: LaunchContext, flag: str) -> bool:
    return context.launch_configurations[flag].lower() == "true"


def node(context: LaunchContext, executable: str, arguments: Iterable[str], default_robot: str) -> Node:
    """One of the package's nodes. Arguments that were given take the place of the file's parameters."""
    given = context.launch_configurations
    # As plain strings, launch would read these as YAML: a link named 1 would become a number.
    values = {name: ParameterValue(given[name], value_type=str) for name in arguments if given[name]}
    files = [given["params_file"]] if given["params_file"] else []
    return Node(
        package="kinematics_ros",
        executable=executable,
        namespace=given["namespace"] or None,
        parameters=[
            *([{"robot": default_robot}] if default_robot else []),
            *files,
            *([values] if values else []),
            *([{"use_sim_time": True}] if is_set(context, "use_sim_time") else []),
        ],
        output="screen",
    )
