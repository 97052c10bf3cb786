"""Robot descriptions in and out: their encodings, their syntax, and where their files are."""

from kinematics_ros.formats.load import load_robot, parse_urdf
from kinematics_ros.formats.resources import bundled_robots

__all__ = ["bundled_robots", "load_robot", "parse_urdf"]
