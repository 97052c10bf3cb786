"""A plan, an objective and whichever executor is at hand: the solver without its public face."""

import warnings
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros import kernel
from kinematics_ros.errors import KinematicsWarning
from kinematics_ros.ik.derivation.plan import Plan, make_plan, with_elimination
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.inputs import MOST_JOINTS, Answer, read_seed, read_target
from kinematics_ros.ik.problem.objective import make_objective
from kinematics_ros.ik.solving.screws import ScrewExecutor, screw_slides, with_slides_freed
from kinematics_ros.spatial.checks import Array


class Core:
    def __init__(
        self, plan: Plan, weights: Array, position_tolerance: float, orientation_tolerance: float
    ) -> None:
        self.plan, self.arm = plan, plan.arm
        self.tolerances = (position_tolerance, orientation_tolerance)
        self.objective = make_objective(plan.arm, weights, *self.tolerances, plan.leak)
        self._scales = np.array([plan.arm.size, 1.0, 1.0])
        self.executor = self._executor_for(plan)

    def solve(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool = False) -> Answer:
        answer = self.executor.solve(pose, seed, limited, nearest_only)
        return answer or self.solve_anyway(pose, seed, limited, nearest_only)

    def solve_anyway(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool) -> Answer:
        """Where the executor gave no answer: it needs plain arrays, or the elimination that was deferred."""
        request = read_target(self.arm, pose), read_seed(self.arm, seed), limited, nearest_only
        if answer := self.executor.solve(*request):
            return answer
        self._derive_elimination()
        return self.executor.solve(*request)

    def prepare(self) -> None:
        self._derive_elimination()
        _ = self.batch_routine

    @cached_property
    def batch_routine(self) -> Any:
        """For an exact closed form, the program with which the kernel solves regular targets side by side."""
        plan = self.plan
        if (
            kernel.native
            and plan.closed_form
            and plan.closed_form.steps
            and not (plan.redundant or plan.leak)
        ):
            return kernel.native.Routine(plan.closed_form.batch_program)
        return None

    @cached_property
    def slightly_wider(self) -> "Core":
        slight = tolerances.MOST_ROUNDING * np.array([self.arm.size, 1.0])
        return Core(self.plan, self.objective.weights, *np.maximum(self.tolerances, slight))

    def project(self, q: Array, target: Array, limited: bool) -> Array:
        """Newton's method from each row. `errors` tells which have arrived."""
        return self.executor.polish(q, target, limited, tolerances.STEADY, (1.0, 1.0))

    def curves(self, q: Array, target: Array) -> list[Array]:
        """The curves of solutions through these rows, whatever the limits, as points up to 0.5 rad apart.

        They run on through whole turns, so a closed curve ends at a turn of its first point.
        """
        listed = self.executor.follow(q, target)[:, :-1]
        curves = [rows[:-1] for rows in np.split(listed, np.flatnonzero(np.isnan(listed[:, 0])) + 1)[:-1]]
        for points in curves:
            points[-1:] = points[-2:][0] + self.arm.difference(points[-1], points[-2:][0])
        return curves

    def errors(self, q: Array, target: Array) -> Array:
        """(N, 3): the misses in metres and radians, and the Jacobian's weakest direction."""
        measures = self.executor.measure(q, target)
        measures *= self._scales
        chords = measures[:, 1]
        if max(chords.tolist(), default=0.0) > 1e-5:  # a shorter chord is its angle, to 11 digits
            chords[:] = 2 * np.arcsin(np.minimum(chords / 2, 1.0))
        return measures

    def _derive_elimination(self) -> None:
        if self.plan.defers_elimination:
            plan = with_elimination(self.plan)
            self.executor, self.plan = self._executor_for(plan), plan

    def _executor_for(self, plan: Plan) -> Any:
        if kernel.native:
            executor = kernel.native.Executor(plan, self.objective, tolerances)
        else:
            _warn_of_no_kernel()
            from kinematics_ros.ik.solving.reference import PythonExecutor

            executor = PythonExecutor(plan, self.objective)
        if not 0 < len(screw_slides(plan.arm)) <= MOST_JOINTS - plan.arm.count:
            return executor
        freed = make_plan(with_slides_freed(plan.arm))
        return ScrewExecutor(
            executor, plan, self.objective, Core(freed, np.ones(freed.arm.count), *self.tolerances)
        )


@cache
def _warn_of_no_kernel() -> None:
    warnings.warn(
        "the C kernel of kinematics_ros is not built, so inverse kinematics runs in Python, about a thousand "
        "times slower; reinstall with a C compiler and the Python headers",
        KinematicsWarning,
        stacklevel=6,
    )
