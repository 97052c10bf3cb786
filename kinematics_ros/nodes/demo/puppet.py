"""The pretend robot: where it starts, what its handle sets, and the ways in which it reaches a target."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from kinematics_ros import IKResult, IKSolver, Status
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.demo.home import find_home
from kinematics_ros.nodes.demo.motions import Motions, chain_motions
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial.checks import Array

Positions = dict[str, float]  # of every joint of the robot

MOST_SOLUTIONS = 16
MOST_OF_MANY = 4  # a redundant arm has no end of them, and more would be a blur
# RViz drags in single precision, so a planar arm's handle drifts out of its plane by about this much.
HANDLE_TOLERANCE = 1e-4  # of the reach, and in radians
OFF_A_CURVE = 0.3  # of the reach: no mouse can keep to the circle or sphere of a pendulum or a turret
MISSES = {
    Status.UNREACHABLE: "Out of reach",
    Status.OUT_OF_LIMITS: "Past a joint limit",
    Status.NOT_FOUND: "No solution found",
}


@dataclass(frozen=True)
class Solution:
    positions: Positions
    label: str


@dataclass(frozen=True)
class Outcome:
    """What there is to show for one target."""

    target: Array
    result: IKResult
    summary: str  # a few words, for the screen
    free: list[Solution]  # nearest first
    blocked: list[Solution] = field(default_factory=list)


class ArmPuppet:
    """Raises InvalidInputError for settings that do not fit the robot.

    Attributes:
        base: the link in whose frame the targets are.
        home: where it starts.
        task, motions: what a drag of the handle sets.
    """

    def __init__(self, arm: Arm, settings: Parameters) -> None:
        self._arm, self._chain = arm, arm.chain("")
        self.robot, self.base = arm.robot, arm.base
        self._possible = possible = chain_motions(self._chain)
        # With more handles than joints, as on a five-joint arm, nearly every drag would be out of reach.
        tasks = [arm.task] if settings.task or arm.task != "pose" else ["pose", "axis", "position"]
        tasks = [task for task in tasks if len(possible.set_by(task)) <= len(self._chain.lower)] or tasks[-1:]
        most = -1.0
        for task in tasks:
            motions = possible.set_by(task)
            solver = self._handle_solver(task, motions, settings)
            q, share = find_home(solver, motions, self._values(arm.home))
            if share > most:
                self.task, self.motions, self._dragged, most = task, motions, solver, share
                self.home = arm.home if settings.home else self._named(arm.home, q)
            if most == 1:
                break

    def tool(self, positions: Positions) -> Array:
        return self._chain.fk(self._values(positions))

    def reach(self, target: Array, standing: Positions, by_handle: bool) -> Outcome:
        solver = self._dragged if by_handle else self._arm.solver()
        result = solver.solve(target, seed=self._values(standing))
        many = len(self._chain.lower) > len(self._possible.set_by(solver.task))
        shown = MOST_OF_MANY if many else MOST_SOLUTIONS
        free = [
            Solution(self._named(standing, q), f"{rank} {branch}" if branch else f"solution {rank}")
            for rank, (q, branch) in enumerate(zip(result.positions[:shown], result.branches), 1)
        ]
        summary = f"{len(free)} of many solutions" if many else counted(len(free), "solution")
        return Outcome(target, result, summary if free else MISSES[result.status], free)

    def _handle_solver(self, task: str, motions: Motions, settings: Parameters) -> IKSolver:
        share = OFF_A_CURVE if motions.curved else HANDLE_TOLERANCE
        return self._arm.solver(
            task=task,
            position_tolerance=max(settings.position_tolerance or 0, share * motions.reach),
            orientation_tolerance=max(settings.orientation_tolerance or 0, HANDLE_TOLERANCE),
        )

    def _values(self, positions: Mapping[str, float]) -> Array:
        return np.array([positions[name] for name in self._chain.joint_names])

    def _named(self, others: Positions, q: Array) -> Positions:
        return others | dict(zip(self._chain.joint_names, q.tolist()))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
