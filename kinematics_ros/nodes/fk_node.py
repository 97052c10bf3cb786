"""fk_node: joint_states in, TF out. It can stand in for robot_state_publisher."""

from sensor_msgs.msg import JointState
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.urdf_export import portable_urdf
from kinematics_ros.model import Robot
from kinematics_ros.model.names import listing
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.joint_tf import JointTF
from kinematics_ros.nodes.messages import SECOND, read_positions, read_stamp
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.nodes.passive_joints import passive_joints
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run


class FKNode(RobotNode):
    def __init__(self, name: str) -> None:
        super().__init__(name, ["publish_frequency", "ignore_timestamp"])
        self._tf = self.create_publisher(TFMessage, "/tf", qos.TF)
        self._tf_static = self.create_publisher(TFMessage, "/tf_static", qos.LATCHED)
        self._description = self.create_publisher(String, "robot_description", qos.LATCHED)
        self.start(listen_for_description=False)
        self.listen_to_joint_states(self._on_joint_states)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        description = None if robot is self.robot else portable_urdf(robot)
        self._passive = passive_joints(robot, settings.actuated)
        if description is not None or settings.actuated != self.settings.actuated:
            for warning in self._passive.warnings:
                self.get_logger().warning(warning)
        self._joint_tf = JointTF(robot._joints.values(), settings.frame_prefix)
        self._moving = {name: joint for name, joint in robot._joints.items() if joint.moves}
        self._mimics = [joint for joint in self._moving.values() if joint.leader]
        unthrottled = settings.ignore_timestamp or not settings.publish_frequency
        self._interval = 0.0 if unthrottled else SECOND / settings.publish_frequency
        self._last_stamps: dict[str, int] = {}
        self._told_of_strangers = False

        # All in one message, because a late listener gets only the last.
        fixed = {name: 0.0 for name, joint in robot._joints.items() if joint.kind == "fixed"}
        self._tf_static.publish(self._joint_tf.message(fixed, self.now()))
        if description is not None:
            self._description.publish(String(data=description))
            self.get_logger().info(f"{robot.name}: {len(self._moving)} moving joints, {len(fixed)} fixed")

    def _on_joint_states(self, state: JointState) -> None:
        try:
            positions, stamp = read_positions(state, self._moving), read_stamp(state.header.stamp)
        except InvalidInputError as error:
            self.warn_throttled("dropped joint_states", str(error))
            return
        if not positions:
            self._tell_of_strangers(state.name)
            return
        stamp = stamp or self.now()
        if problems := self._passive.add_to(positions):
            self.warn_throttled("left the passive joints out of TF", "; ".join(problems))
        for joint in self._mimics:
            if joint.leader in positions:
                positions.setdefault(joint.name, joint.value(positions))
        if self._interval:
            positions = {name: value for name, value in positions.items() if self._is_due(name, stamp)}
            self._last_stamps.update(dict.fromkeys(positions, stamp))
        if positions:
            self._tf.publish(self._joint_tf.message(positions, stamp))

    def _is_due(self, name: str, stamp: int) -> bool:
        """A stamp that goes back, as when a bag loops, starts the interval afresh."""
        return name not in self._last_stamps or not 0 <= stamp - self._last_stamps[name] < self._interval

    def _tell_of_strangers(self, names: list[str]) -> None:
        if names and not self._told_of_strangers:
            self._told_of_strangers = True
            self.get_logger().warning(
                f"ignoring joint_states that name only {listing(names)}; "
                f"this robot's joints are {listing(self._moving)}"
            )


def main() -> int:
    return run("fk_node", FKNode)
