"""Paths and workspace maps among obstacles."""

import coal_judge
import numpy as np
import pytest
from scenes import planar_arm, solver_in

import kinematics_ros as kin
from kinematics_ros.analysis import PathStatus, map_workspace, solve_path, straight_lines

LINE = straight_lines([[1.4, -0.3, 0], [1.4, 0.3, 0]], step=0.1)
ELBOW_RIGHT = [-1.0, 1.55]  # near the start of the line


def ball_at(x, y, radius=0.05):
    return kin.Obstacle("ball", sphere=radius, pose=(x, y, 0))


def is_free_all_along(scene, route):
    return not scene.collides(np.linspace(route[:-1], route[1:], 60).reshape(-1, route.shape[1])).any()


def test_a_path_takes_the_elbow_that_stays_free_to_the_end():
    solver = solver_in(planar_arm(1, 1), [ball_at(0.7, -0.5)], "position")
    plain = solve_path(solver.replace(scene=None), LINE, ELBOW_RIGHT)
    assert plain.positions[0, 1] > 0 and not solver.scene.collides(plain.positions[0])
    assert plain.approach_clear is None
    path = solve_path(solver, LINE, ELBOW_RIGHT)
    assert path.status is PathStatus.OK and path.complete and (path.positions[:, 1] < 0).all()
    assert is_free_all_along(solver.scene, path.positions)
    assert path.approach_clear is False and "'l1' collides with 'ball'" in path.message
    assert solve_path(solver, LINE, path.positions[0] + 0.01).approach_clear is True
    stuck = solve_path(solver, LINE, ELBOW_RIGHT, start_at_seed=True)
    assert stuck.status is PathStatus.IN_COLLISION and "'l1' collides with 'ball'" in stuck.message


@pytest.mark.parametrize("y", [0.03, 0.05, 0.0707])
def test_a_thin_wall_is_not_stepped_over(y):
    wall = kin.Obstacle("wall", box=(0.002, 1e-4, 0.5), pose=(1.378, y, 0))
    solver = solver_in(planar_arm(1, 1, width=0.002), [wall], "position")
    assert (solver.solve_batch(LINE).counts == 2).all()
    path = solve_path(solver, LINE)
    assert (path.status, path.status.value) == (PathStatus.IN_COLLISION, 9)
    assert path.failed_at in (4, 5) and "'l2' collides with 'wall'" in path.message


def test_a_blocked_waypoint_is_named():
    path = solve_path(solver_in(planar_arm(1, 1), [ball_at(1.4, -0.3, 0.04)], "position"), LINE)
    assert (path.status, path.failed_at, path.approach_clear) == (PathStatus.IN_COLLISION, 0, None)
    assert "'l2' with 'ball'" in path.message


def test_a_redundant_arm_steers_its_elbow_round_an_obstacle():
    arm, seed = planar_arm(0.7, 0.7, 0.7), [-1.15, 0.95, 0.95]
    line = straight_lines([[1.5, -0.3, 0], [1.5, 0.3, 0]], step=0.02)
    solver = solver_in(arm, [ball_at(0.45, -0.4, 0.04)], "position")
    assert solver.scene.collides(solve_path(solver.replace(scene=None), line, seed).positions).any()
    path = solve_path(solver, line, seed, start_at_seed=True)
    assert path.status is PathStatus.OK, path.message
    np.testing.assert_allclose(solver.chain.fk(path.positions)[:, :3, 3], line, atol=2e-6)
    assert is_free_all_along(solver.scene, path.positions)


def test_the_paths_of_a_published_arm_are_free_between_their_waypoints():
    arm, rng = coal_judge.load("ur5_robot.urdf"), np.random.default_rng(0)
    chain = arm.chain(tip="tool0")
    solver = kin.IKSolver(
        chain, scene=kin.Scene(arm, chain, coal_judge.ours(coal_judge.random_obstacles(rng, 10)))
    )
    solved = 0
    for start in rng.uniform(-2.5, 2.5, (20, 6)):
        q = np.linspace(start, start + rng.uniform(-1, 1, 6), 6)
        path = solve_path(solver, chain.fk(q), start)
        assert path.status is PathStatus.OK or not is_free_all_along(solver.scene, q)
        assert is_free_all_along(solver.scene, path.partial)
        solved += path.status is PathStatus.OK
    assert 5 < solved < 20


def test_a_workspace_map_counts_only_free_solutions():
    points = [[1.4, 0.3, 0], [-1.4, 0.3, 0], [0, 1.5, 0]]
    obstacles = [ball_at(0.72, -0.47), ball_at(0, 1.5, 0.2)]
    found = map_workspace(solver_in(planar_arm(1, 1), obstacles, "position"), points)
    assert found.reachable.tolist() == [True, True, False] and found.counts.tolist() == [1, 2, 0]
    three = solver_in(planar_arm(0.7, 0.7, 0.3), [ball_at(1.0, 0.15), ball_at(0, 1, 0.2)])
    points = [[1, 0, 0], [0, 1, 0]]
    plain, found = (map_workspace(each, points, samples=36) for each in (three.replace(scene=None), three))
    assert plain.dexterous.all() and 0.3 < found.dexterity[0] < 0.95
    assert found.reachable.tolist() == [True, False]
