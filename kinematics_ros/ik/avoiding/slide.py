"""Free solutions near the seed where the self-motion is a curve: with one spare joint, or at a singularity.

Label the points of the curve, and put more between neighbours wherever a free stretch ends or could be
hiding. What is wanted is each end of a free stretch at which a contact bars the way to the seed.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.ik.avoiding.family import FREE, Family
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.spatial.checks import Array, Flags, Indices

_SHARES = np.arange(1, 7)[:, None] / 7  # at which a step is divided
_MOST_ROUNDS = 5  # three take the tracer's longest step down to the finest
# In radians, or as a share of the arm's size.
_NUDGE = 0.1  # to a second start on each curve, since the tracer cannot set out from a singular point
_FINEST_STEP = 2e-3  # between points whose labels differ
_COARSEST_STEP = 0.08  # between points that one pair blocks; a shorter free stretch there can be missed


def nearest_free_along(
    family: Family, blocked: Array, q: Array, labels: Indices, all_stops: bool
) -> tuple[Array, Flags]:
    """The stops on the curves through `blocked`, and which of the solver's solutions `q` lie on those curves.

    Unless `all_stops` are asked for, only the nearest is sure to be among them.
    """
    nudged = family.core.project(blocked + _NUDGE * family.arm.units, family.target, False)
    curves = family.core.curves(np.vstack([blocked, nudged]), family.target)
    if family.arm.periods[family.arm.unlocked].all():  # with no slide, an open curve is one that was lost
        curves = [
            curve
            for curve in curves
            if len(curve) > 2 and family.arm.apart(curve[0], curve[-1]) < tolerances.SAME
        ]
    if not curves:
        return q[:0], np.zeros(len(q), bool)
    points = _Points(family, curves)
    traced = points.include(q, labels)  # or a thin obstacle that blocks one could lie between free points
    nearest = family.distance(q[labels == FREE]).min(initial=np.inf)
    for _ in range(_MOST_ROUNDS):
        if not points.divide_doubtful_steps(nearest, all_stops):
            break
    return points.stops(), traced


class _Points:
    """The curves one after another. Step i leads from point i to the next, where `joined[i]`."""

    def __init__(self, family: Family, curves: list[Array]) -> None:
        self._family, self._arm = family, family.arm
        self.q, self.labels = family.place(np.concatenate(curves))
        self.joined = np.ones(len(self.q), bool)
        self.joined[np.cumsum([len(curve) for curve in curves]) - 1] = False
        self._measure()

    def include(self, q: Array, labels: Indices) -> Flags:
        """Each that is on a curve goes into the step that it lengthens least. Returns which are."""
        away = self._length(self._arm.difference(q[:, None], self.q))
        detours = np.where(self.joined, away + _next(away.T).T - self.lengths, np.inf)
        steps = detours.argmin(axis=1)
        on_curve = detours.min(axis=1) < self.lengths[steps]
        near = np.flatnonzero(on_curve)
        near = near[away[near, steps[near]].argsort()]
        self._insert(steps[near], q[near], labels[near])
        return on_curve

    def divide_doubtful_steps(self, nearest: float, all_stops: bool) -> bool:
        """False if there is none. No step is doubtful for what it hides beyond the distance `nearest`."""
        family, here, there = self._family, self.labels, _next(self.labels)
        least = (self.distances + _next(self.distances) - family.distance(family.seed + self.moves)) / 2
        wanted = least < self.distances[here == FREE].min(initial=nearest)
        if all_stops:
            wanted |= ((here == FREE) & (there >= 0)) | ((here >= 0) & (there == FREE))
        longest = np.where(here != there, _FINEST_STEP, np.where(here >= 0, _COARSEST_STEP, np.inf))
        steps = np.flatnonzero(self.joined & wanted & (self.lengths > longest))
        if len(steps):
            guesses = self.q[steps, None] + _SHARES * self.moves[steps, None]
            self._insert(steps.repeat(len(_SHARES)), *family.place(np.concatenate(guesses)))
        return bool(len(steps))

    def stops(self) -> Array:
        """Each stands back from its contact. The nearest free point is among them, whatever stops it."""
        q, distances, free = self.q, self.distances, self.labels == FREE
        if not free.any():
            return q[:0]
        steps = np.flatnonzero(self.joined & (self.lengths <= _FINEST_STEP))
        ends, beyond = np.concatenate([steps, steps + 1]), np.concatenate([steps + 1, steps])
        barred = free[ends] & (self.labels[beyond] >= 0) & (distances[beyond] < distances[ends])
        ends, beyond = ends[barred], beyond[barred]
        stops = self._family.stood_back(q[ends], self._arm.difference(q[ends], q[beyond]))
        nearest = np.where(free, distances, np.inf).argmin()
        return stops if nearest in ends else np.vstack([stops, q[nearest]])

    def _insert(self, steps: Indices, q: Array, labels: Indices) -> None:
        order = np.concatenate([np.arange(len(self.q)), steps]).argsort(kind="stable")
        self.q = np.concatenate([self.q, q])[order]
        self.labels = np.concatenate([self.labels, labels])[order]
        self.joined = np.concatenate([self.joined, self.joined[steps]])[order]
        self._measure()

    def _measure(self) -> None:
        self.distances, self.moves = (
            self._family.distance(self.q),
            self._arm.difference(_next(self.q), self.q),
        )
        self.lengths = self._length(self.moves)

    def _length(self, moves: Array) -> Array:
        return np.sqrt(moves**2 @ self._arm.units**-2)


def _next(rows: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([rows[1:], rows[:1]])
