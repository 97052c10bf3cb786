"""The quick way from the plan's roots to the ranked solutions of one target. settle.h mirrors it."""

from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.ik.derivation.plan import MOST_BRANCHES
from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.solving.family import stretches
from kinematics_ros.ik.solving.found import Found, Unsure
from kinematics_ros.spatial.checks import Array, Flags, Indices

if TYPE_CHECKING:
    from kinematics_ros.ik.solving.reference import PythonExecutor


class Request:
    """`solutions` raises Unsure where the careful search has to take over."""

    def __init__(self, executor: "PythonExecutor", target: Array, seed: Array, limited: bool) -> None:
        self.executor, self.plan = executor, executor.plan
        self.arm, self.objective = executor.arm, executor.objective
        self.target, self.seed, self.limited = target, seed, limited
        self.found = Found(self.arm, self.objective, seed, limited)

    def solutions(self, nearest_only: bool) -> Array:
        if self.limited and self.arm.locked_outside_limits:
            return self.found.ranked()
        if self.plan.redundant:
            return self._redundant(nearest_only)
        return self._closed_form() if self.plan.closed_form else self._elimination()

    def _closed_form(self) -> Array:
        plan = self.plan
        branches = self.executor.branches(self.target, self.seed[None])[0]
        certainty, free = branches[:, -2], branches[:, -1] < self.objective.free
        if plan.leak and (free | (np.abs(certainty) <= 1)).any():
            return self._elimination()
        alive = ~free & (certainty >= -1)
        closed = self._add_isolated(branches[alive, :-2], (certainty[alive] > 2) & plan.spans_task, plan.leak)
        if plan.leak and plan.spans_task and not closed.all():
            return self._elimination()  # the root is not real, or polishing started too far from it
        family_exists = free.any() and self._add_families(np.flatnonzero(free))
        q = self.found.ranked()
        if plan.leak and plan.spans_task and len(q) < len(self.found.solutions):
            raise Unsure  # two roots were polished into one
        near_singular = (free | (alive & (certainty <= 2))).any()
        # An empty list is suspect where a joint is all but free, or the roots only approach the target.
        suspect = (alive & (branches[:, -1] < tolerances.FLAT)).any() or not (
            family_exists if free.any() else plan.spans_task
        )
        if near_singular and ((suspect and not len(q)) or self._seed_does_better(q)):
            raise Unsure
        return q

    def _elimination(self) -> Array:
        if not self.plan.trusts_elimination:
            raise Unsure
        self.found = Found(self.arm, self.objective, self.seed, self.limited)
        roots, real, clear = self.executor.roots(self.target)
        if not clear or (roots[..., -1] < self.objective.free).any():
            raise Unsure
        starts = roots[..., :-2].reshape(-1, self.arm.count)
        closed = self._add_isolated(starts, np.zeros(len(starts), bool), 0.0).reshape(roots.shape[:2])
        q = self.found.ranked()
        # A closed form sends a target here only near a singularity.
        lost = not len(q) and (self.plan.closed_form is not None or not real.all())
        if self.plan.has_joints_enough:  # or else no count of roots can tell
            lost |= not closed[real].any(axis=1).all() or len(q) < len(self.found.solutions)
        if lost or self._seed_does_better(q):
            raise Unsure
        return q

    def _redundant(self, nearest_only: bool) -> Array:
        miss = self._miss(self.seed[None]).cost[0]
        if miss < tolerances.SAMPLE_MISS:
            self._add_slid(
                self.seed[None], tolerances.GENTLE if miss < tolerances.NEAR_SEED else tolerances.STEADY
            )
        q = self.found.ranked()
        if nearest_only and self._travel(q) < tolerances.NEAR_TRAVEL:
            return q
        if self.plan.closed_form:
            self._add_families(np.arange(self.plan.closed_form.branches))
        else:
            self._add_slid(self.arm.spread(self.plan.fractions, self.seed, self.limited), tolerances.STEADY)
        if not self.found.solutions:
            raise Unsure
        return self.found.ranked()[:MOST_BRANCHES]

    def _add_isolated(self, q: Array, expected: Flags, leak: float) -> Flags:
        """Check roots against the true FK, polishing those that are close. Returns which ones closed."""
        objective = self.objective
        cost = self._miss(q).cost
        rough = (cost > tolerances.EXACT) & (expected | (cost < 10 * np.sqrt(objective.slack + leak)))
        rough |= leak > 0 and self.plan.spans_task
        q = q.copy()
        q[rough] = newton.polish(self.arm, q[rough], self.target, False, tolerances.STEADY)
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, objective.at_limit, objective.grace)
        at = self._miss(q)
        closed = objective.within(at.errors)
        if (expected & ~closed).any():
            raise Unsure
        # Trading one error for the other may bring these within tolerance.
        near_miss = ~closed & (at.cost <= objective.loosest)
        if self.plan.spans_task and not self.plan.roots_are_exact:
            # Newton's method does not come to rest on a root that narrowly fails to be real.
            near_miss = (at.cost > 100 * tolerances.EXACT) & (at.cost < 10 * objective.slack)
            if (near_miss & (expected | (at.cost < 10 * tolerances.ON_FAMILY))).any():
                raise Unsure
            closed &= ~near_miss
        if not self.plan.spans_task and near_miss.any():
            raise Unsure
        self.found.note_misses(q[near_miss])
        self.found.add(self._within_limits(q[closed], excess[closed].max(axis=1)), tolerances.SAME)
        return closed

    def _within_limits(self, q: Array, excess: Array) -> Array:
        """A root that is just past a limit also counts at the limit, if that is within tolerance."""
        objective = self.objective
        just_past = np.flatnonzero((excess > objective.at_limit) & (excess < objective.near_limit))
        stopped = newton.polish(self.arm, q[just_past], self.target, True, tolerances.STEADY)
        at = self._miss(stopped)
        holds = objective.within(at.errors)
        self.found.note_misses(stopped[~holds & (at.cost <= objective.loosest)])
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, objective.at_limit)
        return np.vstack([stopped[holds], q[excess.max(axis=1) <= objective.at_limit]])

    def _add_families(self, branches: Indices) -> bool:
        """Returns whether any sample closed, within the limits or not."""
        given = self.arm.spread(self.plan.fractions, self.seed, self.limited)
        samples = self.executor.branches(self.target, given)
        every = [
            stretch
            for branch in branches
            for stretch in stretches(
                self.plan, self.objective, samples[:, branch], self.target, self.seed, self.limited
            )
        ]
        all_whole = sum(stretch.whole for stretch in every) == len(branches)
        if not (all_whole or self.plan.redundant or self.plan.trusts_freedom):
            raise Unsure
        for number, stretch in enumerate(every, 1):
            # A redundant arm's list gains by each local minimum; a singular family is listed once.
            family = 0 if self.plan.redundant else number
            added = self._add_slid(stretch.starts, tolerances.STEADY, stretch.allowance, family)
            if family and stretch.promising and not added:
                raise Unsure
        return any(stretch.closes for stretch in every)

    def _add_slid(
        self, starts: Array, effort: tolerances.Effort, allowance: float = 0.0, family: int = 0
    ) -> bool:
        q = newton.polish(self.arm, starts, self.target, self.limited, effort)
        q = q[self.objective.within(self._miss(q).errors)]
        q = self.arm.clip(
            self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit)[0], self.limited
        )
        q = self.executor.descend(q, self.target, self.seed, self.limited, np.full(len(q), allowance))
        self.found.add(q, tolerances.SAME_ON_FAMILY, family)
        return len(q) > 0

    def _seed_does_better(self, q: Array) -> bool:
        """Rounding can hide a family, or move a multiple root. The seed then shows what was missed."""
        if not self._miss(self.seed[None]).cost[0] < tolerances.NEAR_SEED:
            return False
        near = newton.polish(self.arm, self.seed[None], self.target, self.limited, tolerances.GENTLE)
        at, distance = self._miss(near), self.objective.distance
        nearer = 2 * distance(near, self.seed)[0] + tolerances.SAME < distance(q, self.seed).min(
            initial=np.inf
        )
        # Exact roots are not in doubt, so beside them a near miss matters only if it spares the arm a jump.
        mere_miss = self.plan.roots_are_exact and at.cost[0] >= 10 * tolerances.ON_FAMILY
        worthwhile = not mere_miss or self._travel(q) > tolerances.NEAR_TRAVEL
        return bool(nearer and worthwhile and self.objective.within(at.errors)[0])

    def _travel(self, q: Array) -> float:
        """The largest move of any joint to the first solution."""
        return float(np.abs((q[0] - self.seed) / self.arm.units).max()) if len(q) else np.inf

    def _miss(self, q: Array) -> newton.Miss:
        return newton.miss(self.arm, q, self.target)
