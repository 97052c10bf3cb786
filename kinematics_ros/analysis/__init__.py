"""Cartesian paths, velocity and workspace, in metres, radians and seconds."""

from kinematics_ros.analysis.lines import straight_lines
from kinematics_ros.analysis.path import PathResult, PathStatus, solve_path
from kinematics_ros.analysis.timing import time_path

__all__ = ["PathResult", "PathStatus", "solve_path", "straight_lines", "time_path"]
