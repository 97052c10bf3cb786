"""Closed chains: their mobility, their assembly modes, and inverse kinematics leg by leg."""

from kinematics_ros.mechanism.follower import LoopFollower
from kinematics_ros.mechanism.mechanism import Mechanism, needs_mechanism
from kinematics_ros.mechanism.mobility import MobilityReport, mobility_report
from kinematics_ros.mechanism.modes import Modes

__all__ = ["LoopFollower", "Mechanism", "MobilityReport", "Modes", "mobility_report", "needs_mechanism"]
