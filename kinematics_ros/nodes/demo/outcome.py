"""What there is to show for one target."""

from dataclasses import dataclass, field

from kinematics_ros import Status
from kinematics_ros.spatial.checks import Array

Positions = dict[str, float]  # of every joint of the robot

MOST_SOLUTIONS = 16
MISSES = {
    Status.UNREACHABLE: "Out of reach",
    Status.OUT_OF_LIMITS: "Past a joint limit",
    Status.NOT_FOUND: "No solution found",
    Status.IN_COLLISION: "Blocked",
}


@dataclass(frozen=True)
class Solution:
    positions: Positions
    label: str


@dataclass(frozen=True)
class Outcome:
    target: Array
    summary: str  # a few words, for the screen
    free: list[Solution]  # nearest first
    blocked: list[Solution] = field(default_factory=list)
    reason: str = ""  # why none is free, in full, for the log
    drawn: int = MOST_SOLUTIONS  # of the free ones; the rest are in the menu alone

    @property
    def menu(self) -> list[str]:
        return [solution.label for solution in self.free]

    @property
    def ghosts(self) -> list[Solution]:
        """The free solutions to draw beside the robot, which stands at the first."""
        return self.free[1 : self.drawn]


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
