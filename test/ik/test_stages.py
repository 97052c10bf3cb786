"""Each stage of the road, alone. test/kernel holds the kernel to what these do."""

from dataclasses import replace

import arms
import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.account import accounts, thin
from kinematics_ros.ik.solving.along import Along
from kinematics_ros.ik.solving.curve import Curve, follow_curves
from kinematics_ros.ik.solving.place import place_roots
from kinematics_ros.ik.solving.propose import propose_by_closed_form, propose_by_elimination
from kinematics_ros.ik.solving.rank import Solutions
from kinematics_ros.ik.solving.refine import refine
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows

Q = np.array([0.3, -0.5, 0.8, -0.4, 0.7, 0.9])
CALIBRATED = arms.build(arms.INDUSTRIAL, np.random.default_rng(1), error=(1e-4, 1e-4))


def request_at(chain, q, seed=None, limited=False):
    core = kin.IKSolver(chain)._core
    core.prepare()
    seed = np.zeros(len(q)) if seed is None else np.array(seed, float)
    return Request(core.plan, core.objective, chain.fk(q), seed, limited)


def refined(request, proposal):
    return replace(proposal, rows=refine(request, proposal.rows, request.objective.reach))


def test_a_closed_form_proposes_starts_that_refining_makes_exact():
    request = request_at(CALIBRATED, Q)
    proposal = propose_by_closed_form(request)
    assert proposal.clear
    assert proposal.claims == len(proposal.rows) >= 4
    assert request.miss(proposal.rows.q).cost.min() > 1e-6
    assert refined(request, proposal).rows.cost.max() < 1e-12


def test_a_nearly_special_arm_is_not_clear_at_a_straight_wrist():
    assert not propose_by_closed_form(request_at(CALIBRATED, Q * [1, 1, 1, 1, 0, 1])).clear


def test_a_straight_wrist_frees_a_branch_of_an_exact_arm():
    proposal = propose_by_closed_form(request_at(arms.build(arms.INDUSTRIAL), Q * [1, 1, 1, 1, 0, 1]))
    assert proposal.clear
    assert len(proposal.free) == 2  # flipped or not, it is one family


@pytest.mark.parametrize("fault", [None, "merged", "astray"])
def test_the_account_balances_only_if_each_claim_has_a_root_of_its_own(fault):
    request = request_at(CALIBRATED, Q)
    proposal = refined(request, propose_by_closed_form(request))
    if fault == "merged":
        proposal.rows.q[1] = proposal.rows.q[0]
    if fault == "astray":
        proposal.rows.cost[1] = 1e-8
    assert accounts(request, proposal) == (fault is None)


def test_roots_that_share_the_hidden_joint_are_parted():
    chain, parted = arms.build(arms.OFFSET_WRIST), 0
    for q in arms.round_configurations(chain, np.random.default_rng(2), 60):
        request = request_at(chain, q)
        proposal = refined(request, propose_by_elimination(request))
        proposal.rows.weakest = request.weakest(proposal.rows.q)
        if accounts(request, proposal):
            roots = proposal.rows.q[proposal.rows.tag > 0]
            hidden = np.sort(roots[:, request.plan.elimination.variables[0]])
            parted += (np.diff(hidden) < 1e-9).any()
            assert arms.apart(chain, roots, q).min() < 1e-6
    assert parted >= 5


def test_thinning_keeps_close_roots_and_drops_the_blur_round_a_multiple_one():
    request = request_at(CALIBRATED, Q)
    rows = Rows.of(Q + np.array([0, 1e-3, 1, 1 + 1e-3, 2])[:, None], 0, [0.1, 0.1, 1e-7, 1e-7, 0.1])
    rows.cost, rows.within = np.array([0, 0, 0, 0, 0.1]), np.arange(5) < 4
    assert thin(request, rows).q[:, 0] - Q[0] == pytest.approx([0, 1e-3, 1])


@pytest.mark.parametrize(("past", "listed"), [(-1e-3, True), (1e-7, True), (1e-3, False)])
def test_a_root_past_a_limit_is_placed_on_it_if_that_is_within_tolerance(past, listed):
    request = request_at(arms.build(arms.INDUSTRIAL, limits={0: (-1.0, 0.3 - past)}), Q, Q, limited=True)
    solutions = Solutions(request)
    place_roots(solutions, refine(request, Rows.of(Q[None]), np.inf))
    assert solutions.outside
    assert solutions.ranked()[:, 0].tolist() == pytest.approx([min(0.3, 0.3 - past)] * listed, abs=1e-12)


def test_ranking_lists_a_family_once_and_lets_a_blurred_point_stand_for_one_root():
    solutions = Solutions(request_at(CALIBRATED, Q))
    points = np.ones(6) * np.array([2.0, 1.0, 0.5, 0.5002, 0.5008])[:, None]
    solutions.add(points[:2], tolerances.SAME_ON_FAMILY, 1)
    solutions.add(points[2:3], tolerances.SAME_ON_FAMILY)
    solutions.add(points[3:], tolerances.SAME)
    assert solutions.ranked()[:, 0].tolist() == [0.5, 0.5008, 1.0]


def test_a_self_motion_is_followed_once_round_from_several_of_its_points():
    q = np.array([0.3, 0.8, 0.4, -1.2, 0.5, 0.9, 0.2])
    request = request_at(arms.build(arms.SEVEN_AXIS), q)
    (curve,), whole = follow_curves(request, q[None])
    assert whole
    assert curve.closed
    assert request.miss(curve.points).cost.max() < 1e-3
    assert np.ptp(curve.points[:, 3]) < 1e-3 < 6 < np.ptp(curve.points[:, 2]) + tolerances.LONGEST_STEP
    assert len(follow_curves(request, request.polish(curve.points[::5], tolerances.STEADY))[0]) == 1


def test_each_piece_that_the_limits_leave_of_a_curve_gets_its_nearest_point():
    chain = arms.build(arms.INDUSTRIAL, limits={1: (-0.5, 0.5)})
    along = Along(request_at(chain, Q, [0.2, 0, 0, 0, 0, 0], limited=True), np.inf, 1e-9, None)
    angles = np.linspace(0, 2 * np.pi, 200, endpoint=False) + 0.01
    circle = np.column_stack([np.cos(angles), np.sin(angles), np.zeros((200, 4))])
    along.visit(Curve(circle, np.zeros(200), closed=True))
    found = sorted(np.round(along.starts.q[:, :2], 2).tolist())
    assert found == [[-0.87, -0.5], [-0.87, 0.5], [1.0, 0.0]]
