"""Include the launch file `file` with every name under the namespace `under`. For Sandbox.launch."""

from launch import LaunchDescription
from launch.actions import IncludeLaunchDescription, OpaqueFunction
from launch_ros.actions import PushRosNamespace, SetRemap


def confine(context):
    given = context.launch_configurations
    return [
        PushRosNamespace(given["under"]),
        *(SetRemap(topic, given["under"] + topic) for topic in given["global_topics"].split()),
        IncludeLaunchDescription(given["file"]),
    ]


def generate_launch_description():
    return LaunchDescription([OpaqueFunction(function=confine)])
