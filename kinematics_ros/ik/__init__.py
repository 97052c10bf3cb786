"""Inverse kinematics: derive a plan from the geometry, run it, refine, apply the limits, and rank."""

from kinematics_ros.ik.batch import IKBatch
from kinematics_ros.ik.result import IKResult
from kinematics_ros.ik.solver import IKSolver
from kinematics_ros.ik.wording.diagnosis import Status

__all__ = ["IKBatch", "IKResult", "IKSolver", "Status"]
