"""fk_node, ik_node, demo_node and RViz. demo_node publishes joint_states: keep it away from a real robot."""

import tempfile
from dataclasses import replace
from pathlib import Path

from ament_index_python import get_packages_with_prefixes
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import LogInfo, OpaqueFunction, RegisterEventHandler, Shutdown
from launch.event_handlers import OnShutdown
from launch_ros.actions import Node

from kinematics_ros.nodes import launching
from kinematics_ros.nodes.demo.camera import fitted_config
from kinematics_ros.nodes.demo.puppet import make_puppet
from kinematics_ros.nodes.parameters import FIELDS

TEMPLATE = Path(__file__).parents[1] / "config" / "demo.rviz"


def rviz(context: LaunchContext, props: dict[str, bool]) -> list[Action]:
    if "rviz2" not in get_packages_with_prefixes():
        return [LogInfo(msg="rviz2 is not installed, so the demo runs without it")]
    settings = replace(launching.settings(context, "demo_node"), **props)
    puppet = make_puppet(settings.load(), settings)
    folder = tempfile.TemporaryDirectory(prefix="kinematics_ros-")
    config = Path(folder.name, "demo.rviz")
    config.write_text(fitted_config(TEMPLATE, puppet, settings.frame_prefix))
    return [
        RegisterEventHandler(OnShutdown(on_shutdown=lambda *_: folder.cleanup())),
        Node(
            package="rviz2",
            executable="rviz2",
            namespace=context.launch_configurations["namespace"] or None,
            arguments=["--display-config", str(config)],
            parameters=[{"use_sim_time": launching.is_set(context, "use_sim_time")}],
            on_exit=Shutdown(reason="RViz was closed"),
        ),
    ]


def start(context: LaunchContext) -> list[Action]:
    props = {"obstacles": True} if launching.is_set(context, "obstacles") else {}
    return [
        *(rviz(context, props) if launching.is_set(context, "rviz") else []),
        launching.node(context, "fk_node"),
        launching.node(context, "ik_node"),
        launching.node(context, "demo_node", **props),
    ]


def generate_launch_description() -> LaunchDescription:
    show = launching.flag_argument("rviz", "true", "Start RViz.")
    props = launching.flag_argument("obstacles", "false", FIELDS["obstacles"].metadata["description"])
    return LaunchDescription([*launching.shared_arguments(), show, props, OpaqueFunction(function=start)])
