"""A blocked solution on a family moves along it. The judge is a dense cloud of solutions."""

from functools import cache

import coal_judge
import numpy as np
import pytest
from descriptions import published
from scenes import planar_arm, solver_in

import kinematics_ros as kin

SHORT_OF_CONTACT = 3e-3  # radians
ARMS = {
    "Panda": ("panda.urdf", "panda.srdf", "panda_hand_tcp"),
    "xArm7": ("xarm7.urdf", "xarm7.srdf", "link7"),
    "UR5": ("ur5_robot.urdf", "ur5.srdf", "tool0"),
}


@cache
def solver_for(arm, task="pose"):
    urdf, srdf, tip = ARMS[arm]
    robot, obstacles = coal_judge.load(urdf), coal_judge.random_obstacles(np.random.default_rng(0), 20)
    chain = robot.chain(robot.root, tip)
    solids = [*coal_judge.ours(obstacles), kin.Obstacle("floor", floor=0)]
    return kin.IKSolver(chain, task, scene=kin.Scene(robot, chain, solids, published(srdf)))


def blocked_requests(solver, count, straight_wrist=False):
    """Targets that have a free solution, with far and near seeds whose nearest solution is blocked."""
    rng, plain, requests = np.random.default_rng(1), solver.replace(scene=None), []
    while len(requests) < count:
        q, seed = coal_judge.configurations(solver.chain, rng, 2)
        q[4] *= not straight_wrist
        pose = solver.chain.fk(q)
        first = plain.solve(pose, seed).positions[0]
        if solver.scene.collides(first) and not solver.scene.collides(q):
            requests.append((pose, first if len(requests) % 2 else seed))
    return requests


def least_free_distance(solver, pose, seed, limited=True, starts=4000):
    core, rng = solver._core, np.random.default_rng(2)
    q = core.project(rng.uniform(-np.pi, np.pi, (starts, len(seed))), pose, False)
    q, excess = core.arm.nearest_turn(q, seed, limited, 0.0)
    q = q[(core.errors(q, pose)[:, :2] < 1e-7).all(axis=1) & ~excess.any(axis=1)]
    return core.objective.distance(q[~solver.scene.collides(q)], seed).min(initial=np.inf)


def checked(solver, pose, seed, limited=True):
    result = solver.solve(pose, seed, limited)
    q, chain = result.positions, solver.chain
    assert len(q) and result.blocked and not solver.scene.collides(q).any()
    assert max(*result.position_errors, *result.orientation_errors) <= 1e-6
    assert not limited or ((q >= chain.lower) & (q <= chain.upper)).all()
    np.testing.assert_allclose(result.distances, solver._core.objective.distance(q, seed), atol=1e-9)
    np.testing.assert_allclose(solver.solve(pose, seed, limited, max_solutions=1).positions, q[:1], atol=1e-9)
    return result


@pytest.mark.parametrize(
    "arm, task", [("Panda", "pose"), ("xArm7", "pose"), ("UR5", "axis"), ("UR5", "pose")]
)
def test_the_first_solution_is_the_nearest_free_point_of_the_curves(arm, task):
    solver, slid = solver_for(arm, task), 0
    for pose, seed in blocked_requests(solver, 12, straight_wrist=(arm, task) == ("UR5", "pose")):
        first = checked(solver, pose, seed).distances[0]
        assert first <= least_free_distance(solver, pose, seed) + SHORT_OF_CONTACT
        plain = solver.replace(scene=None).solve(pose, seed)
        slid += first < plain.distances[~solver.scene.collides(plain.positions)].min(initial=np.inf)
    assert slid  # filtering the plain list would have lost these


def test_the_slide_follows_the_weights_and_may_ignore_the_limits():
    solver = solver_for("Panda").replace(weights=[4, 4, 1, 1, 0.5, 0.1, 0])
    for number, (pose, seed) in enumerate(blocked_requests(solver, 6)):
        limited = number < 3
        first = checked(solver, pose, seed, limited).distances[0]
        assert first <= least_free_distance(solver, pose, seed, limited) + 2 * SHORT_OF_CONTACT


def test_a_batch_slides_as_single_calls_do():
    solver = solver_for("Panda")
    poses, seeds = map(np.array, zip(*blocked_requests(solver, 8)))
    batch = solver.solve_batch(poses, seeds)
    for pose, seed, rows, count in zip(poses, seeds, batch.positions, batch.counts):
        np.testing.assert_allclose(rows[:count], solver.solve(pose, seed).positions, atol=1e-8)


@pytest.mark.parametrize("arm, task", [("UR5", "position"), ("Panda", "axis")])
def test_on_a_surface_the_search_finds_a_near_free_point(arm, task):
    solver = solver_for(arm, task)
    requests = blocked_requests(solver, 8)
    gaps = [checked(solver, *each).distances[0] - least_free_distance(solver, *each) for each in requests]
    assert np.median(gaps) < 0.01 and max(gaps) < 0.5


BARS = planar_arm(0.7, 0.7, 0.7, width=0.002)
SEED = np.array([0.3, -0.9, 0.4])


def pin_at(angle, radius=0.001):
    """In the way of the first bar."""
    return kin.Obstacle("pin", sphere=radius, pose=(0.5 * np.cos(angle), 0.5 * np.sin(angle), 0))


def test_it_stops_a_little_short_of_contact_on_each_side_of_a_thin_pin():
    solver = solver_in(BARS, [pin_at(SEED[0])], "position")
    result = checked(solver, solver.chain.fk(SEED), SEED)
    offsets = result.positions[:2, 0] - SEED[0]
    assert offsets.prod() < 0 and np.abs(offsets) == pytest.approx(0.004 + 0.001, abs=0.001)
    assert (solver.scene.clearance(result.positions[:2]).distance > 1e-4).all()


def test_a_narrow_gap_between_two_obstacles_is_found():
    half = np.arcsin((0.1 + 0.001) / 0.5) + 0.002  # the bar has 4 mrad of play
    solver = solver_in(BARS, [pin_at(0.35 - half, 0.1), pin_at(0.35 + half, 0.1)], "position")
    assert checked(solver, solver.chain.fk(SEED), SEED).positions[0, 0] == pytest.approx(0.35, abs=0.002)


@pytest.mark.parametrize("task", ["pose", "position"])
def test_a_target_inside_an_obstacle_is_in_collision(task):
    solver = solver_for("Panda", task)
    pose = solver.chain.fk([0, 0.2, 0, -1.8, 0, 2, 0])
    ball = kin.Obstacle("ball", sphere=0.1, pose=pose)
    result = solver.replace(scene=solver.scene.replace(obstacles=ball)).solve(pose)
    assert result.status is kin.Status.IN_COLLISION and "'ball'" in result.message
