"""The road for an arm with no spare joint: propose, refine, account for every root, and place."""

from dataclasses import replace

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.account import accounts, thin
from kinematics_ros.ik.solving.families import place_free_branches, place_with_valleys
from kinematics_ros.ik.solving.place import place_beside_seed, place_roots
from kinematics_ros.ik.solving.propose import (
    Proposal,
    propose_by_closed_form,
    propose_by_elimination,
    propose_on_curves,
    propose_restarts,
)
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.refine import refine
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows


class NeedsElimination(Exception):
    """The closed form could not account for the roots, and the plan has put off deriving its elimination."""


def solve_isolated(solutions: Solutions) -> bool:
    """Returns whether every root is accounted for."""
    request = solutions.request
    proposals, accounted = find_roots(request)
    if accounted:
        place_roots(solutions, proposals[-1].rows)
        accounted = not len(proposals[-1].free) or place_free_branches(solutions, proposals[-1].free)
    if accounted and not proposals[-1].singular:
        return True
    if not accounted:
        solutions.clear()
        if request.beyond_reach(False):
            return False
        if request.plan.defers_elimination:
            raise NeedsElimination
        accounted = _solve_by_nudging(solutions, proposals)
    place_beside_seed(solutions)
    return accounted


def find_roots(request: Request, nudged: bool = False) -> tuple[list[Proposal], bool]:
    """Propose by the closed form, and then by elimination, until the last proposal accounts for the roots."""
    plan, proposals = request.plan, []
    if plan.trusts_closed_form:
        proposals.append(proposal := propose_by_closed_form(request))
        if nudged and (plan.roots_are_exact or (proposal.clear and not plan.spans_task)):
            return proposals, True
        if proposal.clear:
            proposal.rows = refine(request, proposal.rows, request.objective.reach)
        if accounts(request, proposal):
            return proposals, True
    if not plan.elimination:
        return proposals, False
    proposals.append(proposal := propose_by_elimination(request, nudged))
    if not proposal.clear or (nudged and not plan.has_joints_enough):  # a short arm cannot follow a nudge
        return proposals, proposal.clear
    proposal.rows = refine(request, proposal.rows, request.objective.reach)
    proposal.rows.weakest = request.weakest(proposal.rows.q)
    return proposals, accounts(request, proposal)


def _solve_by_nudging(solutions: Solutions, proposals: list[Proposal]) -> bool:
    """For a target whose own roots cannot be told apart."""
    request, plan, objective = solutions.request, solutions.request.plan, solutions.request.objective
    rows = Rows.of(np.zeros((0, request.arm.count)))
    # A short arm's joint may only seem free, and two roots may then lie in one dip between its samples.
    closing = objective.slack if plan.spans_task else tolerances.SAMPLE_MISS
    for proposal in proposals:
        rows += proposal.rows
        if len(proposal.loose):  # a nudge can destroy a family and leave no root behind
            loosely = replace(request, objective=replace(objective, free=objective.nearly_free))
            rows += Rows.of(propose_on_curves(loosely, proposal.loose, closing).q)
    rows, accounted = thin(request, refine(request, rows, tolerances.SAMPLE_MISS, thorough=True)), False
    for nudge in range(0, len(plan.nudges) * bool(proposals), 2):
        rows, accounted = _find_nudged_roots(request, nudge, rows)
        if accounted:  # the opposite nudge sees each fold from its other side
            rows, accounted = _find_nudged_roots(request, nudge + 1, rows)
        if accounted:
            break
    restarts = tolerances.RESTART_ROUND * (not accounted) if plan.exhaustive else tolerances.RESTARTS
    if restarts:
        starts = propose_restarts(request, 0, restarts)
        rows = thin(request, rows + refine(request, starts, np.inf, thorough=True))
    place_with_valleys(solutions, rows)
    return accounted


def _find_nudged_roots(request: Request, nudge: int, rows: Rows) -> tuple[Rows, bool]:
    """Find the roots of a target a little way off, where merged ones stand apart, and bring them back."""
    plan, size = request.plan, request.plan.nudge_sizes[nudge // 2]
    nudged = replace(request, target=request.target @ plan.nudges[nudge])
    proposals, accounted = find_roots(nudged, nudged=True)
    for proposal in proposals:
        proposal.rows = refine(request, proposal.rows, tolerances.SAMPLE_MISS, thorough=True)
        rows += proposal.rows
    returned = accounted and (plan.roots_are_exact or accounts(request, proposals[-1], size))
    return thin(request, rows), returned
