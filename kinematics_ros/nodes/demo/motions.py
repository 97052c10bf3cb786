"""Which ways a tool can move, so that the handle offers those and no others."""

from dataclasses import dataclass, replace

import numpy as np

from kinematics_ros.ik.problem.arm import AIMS
from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array

SAMPLES = 200
ENDLESS = 1e6  # a limit beyond this is a way to write "none"
LEAST_REACH = 0.02  # metres: a wrist with no length must still be visible
SLIGHT = 0.01  # of the main motion: what a rounded right angle in the file adds is less
# RViz drags in single precision, so a planar arm's handle drifts out of its plane by about this much.
HANDLE_TOLERANCE = 1e-4  # of the reach, and in radians
OFF_A_CURVE = 0.3  # of the reach: no mouse can keep to the circle or sphere of a pendulum or a turret


@dataclass(frozen=True, eq=False)
class Motions:
    reach: float  # metres: the farthest that the tool gets from the first joint
    slides: Array  # (k, 3) orthonormal directions in the base frame, its own axes where possible
    turns: Array  # (m, 3) orthonormal axes in the tool's frame
    curved: bool = False  # the tool keeps to a curve or a surface, and does not fill the span of `slides`

    def __len__(self) -> int:
        return len(self.slides) + len(self.turns)

    @property
    def slack(self) -> float:
        """The metres by which the tool may miss the handle."""
        return self.reach * (OFF_A_CURVE if self.curved else HANDLE_TOLERANCE)

    def set_by(self, task: str) -> "Motions":
        """Those that a target of this task dictates."""
        if task == "orientation":
            return replace(self, slides=self.slides[:0], curved=False)
        if task == "position":
            return replace(self, turns=self.turns[:0])
        if task in AIMS:
            return replace(self, turns=self.turns[np.abs(self.turns[:, AIMS[task]]) < 1 - SLIGHT])
        return self


def chain_motions(chain: Chain) -> Motions:
    samples = np.random.default_rng(0).uniform(*working_range(chain), (SAMPLES, len(chain.lower)))
    motions = motions_among(chain.fk(samples), chain._screws.points[:1].sum(axis=0))
    freedoms = max(len(_span(jacobian[:3].T)) for jacobian in chain.jacobian(samples[:5]))
    return replace(motions, curved=freedoms < len(motions.slides))


def motions_among(poses: Array, root: Array) -> Motions:
    """The motions that lead from one of the tool's (N, 4, 4) poses to another. Reach counts from `root`."""
    places, rotations = poses[:, :3, 3], poses[:, :3, :3]
    relative = rotations[0].T @ rotations
    axes = relative[:, [2, 0, 1], [1, 2, 0]] - relative[:, [1, 2, 0], [2, 0, 1]]  # 2 sin(angle) axis
    reach = max(float(np.linalg.norm(places - root, axis=1).max()), LEAST_REACH)
    return Motions(reach, _span(places - places[0]), _span(axes))


def working_range(chain: Chain) -> tuple[Array, Array]:
    """The limits, cut to one turn about zero, or to a metre of an endless slide."""
    width = chain.upper - chain.lower
    span = np.where(chain.prismatic, np.where(width < ENDLESS, width, 1.0), np.minimum(width, 2 * np.pi))
    lower = np.minimum(np.maximum(-span / 2, chain.lower), chain.upper - span)
    return lower, lower + span


def _span(vectors: Array) -> Array:
    """An orthonormal basis of the space that the rows fill, as near to x, y and z as it can be."""
    _, spreads, directions = np.linalg.svd(vectors, full_matrices=False)
    directions = directions[spreads > max(SLIGHT * spreads.max(initial=0), 1e-6)]
    unclaimed, basis = directions.T @ directions, {}
    for _ in directions:
        axis = int(unclaimed.diagonal().argmax())
        basis[axis] = unclaimed[axis] / np.linalg.norm(unclaimed[axis])
        unclaimed = unclaimed - np.outer(basis[axis], basis[axis])
    return np.reshape([basis[axis] for axis in sorted(basis)], (-1, 3))
