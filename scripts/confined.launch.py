"""Include the launch file `file` with every name under the namespace `under`. For Sandbox.launch."""

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import IncludeLaunchDescription, OpaqueFunction
from launch_ros.actions import PushRosNamespace, SetRemap


def confine(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    return [
        PushRosNamespace(given["under"]),
        *(SetRemap(topic, given["under"] + topic) for topic in given["global_topics"].split()),
        IncludeLaunchDescription(given["file"]),
    ]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription([OpaqueFunction(function=confine)])
