"""Forward and inverse kinematics of serial arms."""

from kinematics_ros.errors import DescriptionError, InvalidInputError, KinematicsError, KinematicsWarning
from kinematics_ros.model import Chain, Robot, bundled_robots, load_robot, parse_urdf

__all__ = [
    "Chain",
    "DescriptionError",
    "InvalidInputError",
    "KinematicsError",
    "KinematicsWarning",
    "Robot",
    "bundled_robots",
    "load_robot",
    "parse_urdf",
]
