"""The public face of inverse kinematics."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.ik import batch
from kinematics_ros.ik.derivation.plan import Plan, plan_for
from kinematics_ros.ik.problem import inputs
from kinematics_ros.ik.problem.rounding import rounding_of
from kinematics_ros.ik.problem.tolerances import DEFAULT
from kinematics_ros.ik.result import IKResult
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.ik.solving.turns import with_all_turns
from kinematics_ros.ik.wording.branches import Labeller, labeller_of
from kinematics_ros.ik.wording.diagnosis import prepare_diagnosis
from kinematics_ros.ik.wording.explain import explain
from kinematics_ros.model import Chain
from kinematics_ros.model.arguments import UNCHANGED

if TYPE_CHECKING:
    from kinematics_ros.collision import Scene


class IKSolver:
    """Every solution for one chain and task. Make it once: it derives its method from the geometry.

    A solver never changes, and threads may share it. Bad arguments raise InvalidInputError.

    Args:
        chain: from `Robot.chain`.
        task: `pose`, `position`, `orientation`, or `axis`, `axis_x` or `axis_y`: the position, and
            the direction of the tool's z, x or y axis.
        weights: each joint's cost in the distance from the seed; 1 by default.
        locked: joint names, and the values at which to hold them.
        position_tolerance, orientation_tolerance: how far a solution may miss, in metres and radians.
            Left unset they are 1e-6, and an arm with too few joints for its task may, failing that, miss
            by what the rounded angles of its description explain.
        scene: return only the solutions that are free in it.
    """

    def __init__(
        self,
        chain: Chain,
        task: str = "pose",
        weights: ArrayLike | None = None,
        locked: Mapping[str, float] | None = None,
        position_tolerance: float | None = None,
        orientation_tolerance: float | None = None,
        scene: "Scene | None" = None,
    ) -> None:
        self._chain, self._task = inputs.read_chain(chain), inputs.read_task(task)
        plan = plan_for(chain, task, inputs.read_locked(chain, locked))
        self._adopt(plan, weights, position_tolerance, orientation_tolerance)
        self._avoid(scene)

    @property
    def chain(self) -> Chain:
        return self._chain

    @property
    def task(self) -> str:
        return self._task

    @property
    def scene(self) -> "Scene | None":
        return self._scene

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
        answer = self._core.executor.solve(pose, seed, respect_limits, nearest_only)
        if answer is None:
            answer = self._core.solve_anyway(pose, seed, bool(respect_limits), nearest_only)
        result = IKResult()
        if self._lenient and not len(answer[0]):
            answer = self._leniently(answer, bool(respect_limits), nearest_only)
            result.approximate = len(answer[0]) > 0
        if self._avoiders:
            avoider = self._avoiders[result.approximate]
            answer, result._tested = avoider.sort_out(answer, bool(respect_limits), nearest_only)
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
        found = batch.solve_batch([self._core, *self._lenient], poses, seeds, bool(respect_limits), threads)
        if self._avoiders:
            solve = partial(self.solve, respect_limits=respect_limits)
            return batch.without_blocked(found, self._avoiders[0], solve, poses, seeds, threads)
        return found

    def prepare(self) -> None:
        """Do now whatever a later call would derive on demand, so that none of them stalls."""
        for core in (self._core, *self._lenient):
            core.prepare()
        prepare_diagnosis(self._core)
        labeller_of(self._core.plan)

    def replace(
        self,
        *,
        weights: ArrayLike | None = None,
        locked: Mapping[str, float] | None = None,
        position_tolerance: float | None = None,
        orientation_tolerance: float | None = None,
        tool: ArrayLike | None = None,
        scene: "Scene | None" = UNCHANGED,
    ) -> "IKSolver":
        """A solver with these settings changed. `tool` takes the place of the chain's; `scene` may be None.

        The method is derived again only for a change of `locked`, or of `tool` in a task other than `pose`.
        """
        core, other = self._core, object.__new__(type(self))
        other._chain, other._task = self._chain if tool is None else self._chain._with_tool(tool), self._task
        held = core.arm.locked if locked is None else inputs.read_locked(self._chain, locked)
        same = tool is None and held == core.arm.locked
        other._adopt(
            core.plan if same else plan_for(other._chain, self._task, held),
            core.objective.weights if weights is None else weights,
            self._stated[0] if position_tolerance is None else position_tolerance,
            self._stated[1] if orientation_tolerance is None else orientation_tolerance,
        )
        other._avoid(self._scene if scene is UNCHANGED else scene)
        return other

    def explain(self) -> str:
        """The method in use, step by step, and whether it is exhaustive."""
        return explain(self._core.plan, self._labeller)

    def __repr__(self) -> str:
        return f"<IKSolver for the {self.task} of {self._chain.tip!r} in {self._chain.base!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        core = self._core
        locked = {core.arm.names[i]: value for i, value in core.arm.locked.items()}
        return type(self), (
            self._chain,
            self.task,
            core.objective.weights,
            locked,
            *self._stated,
            self._scene,
        )

    def _adopt(
        self, plan: Plan, weights: ArrayLike | None, position: float | None, orientation: float | None
    ) -> None:
        self._stated = (
            inputs.read_tolerance(position, "position_tolerance"),
            inputs.read_tolerance(orientation, "orientation_tolerance"),
        )
        costs = inputs.read_weights(self._chain, weights)
        self._core = Core(plan, costs, *(stated or DEFAULT for stated in self._stated))
        # Tried in turn when nothing meets the defaults: the position is given up last.
        self._lenient: list[Core] = []
        if plan.is_short and self._stated == (None, None):
            angle = rounding_of(self._chain, plan.arm.locked)
            steps = [(DEFAULT, angle)] * (plan.arm.task != "position")
            steps += [(max(angle * plan.arm.size, DEFAULT), angle)] * (plan.arm.task != "orientation")
            self._lenient = [Core(plan, costs, *step) for step in steps if angle > DEFAULT]
        self._default_seed = np.clip(0.0, self._chain.lower, self._chain.upper)

    def _avoid(self, scene: "Scene | None") -> None:
        self._scene, self._avoiders = scene, []  # one for exact solutions, and one for approximate ones
        if scene is not None:
            from kinematics_ros.ik.avoiding.avoider import Avoider, check_scene

            check_scene(scene, self._chain)
            self._avoiders = [
                Avoider(scene, core, self._chain.tip) for core in (self._core, *self._lenient[-1:])
            ]

    def _leniently(self, answer: inputs.Answer, limited: bool, nearest_only: bool) -> inputs.Answer:
        target, seed = inputs.unpack_request(answer[2])
        for core in self._lenient:
            answer = answer if len(answer[0]) else core.solve(target, seed, limited, nearest_only)
        return answer

    @cached_property
    def _labeller(self) -> Labeller:
        return labeller_of(self._core.plan)
