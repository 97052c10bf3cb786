"""Where on a curve of solutions the distance from the seed is least, within the limits."""

from dataclasses import dataclass, field

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.curve import Curve
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows
from kinematics_ros.spatial.checks import Array, Indices


@dataclass(eq=False)
class Along:
    """Gathers starts for descent from curves: one at each local minimum, and wherever there nearly is one."""

    request: Request
    closing: float  # a point that misses by more is no solution
    most_flaw: float  # a solution may still lie beside a point that is this far from being one
    families: int | None = 0  # each unbroken run of solutions is numbered as one; or None, if none is
    promised: set[int] = field(default_factory=set)  # the families that have a point within the limits

    def __post_init__(self) -> None:
        self.starts = Rows.of(np.zeros((0, self.request.arm.count)))

    def visit(self, curve: Curve) -> None:
        middles, changes, misses, runs = self._spans(curve)
        closes = misses <= self.closing
        q, flaws = self._nearest_points(middles, changes, np.where(closes, 0.0, misses))
        efforts = self.request.objective.effort(q, self.request.seed)
        ratings = list(zip(flaws, np.round(efforts / tolerances.TIE)))  # neighbours share a point, and so tie
        hopeful = flaws < np.where(closes, self.most_flaw, tolerances.SAMPLE_MISS)
        count, best, last_run = len(q), ratings.index(min(ratings)), -1
        for i, rating in enumerate(ratings):
            before, after = (i - 1) % count, (i + 1) % count
            opens = not (i or curve.closed) or (closes[i] and runs[before] != runs[i])
            ends = not (after or curve.closed) or (closes[i] and runs[after] != runs[i])
            lowest = (opens or rating < ratings[before]) and (ends or not ratings[after] < rating)
            if not (hopeful[i] and (lowest or i == best)):
                continue
            if self.families is not None and runs[i] != last_run:
                self.families, last_run = self.families + 1, runs[i]
            family = self.families or 0
            if flaws[i] <= (0.0 if family else tolerances.ON_SELF_MOTION):  # a traced curve is less exact
                self.promised.add(family)
            self.starts += Rows.of(q[i, None], family)

    def _spans(self, curve: Curve) -> tuple[Array, Array, Array, Indices]:
        """The straight parts on which no joint meets a limit: their middles, changes, misses and runs."""
        arm, still = self.request.arm, self.request.objective.at_limit
        first = int((curve.misses > self.closing).argmax()) * curve.closed  # a gap, so that no run is split
        points, misses = np.roll(curve.points, -first, axis=0), np.roll(curve.misses, -first)
        closes = misses <= self.closing
        joined = closes & np.roll(closes, -1)
        joined[-1] &= curve.closed
        changes = arm.difference(np.roll(points, -1, axis=0), points) * joined[:, None]
        limits = np.array([arm.lower[1], arm.upper[1]] * self.request.limited).reshape(-1, arm.count)
        owners, shares, lengths = [], [], []
        for k, (point, change) in enumerate(zip(points, changes)):
            moving = np.where(np.abs(change) > still, change, np.nan)
            met = arm.difference(limits, point + change / 2) / moving
            cuts = np.sort([0.0, *(0.5 + met[np.abs(met) < 0.5]), 1.0])
            owners += [k] * (len(cuts) - 1)
            shares += [*(cuts[:-1] + cuts[1:]) / 2]
            lengths += [*np.diff(cuts)]
        runs = 2 * np.cumsum(~closes) - ~closes
        middles = points[owners] + np.c_[shares] * changes[owners]
        return middles, np.c_[lengths] * changes[owners], misses[owners], runs[owners]

    def _nearest_points(self, middles: Array, changes: Array, misses: Array) -> tuple[Array, Array]:
        """Each span's point nearest the seed, and how far that is from being a solution within the limits."""
        request, objective = self.request, self.request.objective
        q, excess = request.nearest_turn_on_family(middles)
        flaws = misses + np.where(excess > objective.free, excess, 0.0)
        weighted = objective.efforts * changes
        shares = (weighted * (request.seed - q)).sum(axis=1) / ((weighted * changes).sum(axis=1) + 1e-300)
        return q + np.where(flaws > 0, 0.0, np.clip(shares, -0.5, 0.5))[:, None] * changes, flaws
