"""Add the passive joints of a robot's loops to joint_states that have only the actuated ones."""

from functools import lru_cache

from kinematics_ros.mechanism import LoopFollower
from kinematics_ros.model import Robot
from kinematics_ros.model.chain import variables_of


class PassiveJoints:
    """Raises InvalidInputError if `actuated` does not fit the robot.

    Attributes:
        warnings: about the loops that are left as measured, and about settings that have no effect.
    """

    def __init__(self, robot: Robot, actuated: tuple[str, ...]) -> None:
        self._follower = LoopFollower(robot, actuated or None)
        self._follower.prepare()
        self.warnings = list(self._follower.warnings)
        if actuated and not robot.loops:
            self.warnings.append("actuated has no effect: the robot has no loop. Give its closures as loops")
        on_loops = [name for cut in robot._loops.cuts for name in variables_of(robot._path(*cut.links))]
        self._on_loops = set(on_loops if self._follower.passive else ())
        self._driven = self._on_loops.difference(self._follower.passive)
        self._latest: dict[str, float] = {}  # each motor may have a driver, and so a message, of its own

    def add_to(self, positions: dict[str, float]) -> list[str]:
        """Add those that one message's `positions` lack, and return why any loop cannot be assembled."""
        if self._on_loops.isdisjoint(positions):
            return []
        self._latest.update((name, value) for name, value in positions.items() if name in self._driven)
        values, problems = self._follower.follow(self._latest | positions)
        positions.update((name, value) for name, value in values.items() if name not in self._driven)
        return problems


@lru_cache(maxsize=1)
def passive_joints(robot: Robot, actuated: tuple[str, ...]) -> PassiveJoints:
    """The same object while these stay the same, so that a change of another setting loses no mode."""
    return PassiveJoints(robot, actuated)
