"""fk_node and ik_node. Nothing here publishes joint_states or commands, so it is safe beside a real robot."""

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import OpaqueFunction

from kinematics_ros.nodes import launching


def start(context: LaunchContext) -> list[Action]:
    if not launching.is_set(context, "fk"):
        return [launching.node(context, "ik_node", default_robot="")]
    return [launching.node(context, "fk_node"), launching.node(context, "ik_node")]


def generate_launch_description() -> LaunchDescription:
    fk = launching.flag_argument("fk", "true", "Start fk_node. Say false where robot_state_publisher runs.")
    return LaunchDescription([*launching.shared_arguments(), fk, OpaqueFunction(function=start)])
