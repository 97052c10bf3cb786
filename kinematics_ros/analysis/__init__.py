"""Cartesian paths, velocity, workspace and plots, in metres, radians and seconds."""

from kinematics_ros.analysis.lines import straight_lines
from kinematics_ros.analysis.path import PathResult, PathStatus, solve_path
from kinematics_ros.analysis.slices import slice_points
from kinematics_ros.analysis.timing import time_path
from kinematics_ros.analysis.velocity import joint_rates, lost_directions, manipulability, tool_twist
from kinematics_ros.analysis.workspace import Workspace, map_workspace
from kinematics_ros.drawing.path import plot_path
from kinematics_ros.drawing.plots import plot_solutions
from kinematics_ros.drawing.workspace import plot_workspace

__all__ = [
    "PathResult",
    "PathStatus",
    "Workspace",
    "joint_rates",
    "lost_directions",
    "manipulability",
    "map_workspace",
    "plot_path",
    "plot_solutions",
    "plot_workspace",
    "slice_points",
    "solve_path",
    "straight_lines",
    "time_path",
    "tool_twist",
]
