"""A plan, an objective and whichever executor is at hand: the solver without its public face."""

import warnings
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros import kernel
from kinematics_ros.errors import KinematicsWarning
from kinematics_ros.ik.derivation.plan import Plan, with_backup
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.inputs import (
    Answer,
    Attempt,
    pack_request,
    read_seed,
    read_target,
    unpack_request,
)
from kinematics_ros.ik.problem.objective import make_objective
from kinematics_ros.ik.solving.reference import PythonExecutor
from kinematics_ros.ik.solving.search import Search
from kinematics_ros.spatial.checks import Array


class Core:
    def __init__(
        self, plan: Plan, weights: Array, position_tolerance: float, orientation_tolerance: float
    ) -> None:
        self.plan, self.arm = plan, plan.arm
        self.tolerances = (position_tolerance, orientation_tolerance)
        self.objective = make_objective(plan.arm, weights, position_tolerance, orientation_tolerance)
        self._scales = np.array([plan.arm.size, 1.0, 1.0])
        self.executor: PythonExecutor  # the kernel's Executor has the same methods
        if kernel.native:
            self.executor = kernel.native.Executor(plan, self.objective, tolerances)
        else:
            _warn_of_no_kernel()
            self.executor = PythonExecutor(plan, self.objective)

    def solve(
        self,
        pose: ArrayLike,
        seed: ArrayLike,
        limited: bool,
        nearest_only: bool = False,
        attempt: Attempt = None,
    ) -> Answer:
        """Try the quick way, and fall back on the careful search.

        An `attempt` that the caller has made already is not made again.
        """
        attempt = attempt or self.executor.solve(pose, seed, limited, nearest_only)
        if attempt is None:  # Python converts what the kernel cannot read, or says what is wrong with it
            pose, seed = read_target(self.arm, pose), read_seed(self.arm, seed)
            attempt = self.executor.solve(pose, seed, limited, nearest_only) or pack_request(pose, seed)
        if isinstance(attempt, tuple):
            return attempt
        target, start = unpack_request(attempt)
        if self._backup:  # without its elimination, an inexact closed form misses roots along flat valleys
            return self._backup.solve(target, start, limited, nearest_only)
        q = self.search(target, start, limited).solutions()
        return q, np.maximum.accumulate(self.objective.distance(q, start)), attempt

    def prepare(self) -> None:
        _ = self.batch_routine, self._backup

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

    @cached_property
    def _backup(self) -> "Core | None":
        plan = with_backup(self.plan)
        return Core(plan, self.objective.weights, *self.tolerances) if plan else None

    def search(self, target: Array, seed: Array, limited: bool) -> Search:
        return Search(self.plan, self.objective, self.executor, target, seed, limited)

    def project(self, q: Array, target: Array, limited: bool) -> Array:
        """Newton's method from each row. `errors` tells which have arrived."""
        return self.executor.polish(q, target, limited, tolerances.STEADY, (1.0, 1.0))

    def errors(self, q: Array, target: Array) -> Array:
        """(N, 3): the misses in metres and radians, and the Jacobian's weakest direction."""
        measures = self.executor.measure(q, target)
        measures *= self._scales
        chords = measures[:, 1]
        if max(chords.tolist(), default=0.0) > 1e-5:  # a shorter chord is its angle, to 11 digits
            chords[:] = 2 * np.arcsin(np.minimum(chords / 2, 1.0))
        return measures


@cache
def _warn_of_no_kernel() -> None:
    warnings.warn(
        "the C kernel of kinematics_ros is not built, so inverse kinematics runs in Python, about a thousand "
        "times slower; reinstall with a C compiler and the Python headers",
        KinematicsWarning,
        stacklevel=4,
    )
