"""Stage 1: from the plan's algebra to starts, with the number of roots that they must turn out to hold."""

from dataclasses import dataclass, field

import numpy as np

from kinematics_ros.ik.derivation.closed_form import ClosedForm
from kinematics_ros.ik.derivation.plan import SAMPLES
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.eliminate import eliminate
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows
from kinematics_ros.spatial.checks import Array, Flags, Indices


@dataclass(eq=False)
class Proposal:
    rows: Rows
    claims: int = 0  # how many distinct roots its tagged rows must lead to
    clear: bool = False  # no root can have been lost
    singular: bool = True  # the target may be at or near a singularity
    eliminated: bool = False  # a root is claimed for each eigenvalue, so none may be a multiple one
    free: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # branches on which a joint is free
    loose: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # or nearly free


def propose_by_closed_form(request: Request) -> Proposal:
    plan, objective = request.plan, request.objective
    (q,), (certainty,), (hold,) = _branches(request, plan.closed_form, request.seed[None])
    free = hold < objective.free
    alive = ~free & (certainty >= -1)
    regular, loose = alive & (certainty > 2), alive & (hold < objective.nearly_free)
    claimed = loose | (plan.spans_task & (alive if plan.leak else regular))
    return Proposal(
        Rows.of(q, claimed, np.where(loose, hold, 1.0))[alive],
        claims=int(claimed.sum()),
        clear=not (plan.leak and (free | (alive & (certainty <= 1))).any()),
        singular=bool((free | (alive & ~regular)).any()),
        free=np.flatnonzero(free),
        loose=np.flatnonzero(free | loose),
    )


def propose_by_elimination(request: Request, nudged: bool = False) -> Proposal:
    """Roots that are nearly real are proposed too, though nothing is claimed of them."""
    plan, objective = request.plan, request.objective
    assert plan.elimination
    most_off_axis = tolerances.NUDGED_OFF_AXIS if nudged else objective.off_axis
    given, real, clear = eliminate(plan.elimination, plan.aimed(request.target), most_off_axis, nudged)
    q, _, hold = _branches(request, plan.completion, given)
    costs = request.miss(q.reshape(-1, request.arm.count)).cost.reshape(hold.shape)
    # The other branches leave one equation unmet.
    best = costs <= costs.min(axis=1, keepdims=True) + objective.reach
    claimed = real & plan.has_joints_enough
    return Proposal(
        Rows.of(q[best], claimed[np.nonzero(best)[0]]),
        claims=int(claimed.sum()),
        clear=clear and plan.trusts_elimination and not (hold < objective.free).any(),
        eliminated=True,
    )


def propose_restarts(request: Request, first: int, count: int) -> Rows:
    return Rows.of(_samples(request, first, count, scatter=True))


def propose_twins(request: Request, roots: Rows) -> Array:
    """Starts round each weak root: where valleys meet, it may have a twin in any direction."""
    weak = (roots.weakest >= tolerances.SINGULAR) & (roots.weakest < tolerances.FLAT)
    starts = roots.q[weak & (roots.cost <= tolerances.CLOSED), None] + request.plan.twin_offsets
    return starts.reshape(-1, request.arm.count)


def propose_between(request: Request, roots: Rows) -> Rows:
    """A start half way between each two weak roots that are neighbours, since a third may hide there."""
    arm, q = request.arm, roots.q[(roots.cost <= tolerances.CLOSED) & (roots.weakest < tolerances.FLAT)]
    a, b = np.nonzero(np.tril(arm.apart(q[:, None], q) <= tolerances.NEAR_TRAVEL, -1))
    return Rows.of(q[a] + arm.difference(q[b], q[a]) / 2)


def propose_samples(
    request: Request, branches: Indices | slice = slice(None), scatter: bool = False, first: int = 0
) -> Rows:
    """SAMPLES rows for each branch in turn: the closed form at sampled values of its free or spare joints.

    Each has its cost, its excess, and its hold in place of `weakest`.
    """
    q, _, hold = _branches(request, request.plan.closed_form, _samples(request, first, SAMPLES, scatter))
    rows = Rows.of(np.swapaxes(q, 0, 1)[branches].reshape(-1, request.arm.count), 0, hold.T[branches].ravel())
    rows.q, rows.excess = request.nearest_turn_on_family(rows.q)
    miss = request.miss(rows.q)
    rows.cost, rows.within = miss.cost, request.objective.within(miss.errors)
    return rows


def propose_on_curves(request: Request, branches: Indices | slice, closing: float) -> Rows:
    """The samples that miss by no more than `closing`, with the branches taking turns.

    A short curve may lie between the samples, so then those that miss by less than their neighbours.
    """
    samples = propose_samples(request, branches)
    cost = samples.cost.reshape(-1, SAMPLES)
    dips = (cost < np.roll(cost, 1, axis=1)) & (cost <= np.roll(cost, -1, axis=1))
    _, sample, branch = np.nonzero([(cost <= closing).T, (dips & (cost > closing)).T])
    return samples[branch * SAMPLES + sample]


def _samples(request: Request, first: int, count: int, scatter: bool) -> Array:
    """From the seed on. Without `scatter` they go once round in order, whatever a turning joint's limits."""
    arm, steps = request.arm, np.arange(first, first + count)[:, None]
    if scatter:
        return arm.spread(steps * request.plan.strides % 1, request.seed, request.limited)
    turns: Flags = arm.periods > 0
    whole, limited = (arm.spread(steps / SAMPLES, request.seed, limit) for limit in (False, request.limited))
    return np.where(turns, whole, limited)


def _branches(request: Request, closed_form: ClosedForm | None, given: Array) -> tuple[Array, Array, Array]:
    """For each row of given values and each branch: the variables, the certainty and the hold."""
    assert closed_form
    aimed = request.plan.aimed(request.target)
    branches = closed_form.branches_at(closed_form.program.run, request.objective, aimed, given)
    return np.nan_to_num(branches[..., :-2]), branches[..., -2], branches[..., -1]
