"""The quick way from the plan's roots to the ranked solutions of one target. settle.h mirrors it."""

from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.ik import newton, tolerances
from kinematics_ros.ik.plan import MOST_BRANCHES
from kinematics_ros.spatial.checks import Array, Flags, Indices

if TYPE_CHECKING:
    from kinematics_ros.ik.reference import PythonExecutor


class Unsure(Exception):
    """The quick way cannot vouch for its answer."""


class Request:
    """`solutions` raises Unsure where the careful search has to take over."""

    def __init__(self, executor: "PythonExecutor", target: Array, seed: Array, limited: bool) -> None:
        self.executor, self.plan, self.arm, self.objective = (
            executor,
            executor.plan,
            executor.arm,
            executor.objective,
        )
        self.target, self.seed, self.limited = target, seed, limited
        self.bounds = self.arm.lower[int(limited)], self.arm.upper[int(limited)]
        # Each solution, with the radius within which another one repeats it.
        self.found: list[tuple[Array, float]] = []
        self.nearest_miss = np.inf

    def solutions(self, nearest_only: bool) -> Array:
        if (self.bounds[0] > self.bounds[1]).any():  # a joint is locked outside its limits
            return self._ranked()
        if self.plan.redundant:
            return self._redundant(nearest_only)
        if self.plan.closed_form is None:
            return self._by_elimination()
        branches = self.executor.branches(self.target, self.seed[None])[0]
        clearance, free = branches[:, -2], branches[:, -1] < self.objective.free
        if self.plan.leak and (free | (np.abs(clearance) <= 1)).any():
            return self._by_elimination()
        alive = ~free & (clearance >= -1)
        self._add_isolated(
            branches[alive, :-2], (clearance[alive] > 2) & self.plan.spans_task, self.plan.leak
        )
        family_exists = self._add_families(np.flatnonzero(free))
        q = self._ranked()
        if self.plan.leak and self.plan.spans_task and len(q) < len(self.found):
            raise Unsure  # two roots were polished into one
        if (free | (alive & (clearance <= 2))).any():
            overlooked = (
                not len(q)
                and not (family_exists and self.limited)
                and (free.any() or not self.plan.spans_task)
            )
            if overlooked or self._seed_does_better(q):
                raise Unsure
        return q

    def _by_elimination(self) -> Array:
        if not self.plan.trusts_elimination:
            raise Unsure
        roots, real, clear = self.executor.roots(self.target)
        if not clear or (roots[..., -1] < self.objective.free).any():
            raise Unsure
        starts = roots[..., :-2].reshape(-1, self.arm.count)
        closed = self._add_isolated(starts, np.zeros(len(starts), bool), 0.0).reshape(roots.shape[:2])
        q = self._ranked()
        lost = not closed[real].any(axis=1).all() or len(q) < len(self.found)
        if (self.plan.spans_task and lost) or self._seed_does_better(q):
            raise Unsure
        return q

    def _redundant(self, nearest_only: bool) -> Array:
        start = self._from_seed(tolerances.SAMPLE_MISS)
        self._add_slid(start, np.zeros(len(start)))
        if (
            nearest_only
            and self.found
            and np.abs((self.found[0][0] - self.seed) / self.arm.units).max() < tolerances.NEAR_TRAVEL
        ):
            return self._ranked()
        if self.plan.closed_form:
            self._add_families(np.arange(self.plan.closed_form.branches))
        else:
            starts = self.arm.spread(self.plan.fractions, self.seed, self.limited)
            self._add_slid(self._polish(starts, self.limited), np.zeros(len(starts)))
        if not self.found:
            raise Unsure
        return self._ranked()[:MOST_BRANCHES]

    def _add_isolated(self, q: Array, expected: Flags, leak: float) -> Flags:
        """Check roots against the true FK, polishing those that are close. Returns which ones closed."""
        objective = self.objective
        cost = self._miss(q).cost
        rough = (cost > tolerances.EXACT) & (expected | (cost < 10 * np.sqrt(objective.slack + leak)))
        rough |= leak > 0 and self.plan.spans_task
        q = q.copy()
        q[rough] = self._polish(q[rough], False)
        q, excess = self._turn(q)
        at = self._miss(q)
        closed = objective.within(at.errors)
        if (expected & ~closed).any():
            raise Unsure
        if self.plan.spans_task and not self.plan.roots_are_exact:
            # A root that narrowly fails to be real is hard to place, and matters only if it is the nearest.
            near_miss = (at.cost > 100 * tolerances.EXACT) & (at.cost < 10 * objective.slack)
            self.nearest_miss = objective.distance(q[near_miss], self.seed).min(initial=self.nearest_miss)
            if (near_miss & (expected | (at.cost < 10 * tolerances.ON_FAMILY))).any():
                raise Unsure
            closed &= ~near_miss
        elif (~closed & (at.cost <= objective.loosest)).any():
            raise Unsure  # trading one error for the other may bring it within tolerance
        # A root that has only just passed a limit may be within tolerance at the limit.
        if (closed & (excess > objective.at_limit) & (excess < objective.near_limit)).any():
            raise Unsure
        self.found += [
            (x, tolerances.SAME) for x in np.clip(q[closed & (excess <= objective.at_limit)], *self.bounds)
        ]
        return closed

    def _add_families(self, branches: Indices) -> bool:
        """Sample the free joints, and follow the best sample of each stretch that closes, or nearly.

        Returns whether any sample closed, within the limits or not.
        """
        exists = False
        if not len(branches):
            return exists
        samples = self.executor.branches(
            self.target, self.arm.spread(self.plan.fractions, self.seed, self.limited)
        )
        for branch in branches:
            q, excess = self._turn(samples[:, branch, :-2])
            cost = self._miss(q).cost
            allowance = 4 * np.where(
                samples[:, branch, -1] < self.objective.free, samples[:, branch, -1], 0.0
            )
            closes = cost <= 2 * self.objective.slack + min(30 * self.plan.leak, tolerances.SAMPLE_MISS)
            chosen = _representatives(closes, cost, 1e6 * excess + self.objective.distance(q, self.seed))
            self._add_slid(self._polish(q[chosen], self.limited), allowance[chosen])
            exists |= bool(closes.any())
        return exists

    def _add_slid(self, q: Array, allowance: Array) -> None:
        q = np.clip(self._turn(q)[0], *self.bounds)
        closed = self.objective.within(self._miss(q).errors)
        q = self.executor.slide(q[closed], self.target, self.seed, self.limited, allowance[closed])
        self.found += [(x, tolerances.SAME_ON_FAMILY) for x in q]

    def _from_seed(self, largest_miss: float) -> Array:
        """Where Newton's method goes from the seed; nothing if the seed misses the target by too much."""
        start = self.seed[None]
        cost = self._miss(start).cost
        effort = tolerances.GENTLE if cost[0] < tolerances.NEAR_SEED else tolerances.STEADY
        return self.executor.polish(
            start[cost < largest_miss], self.target, self.limited, effort, newton.EVEN
        )

    def _seed_does_better(self, q: Array) -> bool:
        """Rounding can hide a family, or move a multiple root. The seed then shows what was missed."""
        near = self._from_seed(tolerances.NEAR_SEED)
        best = self.objective.distance(q, self.seed).min(initial=np.inf)
        better = 2 * self.objective.distance(near, self.seed) + tolerances.SAME < best
        at = self._miss(near)
        exact = (at.cost < tolerances.ON_FAMILY) | (not len(q))
        return bool((better & exact & self.objective.within(at.errors)).any())

    def _ranked(self) -> Array:
        kept: list[tuple[Array, float]] = []
        for q, radius in sorted(
            self.found,
            key=lambda item: round(float(self.objective.distance(item[0], self.seed)) / tolerances.TIE),
        ):
            if all(self.arm.apart(q, other) > max(radius, reach) for other, reach in kept):
                kept.append((q, radius))
        if self.nearest_miss < (self.objective.distance(kept[0][0], self.seed) if kept else np.inf):
            raise Unsure
        return np.reshape([q for q, _ in kept], (-1, self.arm.count))

    def _miss(self, q: Array) -> newton.Miss:
        return newton.miss(self.arm, q, self.target)

    def _polish(self, q: Array, limited: bool) -> Array:
        return self.executor.polish(q, self.target, limited, tolerances.STEADY, newton.EVEN)

    def _turn(self, q: Array) -> tuple[Array, Array]:
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit)
        return q, excess.max(axis=1)


def _representatives(closes: Flags, cost: Array, score: Array) -> list[int]:
    """Of samples round a circle: the best of each run that closes, and each near miss between worse ones."""
    count = len(closes)
    chosen, run = [], []
    first = int(closes.argmin())
    for i in np.roll(np.arange(count), -first - 1).tolist():
        if closes[i]:
            run.append(i)
        if run and (not closes[i] or i == first):
            chosen.append(min(run, key=lambda sample: score[sample]))
            run = []
        if (
            not closes[i]
            and cost[i] < min(cost[i - 1], tolerances.SAMPLE_MISS)
            and cost[i] <= cost[(i + 1) % count]
        ):
            chosen.append(i)
    return chosen
