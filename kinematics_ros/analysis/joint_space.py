"""What the analyses know of a solver's joints. No other file here reaches into the solver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKSolver
from kinematics_ros.spatial.checks import Array


@dataclass(frozen=True, eq=False)
class JointSpace:
    solver: IKSolver
    weights: Array  # (n,)
    periods: Array  # (n,) the change that restores the pose, or 0
    locked: dict[int, float]
    size: float  # the length that counts as much as one radian
    freedom: int  # how many of the task's directions the tool moves in, away from singularities
    exhaustive: bool  # the solver lists every solution

    @classmethod
    def of(cls, solver: IKSolver) -> "JointSpace":
        if not isinstance(solver, IKSolver):
            raise InvalidInputError(
                f"expected an IKSolver, such as IKSolver(chain), got {type(solver).__name__}"
            )
        core = solver._core
        arm, plan = core.arm, core.plan
        return cls(
            solver,
            core.objective.weights,
            arm.periods,
            dict(arm.locked),
            arm.size,
            plan.rank,
            plan.exhaustive,
        )

    @property
    def moving(self) -> NDArray[np.bool_]:
        return ~np.isin(np.arange(len(self.weights)), list(self.locked))

    @property
    def redundant(self) -> bool:
        return len(self.weights) - len(self.locked) > self.freedom

    @property
    def units(self) -> Array:
        """(n,): the change in each joint that counts as one radian."""
        return np.where(self.solver.chain.prismatic, self.size, 1.0)

    def solver_for(self, task: str) -> IKSolver:
        """The same solver, with another task."""
        if task == self.solver.task:
            return self.solver
        chain = self.solver.chain
        locked = {chain.joint_names[joint]: value for joint, value in self.locked.items()}
        return IKSolver(chain, task, self.weights, locked, *self.solver._core.tolerances)

    def sample(self, count: int, limited: bool) -> Array:
        """(count, n) random configurations, the same at every call. Slides always keep to their limits."""
        chain, half = self.solver.chain, np.where(self.solver.chain.prismatic, self.size, np.pi)
        bounded = (chain.upper - chain.lower < 1e6) & (chain.prismatic | limited)
        lower, upper = np.where(bounded, chain.lower, -half), np.where(bounded, chain.upper, half)
        q = np.random.default_rng(0).uniform(lower, upper, (count, len(half)))
        q[:, list(self.locked)] = list(self.locked.values())
        return q

    def turns(self, change: Array) -> Array:
        """The nearest whole number of periods."""
        return np.round(change / np.where(self.periods > 0, self.periods, np.inf))

    def short_way(self, change: Array) -> Array:
        return change - self.turns(change) * self.periods

    def length(self, change: Array) -> Array:
        """The solver's distance."""
        return np.sqrt(change**2 @ self.weights)

    def largest(self, change: Array) -> Array:
        """The move of the joint that moves most, in `units`."""
        return np.abs(change / self.units).max(axis=-1)

    def task_jacobian(self, q: Array) -> Array:
        """(..., 6, n), with zeros for the motion that the task ignores and for locked joints."""
        return self.task_projection(q) @ self.solver.chain.jacobian(q) * self.moving

    def task_projection(self, q: Array) -> Array:
        """(..., 6, 6): keeps the part of a twist that the task fixes."""
        task = self.solver.task
        kept = np.diag(np.repeat([task != "orientation", task != "position"], 3).astype(float))
        projection = np.tile(kept, (*q.shape[:-1], 1, 1))
        if task == "axis":
            z = self.solver.chain.fk(q)[..., :3, 2]
            projection[..., 3:, 3:] -= z[..., :, None] * z[..., None, :]
        return projection

    @property
    def twist_units(self) -> Array:
        """(6,): as `units`, for a twist."""
        return np.repeat([self.size, 1.0], 3)

    def unitless_jacobian(self, q: Array) -> Array:
        """The task's Jacobian with lengths measured in the arm's size, so that its directions compare."""
        return self.task_jacobian(q) * self.units / self.twist_units[:, None]
