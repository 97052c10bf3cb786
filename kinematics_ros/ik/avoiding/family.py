"""The solutions of one target, where they are not isolated: a redundant arm's, or a singular pose's."""

import numpy as np

from kinematics_ros.collision import Scene
from kinematics_ros.ik.problem.inputs import unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.spatial.checks import Array, Indices

ON_FAMILY = 1e-4  # a Jacobian with a direction this weak may have a self-motion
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

    def project(self, q: Array) -> tuple[Array, Indices]:
        """The solutions near these rows, and for each a pair that touches, or FREE, or ASTRAY."""
        q = self.core.project(self.arm.clip(q, self.limited), self.target, self.limited)
        solves = (self.core.errors(q, self.target)[:, :2] <= self.core.tolerances).all(axis=1)
        labels = np.full(len(q), ASTRAY)
        labels[solves] = self.scene._touching(q[solves])
        return q, labels

    def nearest_turns(self, q: Array) -> Array:
        turned = self.arm.nearest_turn(q, self.seed, self.limited, self.core.objective.at_limit)[0]
        return self.arm.clip(turned, self.limited)

    def backed_off(self, q: Array) -> Array:
        """Where a contact bars the way to the seed, go back a little along the family."""
        if not len(q):
            return q
        away = self.project(q + self._standoff(q - self.seed))[0] - q
        further, labels = self.project(np.vstack([q + self._standoff(away), q - self._standoff(away)]))
        behind, ahead = labels.reshape(2, -1)
        return np.where(((behind == FREE) & (ahead >= 0))[:, None], further[: len(q)], q)

    def ranked(self, known: Array, found: Array) -> tuple[Array, Array]:
        """The known solutions and those found that repeat none, nearest first, with their distances."""
        q, objective = known, self.core.objective
        found = self.nearest_turns(found)
        for solution in found[objective.order(found, self.seed)]:
            if not (self.arm.apart(q, solution) < _SAME).any():
                q = np.vstack([q, solution])
        q = q[objective.order(q, self.seed)]
        return q, np.maximum.accumulate(objective.distance(q, self.seed))

    def _standoff(self, directions: Array) -> Array:
        lengths = np.linalg.norm(directions / self.arm.units, axis=1, keepdims=True)
        return directions * (_STANDOFF / np.maximum(lengths, 1e-12))
