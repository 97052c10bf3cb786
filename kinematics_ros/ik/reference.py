"""The Python executor: what the kernel does, readably. It takes over where the kernel is not built."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import newton, tolerances
from kinematics_ros.ik.elimination import Roots, eliminate
from kinematics_ros.ik.inputs import Answer, pack_request, read_seed, read_target
from kinematics_ros.ik.objective import Objective
from kinematics_ros.ik.plan import MOST_BRANCHES, Plan
from kinematics_ros.spatial.checks import Array


class _Unsure(Exception):
    """The quick way cannot vouch for its answer."""


class PythonExecutor:
    def __init__(self, plan: Plan, objective: Objective) -> None:
        self.plan, self.arm, self.objective = plan, plan.arm, objective

    def run(self, inputs: Array) -> Array:
        """Run the closed form's program."""
        assert self.plan.closed_form
        return self.plan.closed_form.program.run(inputs)

    def eliminate(self, target: Array) -> Array:
        """(k, n + 2): every branch at each root of the elimination."""
        return self._eliminate(target)[0].reshape(-1, self.arm.count + 2)

    def polish(
        self, q: Array, target: Array, limited: bool, effort: tolerances.Effort, balance: tuple[float, float]
    ) -> Array:
        return newton.polish(self.arm, q, target, limited, effort, balance)

    def slide(self, q: Array, target: Array, seed: Array, limited: bool, allowance: Array) -> Array:
        return newton.slide(self.arm, self.objective, q, target, seed, limited, allowance)

    def measure(self, q: Array, target: Array) -> Array:
        return newton.measure(self.arm, q, target, self.plan.rank)

    def settle(self, pose: ArrayLike, seed: ArrayLike, limited: bool, nearest_only: bool) -> Answer | None:
        """The solutions, nearest first, or None if they take the careful search."""
        target, start = read_target(self.arm, pose), read_seed(self.arm, seed)
        try:
            with np.errstate(all="ignore"):
                q = _Request(self, target, start, bool(limited)).solutions(nearest_only)
        except _Unsure:
            return None
        return q, np.maximum.accumulate(self.objective.distance(q, start)), pack_request(target, start)

    def settle_batch(
        self,
        routine: None,
        poses: Array,
        seeds: Array,
        limited: bool,
        positions: Array,
        distances: Array,
        counts: NDArray[np.intp],
    ) -> None:
        """Fill in a row for each pose. A negative count leaves that row to the caller."""
        positions[:], distances[:], counts[:] = np.nan, np.nan, -1
        for row, (pose, seed) in enumerate(zip(poses, seeds)):
            with suppress(InvalidInputError):
                answer = self.settle(pose, seed, limited, False)
                if answer and len(answer[0]) <= distances.shape[1]:
                    count = counts[row] = len(answer[0])
                    positions[row, :count], distances[row, :count] = answer[:2]

    def _branches(self, target: Array, given: Array) -> Array:
        assert self.plan.closed_form
        return self.plan.closed_form.branches_at(self.run, self.objective, target, given)

    def _eliminate(self, target: Array) -> Roots:
        elimination, completion = self.plan.elimination, self.plan.completion
        assert elimination and completion
        given, real, clear = eliminate(elimination, target, self.objective.slack)
        return Roots(
            completion.branches_at(completion.program.run, self.objective, target, given), real, clear
        )


class _Request:
    """One target on the quick way. The kernel's settle.h mirrors it, function for function."""

    def __init__(self, executor: PythonExecutor, target: Array, seed: Array, limited: bool) -> None:
        self.executor, self.plan, self.arm, self.objective = (
            executor,
            executor.plan,
            executor.arm,
            executor.objective,
        )
        self.target, self.seed, self.limited = target, seed, limited
        self.bounds = self.arm.lower[int(limited)], self.arm.upper[int(limited)]
        self.found: list[tuple[Array, float]] = []  # a solution, and the radius within which others repeat it

    def solutions(self, nearest_only: bool) -> Array:
        if (self.bounds[0] > self.bounds[1]).any():  # a joint is locked outside its limits
            return self._ranked()
        if self.plan.redundant:
            return self._redundant(nearest_only)
        if self.plan.closed_form is None:
            return self._by_elimination()
        branches = self.executor._branches(self.target, self.seed[None])[0]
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
            raise _Unsure  # two roots were polished into one
        if (free | (alive & (clearance <= 2))).any():
            overlooked = not len(q) and not (family_exists and self.limited) and (free.any() or not self.plan.spans_task)
            if overlooked or self._seed_does_better(q):
                raise _Unsure
        return q

    def _by_elimination(self) -> Array:
        if not self.plan.trusts_elimination:
            raise _Unsure
        roots, real, clear = self.executor._eliminate(self.target)
        if not clear or (roots[..., -1] < self.objective.free).any():
            raise _Unsure
        starts = roots[..., :-2].reshape(-1, self.arm.count)
        closed = self._add_isolated(starts, np.zeros(len(starts), bool), 0.0).reshape(roots.shape[:2])
        q = self._ranked()
        lost = not closed[real].any(axis=1).all() or len(q) < len(self.found)
        if (self.plan.spans_task and lost) or self._seed_does_better(q):
            raise _Unsure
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
            raise _Unsure
        return self._ranked()[:MOST_BRANCHES]

    def _add_isolated(self, q: Array, expected: Array, leak: float) -> Array:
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
            raise _Unsure
        # A near miss takes care to place. Trading one error for the other may bring it within tolerance.
        narrow = at.cost <= np.hypot(objective.position, objective.orientation)
        if self.plan.spans_task and not self.plan.roots_are_exact:
            narrow, closed = at.cost < 10 * objective.slack, closed & (at.cost < 100 * tolerances.EXACT)
        if (narrow & ~closed).any():
            raise _Unsure
        # So may stopping at a limit that the root has only just passed.
        if (closed & (excess > objective.at_limit) & (excess < 10 * objective.slack)).any():
            raise _Unsure
        self.found += [
            (x, tolerances.SAME) for x in np.clip(q[closed & (excess <= objective.at_limit)], *self.bounds)
        ]
        return closed

    def _add_families(self, branches: Array) -> bool:
        """Sample the free joints, and follow the best sample of each stretch that closes, or nearly.

        Returns whether any sample closed, within the limits or not.
        """
        exists = False
        if not len(branches):
            return exists
        samples = self.executor._branches(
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
        return self.executor.polish(start[cost < largest_miss], self.target, self.limited, effort, newton.EVEN)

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
            self.found, key=lambda item: round(self.objective.distance(item[0], self.seed) / tolerances.TIE)
        ):
            if all(self.arm.apart(q, other) > max(radius, reach) for other, reach in kept):
                kept.append((q, radius))
        return np.reshape([q for q, _ in kept], (-1, self.arm.count))

    def _miss(self, q: Array) -> newton.Miss:
        return newton.miss(self.arm, q, self.target)

    def _polish(self, q: Array, limited: bool) -> Array:
        return self.executor.polish(q, self.target, limited, tolerances.STEADY, newton.EVEN)

    def _turn(self, q: Array) -> tuple[Array, Array]:
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit)
        return q, excess.max(axis=1)


def _representatives(closes: Array, cost: Array, score: Array) -> list[int]:
    """Of samples round a circle: the best of each run that closes, and each near miss between worse ones."""
    count = len(closes)
    chosen, run = [], []
    first = int(closes.argmin())
    for i in np.roll(np.arange(count), -first - 1):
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
