"""The public face of inverse kinematics."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.ik import batch
from kinematics_ros.ik.derivation.plan import Plan, make_plan
from kinematics_ros.ik.problem import inputs
from kinematics_ros.ik.problem.arm import make_arm
from kinematics_ros.ik.result import IKResult
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.ik.solving.turns import with_all_turns
from kinematics_ros.ik.wording.branches import Labeller, labeller_of
from kinematics_ros.ik.wording.explain import explain
from kinematics_ros.model import Chain


class IKSolver:
    """Every solution for one chain and task. Make it once: it derives its method from the geometry.

    A solver never changes, and threads may share it. Bad arguments raise InvalidInputError.

    Args:
        chain: from `Robot.chain`.
        task: `pose`, `position`, `axis` (position and the tool's z direction) or `orientation`.
        weights: each joint's cost in the distance from the seed; 1 by default.
        locked: joint names, and the values at which to hold them.
        position_tolerance, orientation_tolerance: how far a solution may miss, in metres and radians.
    """

    def __init__(
        self,
        chain: Chain,
        task: str = "pose",
        weights: ArrayLike | None = None,
        locked: Mapping[str, float] | None = None,
        position_tolerance: float = 1e-6,
        orientation_tolerance: float = 1e-6,
    ) -> None:
        self._chain = inputs.read_chain(chain)
        plan = make_plan(make_arm(chain, inputs.read_task(task), inputs.read_locked(chain, locked)))
        self._adopt(plan, weights, position_tolerance, orientation_tolerance)

    @property
    def chain(self) -> Chain:
        return self._chain

    @property
    def task(self) -> str:
        return self._core.arm.task

    def solve(
        self,
        pose: ArrayLike,
        seed: ArrayLike | None = None,
        respect_limits: bool = True,
        all_turns: bool = False,
        max_solutions: int | None = None,
    ) -> IKResult:
        """The joint values that put the tip at `pose`, nearest the seed first.

        Args:
            pose: 4x4, in the base frame. For a `position` task, 3 coordinates will do.
            seed: the present joint values; by default zero, clamped into the limits.
            respect_limits: leave out solutions that no whole turns bring within the joint limits.
            all_turns: list each whole-turn copy within finite limits, not only the nearest.
            max_solutions: keep only this many.
        """
        if seed is None:
            seed = self._default_seed
        nearest_only = max_solutions is not None and inputs.read_count(max_solutions, "max_solutions") == 1
        answer = self._settle(pose, seed, respect_limits, nearest_only)
        if type(answer) is not tuple:  # the arguments are not plain arrays, or the target takes more care
            answer = self._core.solve(pose, seed, bool(respect_limits), nearest_only, answer)
        result = IKResult()
        result.positions, result.distances, result._request = answer
        result._solver, result._limited = self, respect_limits
        if all_turns:
            start = inputs.unpack_request(result._request)[1]
            result.positions, result.distances = with_all_turns(self._core, result.positions, start)
        if max_solutions is not None and len(result.positions) > max_solutions:
            result.positions, result.distances = (
                result.positions[:max_solutions],
                result.distances[:max_solutions],
            )
            result._cut_short = True
        return result

    def solve_batch(
        self,
        poses: ArrayLike,
        seeds: ArrayLike | None = None,
        respect_limits: bool = True,
        threads: int | None = None,
    ) -> batch.IKBatch:
        """`solve` for (N, 4, 4) poses, with one seed for all or one each. By default it uses every core."""
        seeds = self._default_seed if seeds is None else seeds
        return batch.solve_batch(self._core, poses, seeds, bool(respect_limits), threads)

    def replace(
        self,
        *,
        weights: ArrayLike | None = None,
        locked: Mapping[str, float] | None = None,
        position_tolerance: float | None = None,
        orientation_tolerance: float | None = None,
    ) -> "IKSolver":
        """A solver with these settings changed. Only a change of `locked` derives the method again."""
        core, other = self._core, object.__new__(type(self))
        plan, other._chain = core.plan, self._chain
        held = core.arm.locked if locked is None else inputs.read_locked(self._chain, locked)
        if held != core.arm.locked:
            plan = make_plan(make_arm(self._chain, self.task, held))
        other._adopt(
            plan,
            core.objective.weights if weights is None else weights,
            core.tolerances[0] if position_tolerance is None else position_tolerance,
            core.tolerances[1] if orientation_tolerance is None else orientation_tolerance,
        )
        return other

    def explain(self) -> str:
        """The method in use, step by step, and whether it is exhaustive."""
        return explain(self._core.plan, self._labeller)

    def __repr__(self) -> str:
        return f"<IKSolver for the {self.task} of {self._chain.tip!r} in {self._chain.base!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        core = self._core
        locked = {core.arm.names[i]: value for i, value in core.arm.locked.items()}
        return type(self), (self._chain, self.task, core.objective.weights, locked, *core.tolerances)

    def _adopt(
        self, plan: Plan, weights: ArrayLike | None, position_tolerance: float, orientation_tolerance: float
    ) -> None:
        self._core = Core(
            plan,
            inputs.read_weights(self._chain, weights),
            inputs.read_tolerance(position_tolerance, "position_tolerance"),
            inputs.read_tolerance(orientation_tolerance, "orientation_tolerance"),
        )
        self._settle = self._core.executor.settle
        self._default_seed = np.clip(0.0, self._chain.lower, self._chain.upper)

    @cached_property
    def _labeller(self) -> Labeller:
        return labeller_of(self._core.plan)
