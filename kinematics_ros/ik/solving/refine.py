"""Stage 2: from starts to roots of the true geometry."""

import math
from dataclasses import replace

import numpy as np

from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows
from kinematics_ros.spatial.checks import Array


def refine(request: Request, rows: Rows, reach: float, thorough: bool = False) -> Rows:
    """Polish the tagged rows, and those that miss by less than `reach`. Limits play no part yet."""
    q, weakest = request.nearest_turn(rows.q, with_grace=True)[0], rows.weakest.copy()
    cost = request.miss(q).cost
    rough = (cost > tolerances.EXACT) & ((rows.tag > 0) | (cost < reach))
    q[rough] = request.polish(q[rough], tolerances.BOLD if thorough else tolerances.STEADY)
    cost = request.miss(q).cost
    near = rough & (cost > tolerances.CLOSED) & (cost < request.objective.near_miss)
    if near.any():
        if thorough or request.plan.spans_task:  # Newton's method does not rest where a root just fails
            q[near] = request.polish(q[near], tolerances.GENTLE)
        q[near] = balance(request, q[near], False)
        weakest[near] = request.weakest(q[near])
    q, excess = request.nearest_turn(q, with_grace=True)
    miss = request.miss(q)
    return replace(
        rows,
        q=q,
        weakest=request.weakest(q) if thorough else weakest,
        cost=miss.cost,
        excess=excess,
        within=request.objective.within(miss.errors),
    )


def balance(request: Request, q: Array, limited: bool) -> Array:
    """Where least squares breaks one tolerance and has room in the other, trade one for the other."""
    objective, miss, q = request.objective, request.miss(q), q.copy()
    for row in np.flatnonzero(~objective.within(miss.errors) & (miss.cost <= objective.loosest)):
        trial, low, high = q[row, None], -tolerances.MOST_TRADE, tolerances.MOST_TRADE
        for _ in range(tolerances.TRADE_STEPS):
            middle = (low + high) / 2
            weights = min(1.0, math.exp(-middle)), min(1.0, math.exp(middle))
            trial = newton.polish(request.arm, trial, request.target, limited, tolerances.STEADY, weights)
            position, orientation = request.miss(trial).errors[0] > (
                objective.position,
                objective.orientation,
            )
            if position == orientation:
                q[row] = trial[0]
                break
            low, high = (low, middle) if position else (middle, high)
    return q
