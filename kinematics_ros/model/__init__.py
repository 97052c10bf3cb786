"""Robot descriptions in; Robot and Chain, with forward kinematics and the Jacobian, out."""

from kinematics_ros.model.chain import Chain
from kinematics_ros.model.load import load_robot, parse_urdf
from kinematics_ros.model.resources import bundled_robots
from kinematics_ros.model.robot import Robot

__all__ = ["Chain", "Robot", "bundled_robots", "load_robot", "parse_urdf"]
