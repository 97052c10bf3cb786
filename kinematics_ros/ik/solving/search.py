"""The careful search, for targets on which the quick way cannot vouch for its answer.

Roots that are merged, hidden by rounding or lost to nearly special geometry all reappear when the
target is nudged. So: solve several nudged targets, polish every root back onto the real one, and
sort out what comes together. Chains with no plan start from fixed restarts instead.
"""

from functools import cache

import numpy as np

from kinematics_ros.ik.derivation.plan import FAMILY_SAMPLES, MOST_BRANCHES, Plan
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.newton import EVEN
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.solving.reference import PythonExecutor
from kinematics_ros.spatial import rotation_from_angle_axis
from kinematics_ros.spatial.checks import Array, Flags

_CLOSED = 100 * tolerances.EXACT  # a smaller residual is a true root, and a larger one a near miss
_VALLEY = 0.5  # near misses this close together on flat ground are one
_ALONG_FAMILY = 0.02  # the tolerance lets a double root drift a little, but not this far
_RESTARTS = 512
_BACKUP_RESTARTS = 48
_NUDGED_ELIMINATIONS = 6
_BESIDE = np.repeat([0.02, 0.4], [4, 12])  # the width of the box in which each start beside a root lies
# A nearly redundant arm has solutions within tolerance everywhere. These bound the work on them.
_MOST_BALANCED, _MOST_DISTINCT = 8, 96


@cache
def _uniform(count: int, width: int) -> Array:
    return np.random.default_rng(3).uniform(size=(count, width))


@cache
def _nudges(size: float, length: float) -> Array:
    """Small rigid motions in opposite pairs, so that each fold is seen from both sides."""
    twists = np.random.default_rng(4).normal(size=(FAMILY_SAMPLES // 2, 6)) / np.sqrt(3)
    twists *= size * np.resize([1.0, 3.0, 1.0, 10.0], len(twists))[:, None]
    motions = np.tile(np.eye(4), (FAMILY_SAMPLES, 1, 1))
    for motion, twist in zip(motions, np.stack([twists, -twists], axis=1).reshape(-1, 6)):
        motion[:3, :3] = rotation_from_angle_axis(float(np.linalg.norm(twist[3:])), twist[3:])
        motion[:3, 3] = twist[:3] * length
    return motions


class Search:
    def __init__(
        self,
        plan: Plan,
        objective: Objective,
        executor: PythonExecutor,
        target: Array,
        seed: Array,
        limited: bool,
    ) -> None:
        self.plan, self.arm, self.objective = plan, plan.arm, objective
        self.executor, self.target, self.seed, self.limited = executor, target, seed, limited

    def solutions(self) -> Array:
        """Nearest first."""
        out_of_reach = (
            self.arm.beyond_reach(self.target, self.limited) > self.objective.position * self.arm.size
        )
        if out_of_reach or (self.limited and self.arm.locked_outside_limits):
            return np.zeros((0, self.arm.count))
        with np.errstate(all="ignore"):
            return self._redundant() if self.plan.redundant else self._isolated()

    def nearest(self) -> Array:
        """(n,): the configuration within bounds that was found to miss the target least."""
        q = self._turned(
            np.vstack([self.seed, self._plan_roots(self.target, self.seed[None], False), self._restarts(32)])
        )
        for _ in range(4):
            q = self._polish(q, tolerances.GENTLE, self.limited)
            q = q[np.argsort(self._cost(q))[:8]]
        return q[0]

    def _redundant(self) -> Array:
        for count in (_BACKUP_RESTARTS, _RESTARTS):
            restarts = self._restarts(count)
            roots = self._turned(self._plan_roots(self.target, restarts, alive_only=False))
            starts = np.vstack(
                [self.seed, restarts, roots[np.argsort(self._cost(roots), kind="stable")[:count]]]
            )
            q = self._closed(starts, self.limited)
            if len(q):
                break
            # The way to a solution may lead through a limit.
            unbounded = self._polish(starts, tolerances.STEADY, False)
            cost = self._cost(unbounded)
            q = self._closed(self._turned(unbounded[cost < tolerances.FLAT]), self.limited)
            if len(q) or cost.min() > 5 * tolerances.FLAT + self.objective.slack:
                break
        q = self._turned(q)
        q = q[np.argsort(self.objective.distance(q, self.seed), kind="stable")[: 2 * MOST_BRANCHES]]
        return self._merged(self._slid(q))[:MOST_BRANCHES]

    def _isolated(self) -> Array:
        starts = self._starts()
        q = self._closed(starts, False)
        if not len(q) and self._cost(starts).min(initial=np.inf) < tolerances.SAMPLE_MISS / 3:
            # Roots this near may be on the wrong side of a bump in a flat valley.
            q = self._closed(self._restarts(_RESTARTS), False)
        q = np.vstack([q, self._closed(self._beside_folds(self._distinct(q)), False)])
        # On a family or a multiple root, only the seed knows which point is meant.
        near_seed = self._polish(self.seed[None], tolerances.GENTLE, False)
        on_family = near_seed[self._cost(near_seed) < tolerances.ON_FAMILY]
        q = np.vstack([self._distinct(q), on_family, self._closed(near_seed, False)])
        q = self._merged(self._unrepeated(self._placed(q[self._within(q)]), tolerances.SAME / 2))
        return self._without_jump(q)

    def _beside_folds(self, q: Array) -> Array:
        """Starts around the roots that may have a close partner, whose basin is small."""
        if self.plan.exhaustive:
            weakest = self.executor.measure(q, self.target)[:, 2]
            q = q[(weakest > tolerances.SINGULAR) & (weakest < tolerances.FLAT)]
        offsets = (_uniform(len(_BESIDE), self.arm.count) - 0.5) * _BESIDE[:, None] * self.arm.units
        return (q[:, None] + offsets).reshape(-1, self.arm.count)

    def _without_jump(self, q: Array) -> Array:
        """Where every root is far from a seed that all but solves the target, list its near miss too."""
        seed, distance = self.seed, self.objective.distance
        stays = len(q) and np.abs((q[0] - seed) / self.arm.units).max() <= tolerances.NEAR_TRAVEL
        if stays or not self._cost(seed[None])[0] < tolerances.NEAR_SEED:
            return q
        near = self._polish(seed[None], tolerances.GENTLE, self.limited)
        near = near[self._within(near)]
        near = self.executor.descend(
            near, self.target, seed, self.limited, np.full(len(near), self.objective.free)
        )
        nearer = 2 * distance(near, seed) + tolerances.SAME < distance(q, seed).min(initial=np.inf)
        if not nearer.any():
            return q
        return np.vstack([near, q[self.arm.apart(q, near[0]) > tolerances.SAME_ON_FAMILY]])

    def _placed(self, q: Array) -> Array:
        """Bring solutions within the limits, and those on a family to its point nearest the seed."""
        soft = self.executor.measure(q, self.target)[:, 2] < np.where(
            self._cost(q) > _CLOSED, tolerances.FLAT, tolerances.SINGULAR
        )
        q, placed = self._brought_in(q, soft, self.objective.grace)
        if not placed.all():
            q[~placed], placed[~placed] = self._brought_in(q[~placed], soft[~placed], 0.0)
        q, soft = self._turned(q[placed]), soft[placed]
        if soft.any():
            exact = self._cost(q[soft]) <= tolerances.ON_FAMILY
            allowance = np.where(exact, tolerances.ON_FAMILY, self.objective.free)
            slid = self.executor.descend(q[soft], self.target, self.seed, self.limited, allowance)
            along = self.arm.apart(slid, q[soft]) > _ALONG_FAMILY
            q[soft] = np.where(along[:, None], slid, self._slid(q[soft]))
        return q

    def _brought_in(self, q: Array, soft: Flags, sticky: float) -> tuple[Array, Flags]:
        """Each row within the limits if that can be done, else unchanged; and which is which."""
        moved, excess = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit, sticky)
        excess = excess.max(axis=1)
        outside = excess > self.objective.at_limit
        # A family may enter the limits further along, and a root just past a limit may do as well at it.
        movable = outside & (soft | (excess < self.objective.near_limit))
        moved = self.arm.clip(moved, self.limited)
        if movable.any():
            at_limit = self._polish(moved[movable], tolerances.STEADY, self.limited)
            moved[movable] = self._balanced(at_limit, self.limited)
        placed = (movable | ~outside) & self._within(moved)
        return np.where(placed[:, None], moved, q), placed

    def _starts(self) -> Array:
        plan = self.plan
        starts = [
            self._restarts(_RESTARTS if not plan.exhaustive else _BACKUP_RESTARTS if plan.elimination else 0)
        ]
        if plan.closed_form:
            given = self.arm.spread(plan.fractions, self.seed, self.limited)
            nudged = self.target @ _nudges(min(max(3 * plan.leak, 1e-5), 0.05), self.arm.size)
            starts += [self._plan_roots(self.target, given), self._plan_roots(nudged, given)]
        if plan.elimination:
            nudged = self.target @ _nudges(1e-4, self.arm.size)[:_NUDGED_ELIMINATIONS]
            starts += [self.executor.eliminate(target)[:, :-2] for target in (self.target, *nudged)]
        return np.vstack(starts)

    def _plan_roots(self, targets: Array, given: Array, alive_only: bool = True) -> Array:
        if self.plan.closed_form is None:
            return np.zeros((0, self.arm.count))
        branches = self.plan.closed_form.branches_at(
            self.executor.run, self.objective, self.plan.aimed(targets), given
        )
        wanted = (branches[..., -2] >= -1) | (branches[..., -1] < self.objective.free) | (not alive_only)
        return branches[wanted & np.isfinite(branches[..., :-2]).all(axis=-1), :-2]

    def _restarts(self, count: int) -> Array:
        return self.arm.spread(_uniform(count, self.arm.count), self.seed, self.limited)

    def _closed(self, starts: Array, limited: bool) -> Array:
        """Polish the starts, and keep those that end within tolerance."""
        q = self._polish(self._unrepeated(starts, 1e-9), tolerances.BOLD, limited)
        cost = self._cost(q)
        near_miss = (cost > tolerances.EXACT) & (cost < 100 * self.objective.slack)
        if near_miss.any():
            q[near_miss] = self._balanced(self._polish(q[near_miss], tolerances.GENTLE, limited), limited)
        return q[self._within(q)]

    def _balanced(self, q: Array, limited: bool) -> Array:
        """Where least squares breaks one tolerance and has room in the other, trade one for the other."""
        allowed = np.array([self.objective.position, self.objective.orientation])
        errors = self.executor.measure(q, self.target)[:, :2]
        hopeful = np.flatnonzero(
            ~self.objective.within(errors) & (np.hypot(*errors.T) <= self.objective.loosest)
        )
        hopeful = hopeful[np.argsort(np.hypot(*errors[hopeful].T))]
        for _ in range(_MOST_BALANCED):
            if not len(hopeful):
                break
            row, hopeful = hopeful[0], hopeful[self.arm.apart(q[hopeful], q[hopeful[0]]) > _ALONG_FAMILY]
            low, high = -12.0, 12.0  # the logarithm of the orientation's weight over the position's
            trial = q[row : row + 1]
            for _ in range(14):
                middle = (low + high) / 2
                balance = (min(1.0, np.exp(-middle)), min(1.0, np.exp(middle)))
                trial = self.executor.polish(trial, self.target, limited, tolerances.STEADY, balance)
                over = self.executor.measure(trial, self.target)[0, :2] > allowed
                if over[0] == over[1]:
                    q[row] = trial[0]
                    break
                low, high = (low, middle) if over[0] else (middle, high)
        return q

    def _merged(self, q: Array) -> Array:
        """One point per solution or family, nearest first. A true root wins over a near miss beside it."""
        cost, weakest = self._cost(q), self.executor.measure(q, self.target)[:, 2]
        sharp = (cost <= _CLOSED) & (weakest >= tolerances.SINGULAR) & (not self.plan.redundant)
        near_miss = cost > 2 * tolerances.ON_FAMILY
        radii = np.select(
            [sharp, near_miss & (weakest < tolerances.FLAT)],
            [tolerances.SAME, _VALLEY],
            tolerances.SAME_ON_FAMILY,
        )
        joined = self.arm.apart(q[:, None], q) <= radii[:, None]
        # Two points are also one solution if the pose holds halfway between them.
        halfway = q[~sharp, None] + self.arm.difference(q, q[~sharp, None]) / 2
        halfway_cost = self._cost(halfway.reshape(-1, self.arm.count)).reshape(halfway.shape[:2])
        joined[~sharp] |= (
            halfway_cost <= np.where(near_miss, self.objective.free, 2 * tolerances.ON_FAMILY)[~sharp, None]
        )
        distances = self.objective.distance(q, self.seed)
        kept: list[int] = []
        for row in np.lexsort((np.where(sharp, distances, 1.2 * distances + tolerances.SAME), near_miss)):
            if not joined[row, kept].any():
                kept.append(row)
        return q[kept][self.objective.order(q[kept], self.seed)]

    def _distinct(self, q: Array) -> Array:
        """Thin out repeats cheaply, keeping the most exact. `_merged` catches the rest."""
        position, orientation, weakest = self.executor.measure(q, self.target).T
        travel = np.abs(self.arm.difference(q, self.seed)).sum(axis=1)
        cost = np.maximum(np.hypot(position, orientation), _CLOSED)
        # Isolated roots go first, or the many points of a family would crowd them out.
        q = q[np.lexsort((travel, weakest < tolerances.SINGULAR, cost))]
        return self._unrepeated(q, tolerances.SAME / 2)[:_MOST_DISTINCT]

    def _unrepeated(self, q: Array, grain: float) -> Array:
        cells = np.round(self.arm.difference(q, self.seed) / self.arm.units / grain)
        return q[np.sort(np.unique(cells @ _uniform(1, self.arm.count)[0], return_index=True)[1])]

    def _turned(self, q: Array) -> Array:
        q, _ = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit)
        return self.arm.clip(q, self.limited)

    def _slid(self, q: Array) -> Array:
        return self.executor.descend(q, self.target, self.seed, self.limited, np.zeros(len(q)))

    def _polish(self, q: Array, effort: tolerances.Effort, limited: bool) -> Array:
        return self.executor.polish(q, self.target, limited, effort, EVEN)

    def _cost(self, q: Array) -> Array:
        return np.hypot(*self.executor.measure(q, self.target).T[:2])

    def _within(self, q: Array) -> Flags:
        return self.objective.within(self.executor.measure(q, self.target))
