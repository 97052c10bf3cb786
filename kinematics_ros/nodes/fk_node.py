"""fk_node: joint_states in, TF out. It can stand in for robot_state_publisher."""

import math

import numpy as np
from builtin_interfaces.msg import Time
from geometry_msgs.msg import TransformStamped
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Robot
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import listing
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import SECOND, read_positions, read_stamp
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run
from kinematics_ros.spatial import quaternion_xyzw_from_rotation


class JointTransform:
    """One joint's TF message, refilled in place: at 1 kHz, building messages is most of the work."""

    def __init__(self, joint: Joint, frame_prefix: str) -> None:
        self.joint = joint
        self.last_stamp: int | None = None
        self._message = TransformStamped(child_frame_id=frame_prefix + joint.child)
        self._message.header.frame_id = frame_prefix + joint.parent
        turns = joint.moves and joint.kind != "prismatic"
        slide = joint.origin[:3, :3] @ joint.axis * (joint.kind == "prismatic")
        self._translation = np.column_stack([joint.origin[:3, 3], slide]).tolist()
        # origin * (axis sin h, cos h) = origin cos h + (origin * (axis, 0)) sin h, for the half angle h
        origin = quaternion_xyzw_from_rotation(joint.origin)
        vector, scalar = origin[:3], origin[3]
        half_turn = [*(scalar * joint.axis + np.cross(vector, joint.axis)), -vector @ joint.axis]
        self._rotation = np.column_stack([origin, half_turn]).tolist()
        self._half = 0.5 if turns else 0.0

    def at(self, value: float, stamp: Time) -> TransformStamped:
        message = self._message
        message.header.stamp = stamp
        p, q = message.transform.translation, message.transform.rotation
        cos, sin = math.cos(self._half * value), math.sin(self._half * value)
        p.x, p.y, p.z = [start + value * step for start, step in self._translation]
        q.x, q.y, q.z, q.w = [cos * a + sin * b for a, b in self._rotation]
        return message


class FKNode(RobotNode):
    def __init__(self, name: str) -> None:
        super().__init__(name, ["publish_frequency", "ignore_timestamp"])
        self._tf = self.create_publisher(TFMessage, "/tf", qos.TF)
        self._tf_static = self.create_publisher(TFMessage, "/tf_static", qos.LATCHED)
        self._description = self.create_publisher(String, "robot_description", qos.LATCHED)
        self.start(listen_for_description=False)
        self.listen_to_joint_states(self._on_joint_states)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        transforms = [JointTransform(joint, settings.frame_prefix) for joint in robot._joints.values()]
        self._moving = {t.joint.name: t for t in transforms if t.joint.moves}
        self._followers = [t.joint for t in self._moving.values() if t.joint.leader]
        unthrottled = settings.ignore_timestamp or not settings.publish_frequency
        self._interval = 0.0 if unthrottled else SECOND / settings.publish_frequency
        self._told_of_strangers = False

        # All in one message, because a late listener gets only the last.
        now = self.get_clock().now().to_msg()
        fixed = [t.at(0.0, now) for t in transforms if t.joint.kind == "fixed"]
        self._tf_static.publish(TFMessage(transforms=fixed))
        if robot is not self.robot:
            self._description.publish(String(data=robot.urdf))
            self.get_logger().info(f"{robot.name}: {len(self._moving)} moving joints, {len(fixed)} fixed")

    def _on_joint_states(self, state: JointState) -> None:
        try:
            positions, time = read_positions(state, self._moving), read_stamp(state.header.stamp)
        except InvalidInputError as error:
            self.warn_throttled("dropped joint_states", str(error))
            return
        if not positions:
            self._tell_of_strangers(state.name)
            return
        stamp = state.header.stamp
        if not time:
            now = self.get_clock().now()
            stamp, time = now.to_msg(), now.nanoseconds
        for joint in self._followers:
            if joint.leader in positions:
                positions.setdefault(joint.name, joint.value(positions))

        transforms = []
        for name, value in positions.items():
            transform = self._moving[name]
            # A stamp that goes back, as when a bag loops, starts the interval afresh.
            if transform.last_stamp is None or not 0 <= time - transform.last_stamp < self._interval:
                transform.last_stamp = time
                transforms.append(transform.at(value, stamp))
        if transforms:
            self._tf.publish(TFMessage(transforms=transforms))

    def _tell_of_strangers(self, names: list[str]) -> None:
        if names and not self._told_of_strangers:
            self._told_of_strangers = True
            self.get_logger().warning(
                f"ignoring joint_states that name only {listing(names)}; "
                f"this robot's joints are {listing(self._moving)}"
            )


def main() -> int:
    return run("fk_node", FKNode)
