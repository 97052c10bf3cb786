"""The solutions of one request, as they come in. found.h mirrors it."""

from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.arm import Arm
from kinematics_ros.ik.objective import Objective
from kinematics_ros.spatial.checks import Array


class Unsure(Exception):
    """The quick way cannot vouch for its answer."""


class Solution(NamedTuple):
    q: Array
    radius: float  # within this, another solution repeats it
    family: int  # solutions with the same number, other than zero, are one


class Found:
    def __init__(self, arm: Arm, objective: Objective, seed: Array, limited: bool) -> None:
        self.arm, self.objective, self.seed, self.limited = arm, objective, seed, limited
        self.solutions: list[Solution] = []
        self.nearest_miss = np.inf  # the distance of a root that narrowly failed to be real

    def add(self, rows: Array, radius: float, family: int = 0) -> None:
        self.solutions += [Solution(q, radius, family) for q in self.arm.clip(rows, self.limited)]

    def ranked(self) -> Array:
        """Nearest first, without repeats."""
        ordered = [self.solutions[i] for i in self.objective.order(self._rows(self.solutions), self.seed)]
        q = self._rows(
            [a for i, a in enumerate(ordered) if not any(self._repeats(a, b) for b in ordered[:i])]
        )
        if self.nearest_miss < self.objective.distance(q, self.seed).min(initial=np.inf):
            raise Unsure
        return q

    def _repeats(self, a: Solution, b: Solution) -> bool:
        return 0 != a.family == b.family or bool(self.arm.apart(a.q, b.q) <= max(a.radius, b.radius))

    def _rows(self, solutions: list[Solution]) -> Array:
        return np.reshape([solution.q for solution in solutions], (-1, self.arm.count))
