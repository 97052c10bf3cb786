"""A solver with a scene."""

import pickle
import subprocess
import sys

import coal_judge
import numpy as np
import pytest
from descriptions import joint
from scenes import WIDE, box, link, planar_arm, robot, solver_in

import kinematics_ros as kin

FLOOR = kin.Obstacle("floor", floor=0.0)


def ball_at(x, y, radius=0.05):
    return kin.Obstacle("ball", sphere=radius, pose=(x, y, 0))


@pytest.fixture(scope="module")
def ur5():
    arm = coal_judge.load("ur5_robot.urdf")
    chain = arm.chain("base_link", "tool0")
    return kin.IKSolver(chain, scene=kin.Scene(arm, chain, [FLOOR]))


def test_the_elbow_does_not_go_through_the_table():
    arm = robot(
        link("table", (box(2, 2, 0.5), "0 0 -0.25")),
        link("upper", (box(0.3, 0.04, 0.04), "0.15 0 0")),
        link("fore", (box(0.4, 0.04, 0.04), "0.2 0 0")),
        link("tool0"),
        joint("shoulder", "table", "upper", xyz="0 0 0.1", axis="0 1 0", limit=WIDE),
        joint("elbow", "upper", "fore", xyz="0.3 0 0", axis="0 1 0", limit=WIDE),
        joint("end", "fore", "tool0", "fixed", xyz="0.4 0 0"),
    )
    solver = solver_in(arm, [], "position")
    result = solver.solve([0.5, 0, 0.05], [0.1, 0])
    np.testing.assert_allclose(result.positions, [[-0.8210, 1.5604]], atol=1e-4)
    (blocked,) = result.blocked
    plain = solver.replace(scene=None).solve([0.5, 0, 0.05], [0.1, 0])
    assert blocked.bodies == ("table", "fore")
    assert (blocked.distance, blocked.branch) == (plain.distances[0], plain.branches[0])
    np.testing.assert_array_equal(blocked.positions, plain.positions[0])
    assert (result.message, result.complete, plain.blocked) == ("1 solution; 1 blocked", True, [])


def test_when_all_are_blocked_the_message_names_the_bodies():
    solver = solver_in(planar_arm(1, 1), [ball_at(1.2, 0.5, 0.1)], "position")
    result = solver.solve([1.2, 0.5, 0])
    assert (result.status, result.status.value, len(result.blocked)) == (kin.Status.IN_COLLISION, 9, 2)
    assert "'l2' with 'ball'" in result.message
    assert solver.solve([3, 0, 0]).status is kin.Status.UNREACHABLE


def test_free_and_blocked_make_up_the_plain_list_singly_and_in_batches(ur5):
    rng, plain = np.random.default_rng(0), ur5.replace(scene=None)
    poses, seeds = ur5.chain.fk(rng.uniform(-3, 3, (300, 6))), rng.uniform(-3, 3, (300, 6))
    batch, mixed = ur5.solve_batch(poses, seeds, threads=2), 0
    for pose, seed, rows, count in zip(poses, seeds, batch.positions, batch.counts):
        everything, result = plain.solve(pose, seed).positions, ur5.solve(pose, seed)
        touching = ur5.scene.collides(everything)
        np.testing.assert_array_equal(result.positions, everything[~touching])
        np.testing.assert_array_equal(
            np.reshape([b.positions for b in result.blocked], (-1, 6)), everything[touching]
        )
        np.testing.assert_array_equal(ur5.solve(pose, seed, max_solutions=1).positions, result.positions[:1])
        np.testing.assert_allclose(rows[:count], result.positions, atol=1e-8)
        assert np.isnan(rows[count:]).all()
        mixed += touching[0] and not touching.all()
    assert mixed > 30


def test_every_turn_of_a_free_solution_is_listed(ur5):
    pose = ur5.chain.fk([0.3, -1.0, 1.2, -1.5, -1.2, 0.4])
    result = ur5.solve(pose, all_turns=True)
    assert len(result) == 32 * len(ur5.solve(pose)) > 0
    assert result.blocked and not ur5.scene.collides(result.positions).any()


def test_a_scene_is_replaced_kept_and_pickled(ur5):
    pose = ur5.chain.fk([0.3, -1.0, 1.2, -1.5, -1.2, 0.4])
    higher = ur5.replace(scene=ur5.scene.replace(obstacles=[kin.Obstacle("floor", floor=2.0)]))
    assert higher._core.plan is ur5._core.plan
    assert higher.solve(pose).status is kin.Status.IN_COLLISION
    assert ur5.replace(weights=np.arange(1, 7), tool=(0, 0, 0.1)).scene is ur5.scene
    np.testing.assert_array_equal(
        pickle.loads(pickle.dumps(ur5)).solve(pose).positions, ur5.solve(pose).positions
    )


def test_a_scene_with_no_pair_to_check_blocks_nothing():
    solver = solver_in(planar_arm(1, 1), [], "position")
    assert len(solver.solve([1, 1, 0])) == 2 and solver.solve_batch(
        [[1, 1, 0], [3, 0, 0]]
    ).counts.tolist() == [2, 0]


def test_a_scene_of_another_chain_is_refused(ur5):
    with pytest.raises(kin.InvalidInputError, match="base or joints"):
        kin.IKSolver(planar_arm(1, 1).chain(), scene=ur5.scene)
    with pytest.raises(kin.InvalidInputError, match="not from 'ur5'"):
        kin.IKSolver(coal_judge.load("ur10_robot.urdf").chain("base_link", "tool0"), scene=ur5.scene)
    with pytest.raises(kin.InvalidInputError, match="must be a Scene"):
        ur5.replace(scene=[FLOOR])


def test_a_program_without_a_scene_imports_nothing_of_collisions():
    program = (
        "import re, sys, numpy, kinematics_ros as kin, kinematics_ros.analysis;"
        "kin.IKSolver(kin.load_robot('puma560').chain()).solve(numpy.eye(4)).message;"
        "print([m for m in sys.modules if re.search('collision|avoiding|meshes|collada|mechanism', m)])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True, timeout=120).strip() == "[]"
