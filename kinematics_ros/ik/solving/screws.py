"""A slide that follows a hinge, as on a screw, over any number of turns.

Newton's method cannot climb from one turn to the next. So the arm is first solved with each such slide
set free. The slide then tells the turn, and the true arm is solved from there.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.arm import TURN, Arm
from kinematics_ros.ik.problem.inputs import COMPLETE, Answer, pack_request, unpack_request
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.spatial.checks import Indices


def screw_slides(arm: Arm) -> Indices:
    """The joints that slide as a variable turns."""
    return np.flatnonzero(arm.prismatic & ~arm.slides[arm.variables])


def with_slides_freed(arm: Arm) -> Arm:
    """A variable is added for each such slide. A leader that then drives nothing is locked."""
    joints, variables, multipliers = screw_slides(arm), arm.variables.copy(), arm.multipliers.copy()
    variables[joints], multipliers[joints] = arm.count + np.arange(len(joints)), 1.0
    periods, locked = arm.periods.copy(), dict(arm.locked)
    lower, upper = np.full((2, 2, arm.count + len(joints)), [[[-np.inf]], [[np.inf]]])
    for leader in arm.variables[joints].tolist():
        if leader not in variables:
            locked[leader] = 0.0
        elif (multipliers[variables == leader] % 1 == 0).all():
            periods[leader] = TURN
    lower[:, list(locked)] = upper[:, list(locked)] = list(locked.values())
    return replace(
        arm,
        names=(*arm.names, *(f"the slide of {arm.names[leader]}" for leader in arm.variables[joints])),
        variables=variables,
        multipliers=multipliers,
        slides=np.r_[arm.slides, np.ones(len(joints), bool)],
        locked=locked,
        periods=np.r_[periods, np.zeros(len(joints))],
        lower=lower,
        upper=upper,
    )


class ScrewExecutor:
    """Stands in for `executor`. `freed` is the Core of the arm with its slides set free."""

    def __init__(self, executor: Any, plan: Plan, objective: Objective, freed: Any) -> None:
        self._executor, self._plan, self._objective, self._freed = executor, plan, objective, freed
        joints = screw_slides(plan.arm)
        self._leaders, self._pitches = plan.arm.variables[joints], plan.arm.multipliers[joints]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._executor, name)

    def solve(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool) -> Answer | None:
        if (answer := self._executor.solve(pose, seed, limited, nearest_only)) is None:
            return None
        (target, start), count = unpack_request(answer[2]), self._plan.arm.count
        loose, _, told = self._freed.solve(target, np.r_[start, start[self._leaders] * self._pitches], False)
        starts = loose[:, :count].copy()
        starts[:, self._leaders] = loose[:, count:] / self._pitches
        starts = starts[np.abs(starts).max(axis=1) < tolerances.LARGEST_INPUT]
        answers = [answer, *(self._executor.solve(target, q, limited, True) for q in starts)]

        request = Request(self._plan, self._objective, target, start, bool(limited))
        # A point of a singular family says nothing of where on it the screw fits.
        isolated = (self._freed.errors(loose, target)[:, 2] > tolerances.SINGULAR).all()
        solutions, outcome = Solutions(request), told[-1] & COMPLETE if isolated else 0
        for q, _, verdict in filter(None, answers):
            solutions.add(request.nearest_turn(q)[0], tolerances.SAME)
            outcome |= verdict[-1]
        q = solutions.ranked()
        distances = np.maximum.accumulate(self._objective.distance(q, start))
        return q, distances, pack_request(target, start, outcome)

    def solve_batch(self, *arguments: Any) -> None:
        """A negative count leaves a row to `solve`."""
        *_, positions, distances, counts, _ = arguments
        positions[:], distances[:], counts[:] = np.nan, np.nan, -1
