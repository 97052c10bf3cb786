"""Faults that users have reported against other solvers. The ones about frames and TF are in test/nodes."""

import arms
import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros import spatial

Q = np.array([0.3, 0.5, -1.1, 0.4, 0.7, -0.6])
ONE_LINK = arms.table("R", [0.5], [0], [0])


@pytest.fixture(scope="module")
def puma():
    return kin.IKSolver(arms.build(arms.PUMA))


def turn_to(angle, seed, limits):
    chain = arms.build(ONE_LINK, limits={0: limits})
    return kin.IKSolver(chain).solve(chain.fk([angle]), [seed]).positions.ravel().tolist()


def test_all_solutions_come_back_and_the_weights_change_their_order(puma):
    target = puma.chain.fk(Q)
    others = puma.solve(target, Q).positions
    seed = np.concatenate([Q[:3], others[-1, 3:]])
    arm_first = puma.replace(weights=[100, 100, 100, 1, 1, 1]).solve(target, seed).positions
    wrist_first = puma.replace(weights=[1e-3, 1e-3, 1e-3, 1, 1, 1]).solve(target, seed).positions
    assert len(arm_first) == len(wrist_first) == 8
    assert arm_first[0, :3] == pytest.approx(Q[:3])
    assert wrist_first[0] == pytest.approx(others[-1])


def test_the_first_solution_keeps_its_branch_along_a_line(puma):
    target, q = puma.chain.fk(Q), Q
    branch = puma.solve(target, q).branches[0]
    for _ in range(200):
        target[0, 3] -= 1e-3
        result = puma.solve(target, q)
        assert result.branches[0] == branch
        assert np.abs(result.positions[0] - q).max() < 0.02
        q = result.positions[0]


def test_a_wide_joint_goes_past_pi():
    assert turn_to(3.2, seed=3.1, limits=(-np.radians(350).item(), np.radians(350).item())) == pytest.approx(
        [3.2]
    )


def test_an_answer_is_wrapped_before_the_limits_judge_it():
    assert turn_to(-np.pi, seed=0.5, limits=(np.pi / 8, 2 * np.pi)) == pytest.approx([np.pi])


def test_a_continuous_joint_takes_the_short_way_round():
    assert turn_to(-3.0, seed=3.0 + 4 * np.pi, limits=(-np.inf, np.inf)) == pytest.approx([6 * np.pi - 3.0])


@pytest.mark.parametrize(
    "design", [arms.PUMA, arms.UR5, arms.OFFSET_WRIST], ids=["puma", "ur5", "offset wrist"]
)
def test_the_tool_may_point_straight_down(design):
    chain = arms.build(design)
    target = spatial.transform(np.diag([1.0, -1.0, -1.0]), [0.4, 0.2, 0.3])
    found = kin.IKSolver(chain).solve(target).positions
    assert len(found) >= 8
    assert np.abs(chain.fk(found) - target).max() < 1e-9


def test_no_answer_misses_when_some_branches_are_out_of_reach():
    chain = arms.build(arms.UR5)
    targets = chain.fk(arms.within_limits(chain, np.random.default_rng(1), 300))
    found = kin.IKSolver(chain).solve_batch(targets)
    assert {2, 4, 6, 8} <= set(found.counts)
    for target, q, count in zip(targets, found.positions, found.counts):
        assert np.abs(chain.fk(q[:count]) - target).max() < 1e-9


@pytest.mark.parametrize(("bend", "sense"), [(0.0, 1), (1e-7, 1), (np.pi, -1)])
def test_the_wrist_singularity_keeps_the_nearest_split(puma, bend, sense):
    q = np.array([0.3, 0.5, -1.1, 0.2, bend, 0.4])
    seed = q + np.array([0, 0, 0, 1.0, 0, -0.6 * sense])
    # The rolls must give up 0.4 between them, and the one that weighs three times as much gives a quarter.
    result = puma.replace(weights=[1, 1, 1, 3, 1, 1]).solve(puma.chain.fk(q), seed)
    assert result.positions[0] == pytest.approx(seed - [0, 0, 0, 0.1, 0, 0.3 * sense], abs=1e-5)
    assert result.singular[0]


def test_the_wrist_singularity_finds_a_split_within_narrow_limits():
    chain = arms.build(arms.PUMA, limits={3: (1.0, 1.05), 5: (-0.52, -0.5)})
    q = np.array([0.3, 0.5, -1.1, 1.04, 0.0, -0.505])
    found = kin.IKSolver(chain).solve(chain.fk(q)).positions
    assert found.tolist() == [pytest.approx([0.3, 0.5, -1.1, 1.035, 0.0, -0.5], abs=1e-7)]


@pytest.mark.parametrize("row", range(5))
def test_an_arm_with_a_tilted_axis_is_solved_exactly(row):
    chain = arms.build(arms.PUMA.with_rows(**{f"alpha{row}": arms.PUMA.rows[row, 1] + 0.006}))
    found = kin.IKSolver(chain).solve(chain.fk(Q)).positions
    assert len(found) == 8
    assert np.abs(chain.fk(found) - chain.fk(Q)).max() < 1e-11


def test_unreachable_and_out_of_limits_are_told_apart():
    solver = kin.IKSolver(arms.build(arms.PUMA, limits={0: (-0.2, 0.2)}))
    blocked = solver.solve(solver.chain.fk(Q))
    assert blocked.status is kin.Status.OUT_OF_LIMITS
    assert "j0 at 0.3 rad" in blocked.message
    far = solver.solve(spatial.transform(np.eye(3), [3, 0, 0]))
    assert far.status is kin.Status.UNREACHABLE
    assert "out of reach" in far.message


def test_a_quaternion_typed_to_three_decimals_is_normalised_and_a_zero_one_refused(puma):
    target = spatial.transform(spatial.rotation_from_quaternion_xyzw([0.707, 0, 0, 0.707]), [0.4, 0.2, 0.9])
    assert len(puma.solve(target).positions) == 8
    with pytest.raises(kin.InvalidInputError, match="zero"):
        spatial.rotation_from_quaternion_xyzw([0, 0, 0, 0])


def test_round_trips_hold_with_an_offset_rotated_tool():
    rng = np.random.default_rng(2)
    assert arms.faults(kin.IKSolver(arms.build(arms.UR5, rng, frames=True)), rng, 100) == []


@pytest.mark.parametrize("name", ["puma560", "elbow_manipulator", "stanford"])
def test_an_arm_resting_at_a_limit_stays_there_when_sent_its_own_rounded_pose(name):
    chain, rng = kin.load_robot(name).chain(), np.random.default_rng(3)
    solver = kin.IKSolver(chain)
    for q, joint in zip(arms.within_limits(chain, rng, 120), np.resize(range(6), 120)):
        q[joint] = rng.choice([chain.lower[joint], chain.upper[joint]])
        assert np.abs(solver.solve(chain.fk(q).round(8), q).positions[0] - q).max() < 1e-3


def test_the_nearest_split_may_be_a_short_one_in_a_corner_of_the_limits(puma):
    q = np.array([0.3, 0.5, -1.1, 3.1, 0.0, 3.1])
    first = puma.solve(puma.chain.fk(q), [0.3, 0.5, -1.1, 2.0, 0.0, 2.0]).positions[0]
    assert first == pytest.approx(q, abs=1e-5)


def test_a_seed_within_tolerance_on_a_nearly_spherical_wrist_does_not_spin():
    solver = kin.IKSolver(arms.build(arms.PUMA.with_rows(a4=3e-7)))
    q = np.array([0.3, 0.5, -1.1, 0.2, 0.0, 0.4])
    for shift in (0.5, 1.0, -1.5):
        seed = q + shift * np.array([0, 0, 0, 1, 0, -1])
        assert solver.solve(solver.chain.fk(q), seed).distances[0] < 1e-2


def test_a_family_that_rounding_has_bent_is_still_found_within_the_limits():
    design = arms.table("RRRR", [0, 0, 0.05, 0.08], [-90, 90, 90, 90], [0.27, 0, 0.29, 0])
    rng = np.random.default_rng(4)
    solver = kin.IKSolver(arms.build(design.with_rows(alpha0=-1.5708, alpha1=1.5707963)))
    for q, seed in zip(*arms.within_limits(solver.chain, rng, 200).reshape(2, 100, 4)):
        assert solver.solve(solver.chain.fk(q * [1, 0, 1, 1]), seed)
