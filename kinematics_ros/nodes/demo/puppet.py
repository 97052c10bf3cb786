"""The pretend robot: where it starts, what its handle sets, and the ways in which it reaches a target."""

from collections.abc import Sequence
from typing import Protocol

from kinematics_ros import Obstacle
from kinematics_ros.model import Robot
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.demo.arm_puppet import ArmPuppet
from kinematics_ros.nodes.demo.mechanism_puppet import MechanismPuppet
from kinematics_ros.nodes.demo.motions import Motions
from kinematics_ros.nodes.demo.outcome import Outcome, Positions
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial.checks import Array


class Puppet(Protocol):
    robot: Robot
    base: str  # the link in whose frame the targets are
    home: Positions
    task: str  # what a drag of the handle sets
    motions: Motions
    platform: list[str]  # the links that move as one with the handle, and can be dragged as it can

    def tool(self, positions: Positions) -> Array: ...

    def reach(self, target: Array, standing: Positions, by_handle: bool) -> Outcome:
        """A mouse cannot be exact, so a target that comes `by_handle` may be missed by a little."""

    def avoid(self, markers: Sequence[Obstacle]) -> None:
        """From now on, and besides those of the settings. Raises KinematicsError, and changes nothing."""


def make_puppet(robot: Robot, settings: Parameters) -> Puppet:
    """Raises KinematicsError for settings that do not fit the robot."""
    arm = Arm(robot, settings)
    mechanism = arm.mechanism()
    return MechanismPuppet(arm, mechanism, settings) if mechanism else ArmPuppet(arm, settings)
