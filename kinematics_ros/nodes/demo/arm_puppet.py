"""The puppet of an open chain."""

from collections.abc import Mapping, Sequence

import numpy as np

from kinematics_ros import IKResult, IKSolver, Obstacle, Scene
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.demo.home import find_home
from kinematics_ros.nodes.demo.motions import HANDLE_TOLERANCE, Motions, chain_motions
from kinematics_ros.nodes.demo.outcome import MISSES, MOST_SOLUTIONS, Outcome, Positions, Solution, counted
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial.checks import Array

MOST_OF_MANY = 4  # a redundant arm has no end of solutions, and more would be a blur


class ArmPuppet:
    def __init__(self, arm: Arm, settings: Parameters) -> None:
        self._arm, self._chain = arm, arm.chain("")
        self.robot, self.base = arm.robot, arm.base
        self.platform: list[str] = []
        self._possible = possible = chain_motions(self._chain)
        scene = self._scene((), settings.obstacles)
        # With more handles than joints, as on a five-joint arm, nearly every drag would be out of reach.
        tasks = [arm.task] if settings.task or arm.task != "pose" else ["pose", "axis", "position"]
        tasks = [task for task in tasks if len(possible.set_by(task)) <= len(self._chain.lower)] or tasks[-1:]
        most = -1.0
        for task in tasks:
            motions = possible.set_by(task)
            solver = self._handle_solver(task, motions, settings).replace(scene=scene)
            q, share = find_home(solver, motions, self._values(arm.home))
            if share > most:
                self.task, self.motions, self._dragged, most = task, motions, solver, share
                self.home = arm.home if settings.home else self._named(arm.home, q)
            if most == 1:
                break
        self._dragged.prepare()
        self._exact = arm.solver().replace(scene=scene)

    def tool(self, positions: Positions) -> Array:
        return self._chain.fk(self._values(positions))

    def reach(self, target: Array, standing: Positions, by_handle: bool) -> Outcome:
        solver = self._dragged if by_handle else self._exact
        result = solver.solve(target, seed=self._values(standing))
        many = len(self._chain.lower) > len(self._possible.set_by(solver.task))
        shown = MOST_OF_MANY if many else MOST_SOLUTIONS
        free = [
            Solution(self._named(standing, q), f"{rank} {branch}" if branch else f"solution {rank}")
            for rank, (q, branch) in enumerate(zip(result.positions[:shown], result.branches), 1)
        ]
        blocked = [
            Solution(self._named(standing, each.positions), f"hits {self._culprit(each.bodies)}")
            for each in result.blocked[: max(shown - len(free), 1)]
        ]
        if not free:
            return Outcome(target, MISSES[result.status], free, blocked, result.message)
        return Outcome(target, _summary(result, len(free), many), free, blocked)

    def avoid(self, markers: Sequence[Obstacle]) -> None:
        scene = self._scene(markers, bool(markers))
        self._dragged, self._exact = self._dragged.replace(scene=scene), self._exact.replace(scene=scene)

    def _scene(self, markers: Sequence[Obstacle], any_marker: bool) -> Scene | None:
        scenes = self._arm.scenes
        return scenes.scene(self._chain, markers, self._arm.home) if scenes.avoids("", any_marker) else None

    def _culprit(self, bodies: tuple[str, str]) -> str:
        others = [body for body in bodies if body not in self.robot.link_names]
        return others[-1].removesuffix("/0") if others else "itself"  # a marker is named namespace/id

    def _handle_solver(self, task: str, motions: Motions, settings: Parameters) -> IKSolver:
        return self._arm.solver(
            task=task,
            position_tolerance=max(settings.position_tolerance or 0, motions.slack),
            orientation_tolerance=max(settings.orientation_tolerance or 0, HANDLE_TOLERANCE),
        )

    def _values(self, positions: Mapping[str, float]) -> Array:
        return np.array([positions[name] for name in self._chain.joint_names])

    def _named(self, others: Positions, q: Array) -> Positions:
        return others | dict(zip(self._chain.joint_names, q.tolist()))


def _summary(result: IKResult, shown: int, many: bool) -> str:
    if many:
        return f"{shown} of many solutions"
    if result.blocked:
        return f"{len(result)} free, {len(result.blocked)} blocked"
    return counted(len(result), "solution")
