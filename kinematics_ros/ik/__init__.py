"""Inverse kinematics: derive a plan from the geometry, run it, refine, apply the limits, and rank."""

from kinematics_ros.ik.batch import IKBatch
from kinematics_ros.ik.diagnosis import Status
from kinematics_ros.ik.result import IKResult
from kinematics_ros.ik.solver import IKSolver

__all__ = ["IKBatch", "IKResult", "IKSolver", "Status"]
