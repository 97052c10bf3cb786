"""The road for an arm with spare joints. With one, its whole self-motion is followed."""

import numpy as np

from kinematics_ros.ik.derivation.plan import SAMPLES
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.along import Along
from kinematics_ros.ik.solving.curve import follow_curves
from kinematics_ros.ik.solving.place import place_by_descent, place_through_limits, polish_within_limits
from kinematics_ros.ik.solving.propose import propose_on_curves, propose_restarts, propose_samples
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows


def solve_redundant(solutions: Solutions, nearest_only: bool) -> None:
    request = solutions.request
    if request.beyond_reach:
        return
    miss = request.miss(request.seed[None]).cost[0]
    if miss < tolerances.SAMPLE_MISS:
        effort = tolerances.GENTLE if miss < tolerances.NEAR_SEED else tolerances.STEADY
        q, within = polish_within_limits(request, request.seed[None], effort)
        solutions.add(request.descend(q[within], 0.0), tolerances.SAME_ON_FAMILY)
    if nearest_only and solutions.first_travel() < tolerances.NEAR_TRAVEL:
        return
    if not (request.plan.spare == 1 and _follow_self_motion(solutions)):
        _search_by_descent(solutions)


def _follow_self_motion(solutions: Solutions) -> bool:
    """Returns whether every curve was followed to its ends, and left no doubt."""
    request, objective = solutions.request, solutions.request.objective
    if request.plan.closed_form:
        starts = propose_on_curves(request, slice(None), objective.closing)
    else:
        starts = propose_restarts(request, 0, tolerances.RESTART_ROUND)
    q, rough = starts.q, ~(starts.cost < objective.slack)
    q[rough] = request.polish(q[rough], tolerances.STEADY)
    cost = request.miss(q).cost
    near = (
        rough & (cost > tolerances.CLOSED) & (cost < objective.valley)
    )  # a curve that has all but shrunk away
    q[near] = request.polish(q[near], tolerances.BOLD)
    on_curve = ~rough | (request.miss(q).cost <= objective.loosest)
    solutions.outside |= bool(on_curve.any())

    curves, whole = follow_curves(request, q[on_curve])
    along = Along(request, np.inf, tolerances.NEAR_TRAVEL, families=None)
    for curve in curves:
        along.visit(curve)
    place_by_descent(solutions, along.starts)
    return whole and bool(len(solutions) or not ((near & ~on_curve).any() or along.promised))


def _search_by_descent(solutions: Solutions) -> None:
    """For surfaces of solutions, and for curves that could not be followed."""
    for attempt in range(tolerances.PATIENT_ROUNDS):
        if attempt >= tolerances.HOPELESS_ROUNDS and not solutions.outside:
            return
        starts = _propose_scattered(solutions.request, attempt)
        place_by_descent(solutions, starts)
        if not len(solutions):
            place_through_limits(solutions, starts)
        if len(solutions):
            return


def _propose_scattered(request: Request, attempt: int) -> Rows:
    """The most promising few of each branch's samples; or, every other time, plain restarts."""
    if not request.plan.closed_form or attempt % 2:
        return propose_restarts(request, attempt * SAMPLES, SAMPLES)
    samples = propose_samples(request, scatter=True, first=attempt * SAMPLES)
    flaws = np.where(samples.cost < tolerances.SAMPLE_MISS, samples.cost + samples.excess, np.inf)
    scores = request.objective.effort(samples.q, request.seed) + tolerances.FLAW_WEIGHT * flaws
    best = scores.reshape(-1, SAMPLES).argsort(axis=1, kind="stable")[:, : tolerances.BEST_SAMPLES]
    best = (best + np.arange(0, len(samples), SAMPLES)[:, None]).ravel()
    return Rows.of(samples.q[best[scores[best] < np.inf]])
