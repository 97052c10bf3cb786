"""The curves of solutions that an arm with no spare joint has at a singular target."""

import numpy as np

from kinematics_ros.ik.derivation.plan import SAMPLES
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.ik.solving.account import thin
from kinematics_ros.ik.solving.along import Along
from kinematics_ros.ik.solving.curve import Curve, follow_curves, lie_on
from kinematics_ros.ik.solving.place import place_by_descent, place_roots, place_through_limits
from kinematics_ros.ik.solving.propose import propose_between, propose_samples, propose_twins
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.refine import refine
from kinematics_ros.ik.solving.rows import Rows
from kinematics_ros.spatial.checks import Array, Flags, Indices


def place_free_branches(solutions: Solutions, free: Indices) -> bool:
    """The closed form's free branches, as curves through their samples. False if they may not be families."""
    request, objective = solutions.request, solutions.request.objective
    samples = propose_samples(request, free)
    if not (request.plan.trusts_freedom or (samples.cost <= objective.closing).all()):
        return False
    solutions.outside |= bool(samples.within.any())
    along = Along(request, objective.closing, np.inf)
    for first in range(0, len(samples), SAMPLES):
        branch = samples[first : first + SAMPLES]
        if not _repeats_branch(request.arm, branch.q, samples.q[:first]):
            along.visit(Curve(branch.q, branch.cost, closed=True))
    allowance = tolerances.HOLD_TO_MISS * samples.weakest[samples.weakest < objective.free].max(initial=0.0)
    place_by_descent(solutions, along.starts, allowance)
    if not len(solutions):
        place_through_limits(solutions, along.starts, allowance)
    return along.promised <= set(solutions.families)


def place_with_valleys(solutions: Solutions, rows: Rows) -> None:
    """Follow the valley through each weak row, and place the families and the roots.

    If none of those is within the limits, a stretch of a valley that is within tolerance will do.
    """
    request, objective = solutions.request, solutions.request.objective
    curves, whole = follow_curves(request, rows.q[rows.weakest < tolerances.FLAT])
    families = Along(request, objective.free, tolerances.NEAR_TRAVEL)
    stretches = Along(request, objective.loosest, objective.at_limit)
    beside = [rows.q[:0] if whole else propose_twins(request, rows)]
    allowance, on_family = 0.0, np.zeros(len(rows), bool)
    for curve in curves:
        flat = _in_long_run(curve.misses <= objective.free, curve.closed)
        beside.append(_beside_dips(curve, flat))
        allowance = curve.misses[flat].max(initial=allowance)
        for run in _runs(curve, flat):
            # The roots on a family that is not exact are listed beside it.
            exact = (run.misses <= tolerances.NO_LEAK).all()
            on_family |= lie_on(request, run, rows.q) & (exact | (rows.cost > tolerances.CLOSED))
        families.visit(curve._replace(misses=np.where(flat, curve.misses, np.inf)))
        stretches.visit(curve)
    place_by_descent(solutions, families.starts, allowance)
    solutions.outside |= bool(rows.within.any())
    roots = rows[~on_family | ((rows.cost <= tolerances.CLOSED) & (rows.weakest >= objective.free))]
    roots = thin(request, roots + refine(request, Rows.of(np.vstack(beside)), np.inf, thorough=True))
    roots = thin(request, roots + refine(request, propose_between(request, roots), np.inf, thorough=True))
    place_roots(solutions, roots, may_be_free=True)
    if not len(solutions):
        place_by_descent(solutions, stretches.starts)


def _repeats_branch(arm: Arm, q: Array, earlier: Array) -> bool:
    """The two roots of a vanished equation give one curve, half a turn apart. So does a double root."""
    both_ways = np.array([q, np.roll(q, SAMPLES // 2, axis=0)])
    apart = arm.apart(earlier.reshape(-1, 1, *q.shape), both_ways)
    return bool((apart <= tolerances.SAME).all(axis=-1).any())


def _runs(curve: Curve, flags: Flags) -> list[Curve]:
    points, closed = np.flatnonzero(flags), curve.closed and bool(flags.all())
    runs = np.split(points, np.flatnonzero(np.diff(points) > 1) + 1)
    return [Curve(curve.points[run], curve.misses[run], closed) for run in runs]


def _in_long_run(flags: Flags, closed: bool) -> Flags:
    """A long run of a valley that all but closes is a family."""
    length = tolerances.MIN_FAMILY
    padded = np.pad(flags, length - 1, mode="wrap") if closed else np.pad(flags, length - 1)
    full = np.convolve(padded, np.ones(length), "valid") == length
    return np.convolve(full, np.ones(length), "valid") > 0


def _beside_dips(curve: Curve, flat: Flags) -> Array:
    """The points on either side of each dip of the miss, which may hold a root or two."""
    misses, k = curve.misses, np.arange(len(flat))
    before, after = ((k + i) % len(k) if curve.closed else np.clip(k + i, 0, len(k) - 1) for i in (-1, 1))
    level = flat & (np.maximum(misses[before], misses[after]) <= tolerances.NO_LEAK)
    dips = ~level & ((before == k) | (misses < misses[before])) & (misses <= misses[after])
    return curve.points[np.column_stack([before, after])[dips].ravel()]
