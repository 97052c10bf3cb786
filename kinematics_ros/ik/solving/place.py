"""Stage 4: from roots to solutions within the limits, each as near the seed as it can be."""

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.refine import balance
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows
from kinematics_ros.spatial.checks import Array, Flags, Indices


def place_roots(solutions: Solutions, rows: Rows, may_be_free: bool = False) -> None:
    """A root past a limit also counts at the limit, if that is within tolerance."""
    request, rows = solutions.request, rows[rows.within]
    # Not merely weak: at a multiple root or on a family, the strength falls with the residual.
    noise = np.sqrt(tolerances.SHARPEST_FOLD * (rows.cost + tolerances.LEAST_DAMPING))
    singular = may_be_free & (rows.weakest < np.minimum(noise, tolerances.SINGULAR))
    q, excess = rows.q, rows.excess
    past = (excess > request.objective.at_limit) & (excess * rows.weakest < request.objective.near_limit)
    solutions.outside |= len(rows) > 0
    if past.any():
        stopped, within = polish_within_limits(request, q[past], tolerances.STEADY)
        _add_roots(solutions, stopped[within], singular[past][within])
        q, excess = request.nearest_turn(q)
    inside = excess <= request.objective.at_limit
    _add_roots(solutions, q[inside], singular[inside])


def place_by_descent(solutions: Solutions, starts: Rows, allowance: float = 0.0) -> None:
    """Each start that closes moves along its family, which is its tag, to where it is locally nearest."""
    request = solutions.request
    q, within = polish_within_limits(request, starts.q, tolerances.STEADY)
    q, families = q[within], starts.tag[within]
    needed = ~_needless(request, q, families)
    solutions.add(request.descend(q[needed], allowance), tolerances.SAME_ON_FAMILY, families[needed])


def place_through_limits(solutions: Solutions, starts: Rows, allowance: float = 0.0) -> None:
    """The way to a solution may lead through a limit: lift the limits, and try again from where that ends."""
    request = solutions.request
    q = request.polish(starts.q, tolerances.BOLD)
    within = request.objective.within(request.miss(q).errors)
    solutions.outside |= bool(within.any())
    place_by_descent(solutions, Rows.of(request.nearest_turn(q)[0], starts.tag)[within], allowance)


def place_beside_seed(solutions: Solutions) -> None:
    """At a singularity, only the seed knows which of many points within tolerance is meant."""
    request, objective, first = solutions.request, solutions.request.objective, solutions.ranked()[:1]
    best = objective.distance(first, request.seed).min(initial=np.inf)
    jumps = solutions.first_travel() > tolerances.NEAR_TRAVEL
    most_miss = tolerances.SAMPLE_MISS if jumps else tolerances.NEAR_SEED
    if not (best > tolerances.SAME and request.miss(request.seed[None]).cost[0] < most_miss):
        return
    q, within = polish_within_limits(request, request.seed[None], tolerances.GENTLE)
    if not (within[0] and 2 * objective.distance(q[0], request.seed) + tolerances.SAME < best):
        return
    if jumps:
        q = request.descend(q, objective.free)
    elif request.miss(q).cost[0] > tolerances.ON_FAMILY and (
        request.plan.roots_are_exact or request.weakest(first)[0] >= tolerances.SINGULAR
    ):
        return  # a near miss does not displace a sharp root beside it
    solutions.add(q, tolerances.SAME_ON_FAMILY)


def polish_within_limits(request: Request, q: Array, effort: tolerances.Effort) -> tuple[Array, Flags]:
    """Also, which rows end within tolerance."""
    q = balance(request, request.polish(q, effort, request.limited), request.limited)
    within = request.objective.within(request.miss(q).errors)
    return request.arm.clip(request.nearest_turn(q)[0], request.limited), within


def _needless(request: Request, q: Array, families: Indices) -> Flags:
    """Only the nearest of the starts that would descend to one point need do so.

    Of a numbered family only the nearest point is listed, so a start that is much further need not either.
    """
    efforts = request.objective.effort(q, request.seed)
    places = np.argsort(np.argsort(efforts, kind="stable"))
    close = request.arm.apart(q[:, None], q) <= tolerances.SAME_START
    beaten = (families > 0) & (efforts[:, None] > efforts + tolerances.SAMPLE_GAIN)
    return ((close | beaten) & (families[:, None] == families) & (places[:, None] > places)).any(axis=1)


def _add_roots(solutions: Solutions, q: Array, singular: Flags) -> None:
    """The singular ones may lie on a family that could not be followed. A multiple root stays where it is."""
    request = solutions.request
    if singular.any():
        start = request.arm.clip(q[singular], request.limited)
        on_family = request.miss(start).cost <= tolerances.ON_FAMILY
        moved = request.descend(start, np.where(on_family, tolerances.ON_FAMILY, request.objective.free))
        far = np.abs((moved - start) / request.arm.units).max(axis=1) > tolerances.SAME_MULTIPLE
        solutions.add(np.where(far[:, None], moved, start), tolerances.SAME_ON_FAMILY)
    solutions.add(q[~singular], tolerances.SAME)
