"""The Python executor: what the kernel does, readably. It takes over where the kernel is not built."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.derivation.elimination import Roots, eliminate
from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.problem.inputs import Attempt, pack_request, read_seed, read_target
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.solving.found import Unsure
from kinematics_ros.ik.solving.settle import Request
from kinematics_ros.spatial.checks import Array, Indices


class PythonExecutor:
    def __init__(self, plan: Plan, objective: Objective) -> None:
        self.plan, self.arm, self.objective = plan, plan.arm, objective

    def run(self, inputs: Array) -> Array:
        """Run the closed form's program."""
        assert self.plan.closed_form
        return self.plan.closed_form.program.run(inputs)

    def eliminate(self, target: Array) -> Array:
        """(k, n + 2): every branch at each root of the elimination."""
        return self.roots(target)[0].reshape(-1, self.arm.count + 2)

    def polish(
        self, q: Array, target: Array, limited: bool, effort: tolerances.Effort, balance: tuple[float, float]
    ) -> Array:
        return newton.polish(self.arm, q, target, limited, effort, balance)

    def descend(self, q: Array, target: Array, seed: Array, limited: bool, allowance: Array) -> Array:
        return newton.descend(self.arm, self.objective, q, target, seed, limited, allowance)

    def measure(self, q: Array, target: Array) -> Array:
        return newton.measure(self.arm, q, target, self.plan.rank)

    def solve(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool) -> Attempt:
        """The solutions, nearest first, if the quick way can vouch for them."""
        target, start = read_target(self.arm, pose), read_seed(self.arm, seed)
        try:
            with np.errstate(all="ignore"):
                q = Request(self, target, start, bool(limited)).solutions(nearest_only)
        except Unsure:
            return pack_request(target, start)
        return q, np.maximum.accumulate(self.objective.distance(q, start)), pack_request(target, start)

    def solve_batch(
        self,
        routine: None,
        poses: Array,
        seeds: Array,
        limited: bool,
        positions: Array,
        distances: Array,
        counts: Indices,
    ) -> None:
        """Fill in a row for each pose. A negative count leaves that row to the caller."""
        positions[:], distances[:], counts[:] = np.nan, np.nan, -1
        for row, (pose, seed) in enumerate(zip(poses, seeds)):
            with suppress(InvalidInputError):
                answer = self.solve(pose, seed, limited, False)
                if isinstance(answer, tuple) and len(answer[0]) <= distances.shape[1]:
                    count = counts[row] = len(answer[0])
                    positions[row, :count], distances[row, :count] = answer[:2]

    def branches(self, target: Array, given: Array) -> Array:
        assert self.plan.closed_form
        return self.plan.closed_form.branches_at(self.run, self.objective, self.plan.aimed(target), given)

    def roots(self, target: Array) -> Roots:
        elimination, completion = self.plan.elimination, self.plan.completion
        assert elimination and completion
        target = self.plan.aimed(target)
        given, real, clear = eliminate(elimination, target, self.objective.slack)
        return Roots(
            completion.branches_at(completion.program.run, self.objective, target, given), real, clear
        )
