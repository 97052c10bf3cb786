"""The settings that shape the chain: its tool, its limits, and what a short or mobile arm needs."""

import numpy as np
import pytest
from geometry_msgs.msg import Pose, Quaternion, TransformStamped
from ros_helpers import (
    PUMA,
    TARGET,
    Q,
    Status,
    caller,
    joint,
    joint_state,
    matrix,
    needs,
    positions,
    puma_state,
    repeat_until,
    request,
    set_parameter,
    start_ik,
    urdf,
)
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import rotation_from_rpy, rotation_x, transform
from kinematics_ros.srv import SolveFK, SolvePath

TOOL = transform(rotation_from_rpy([0.1, 0.2, 0.3]), [0.01, 0.02, 0.15])
OTHER_TOOL = transform(None, [0, 0.1, 0])
J1 = PUMA.joint_names[0]


@pytest.fixture(scope="module")
def solve(shared_ros):
    tool = [0.01, 0.02, 0.15, 0.1, 0.2, 0.3]
    return start_ik(shared_ros, robot="puma560", tool=tool, limits=[f"{J1}=0:0.5"])


@pytest.mark.parametrize(
    ("fields", "tool"),
    [
        ({}, TOOL),
        ({"tip_link": "tool0"}, TOOL),
        ({"tool": pose_message(OTHER_TOOL)}, OTHER_TOOL),
        ({"tool": Pose(orientation=Quaternion(w=-1.0))}, np.eye(4)),
    ],
)
def test_a_target_means_the_request_s_tool_else_the_node_s(shared_ros, solve, fields, tool):
    reply = solve(request(TARGET @ tool, seed=puma_state(Q), **fields))
    np.testing.assert_allclose(positions(reply)[0], Q, atol=1e-9)
    path = SolvePath.Request(seed=puma_state(Q), **fields)
    path.waypoints.poses = [pose_message(TARGET @ tool)]
    [point] = shared_ros.call(shared_ros.connect(SolvePath, "solve_path"), path).trajectory.points
    np.testing.assert_allclose(point.positions, Q, atol=1e-9)
    forward = SolveFK.Request(values=puma_state(Q), **fields)
    [mode] = shared_ros.call(shared_ros.connect(SolveFK, "solve_fk"), forward).modes
    np.testing.assert_allclose(matrix(mode.pose.position, mode.pose.orientation), TARGET @ tool, atol=1e-12)


def test_an_open_chain_has_one_mode_if_its_joints_are_known_and_within_their_limits(shared_ros, solve):
    client = shared_ros.connect(SolveFK, "solve_fk")

    def forward(values, **fields):
        return shared_ros.call(client, SolveFK.Request(values=values, **fields))

    partial = forward(joint_state({J1: 0.1}))
    assert (partial.status, partial.modes) == (partial.NOT_READY, [])
    assert PUMA.joint_names[1] in partial.message
    turned = JointState(position=[0.6, *Q[1:]])
    assert (forward(turned).status, forward(turned).modes) == (partial.OUT_OF_LIMITS, [])
    assert f"{J1} is 0.1 past" in forward(turned).message
    reply = forward(turned, ignore_limits=True, seed=puma_state(Q))
    assert (reply.status, reply.complete, reply.joint_names) == (reply.OK, True, PUMA.joint_names)
    [mode] = reply.modes
    assert mode.positions == turned.position
    assert mode.distance == pytest.approx(0.3 * robot_settings("puma560").weights[0] ** 0.5)


def test_another_tip_has_the_limits_but_not_the_tool(solve):
    tip = list(PUMA.link_poses(Q))[3]
    np.testing.assert_allclose(positions(solve(request(PUMA.link_poses(Q)[tip], tip_link=tip))), [Q[:3]])
    turned = solve(request(PUMA.link_poses([0.6, *Q[1:]])[tip], tip_link=tip))
    assert turned.status == Status.OUT_OF_LIMITS
    assert J1 in turned.message


@pytest.mark.parametrize(("task", "column"), [("axis_x", 0), ("axis_y", 1)])
def test_any_axis_of_the_tool_can_be_aimed(solve, task, column):
    reached = PUMA.fk(positions(solve(request(TARGET @ TOOL, task=task)))) @ TOOL
    assert np.abs(reached - TARGET @ TOOL)[:, :, [column, 3]].max() < 1e-6
    assert np.abs(reached - TARGET @ TOOL).max() > 0.1


def test_soft_limits_earn_a_remark_until_they_are_applied(ros):
    soft = '<safety_controller k_velocity="1" soft_lower_limit="-1" soft_upper_limit="1"/>'
    solve = start_ik(ros, robot_description=urdf(joint("lift", "prismatic", "world", "tool0", extra=soft)))
    high = request(transform(None, [0, 0, 2]))
    assert solve(high).status == Status.OK
    assert "soft" in solve(high).message
    assert set_parameter(ros, "ik_node", "soft_limits", True).successful
    assert solve(high).status == Status.OUT_OF_LIMITS


def test_a_short_arm_s_rounded_angles_are_allowed_for_until_a_tolerance_is_stated(ros):
    text = urdf(joint("lift", "prismatic", "world", "tool0", rpy="1.5708 0 0", axis="1 0 0"))
    solve, square = start_ik(ros, robot_description=text), transform(rotation_x(np.pi / 2), [1, 0, 0])
    reply = solve(request(square))
    assert [s.orientation_error for s in reply.solutions] == pytest.approx([1.5708 - np.pi / 2], rel=1e-3)
    assert "rounded" in reply.message
    assert not solve(request(square, orientation_tolerance=1e-6)).solutions
    assert set_parameter(ros, "ik_node", "orientation_tolerance", 1e-6).successful
    assert not solve(request(square)).solutions


CART = urdf(
    joint("floor", "planar", "world", "cart"), joint("lift", "prismatic", "cart", "tool0", xyz="0.5 0 0")
)


def test_a_planar_joint_s_variables_are_solved_for_and_heard_by_name(ros):
    solve, states = start_ik(ros, robot_description=CART), ros.publisher(JointState, "joint_states")
    state = {"floor/x": 2.0, "floor/y": 1.0, "floor/theta": 0.5, "lift": 0.25}
    target = request(kin.parse_urdf(CART).link_poses(state)["tool0"])
    assert solve(target).joint_names == list(state)
    repeat_until(
        ros,
        lambda: states.publish(joint_state(state)),
        lambda: solve(target).solutions[0].distance < 1e-9,
        "the state",
    )


@needs("tf2_ros")
def test_a_planar_joint_that_only_odometry_knows_of_is_looked_up_in_tf(ros):
    ros.start("ik_node", robot_description=CART, base_link="cart", tf_timeout=10)
    odometry = TransformStamped(child_frame_id="cart")
    odometry.header.frame_id, odometry.transform.translation.x = "world", 2.0
    ros.publisher(TFMessage, "/tf_static", qos=qos.LATCHED).publish(TFMessage(transforms=[odometry]))
    reply = caller(ros)(request(transform(None, [2.5, 0, 0.25]), "world"))
    np.testing.assert_allclose(positions(reply), [[0.25]])
