"""The Python executor: what the kernel does, readably. It takes over where the kernel is not built."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.problem.inputs import COMPLETE, SOLVABLE, Answer, pack_request, read_seed, read_target
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.solving.curve import follow_curves
from kinematics_ros.ik.solving.isolated import NeedsElimination, solve_isolated
from kinematics_ros.ik.solving.propose import propose_by_elimination
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.redundant import solve_redundant
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.spatial.checks import Array, Indices


class PythonExecutor:
    def __init__(self, plan: Plan, objective: Objective) -> None:
        self.plan, self.arm, self.objective = plan, plan.arm, objective

    def solve(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool) -> Answer | None:
        """The solutions, nearest first; or None, if the plan must derive its elimination first."""
        plan, target, start = self.plan, read_target(self.arm, pose), read_seed(self.arm, seed)
        # With a joint locked outside its limits, all that is left to tell is whether they are to blame.
        barred = bool(limited) and self.arm.locked_outside_limits
        solutions = Solutions(Request(plan, self.objective, target, start, bool(limited) and not barred))
        accounted = False
        try:
            with np.errstate(all="ignore"):
                if plan.redundant:
                    solve_redundant(solutions, nearest_only)
                else:
                    accounted = solve_isolated(solutions)
        except NeedsElimination:
            return None
        q = solutions.ranked()[: 0 if barred else plan.most_solutions if plan.spare > 1 else None]
        complete = accounted and plan.exhaustive and len(q) < tolerances.MAX_SOLUTIONS
        complete |= not len(solutions) and solutions.request.beyond_reach(solutions.request.limited)
        outcome = COMPLETE * complete + SOLVABLE * (solutions.outside or len(solutions) > 0)
        return (
            q,
            np.maximum.accumulate(self.objective.distance(q, start)),
            pack_request(target, start, outcome),
        )

    def solve_batch(
        self,
        routine: None,
        poses: Array,
        seeds: Array,
        limited: bool,
        positions: Array,
        distances: Array,
        counts: Indices,
        outcomes: Indices,
    ) -> None:
        """Fill in a row for each pose. A negative count leaves that row to the caller."""
        positions[:], distances[:], counts[:] = np.nan, np.nan, -1
        for row, (pose, seed) in enumerate(zip(poses, seeds)):
            with suppress(InvalidInputError):
                answer = self.solve(pose, seed, limited, False)
                if answer and len(answer[0]) <= distances.shape[1]:
                    count = counts[row] = len(answer[0])
                    positions[row, :count], distances[row, :count], outcomes[row] = *answer[:2], answer[2][-1]

    # The single steps that diagnosis and collision avoidance take.

    def run(self, inputs: Array) -> Array:
        """Run the closed form's program."""
        assert self.plan.closed_form
        return self.plan.closed_form.program.run(inputs)

    def eliminate(self, target: Array) -> Array:
        """(k, n): the elimination's starts."""
        return propose_by_elimination(self._unseeded(target)).rows.q

    def follow(self, q: Array, target: Array) -> Array:
        """The points and misses of the curves through q. A closed one repeats its first; NaN ends each."""
        listed = [np.zeros((0, self.arm.count + 1))]
        for curve in follow_curves(self._unseeded(target), q)[0]:
            rows = np.column_stack([curve.points, curve.misses])
            listed += [rows, rows[: int(curve.closed)], rows[:1] * np.nan]
        return np.vstack(listed)

    def polish(
        self, q: Array, target: Array, limited: bool, effort: tolerances.Effort, balance: tuple[float, float]
    ) -> Array:
        return newton.polish(self.arm, q, target, limited, effort, balance)

    def descend(self, q: Array, target: Array, seed: Array, limited: bool, allowance: Array) -> Array:
        return newton.descend(self.arm, self.objective, q, target, seed, limited, allowance)

    def measure(self, q: Array, target: Array) -> Array:
        return newton.measure(self.arm, q, target, self.plan.rank)

    def _unseeded(self, target: Array) -> Request:
        return Request(self.plan, self.objective, target, np.zeros(self.arm.count), False)
