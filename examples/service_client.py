"""Call /solve_ik. First:  ros2 launch kinematics_ros kinematics.launch.py robot:=puma560"""

import sys

import rclpy
from geometry_msgs.msg import Point, Quaternion

from kinematics_ros.srv import SolveIK

rclpy.init()
node = rclpy.create_node("ik_client")
client = node.create_client(SolveIK, "solve_ik")
if not client.wait_for_service(timeout_sec=20.0):
    sys.exit("nothing serves solve_ik; is ik_node running?")

request = SolveIK.Request()  # all but the target may stay at its default
request.target.pose.position = Point(x=0.5, y=0.1, z=0.9)
request.target.pose.orientation = Quaternion(y=0.707, w=0.707)  # the tool's z along the base's x

future = client.call_async(request)
rclpy.spin_until_future_complete(node, future, timeout_sec=20.0)
reply = future.result()
rclpy.shutdown()
if reply is None or reply.status != SolveIK.Response.OK:
    sys.exit(reply.message if reply else "no reply")

print(reply.message)
for rank, solution in enumerate(reply.solutions, 1):
    joints = " ".join(f"{value:7.3f}" for value in solution.positions)
    print(f"{rank} {joints}   distance {solution.distance:.3f}   {solution.branch}")
