"""Say why a target has no solution, by how much, and what would succeed."""

import math
from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property

import numpy as np

from kinematics_ros.ik.derivation.plan import with_elimination, with_task
from kinematics_ros.ik.problem.inputs import COMPLETE, SOLVABLE, unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.ik.solving.least_miss import least_miss
from kinematics_ros.spatial.checks import Array, Flags

_SMALLER_TASKS = {"pose": ("axis", "position"), "axis": ("position",)}
_SLIGHT_MISS = 0.05  # of the arm's size, or of a radian: beyond it, a looser tolerance is poor advice


class Status(IntEnum):
    """The numbers are those of the SolveIK service."""

    OK = 1
    UNREACHABLE = 2
    OUT_OF_LIMITS = 3  # solutions exist, but none within the joint limits
    NOT_FOUND = 4  # a search that is not exhaustive found none
    IN_COLLISION = 9  # solutions exist within the limits, but the scene blocks them all


class Diagnosis:
    """Of a request that came back empty. Every piece of advice is tried before it is given."""

    def __init__(self, cores: Sequence[Core], request: bytes, limited: bool) -> None:
        """`cores` are those that were tried, the strictest first."""
        self.core, self.lenient, self.arm = cores[0], cores[-1], cores[0].arm
        (self.target, self.seed), self.outcome, self.limited = unpack_request(request), request[-1], limited

    @cached_property
    def status(self) -> Status:
        # With joints to spare, a pose that is all but reached inside the limits is reached.
        spare = self.core.plan.redundant and self.core.plan.has_joints_enough
        if self.outcome & SOLVABLE and (spare or not self._off_the_limits(self._slight_misses).any()):
            return Status.OUT_OF_LIMITS
        return Status.UNREACHABLE if self.outcome & COMPLETE else Status.NOT_FOUND

    @property
    def message(self) -> str:
        return self._about_limits() if self.status is Status.OUT_OF_LIMITS else self._about_reach()

    @cached_property
    def _ignoring_limits(self) -> Array:
        return self.lenient.solve(self.target, self.seed, False)[0] if self.limited else np.zeros((0, 0))

    @cached_property
    def _slight_misses(self) -> Array:
        """What a slightly wider tolerance finds within the limits."""
        return self.core.slightly_wider.solve(self.target, self.seed, self.limited)[0]

    def _off_the_limits(self, q: Array) -> Flags:
        return ((q > self.arm.lower[1]) & (q < self.arm.upper[1]))[:, self.arm.unlocked].all(axis=1)

    def _about_limits(self) -> str:
        arm = self.arm
        q, excess = arm.nearest_turn(self._ignoring_limits, self.seed, True, self.core.objective.at_limit)
        outside = excess > self.core.objective.at_limit
        best = excess.sum(axis=1).argmin()
        if not outside[best].any():  # a search within the limits can miss what one without them finds
            return "the search within the joint limits found no solution; try another seed"
        needs = [
            f"{arm.names[i]} at {q[best, i]:.4g} {'m' if arm.slides[i] else 'rad'}, "
            f"{excess[best, i] * arm.units[i]:.4g} past its limit"
            for i in np.flatnonzero(outside[best])
        ]
        others = ", ".join(arm.names[i] for i in np.flatnonzero(outside.any(axis=0) & ~outside[best]))
        slight = self.core.errors(self._slight_misses[:1], self.target)
        at_limit = self._looser_tolerances(*slight[0, :2]) if len(slight) else []
        return (
            f"every solution found breaks a joint limit; the closest needs {' and '.join(needs)}"
            + (f" (others are stopped by {others})" if others else "")
            + ". Move the target, or ignore the limits to see them"
            + "".join(f". At the limit, it is solved with {advice}" for advice in at_limit)
        )

    def _about_reach(self) -> str:
        # Where exact solutions lie outside the limits, the miss that matters is the one inside them.
        nearest = least_miss(self.core, self.target, self.seed, bool(self.outcome & SOLVABLE))
        position, orientation, _ = self.core.errors(nearest[None], self.target)[0]
        misses = [
            f"{miss:.4g} {unit}"
            for miss, unit, tolerance in zip((position, orientation), ("m", "rad"), self.core.tolerances)
            if miss > tolerance / 100
        ]
        verdict = (
            "the target is out of reach"
            if self.status is Status.UNREACHABLE
            else "the search found no solution"
        )
        advice = [*self._looser_tolerances(position, orientation), *self._smaller_task()]
        return (
            f"{verdict}: the nearest pose found misses by {' and '.join(misses) or 'next to nothing'}. "
            + (
                f"It is solved with {', or with '.join(advice)}"
                if advice
                else "Move the target, or check its frame and units"
            )
        )

    def _looser_tolerances(self, position: float, orientation: float) -> list[str]:
        if max(position / self.arm.size, orientation) > _SLIGHT_MISS:
            return []
        present = self.core.tolerances
        for factor in (1.1, 2.5, 10.0):
            looser = [
                max(_rounded_up(factor * miss), now) for miss, now in zip((position, orientation), present)
            ]
            if self._succeeds(Core(self.core.plan, self.core.objective.weights, *looser)):
                settings = zip(("position_tolerance", "orientation_tolerance"), looser, present)
                return [" and ".join(f"{name}={value:g}" for name, value, now in settings if value > now)]
        return []

    def _smaller_task(self) -> list[str]:
        if self.arm.beyond_reach(self.target, self.limited) > 0:
            return []
        for task in _SMALLER_TASKS.get(self.arm.task, ()):
            if self._succeeds(
                Core(with_task(self.core.plan, task), self.core.objective.weights, *self.core.tolerances)
            ):
                return [f"task='{task}'"]
        return []

    def _succeeds(self, core: Core) -> bool:
        return len(core.solve(self.target, self.seed, self.limited)[0]) > 0


def prepare_diagnosis(core: Core) -> None:
    """Derive the plans with which advice is tried."""
    core.slightly_wider.prepare()
    for task in _SMALLER_TASKS.get(core.arm.task, ()):
        with_elimination(with_task(core.plan, task))


def _rounded_up(value: float) -> float:
    """To one significant digit."""
    if value <= 0:
        return 0.0
    exponent = math.floor(math.log10(value))
    return float(f"{math.ceil(value / 10**exponent)}e{exponent}")
