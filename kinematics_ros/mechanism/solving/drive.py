"""A linkage moved by some of its joints: along one mode, or into all of them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.solving.plan import Plan
from kinematics_ros.mechanism.structure.assemblies import GAP_TRIES
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.spatial.checks import Array

_STRIDE = 0.1  # Newton's method is trusted to stay in its mode while no joint moves farther than this
_NEAR = 0.5  # a seed that has to move farther than this to close its loops shows no mode
_SHORTEST = 1e-7  # of the way: a mode that cannot take such a step has ended
_STUCK = 1e-3  # of the way: so short a step may have failed only because a ball is in gimbal lock
_SWINGS = (0.0, 0.3, -1.0)  # radians by which its hinges are then pushed, in turn
_SMOOTH = 0.01  # the most that the mode may change meanwhile
_MOST_STEPS = 10_000


class Drive:
    def __init__(
        self, freedoms: Freedoms, likeness: Likeness, actuated: Sequence[str], weights: Array
    ) -> None:
        self.freedoms, self.likeness, self.actuated, self.weights = freedoms, likeness, actuated, weights
        self.assemblies = freedoms.graph.assemblies
        names = self.assemblies.linkage.names
        self.columns = self.assemblies.linkage.columns(actuated)
        self.passive = np.array([name not in actuated for name in names])
        self._spelling = np.array([name in freedoms.spelling for name in names])

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.freedoms.graph.copy(), self.freedoms, self.likeness, self.actuated, self.weights)

    def step(self, values: Array, seed: Array) -> Array | None:
        """(1, n): the mode beside the seed, if there is one."""
        start = seed.copy()
        start[self.columns] = values
        q, outcome = self.assemblies.close(start[None], self.passive, 12)
        gap, moved = outcome.tolist()[0]
        return q if gap <= self.assemblies.tolerance and moved < _STRIDE else None

    def travel(self, values: Array, seed: Array) -> tuple[Array, float]:
        """Move the actuators in a straight line, and the rest with them.

        Returns (1, n) and 1; or no rows, and the fraction of the way at which the mode ended. A seed
        that is in no one mode gives the nearest.
        """
        q, outcome = self.assemblies.close(seed[None], self.passive)
        if outcome[0, 0] > self.assemblies.tolerance or outcome[0, 1] > _NEAR:
            return self.modes(values, seed)[:1], 0.0
        start, done, stride = seed[self.columns], 0.0, 0.5
        for _ in range(_MOST_STEPS):
            if done == 1 or stride < _SHORTEST:
                break
            aim = min(done + stride, 1.0)
            between = values if aim == 1 else start + aim * (values - start)
            found = self.step(between, q[0])
            if found is None and stride < _STUCK:
                found = self._past_gimbal_lock(between, q[0])
            if found is None:
                stride /= 2
            else:
                q, done, stride = found, aim, 1.5 * stride
        if done == 0 and self.likeness.singular(q, self.columns)[0]:
            return self.modes(values, seed)[:1], 0.0
        return q[: int(done == 1)], done

    def modes(self, values: Array, seed: Array) -> Array:
        """Those within the limits, or failing that those outside them, nearest the seed first."""
        within = self.plan.solve(values, seed, True)[0]
        return within if len(within) else self.plan.solve(values, seed, False)[0]

    def describe_gap(self, values: Array, seed: Array, tries: int = GAP_TRIES) -> str:
        start = seed.copy()
        start[self.columns] = values
        return self.assemblies.describe_gap(start, self.passive, tries)

    def _past_gimbal_lock(self, values: Array, q: Array) -> Array | None:
        """There the hinges of a ball swing round though the mechanism hardly moves."""
        starts = q + np.outer(_SWINGS, self._spelling)
        starts[:, self.columns] = values
        found, outcome = self.assemblies.close(starts, self.passive)
        change = np.abs(self.likeness.marks(found) - self.likeness.marks(q[None])).max(axis=1)
        found = found[(outcome[:, 0] <= self.assemblies.tolerance) & (change < _SMOOTH)]
        return found[:1] if len(found) else None
