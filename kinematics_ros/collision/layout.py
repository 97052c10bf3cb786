"""Bodies on a skeleton and the pairs of them to check, as the arrays that a checker reads."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros import kernel
from kinematics_ros.collision.bodies import Body
from kinematics_ros.collision.bounds import CONTACT, FINEST_SWEEP
from kinematics_ros.collision.reference import PythonChecker
from kinematics_ros.collision.skeleton import Skeleton
from kinematics_ros.spatial.checks import Array, Indices


class Layout:
    """`pairs` is (P, 2) indices of bodies, with any floor second. A pair within its margin touches."""

    def __init__(self, skeleton: Skeleton, bodies: Sequence[Body], pairs: Indices, margins: Array) -> None:
        self.skeleton, self.bodies, self.pairs, self.margins = skeleton, bodies, pairs, margins
        self.carriers = np.array([skeleton.carriers[body.link] for body in bodies], np.intp)
        links = np.reshape([skeleton.homes[body.link] for body in bodies], (-1, 4, 4))
        self.homes = links @ np.reshape([body.origin for body in bodies], (-1, 4, 4))
        self.checker: PythonChecker  # the kernel's Checker has the same methods
        if kernel.native:
            shapes = [body.geometry.compiled() for body in bodies]
            self.checker = kernel.native.Checker(
                skeleton, self, skeleton.count, shapes, CONTACT, FINEST_SWEEP
            )
        else:
            self.checker = PythonChecker(self)

    def names(self, pair: int) -> tuple[str, str]:
        first, second = self.pairs[pair].tolist()
        return self.bodies[first].name, self.bodies[second].name

    def part(self, rows: slice | Indices) -> "Layout":
        """With only these pairs."""
        return Layout(self.skeleton, self.bodies, self.pairs[rows], self.margins[rows])
