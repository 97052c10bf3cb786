"""Loops that must be closed together: every pose of a platform that stands on several legs."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros.mechanism.solving import homotopy
from kinematics_ros.mechanism.solving.quadrics import (
    STUDY,
    LegQuadrics,
    null_space,
    poses_of,
    row_space,
    study_parameters,
)
from kinematics_ros.mechanism.structure.graph import coordinates
from kinematics_ros.spatial.checks import Array

_START_TRIES = 6
_START_SPREAD = 0.3  # far enough from the real system to be in general position, yet with short paths to it
_BLUR = 3.0  # times the square root of an error: how far off the real line it can push a double root
_AT_INFINITY = 1e-9  # of x . x, which is zero for no pose
_FARTHEST = 1e-3  # of |x|: the platform would stand two thousand leg lengths away
_NEARLY_REAL = 0.03  # the imaginary part of a root that may be real, if its path stopped short of it
_SAME_POSE = 1e-12  # of 1 - |cosine| between two roots


class Platform:
    """Finds the platform's poses. The legs' own joints are left to the stages that follow.

    The legs' quadrics stay within a linear family. A member of it in general position is solved once,
    and from its roots a path leads to each isolated root of any other member.

    Attributes:
        columns, solves: the six variables that take the pose, which the planner fills in.
        exhaustive: two members in general position agreed on the number of roots. False if none has any.
    """

    columns: slice
    solves: list[str]

    def __init__(
        self, link: str, legs: Sequence[LegQuadrics], state: Array, scale: float, negligible: float
    ) -> None:
        self._link, self._legs, self._scale = link, legs, scale
        self._blur = _BLUR * np.sqrt(negligible)
        # In the plane, or about a point, four parameters are enough.
        self._basis = null_space(np.vstack([leg.linear for leg in legs]), self._blur)
        within = np.kron(self._basis, self._basis).T
        self._study = row_space(STUDY[None] @ within, self._blur)
        within = within - within @ self._study.T @ self._study
        self._families = [leg.family @ within for leg in legs]
        self._ranks = [len(row_space(rows, self._blur)) for rows in self._quadrics(state)]

        rng = np.random.default_rng(0)
        needed, count = len(self._basis) - 1, sum(self._ranks) + len(self._study)
        # Spare equations are mixed into the others. That adds false roots, which no leg will reach.
        self._mixing = np.eye(count) if count == needed else rng.normal(size=(needed, count)) / np.sqrt(count)
        self._roots: homotopy.Roots = np.zeros((0, needed + 1), complex)
        self.exhaustive = False
        for _ in range(_START_TRIES if count >= needed > 0 else 0):
            system = self._system(state, rng)
            roots = homotopy.regular_roots(system)
            roots = roots[np.abs(((roots @ self._basis[:, :4]) ** 2).sum(axis=1)) > _AT_INFINITY]
            if len(roots) == len(self._roots) > 0:
                self.exhaustive = True
                break
            if len(roots) > len(self._roots):
                self._start, self._roots = system, roots

    @property
    def paths(self) -> int:
        return len(self._roots)

    def extend(self, states: Array, limited: bool) -> tuple[Array, bool]:
        """(k, n) -> each state once for each pose that may be real, and whether all were accounted for."""
        extended, complete = [states[:0]], self.exhaustive
        for state in states:
            ends, stops, accounted = homotopy.follow(
                self._start, self._system(state), self._roots, self._basis[:, :4]
            )
            poses = poses_of(self._real(ends @ self._basis, stops), self._scale)
            extended.append(np.repeat(state[None], len(poses), axis=0))
            extended[-1][:, self.columns] = coordinates(poses)
            complete &= accounted
        return np.concatenate(extended), complete

    def __str__(self) -> str:
        return (
            f"the pose of {self._link!r} on {len(self._legs)} legs: "
            f"{len(self._mixing)} quadrics in {len(self._basis)} Study parameters, "
            f"whose {self.paths} complex roots are followed"
        )

    def _quadrics(self, state: Array) -> list[Array]:
        poses = [leg.poses(state) for leg in self._legs]
        z, quadrics = study_parameters(np.concatenate(poses), self._scale), []
        for leg, family, own in zip(self._legs, self._families, poses):
            quadrics.append(leg.through(z[: len(own)]) @ family)
            z = z[len(own) :]
        return quadrics

    def _system(self, state: Array, rng: np.random.Generator | None = None) -> Array:
        """(d, d + 1, d + 1) for this state; with `rng`, a member of the family some way from that."""
        equations = [self._study]
        for rows, rank, family in zip(self._quadrics(state), self._ranks, self._families):
            rows = rows if len(rows) == rank else np.linalg.svd(rows, full_matrices=False)[2][:rank]
            if rng is not None:
                rows = rows + rng.normal(size=(rank, len(family))) @ family * _START_SPREAD / np.sqrt(
                    len(family)
                )
            equations.append(rows)
        size = len(self._basis)
        return (self._mixing @ np.concatenate(equations)).reshape(-1, size, size)

    def _real(self, ends: homotopy.Roots, stops: Array) -> Array:
        # A root is real if some phase makes it so, and that phase is half that of z . z.
        z = ends * np.exp(-0.5j * np.angle((ends * ends).sum(axis=1, keepdims=True)))
        imaginary, lengths = np.linalg.norm(z.imag, axis=1), np.linalg.norm(z.real[:, :4], axis=1)
        kept = np.flatnonzero(
            (imaginary < np.where(stops > 0, _NEARLY_REAL, self._blur)) & (lengths > _FARTHEST)
        )
        real = z.real[kept[np.argsort(imaginary[kept])]]
        real /= np.linalg.norm(real, axis=1, keepdims=True)
        return real[~homotopy.repeats(real, _SAME_POSE)]
