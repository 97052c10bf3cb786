"""Generated arms of each kind: every solution comes back, at random poses and at round ones."""

import arms
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kinematics_ros as kin

generated = settings(max_examples=12, deadline=None, derandomize=True, database=None)
rngs = st.integers(0, 2**32 - 1).map(np.random.default_rng)
sizes = st.sampled_from([0.01, 0.3, 1.0, 7.0, 50.0])
REAL = [arms.PUMA, arms.INDUSTRIAL, arms.UR5, arms.STANFORD, arms.SCARA, arms.FIVE_AXIS]


def kinds(least, most):
    return st.lists(st.sampled_from("RRRP"), min_size=least, max_size=most).map("".join)


def solved(design, rng, task="pose", size=1.0, **flaws):
    solver = kin.IKSolver(arms.build(design, rng, size=size, frames=True, **flaws), task)
    assert arms.faults(solver, rng, 20, size) == []
    return solver


def is_complete(solver):
    return solver.solve(solver.chain.fk(solver.chain.upper / 3)).complete


@generated
@given(st.sampled_from(REAL), rngs, sizes)
def test_special_geometry_has_an_exact_closed_form(design, rng, size):
    solver = solved(design, rng, size=size)
    assert "Method: closed form" in solver.explain()
    assert "refined" not in solver.explain()
    assert is_complete(solver)


@generated
@given(st.sampled_from(REAL), rngs, sizes, st.integers(2, 8))
def test_rounded_angles_stay_on_the_closed_form(design, rng, size, decimals):
    solver = solved(design, rng, size=size, decimals=decimals)
    assert "Method: closed form" in solver.explain()
    assert is_complete(solver)


@generated
@given(st.sampled_from(REAL), rngs, st.sampled_from([1e-5, 1e-3, 0.1, 1.0]))
def test_calibrated_arms_stay_on_the_closed_form(design, rng, share):
    solver = solved(design, rng, error=(0.01 * share, 0.003 * share))
    assert "Method: closed form" in solver.explain()
    assert is_complete(solver)


@pytest.mark.parametrize("share", [1e-4, 1e-2, 1.0])
@pytest.mark.parametrize("design", [arms.PUMA, arms.UR5], ids=["puma", "ur5"])
def test_a_nearly_special_arm_loses_no_solution_beside_a_fold(design, share):
    rng = np.random.default_rng(5)
    chain = arms.build(design, rng, error=(0.01 * share, 0.003 * share))
    solver = kin.IKSolver(chain)
    ends = arms.within_limits(chain, rng, 400).reshape(2, 200, 6)
    crossing = np.prod([np.linalg.det(chain.jacobian(q)) for q in ends], axis=0) < 0
    low, high = ends[:, crossing]
    direction = (high - low) / np.linalg.norm(high - low, axis=1, keepdims=True)
    for _ in range(40):
        middle = (low + high) / 2
        same = (np.linalg.det(chain.jacobian(middle)) * np.linalg.det(chain.jacobian(low)) > 0)[:, None]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    beside = low + direction * 10 ** rng.uniform(-3, -1, (len(low), 1))
    beside = beside[np.linalg.svd(chain.jacobian(beside), compute_uv=False)[:, -1] > 3e-5]
    assert len(beside) > 50
    for q in beside:
        found = solver.solve(chain.fk(q), respect_limits=False).positions
        assert arms.apart(chain, found, q).min() < 1e-5


@generated
@given(kinds(3, 3), rngs, sizes)
def test_any_three_joints_can_position(joints, rng, size):
    solver = solved(arms.general(joints, rng), rng, "position", size)
    assert "Method: closed form" in solver.explain()
    assert is_complete(solver)


@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("special", [arms.meeting, arms.parallel])
def test_three_axes_that_meet_or_are_parallel_give_a_closed_form_anywhere(special, first):
    rng = np.random.default_rng(first)
    solver = solved(special(arms.general("RRRRRR", rng), first), rng)
    assert "Method: closed form" in solver.explain()


@generated
@given(kinds(6, 6).filter(lambda joints: joints.count("P") <= 3), rngs, sizes)
def test_general_six_joint_arms_are_solved_completely(joints, rng, size):
    assert is_complete(solved(arms.general(joints, rng), rng, size=size))


@generated
@given(kinds(1, 5), st.sampled_from(["pose", "axis", "position", "orientation"]), rngs, sizes)
def test_general_short_chains_in_every_task(joints, task, rng, size):
    solved(arms.general(joints, rng), rng, task, size)


@generated
@given(kinds(2, 6), rngs, sizes)
def test_arms_of_right_angles_and_zeros(joints, rng, size):
    solved(arms.square(joints, rng), rng, size=size)


def test_an_offset_wrist_is_solved_by_elimination():
    assert "Raghavan-Roth" in solved(arms.OFFSET_WRIST, np.random.default_rng(6)).explain()


def test_sixteen_solutions_come_back():
    # Manseur and Doty's orthogonal arm (1989), at the pose for which they list sixteen.
    design = arms.table("RRRRRR", [0.3, 1, 0, 1.5, 0, 0], [90, 0, 90, 0, 90, 0], [0, 0, 0.2, 0, 0, 0])
    chain = arms.build(design)
    target = np.array(
        [
            [-0.760117, -0.641689, 0.102262, -1.140175],
            [0.133333, 0.0, 0.991071, 0.0],
            [-0.635959, 0.766965, 0.085558, 0.0],
            [0, 0, 0, 1],
        ]
    )
    result = kin.IKSolver(chain).solve(target)
    assert len(result.positions) == 16
    assert result.complete
    assert np.abs(chain.fk(result.positions) - target).max() < 1e-6
    assert (arms.apart(chain, result.positions[:, None], result.positions) < 0.01).sum() == 16
