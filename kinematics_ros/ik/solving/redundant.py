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
    if request.beyond_reach(False):
        return
    miss = request.miss(request.seed[None]).cost[0]
    if miss < tolerances.SAMPLE_MISS:
        effort = tolerances.GENTLE if miss < tolerances.NEAR_SEED else tolerances.STEADY
        q, within = polish_within_limits(request, request.seed[None], effort)
        solutions.add(request.descend(q[within], 0.0), tolerances.SAME_ON_FAMILY)
    if nearest_only and solutions.first_travel() < tolerances.NEAR_TRAVEL:
        return
    whole, grazes = _follow_self_motion(solutions) if request.plan.spare == 1 else (False, False)
    # The samples miss a curve that has all but shrunk away, or on which the sampled joint stands still.
    if not whole or (not len(solutions) and (grazes or solutions.outside)):
        _search_by_descent(solutions, patient=not whole)


def _follow_self_motion(solutions: Solutions) -> tuple[bool, bool]:
    """Returns whether every curve was followed to its ends, and whether a start all but reached one."""
    request, objective = solutions.request, solutions.request.objective
    if request.plan.closed_form:
        starts = propose_on_curves(request, slice(None), objective.closing)
        starts += propose_restarts(request, 0, tolerances.EXTRA_STARTS)
    else:
        starts = propose_restarts(request, 0, tolerances.CURVE_STARTS)
    q, rough = starts.q, ~(starts.cost < objective.slack)
    q[rough] = request.polish(q[rough], tolerances.BOLD)
    cost = request.miss(q).cost
    on_curve = ~rough | (cost <= objective.loosest)
    solutions.outside |= bool(on_curve.any())

    curves, whole = follow_curves(request, q[on_curve])
    along = Along(request, np.inf, tolerances.NEAR_TRAVEL, families=None)
    for curve in curves:
        along.visit(curve)
    place_by_descent(solutions, along.starts)
    whole &= bool(len(solutions) or not along.promised)
    return whole, bool((~on_curve & (cost < objective.valley)).any())


def _search_by_descent(solutions: Solutions, patient: bool) -> None:
    """For surfaces of solutions, and for curves that could not be followed."""
    for attempt in range(tolerances.PATIENT_ROUNDS):
        if attempt >= tolerances.HOPELESS_ROUNDS and not (patient and solutions.outside):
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
