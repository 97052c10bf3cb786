"""Robots and chains as plain data, with forward kinematics and the Jacobian."""

from kinematics_ros.model.chain import Chain
from kinematics_ros.model.robot import Robot

__all__ = ["Chain", "Robot"]
