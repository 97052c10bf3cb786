"""The solutions of one request, as they come in. found.h mirrors it."""

from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.ik.problem.objective import Objective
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
        self.nearest_miss = np.inf

    def add(self, rows: Array, radius: float, family: int = 0) -> None:
        self.solutions += [Solution(q, radius, family) for q in self.arm.clip(rows, self.limited)]

    def note_misses(self, rows: Array) -> None:
        """Near misses that would take care to settle, and matter only if one is the nearest."""
        self.nearest_miss = self.objective.distance(rows, self.seed).min(initial=self.nearest_miss)

    def ranked(self) -> Array:
        """Nearest first, without repeats."""
        kept: list[Solution] = []
        families = set()
        for index in self.objective.order(self._rows(self.solutions), self.seed):
            solution = self.solutions[index]
            repeats = any(
                self.arm.apart(solution.q, other.q) <= max(solution.radius, other.radius) for other in kept
            )
            if not repeats and not (solution.family and solution.family in families):
                kept.append(solution)
            families.add(solution.family)
        q = self._rows(kept)
        if self.nearest_miss < self.objective.distance(q, self.seed).min(initial=np.inf):
            raise Unsure
        return q

    def _rows(self, solutions: list[Solution]) -> Array:
        return np.reshape([solution.q for solution in solutions], (-1, self.arm.count))
