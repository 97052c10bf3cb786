"""What the analyses know of a solver's joints. No other file here reaches into the solver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKSolver
from kinematics_ros.ik.problem.arm import AIMS
from kinematics_ros.spatial.checks import Array, Indices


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
            why = ": this works on serial chains, not on closed ones" * hasattr(solver, "mobility")
            raise InvalidInputError(
                f"expected an IKSolver, such as IKSolver(chain), got {type(solver).__name__}{why}"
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
        return IKSolver(chain, task, self.weights, locked, *self.solver._stated, self.solver.scene)

    def leniencies(self) -> list[IKSolver]:
        """A solver for each tolerance that a short arm tries in turn, the strictest first."""
        cores = [self.solver._core, *self.solver._lenient]
        if len(cores) == 1:
            return [self.solver]
        steps = (core.tolerances for core in cores)
        return [
            self.solver.replace(position_tolerance=near, orientation_tolerance=angle) for near, angle in steps
        ]

    def weakest_strengths(self, q: Array) -> Array:
        """(N,): the unitless Jacobian's least singular value that the tool uses; zero at a singularity."""
        return self.solver._core.errors(q, np.eye(4))[:, 2]

    def touching_between(self, starts: Array, ends: Array) -> Indices:
        """(..., n) -> (...): a pair of the scene that touches on each straight move, or -1."""
        scene, count = self.solver.scene, len(self.weights)
        assert scene
        moves = (scene._rows(q.reshape(-1, count)) for q in (starts, ends))
        return scene._layout.checker.touching_between(*moves).reshape(starts.shape[:-1])

    def bodies_between(self, start: Array, end: Array) -> tuple[str, str] | None:
        """The names of two bodies that touch on one straight move."""
        scene = self.solver.scene
        pair = -1 if scene is None else int(self.touching_between(start, end))
        return scene._layout.names(pair) if scene and pair >= 0 else None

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
        """The size of a change in the joints, by the solver's weighted distance."""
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
        if task in AIMS:
            aim = self.solver.chain.fk(q)[..., :3, AIMS[task]]
            projection[..., 3:, 3:] -= aim[..., :, None] * aim[..., None, :]
        return projection

    @property
    def twist_units(self) -> Array:
        """(6,): as `units`, for a twist."""
        return np.repeat([self.size, 1.0], 3)

    def unitless_jacobian(self, q: Array) -> Array:
        """The task's Jacobian with lengths measured in the arm's size, so that its directions compare."""
        return self.task_jacobian(q) * self.units / self.twist_units[:, None]
