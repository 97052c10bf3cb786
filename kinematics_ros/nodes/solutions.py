"""From a solver's or a mechanism's result to a SolveIK reply."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kinematics_ros import IKResult, IKSolver
from kinematics_ros.ik.problem.arm import AIMS
from kinematics_ros.mechanism import Mechanism, Modes
from kinematics_ros.msg import BlockedSolution, IKSolution
from kinematics_ros.spatial.checks import Array


class Replies:
    """Refills the same messages for each reply, which is sent before the next request is taken up."""

    def __init__(self) -> None:
        self._spare: list[IKSolution] = []

    def of_solver(self, solver: IKSolver, result: IKResult, response: Any) -> None:
        response.joint_names = solver.chain.joint_names
        self._fill(result, result.branches, result.position_errors, result.orientation_errors, response)
        if solver.scene is not None:
            response.obstacle_count = len(solver.scene.obstacles)
            response.blocked = [
                BlockedSolution(
                    positions=each.positions.tolist(),
                    distance=each.distance,
                    branch=each.branch,
                    bodies=each.bodies,
                )
                for each in result.blocked
            ]

    def of_mechanism(self, mechanism: Mechanism, target: Array, modes: Modes, response: Any) -> None:
        response.joint_names = mechanism.joint_names
        self._fill(modes, [""] * len(modes), *_errors(modes.poses, target, mechanism.task), response)

    def _fill(
        self,
        result: IKResult | Modes,
        branches: Sequence[str],
        position_errors: Array,
        orientation_errors: Array,
        response: Any,
    ) -> None:
        count = len(result.positions)
        self._spare += [IKSolution() for _ in range(len(self._spare), count)]
        columns = zip(
            self._spare,
            result.positions.tolist(),
            result.distances.tolist(),
            branches,
            result.singular.tolist(),
            position_errors.tolist(),
            orientation_errors.tolist(),
        )
        for message, positions, distance, branch, singular, position_error, orientation_error in columns:
            message.positions, message.distance, message.branch = positions, distance, branch
            message.singular = singular
            message.position_error, message.orientation_error = position_error, orientation_error
        response.status, response.complete = int(result.status), bool(result.complete)
        response.solutions = self._spare[:count]


def _errors(poses: Array, target: Array, task: str) -> tuple[Array, Array]:
    """In metres and radians, of as much as the task fixes."""
    gaps = np.linalg.norm(poses[:, :3] - target[:3], axis=1)  # of each axis, and of the origin
    # A turn by t moves an axis across it by 2 sin(t / 2), and the three axes together by sqrt(2) times that.
    chords = gaps[:, AIMS[task]] if task in AIMS else np.linalg.norm(gaps[:, :3], axis=1) / np.sqrt(2)
    return gaps[:, 3] * (task != "orientation"), 2 * np.arcsin(np.minimum(chords / 2, 1)) * (
        task != "position"
    )
