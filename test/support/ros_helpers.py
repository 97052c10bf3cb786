"""Messages and conversations that the node tests share."""

import importlib.util
from pathlib import Path

import numpy as np
import pytest
from builtin_interfaces.msg import Time
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from rclpy.qos import QoSProfile
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import rotation_from_quaternion_xyzw, transform
from kinematics_ros.srv import SolveIK

ROOT = Path(__file__).parents[2]
Status = SolveIK.Response

PUMA = kin.load_robot("puma560").chain()
Q = np.array([0.3, 0.5, -1.9, 0.4, 0.7, -0.6])
TARGET = PUMA.fk(Q)


def needs(package):
    return pytest.mark.skipif(not importlib.util.find_spec(package), reason=f"{package} is not installed")


def joint(name, kind, parent, child, xyz="0 0 0", rpy="0 0 0", axis="0 0 1", extra=""):
    limit = "" if kind == "planar" else '<limit lower="-3" upper="3" effort="1" velocity="1"/>'
    return f"""<link name="{child}"/>
      <joint name="{name}" type="{kind}">
        <parent link="{parent}"/><child link="{child}"/><origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/>
        {limit}{extra}
      </joint>"""


def urdf(*joints):
    return f'<robot name="rig"><!-- a colon: breaks YAML --><link name="world"/>{"".join(joints)}</robot>'


# A positioning arm on a stand, beside a camera on a turntable, with chained mimics and a loose part.
RIG = urdf(
    joint("mount", "fixed", "world", "stand", "1 2 0.5", "0.1 0.2 0.9"),
    joint("pan", "continuous", "stand", "turret", "0 0 0.3", "0.3 0 0.1"),
    joint("lift", "revolute", "turret", "boom", "0 0 0.2", axis="0 1 0"),
    joint("reach", "prismatic", "boom", "slider", "0.2 0 0", "0 0 0.4", axis="1 0 0"),
    joint("flange", "fixed", "slider", "tool0", "0.1 0 0"),
    joint("spin", "continuous", "world", "camera", "0.5 2 1", "0.2 0.1 0", axis="1 2 2"),
    joint("tip", "revolute", "finger", "nail", "0.1 0 0", extra='<mimic joint="grip" multiplier="-2"/>'),
    joint(
        "grip", "revolute", "camera", "finger", extra='<mimic joint="spin" multiplier="0.5" offset="0.1"/>'
    ),
    joint("drift", "floating", "world", "balloon"),
)
RIG_STATE = {"pan": 0.4, "lift": -0.6, "reach": 0.3, "spin": 1.1}


def stamp(seconds):
    return Time(sec=int(seconds), nanosec=round(seconds % 1 * 1e9))


def joint_state(positions, seconds=0):
    state = JointState(name=list(positions), position=[float(value) for value in positions.values()])
    state.header.stamp = stamp(seconds)
    return state


def puma_state(q, seconds=0):
    return joint_state(dict(zip(PUMA.joint_names, q)), seconds)


def request(pose=TARGET, frame="", seconds=0, **fields):
    message = SolveIK.Request(**fields)
    message.target.pose = pose_message(pose)
    message.target.header.frame_id, message.target.header.stamp = frame, stamp(seconds)
    return message


def positions(reply):
    return np.array([solution.positions for solution in reply.solutions])


def matrix(position, q):
    return transform(
        rotation_from_quaternion_xyzw([q.x, q.y, q.z, q.w]), [position.x, position.y, position.z]
    )


def start_ik(ros, namespace="", **parameters):
    """Start ik_node, and return a function that calls it."""
    ros.start("ik_node", namespace, **parameters)
    return caller(ros, namespace)


def caller(ros, namespace=""):
    client = ros.connect(SolveIK, f"{namespace}/solve_ik".lstrip("/"))
    return lambda message: ros.call(client, message)


def repeat_until(ros, action, condition, what):
    """Best-effort messages can be lost while DDS is still matching, so keep sending."""

    def attempt():
        action()
        return condition()

    return ros.wait_for(attempt, what)


def set_parameter(ros, node, name, value):
    client = ros.connect(SetParameters, f"{node}/set_parameters")
    parameters = [Parameter(name, value=value).to_parameter_msg()]
    return ros.call(client, SetParameters.Request(parameters=parameters)).results[0]


class TF:
    """Everything heard on /tf and /tf_static."""

    def __init__(self, ros):
        self.moving = ros.listen(TFMessage, "/tf")
        self.static = ros.listen(
            TFMessage, "/tf_static", QoSProfile(depth=100, durability=qos.LATCHED.durability)
        )

    def newest(self):
        return {t.child_frame_id: t for message in self.static + self.moving for t in message.transforms}

    def pose(self, link):
        """The link's pose in the top frame that it is connected to, and that frame's name."""
        pose, above = np.eye(4), self.newest()
        while link in above:
            step = above[link].transform
            pose, link = matrix(step.translation, step.rotation) @ pose, above[link].header.frame_id
        return pose, link

    def shows(self, link, root, expected):
        pose, top = self.pose(link)
        return top == root and np.abs(pose - expected).max() < 1e-9
