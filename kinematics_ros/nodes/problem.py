"""What solve_ik and solve_path both make of a request: a solver, a seed and a frame."""

from typing import NamedTuple

from kinematics_ros import IKSolver
from kinematics_ros.spatial.checks import Array


class Problem(NamedTuple):
    solver: IKSolver
    seed: Array
    base_from_frame: Array | None  # None where the request's frame is the base

    def in_base(self, poses: Array) -> Array:
        return poses if self.base_from_frame is None else self.base_from_frame @ poses
