"""A node that looks the tool up with tf2. First:  ros2 launch kinematics_ros demo.launch.py"""

import sys

import rclpy
from rclpy.node import Node
from rclpy.task import Future
from rclpy.time import Time
from tf2_ros import Buffer, TransformListener


class ToolFinder(Node):
    def __init__(self):
        super().__init__("tool_finder")
        self.found = Future()
        self.buffer = Buffer()
        self.listener = TransformListener(self.buffer, self)
        self.create_timer(0.1, self.look)

    def look(self):
        newest = Time()
        if self.buffer.can_transform("base_link", "tool0", newest):
            self.found.set_result(self.buffer.lookup_transform("base_link", "tool0", newest))


rclpy.init()
node = ToolFinder()
rclpy.spin_until_future_complete(node, node.found, timeout_sec=20.0)
rclpy.shutdown()
if not node.found.done():
    sys.exit("tool0 is not in TF; are fk_node and a publisher of joint_states running?")
position = node.found.result().transform.translation
print(f"tool0 is at ({position.x:.4f}, {position.y:.4f}, {position.z:.4f}) in base_link")
