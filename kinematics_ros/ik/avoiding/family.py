"""The solutions of one target, where they are not isolated: a redundant arm's, or a singular pose's."""

import numpy as np

from kinematics_ros.collision import Scene
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.inputs import unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.spatial.checks import Array, Flags, Indices

FREE, ASTRAY = -1, -2  # the labels that are not a pair of the scene; the latter is for no solution at all

# In radians, or as a share of the arm's size.
_STANDOFF = 1e-3  # how far short of contact a self-motion stops
_SAME = 1e-2  # of two solutions this close, only the nearer is listed


class Family:
    def __init__(self, core: Core, scene: Scene, request: bytes, limited: bool) -> None:
        self.core, self.arm, self.scene, self.limited = core, core.arm, scene, limited
        self.target, self.seed = unpack_request(request)

    def distance(self, q: Array) -> Array:
        """As the solver's, but a joint of no weight still counts a little, which settles ties."""
        return self.core.objective.effort(q, self.seed)

    def project(self, q: Array, within: float | Array = np.inf) -> tuple[Array, Indices]:
        """The solutions near these rows that keep to the limits, and their labels.

        Those that are not `within` this distance of the seed are not worth a test, and count as ASTRAY.
        """
        q = self.core.project(self.arm.clip(q, self.limited), self.target, self.limited)
        return q, self._labels(q, self.distance(q) < within)

    def place(self, q: Array) -> tuple[Array, Indices]:
        """As `project`, but at the turns nearest the seed, and ASTRAY where those break a limit."""
        slack = self.core.objective.at_limit
        q = self.core.project(q, self.target, False)
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, slack)
        return q, self._labels(q, excess.max(axis=1) == 0)

    def nearest_turns(self, q: Array) -> Array:
        turned = self.arm.nearest_turn(q, self.seed, self.limited, self.core.objective.at_limit)[0]
        return self.arm.clip(turned, self.limited)

    def stood_back(self, q: Array, away: Array) -> Array:
        """Free rows, each moved a little in its direction along the family where that is free too."""
        lengths = np.linalg.norm(away / self.arm.units, axis=1, keepdims=True)
        further, labels = self.project(q + away * (_STANDOFF / np.maximum(lengths, tolerances.EXACT)))
        return np.where((labels == FREE)[:, None], further, q)

    def ranked(self, known: Array, found: Array) -> tuple[Array, Array]:
        """The known solutions and those found that repeat none, nearest first, with their distances."""
        q, objective = known, self.core.objective
        found = self.nearest_turns(found)
        for solution in found[objective.order(found, self.seed)]:
            if not (self.arm.apart(q, solution) < _SAME).any():
                q = np.vstack([q, solution])
        q = q[objective.order(q, self.seed)]
        return q, np.maximum.accumulate(objective.distance(q, self.seed))

    def _labels(self, q: Array, allowed: Flags) -> Indices:
        """For each row a pair that touches, or FREE, or ASTRAY."""
        allowed[allowed] = self.core.objective.within(self.core.executor.measure(q[allowed], self.target))
        labels = np.full(len(q), ASTRAY)
        labels[allowed] = self.scene._touching(q[allowed])
        return labels
