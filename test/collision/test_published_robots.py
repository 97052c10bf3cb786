"""Scenes of published robots, judged by coal. For a long run, set COAL_ROUNDS."""

import os
import warnings

import coal_judge
import numpy as np
import pytest
from descriptions import published

import kinematics_ros as kin

ROUNDS = int(os.environ.get("COAL_ROUNDS", "1"))
# With STL, DAE and OBJ meshes, mirrored ones, primitives, slides, and limbs off the chain.
ROBOTS = [
    ("ur5_robot.urdf", None, "world", "tool0"),
    ("panda.urdf", "panda.srdf", "panda_link0", "panda_hand_tcp"),
    ("panda_collision.urdf", "panda.srdf", "panda_link0", "panda_hand_tcp"),
    ("xarm7.urdf", "xarm7.srdf", "world", "link7"),
    ("talos_left_arm.urdf", None, None, "arm_left_7_link"),
    ("tiago_no_hand.urdf", None, None, "arm_7_link"),
    ("hyq_no_sensors.urdf", None, None, "lf_foot"),
]


@pytest.fixture(scope="module", params=ROBOTS, ids=lambda robot: robot[0])
def cell(request):
    file, srdf, base, tip = request.param
    robot, rng = coal_judge.load(file), np.random.default_rng(1)
    chain, obstacles = robot.chain(base or robot.root, tip), coal_judge.random_obstacles(rng, 10)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kin.KinematicsWarning)  # an SRDF may name links of other variants
        scene = kin.Scene(robot, chain, coal_judge.ours(obstacles), srdf and published(srdf))
    q = coal_judge.configurations(chain, rng, 400 * ROUNDS)
    return scene, coal_judge.Judge(file, scene, obstacles), q, scene.collides(q)


def test_the_verdicts_are_coals(cell):
    scene, judge, q, ours = cell
    theirs = np.array([judge.collides(row) for row in q])
    assert min(theirs.sum(), (~theirs).sum()) >= 5
    assert not (theirs & ~ours).any()
    for row in q[ours & ~theirs]:  # to coal a mesh is a surface, so it misses what is wholly inside one
        assert judge.distance(row) < 1e-5 or judge.is_enclosed(row, *scene.clearance(row).bodies)


def test_the_clearances_are_coals(cell):
    scene, judge, q, ours = cell
    for row in q[~ours][: 4 * ROUNDS]:
        clearance = scene.clearance(row)
        assert clearance.distance == pytest.approx(judge.distance(row), abs=1e-5)
        assert clearance.distance == pytest.approx(judge.last_distance(*clearance.bodies), abs=1e-5)


def test_on_the_very_edge_of_contact_coal_finds_none(cell):
    scene, judge, q, ours = cell
    count = min(ours.sum(), (~ours).sum(), 25 * ROUNDS)
    free, blocked = q[~ours][:count], q[ours][:count]
    for _ in range(32):
        middle = (free + blocked) / 2
        touching = scene.collides(middle)[:, None]
        free, blocked = np.where(touching, free, middle), np.where(touching, middle, blocked)
    assert not any(judge.collides(row) for row in free)
    assert scene.clearance(free).distance.max() < 1e-5
    assert all(judge.distance(row) < 1e-5 for row in blocked[:ROUNDS])
