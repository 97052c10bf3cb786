import pickle

import numpy as np
import pytest
from descriptions import ARM, joint, mimic, random_arm, urdf

import kinematics_ros as kin
from kinematics_ros.spatial import rotation_from_rpy, transform

KINDS = ["revolute", "prismatic", "fixed", "continuous", "prismatic", "revolute"]
FORK = urdf(
    "torso a b left c d right",
    joint("a", "torso", "a", xyz="0 0.2 0.1", axis="0 1 1"),
    joint("b", "a", "b", "prismatic", xyz="0.3 0 0", rpy="0.1 0.2 0.3", more=mimic("a", 0.5, 0.1)),
    joint("left", "b", "left", xyz="0.2 0 0", axis="1 0 0"),
    joint("c", "torso", "c", xyz="0 -0.2 0.1", more=mimic("b", -2, 0.3)),
    joint("d", "c", "d", "fixed", xyz="0.3 0.1 0", rpy="1 0 0"),
    joint("right", "d", "right", "prismatic", axis="0 -3 4"),
)
CHAINS = {
    "serial": kin.parse_urdf(random_arm(1, KINDS)).chain(),
    "backwards": kin.parse_urdf(random_arm(2, KINDS)).chain("tool0", "l1"),
    "up and down with mimics": kin.parse_urdf(FORK).chain("left", "right"),
    "leader off the chain": kin.parse_urdf(FORK).chain("torso", "right"),
}
every_chain = pytest.mark.parametrize("chain", CHAINS.values(), ids=CHAINS)


def sample(chain, *batch):
    return np.random.default_rng(0).uniform(-2, 2, (*batch, len(chain.joint_names)))


def test_fk_matches_a_pose_worked_out_by_hand():
    pose = kin.parse_urdf(ARM).chain().fk([np.pi / 2, np.pi / 2])
    np.testing.assert_allclose(pose[:3, 3], [-0.75 * np.sin(0.5), 0.25, 0.5 - 0.75 * np.cos(0.5)])


def test_a_chain_across_the_tree_agrees_with_the_poses_of_its_ends():
    robot = kin.parse_urdf(FORK)
    chain = robot.chain("left", "right")
    assert chain.joint_names == ["left", "a", "right"]
    poses = robot.link_poses({"left": 0.3, "a": -0.8, "right": 0.5})
    np.testing.assert_allclose(poses["left"] @ chain.fk([0.3, -0.8, 0.5]), poses["right"], atol=1e-14)


def test_a_leader_off_the_chain_becomes_a_variable_with_its_own_limits():
    chain = CHAINS["leader off the chain"]
    assert chain.joint_names == ["a", "right"]
    assert chain.prismatic.tolist() == [False, True]
    assert (chain.lower[0], chain.upper[0], chain.velocity_limits[0]) == (-2, 2, 3)


@every_chain
def test_link_poses_run_from_the_base_to_the_tip(chain):
    q = sample(chain)
    poses = chain.link_poses(q)
    first, *_, last = poses
    assert (first, last) == (chain.base, chain.tip)
    assert (poses[first] == np.eye(4)).all()
    np.testing.assert_allclose(poses[last], chain.fk(q), atol=1e-13)


@every_chain
def test_the_jacobian_is_the_derivative_of_fk(chain):
    q, step = sample(chain), 1e-6
    for direction, column in zip(np.eye(len(q)), chain.jacobian(q).T):
        rate = (chain.fk(q + step * direction) - chain.fk(q - step * direction)) / (2 * step)
        spin = rate[:3, :3] @ chain.fk(q)[:3, :3].T
        np.testing.assert_allclose(column, [*rate[:3, 3], spin[2, 1], spin[0, 2], spin[1, 0]], atol=1e-8)


@every_chain
def test_a_batch_gives_what_single_calls_give(chain):
    batch = sample(chain, 4)
    np.testing.assert_allclose(chain.fk(batch), [chain.fk(q) for q in batch], atol=1e-14)
    np.testing.assert_allclose(chain.jacobian(batch), [chain.jacobian(q) for q in batch], atol=1e-14)
    assert chain.fk(batch[:0]).shape == (0, 4, 4)
    assert chain.jacobian(batch[:0]).shape == (0, 6, batch.shape[1])


def test_a_chain_without_moving_joints_is_a_constant_pose():
    robot = kin.parse_urdf(ARM)
    assert robot.chain("fore", "tool0").fk([])[:3, 3].tolist() == [0.75, 0, 0]
    assert robot.chain("fore", "fore").jacobian([]).shape == (6, 0)


@pytest.mark.parametrize("method", ["fk", "jacobian", "link_poses"])
@pytest.mark.parametrize(
    ("q", "cause"),
    [
        ([0, 0, 0], r"needs 2 values \('shoulder', 'elbow'\), got 3"),
        (np.zeros((2, 5)), r"shape \(2, 5\)"),
        (0.5, "needs 2 values"),
        ([0, np.nan], "finite"),
        (np.array([0, np.inf]), "finite"),
        (["a", "b"], "real numbers"),
        ({"shoulder": 1}, "real numbers"),
    ],
)
def test_a_bad_configuration_is_refused_with_its_cause(method, q, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        getattr(kin.parse_urdf(ARM).chain(), method)(q)


def test_a_caller_cannot_change_a_chain_through_what_it_returns():
    chain = pickle.loads(pickle.dumps(kin.parse_urdf(ARM).chain()))
    chain.joint_names.clear()
    chain.fk([0, 0])[:] = 0
    assert chain.joint_names == ["shoulder", "elbow"]
    assert chain.fk([0, 0])[0, 3] == 1
    with pytest.raises(ValueError, match="read-only"):
        chain.lower[0] = 0


def test_chains_and_robots_survive_pickling(assert_same_chain):
    robot = kin.parse_urdf(FORK)
    chain = robot.chain("left", "right")
    assert_same_chain(pickle.loads(pickle.dumps(chain)), chain)
    assert_same_chain(pickle.loads(pickle.dumps(robot)).chain("left", "right"), chain)


TOOL = transform(rotation_from_rpy([0.3, -1, 2]), [0.1, -0.2, 0.3])


def test_fk_and_the_jacobian_mean_the_tool(assert_same_chain):
    extra = joint("mount", "tool0", "tcp", "fixed", xyz="0.1 -0.2 0.3", rpy="0.3 -1 2")
    expected = kin.parse_urdf(ARM.replace("</robot>", f'<link name="tcp"/>{extra}</robot>')).chain(tip="tcp")
    bare = kin.parse_urdf(ARM).chain()
    chain = kin.parse_urdf(ARM).chain(tool=TOOL)
    for made in (chain, pickle.loads(pickle.dumps(chain)), bare._with_tool([1, 2, 3])._with_tool(TOOL)):
        assert_same_chain(made, expected)
        np.testing.assert_allclose(made.jacobian([1, 2]), expected.jacobian([1, 2]), atol=1e-14)
        np.testing.assert_allclose(made.link_poses([1, 2])["tool0"], bare.fk([1, 2]), atol=1e-14)
        assert (made.tool == TOOL).all() and not made.tool.flags.writeable
    assert (bare.tool == np.eye(4)).all()


def test_a_tool_may_be_a_point_or_have_rounded_entries():
    robot = kin.parse_urdf(ARM)
    assert robot.chain(tool=[0.5, 0, 0]).fk([0, 0])[0, 3] == 1.5
    rotation = robot.chain(tool=TOOL.round(3)).tool[:3, :3]
    np.testing.assert_allclose(rotation.T @ rotation, np.eye(3), atol=1e-14)
    np.testing.assert_allclose(rotation, TOOL[:3, :3], atol=1e-3)


@pytest.mark.parametrize(
    ("tool", "cause"),
    [
        ([0] * 6, "4x4 pose or a 3-vector"),
        ([0, 0, np.nan], "finite"),
        ([0, 0, 1e300], "beyond the limit"),
        (TOOL.T, "transposed"),
        (np.diag([1, 1, -1, 1]), "reflection"),
    ],
)
def test_a_bad_tool_is_refused(tool, cause):
    with pytest.raises(kin.InvalidInputError, match=f"tool.*{cause}"):
        kin.parse_urdf(ARM).chain(tool=tool)
