import itertools
import math

import numpy as np
import pytest
from analysis_solvers import dh_solver, solver_for

import kinematics_ros as kin
from kinematics_ros.analysis import PathStatus, solve_path, straight_lines


def follows(solver, path, poses, max_step=0.5):
    """Assert that the path is on the poses, within the limits and continuous."""
    assert path.status is PathStatus.OK, path.message
    chain, reached = solver.chain, solver.chain.fk(path.positions)
    if solver.task == "position":
        reached, poses = reached[:, :3, 3], poses if poses.ndim == 2 else poses[:, :3, 3]
    np.testing.assert_allclose(reached, poses, atol=2e-6)
    assert (path.positions >= chain.lower).all() and (path.positions <= chain.upper).all()
    assert np.abs(np.diff(path.positions, axis=0)).max() <= max_step


def nearest_each_step(solver, poses, seed):
    route = [seed]
    for pose in poses:
        route.append(solver.solve(pose, route[-1]).positions[0])
    return np.array(route[1:])


def circle(radius, start, end, count=100):
    angles = np.linspace(start, end, count)
    return radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])


def test_takes_the_other_elbow_where_the_nearest_runs_into_a_limit():
    solver = solver_for("planar_2r", "position")
    points, seed = circle(1.5, 0.0, 3.0), [0.6, -1.3]
    assert np.abs(np.diff(nearest_each_step(solver, points, seed), axis=0)).max() > 1
    path = solve_path(solver, points, seed)
    follows(solver, path, points)
    assert (path.positions[:, 1] > 0).all() and path.complete
    assert path.travel == pytest.approx(3.0)
    assert path.approach == pytest.approx(np.linalg.norm(path.positions[0] - seed))


def test_winds_the_wrist_back_first_to_make_room_for_a_long_turn():
    solver = solver_for("puma560")
    q = np.linspace([0, 0.5, -1, 0, 0.8, 2.0], [0, 0.5, -1, 0, 0.8, 10.5], 120)
    poses = solver.chain.fk(q)
    assert np.abs(np.diff(nearest_each_step(solver, poses, q[0]), axis=0)).max() > 3
    path = solve_path(solver, poses, q[0])
    follows(solver, path, poses)
    np.testing.assert_allclose(path.positions, q - [0, 0, 0, 0, 0, 2 * math.pi], atol=1e-9)


@pytest.mark.parametrize("trial", range(6))
def test_travel_is_the_least_of_all_routes(trial):
    weights = np.array([6, 5, 4, 1, 1, 0.5])
    solver, rng = solver_for("puma560", weights=weights), np.random.default_rng(trial)
    seed, *q = rng.uniform(solver.chain.lower, solver.chain.upper, (4, 6)) * [[1], [0.5], [0.5], [0.5]]
    poses = solver.chain.fk(q)
    layers = [solver.solve(pose, all_turns=True).positions for pose in poses]
    routes = np.array(list(itertools.product([seed], *layers)))
    moves = np.diff(routes, axis=1)
    costs = np.sqrt(moves**2 @ weights).sum(axis=1)[np.abs(moves[:, 1:]).max(axis=(1, 2)) <= 3]
    path = solve_path(solver, poses, seed, max_joint_step=3)
    assert path.travel + path.approach == pytest.approx(costs.min())


def test_an_endless_joint_winds_on():
    solver = solver_for("planar_2r", "position")
    path = solve_path(solver, circle(1.5, 0, 6 * math.pi, 200), respect_limits=False)
    assert path.positions[-1, 0] - path.positions[0, 0] == pytest.approx(6 * math.pi)


@pytest.mark.parametrize(
    "wrist_bends",
    [np.linspace(-0.4, 0.4, 21), np.linspace(0, 0.4, 21), np.linspace(0.4, 0, 21), np.zeros(21)],
    ids=["through", "from", "to", "along"],
)
def test_a_singular_wrist_does_not_break_the_path(wrist_bends):
    solver = solver_for("puma560")
    q = np.linspace([0, 0.5, -1, 1.4, 0, -1.0], [0.4, 0.3, -0.8, 1.4, 0, -1.0], 21)
    q[:, 4] = wrist_bends
    poses = solver.chain.fk(q)
    path = solve_path(solver, poses, [0, 0.5, -1, 0, 0, 0], max_joint_step=0.1)
    follows(solver, path, poses, max_step=0.1)
    assert not path.complete


def test_a_singular_stretch_is_used_to_turn_the_wrist_for_what_follows():
    solver = solver_for("puma560")
    q = np.linspace([0, 0.5, -1, 0, 0, 0], [0.5, 0.5, -1, 0, 0, 0], 40)
    q[:10, 4], q[30:, 4] = np.linspace(0.3, 0.03, 10), np.linspace(0.03, 0.3, 10)
    q[30:, 3], q[30:, 5] = 1.5, -1.5
    poses = solver.chain.fk(q)
    follows(solver, solve_path(solver, poses, q[0], max_joint_step=0.1), poses, max_step=0.1)


def test_a_line_over_the_first_axis_keeps_the_shoulder_still():
    solver = solver_for("anthropomorphic", "position")
    points = straight_lines([[0.2, 0.2, 0.8], [0, 0, 0.8], [-0.2, -0.2, 0.8]])
    path = solve_path(solver, points)
    follows(solver, path, points, max_step=0.05)
    np.testing.assert_allclose(path.positions[:, 0], math.pi / 4, atol=1e-4)


def test_a_redundant_chain_travels_no_further_than_by_nearest_steps():
    solver = solver_for("planar_3r", "position")
    points, seed = straight_lines([[1.2, 0.2, 0], [0.1, 0.8, 0]], step=0.03), np.array([0.3, 0.3, -0.9])
    path = solve_path(solver, points, seed)
    follows(solver, path, points, max_step=0.15)
    greedy = np.linalg.norm(np.diff([seed, *nearest_each_step(solver, points, seed)], axis=0), axis=1).sum()
    assert path.travel + path.approach <= greedy + 1e-6
    assert not path.complete


def test_a_seven_joint_arm_follows_a_line(tmp_path):
    rows = [(0, -90, 0.34), (0, 90, 0), (0, 90, 0.4), (0, -90, 0), (0, -90, 0.4), (0, 90, 0), (0, 0, 0.126)]
    solver = dh_solver(tmp_path, rows)
    seed = [0.1, 0.6, 0.2, -1.3, 0.1, 0.9, 0]
    poses = straight_lines(
        solver.chain.fk([seed, [0.9, 0.8, 0, -1, 0.3, 1, 0.4]]), step=0.02, angle_step=0.05
    )
    path = solve_path(solver, poses, seed, start_at_seed=True)
    follows(solver, path, poses, max_step=0.1)
    assert path.approach < 1e-5


def test_locked_joints_stay_put():
    solver = kin.IKSolver(
        chain := kin.load_robot("planar_3r").chain(), "position", locked={chain.joint_names[2]: 0.3}
    )
    points = straight_lines([[1.2, 0.2, 0], [0.1, 0.8, 0]], step=0.03)
    path = solve_path(solver, points)
    follows(solver, path, points)
    assert (path.positions[:, 2] == 0.3).all() and path.complete


@pytest.mark.parametrize("robot, first_beyond", [("planar_2r", 9), ("planar_3r", 5)])
def test_an_unreachable_waypoint_is_named(robot, first_beyond):
    points = straight_lines([[1.05, 0, 0], [2.55, 0, 0]], step=0.1)
    path = solve_path(solver_for(robot, "position"), points, max_joint_step=1)
    assert (path.status, path.failed_at) == (PathStatus.UNREACHABLE, first_beyond)
    assert path.message.startswith(f"waypoint {first_beyond}: the target is out of reach")
    assert (len(path.positions), len(path.partial)) == (0, first_beyond)


def test_a_limit_that_stops_every_route_is_named():
    solver = solver_for("planar_2r", "position")
    path = solve_path(solver, circle(1.5, 0, 5))
    assert path.status is PathStatus.OUT_OF_LIMITS and path.complete
    assert f"{solver.chain.joint_names[0]} runs into its limit at 3.142 rad" in path.message
    assert path.partial[-1, 0] == pytest.approx(math.pi, abs=0.06)


def test_a_jump_is_named():
    solver = solver_for("planar_2r", "position")
    path = solve_path(solver, circle(1.9, 0, 2, 3))
    assert (path.status, path.failed_at) == (PathStatus.DISCONTINUOUS, 1)
    assert f"{solver.chain.joint_names[0]} would have to jump by 1 rad" in path.message


def test_start_at_seed_refuses_another_branch():
    solver, points = solver_for("planar_2r", "position"), circle(1.5, 0.0, 3.0)
    path = solve_path(solver, points, [0.6, -1.3], start_at_seed=True)
    assert path.status is PathStatus.OUT_OF_LIMITS and path.partial[0, 1] < 0
    assert solve_path(solver, points, [3, 0], start_at_seed=True).failed_at == 0


@pytest.mark.parametrize("robot", ["planar_2r", "planar_3r"])
def test_progress_rises_to_its_total(robot):
    calls = []
    solve_path(solver_for(robot, "position"), circle(1.2, 0, 1, 9), progress=lambda *call: calls.append(call))
    assert calls == sorted(calls) and calls[-1][0] == calls[-1][1] > calls[0][0]


@pytest.mark.parametrize(
    "change, words",
    [
        ({"solver": "puma560"}, "expected an IKSolver"),
        ({"poses": []}, "no waypoints"),
        ({"poses": np.eye(4)}, r"shape \(N, 4, 4\)"),
        ({"poses": [np.eye(4), 2 * np.eye(4)]}, "waypoint 1: "),
        ({"poses": np.full((1, 4, 4), np.nan)}, "finite"),
        ({"poses": np.zeros((20_001, 4, 4))}, "up to 20,000"),
        ({"seed": [0]}, "seed needs 6 values"),
        ({"max_joint_step": 4}, "at most 3.14"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(kin.InvalidInputError, match=words):
        solve_path(**{"solver": solver_for("puma560"), "poses": [np.eye(4)], **change})
