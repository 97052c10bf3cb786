"""Published robots, against an independent implementation."""

import numpy as np
import pinocchio
import pytest
from descriptions import BUNDLED_ARMS, published

import kinematics_ros as kin
from kinematics_ros.formats.dh_export import dh_yaml

pytestmark = pytest.mark.filterwarnings("ignore::kinematics_ros.errors.KinematicsWarning")

# file, base, tip
ROBOTS = [
    ("ur5_robot.urdf", "world", "tool0"),
    ("ur10_robot.urdf", "base", "ee_link"),
    ("panda.urdf", "panda_link0", "panda_rightfinger"),
    ("kinova.urdf", "base", "j2s6s200_end_effector"),
    ("z1.urdf", "world", "link06"),
    ("double_pendulum_continuous.urdf", "base_link", "link2"),
    ("baxter.urdf", "left_gripper", "right_gripper"),
    ("pr2.urdf", "base_footprint", "r_gripper_l_finger_tip_link"),
    ("tiago_no_hand.urdf", "base_link", "arm_tool_link"),
    ("talos_reduced.urdf", "left_sole_link", "arm_right_7_link"),
    ("solo12.urdf", "FL_FOOT", "HR_FOOT"),
]


def pinocchio_state(model, robot, positions):
    """Pinocchio's configuration, and its joint rates for a unit rate of each of `positions`."""
    values, rates = np.zeros(model.nv), np.zeros((model.nv, len(positions)))
    for name, theirs in zip(model.names[1:], model.joints[1:]):
        ours = robot._joints[name]  # Pinocchio leaves mimic joints free
        values[theirs.idx_v] = ours.value(positions)
        rates[theirs.idx_v] = [ours.multiplier * (variable == ours.variable) for variable in positions]
    return pinocchio.integrate(model, pinocchio.neutral(model), values), rates


@pytest.mark.parametrize(("file", "base", "tip"), ROBOTS)
def test_link_poses_fk_and_jacobian_agree_with_pinocchio(file, base, tip):
    robot, model = kin.load_robot(published(file)), pinocchio.buildModelFromUrdf(str(published(file)))
    chain, data = robot.chain(base, tip), model.createData()
    frames = {link: model.getBodyId(link) for link in robot.link_names}
    for q in np.random.default_rng(0).uniform(-2, 2, (5, len(chain.joint_names))):
        positions = dict(zip(chain.joint_names, q))
        state, rates = pinocchio_state(model, robot, positions)
        pinocchio.framesForwardKinematics(model, data, state)
        for link, pose in robot.link_poses(positions).items():
            np.testing.assert_allclose(pose, data.oMf[frames[link]].homogeneous, rtol=0, atol=1e-12)

        base_from_tip = data.oMf[frames[base]].actInv(data.oMf[frames[tip]])
        np.testing.assert_allclose(chain.fk(q), base_from_tip.homogeneous, rtol=0, atol=1e-12)

        of_base, of_tip = (
            pinocchio.computeFrameJacobian(model, data, state, frames[end]) for end in (base, tip)
        )
        in_tip_frame = of_tip - base_from_tip.inverse().action @ of_base
        expected = np.kron(np.eye(2), base_from_tip.rotation) @ in_tip_frame @ rates
        np.testing.assert_allclose(chain.jacobian(q), expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize(("file", "base", "tip"), ROBOTS)
def test_a_converted_dh_table_gives_the_same_chain_and_a_urdf_that_urdfdom_reads(
    file, base, tip, save, assert_same_chain
):
    chain = kin.load_robot(published(file)).chain(base, tip)
    converted = kin.load_robot(save("table.yaml", dh_yaml(chain)))
    assert_same_chain(converted.chain(), chain, 1e-9)
    assert set(chain.joint_names) <= set(pinocchio.buildModelFromXML(converted.urdf).names)


@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_urdfdom_reads_the_bundled_robots(name):
    robot = kin.load_robot(name)
    assert list(pinocchio.buildModelFromXML(robot.urdf).names)[1:] == robot.joint_names
