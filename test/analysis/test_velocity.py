import math

import numpy as np
import pytest
from analysis_solvers import solver_for

import kinematics_ros as kin
from kinematics_ros.analysis import joint_rates, lost_directions, manipulability, tool_twist
from kinematics_ros.spatial import angle_axis_from_rotation

Q = np.array([0.3, 0.8, 0.7, 0.4, -0.9, 0.2])
RATES = np.array([0.1, -0.2, 0.3, 0.5, -0.4, 0.6])


def test_the_twist_is_the_rate_of_change_of_the_pose():
    solver, dt = solver_for("stanford"), 1e-6
    before, after = solver.chain.fk([Q - RATES * dt / 2, Q + RATES * dt / 2])
    angle, axis = angle_axis_from_rotation(after[:3, :3] @ before[:3, :3].T)
    expected = np.concatenate([after[:3, 3] - before[:3, 3], angle * axis]) / dt
    np.testing.assert_allclose(tool_twist(solver, Q, RATES), expected, atol=1e-8)


@pytest.mark.parametrize(
    "robot, task",
    [("stanford", "pose"), ("planar_3r", "pose"), ("nao_left_arm", "pose"), ("spherical_arm", "position"),
     ("spherical_wrist", "orientation"), ("scara", "pose")],
)  # fmt: skip
def test_rates_come_back_exactly_where_the_arm_is_regular(robot, task):
    solver = solver_for(robot, task)
    q, rates = Q[: len(solver.chain.lower)], RATES[: len(solver.chain.lower)]
    np.testing.assert_allclose(joint_rates(solver, q, solver.chain.jacobian(q) @ rates), rates, atol=1e-12)


@pytest.mark.parametrize("task, rows", [("position", slice(3)), ("orientation", slice(3, 6))])
def test_a_redundant_chain_takes_the_least_weighted_rates(task, rows):
    weights, wanted = np.array([6, 5, 4, 1, 1, 0.5]), [0.1, -0.2, 0.05]
    solver = solver_for("stanford", task, weights=weights)
    jacobian = solver.chain.jacobian(Q)[rows]
    expected = jacobian.T / weights[:, None] @ np.linalg.solve(jacobian / weights @ jacobian.T, wanted)
    np.testing.assert_allclose(joint_rates(solver, Q, wanted), expected, atol=1e-12)


def test_the_axis_task_ignores_spin_about_the_tool():
    solver = solver_for("stanford", "axis")
    spin = np.concatenate([[0, 0, 0], solver.chain.fk(Q)[:3, 2]])
    twist = tool_twist(solver, Q, RATES)
    assert twist @ spin == pytest.approx(0, abs=1e-12)
    np.testing.assert_allclose(joint_rates(solver, Q, twist + spin), [*RATES[:5], 0], atol=1e-12)


def test_a_locked_joint_stands_still():
    solver, q = solver_for("planar_3r", "position", locked={"joint2": 0.8}), Q[:3]
    rates = joint_rates(solver, q, [0.1, 0.2, 0])
    assert rates[1] == 0
    np.testing.assert_allclose(solver.chain.jacobian(q)[:3] @ rates, [0.1, 0.2, 0], atol=1e-12)


def test_rates_stay_bounded_and_continuous_through_a_singularity():
    solver = solver_for("planar_2r", "position")
    rates = np.array([joint_rates(solver, [0, bend], [0.1, 0, 0]) for bend in np.linspace(-0.2, 0.2, 401)])
    assert np.abs(rates).max() <= 0.1 / 1.9 / 0.01
    assert np.abs(np.diff(rates, axis=0)).max() < 0.2
    np.testing.assert_allclose(rates[200], 0, atol=1e-12)
    sideways = joint_rates(solver, [0, 0], [0, 0.1, 0])
    np.testing.assert_allclose(tool_twist(solver, [0, 0], sideways), [0, 0.1, 0, 0, 0, 0], atol=1e-12)


@pytest.mark.parametrize("bend", [0, 0.4, -2.0, math.pi])
def test_planar_manipulability_is_a1_a2_sin_q2(bend):
    sine = abs(math.sin(bend))
    assert manipulability(solver_for("planar_3r"), [0.3, bend, 1]) == pytest.approx(0.25 * sine)
    assert manipulability(solver_for("planar_2r", "position"), [0.3, bend]) == pytest.approx(0.9 * sine)


@pytest.mark.parametrize("bend", [0, 1e-5])
def test_a_stretched_arm_loses_the_direction_along_itself(bend):
    lost = lost_directions(solver_for("planar_2r", "position"), [0.3, bend])
    np.testing.assert_allclose(lost, [[math.cos(0.3), math.sin(0.3), 0, 0, 0, 0]], atol=1e-4)


def test_a_straight_wrist_loses_the_turn_across_its_axes():
    solver, q = solver_for("spherical_wrist", "orientation"), [0.4, 0, 1]
    (lost,) = lost_directions(solver, q)
    np.testing.assert_allclose(lost @ solver.chain.jacobian(q), 0, atol=1e-5)
    assert np.linalg.norm(lost[3:]) == pytest.approx(1)


def test_a_regular_arm_loses_nothing():
    assert lost_directions(solver_for("planar_3r"), Q[:3]).shape == (0, 6)


@pytest.mark.parametrize(
    "q, twist, words",
    [(Q, [1, 2, 3], "twist needs 6"), (Q[:2], RATES, "q needs 6"), (Q, RATES * np.nan, "finite")],
)
def test_bad_input_is_named(q, twist, words):
    with pytest.raises(kin.InvalidInputError, match=words):
        joint_rates(solver_for("stanford"), q, twist)
