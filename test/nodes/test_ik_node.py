import math

import numpy as np
import pytest
from geometry_msgs.msg import Point, Pose
from ros_helpers import (
    PUMA,
    RIG,
    TARGET,
    Q,
    Status,
    joint,
    joint_state,
    positions,
    puma_state,
    repeat_until,
    request,
    set_parameter,
    start_ik,
    urdf,
)
from sensor_msgs.msg import JointState
from std_msgs.msg import String

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.nodes import qos
from kinematics_ros.spatial import transform

WEIGHTS = robot_settings("puma560").weights
J1, J2, J3, J4, J5, J6 = PUMA.joint_names


@pytest.fixture(scope="module")
def solve(shared_ros):
    """A PUMA that never hears of joint_states."""
    return start_ik(shared_ros, robot="puma560", tf_timeout=0)


def test_a_target_alone_gives_the_library_s_answer_and_names_the_seed(solve):
    reply, expected = solve(request()), kin.IKSolver(PUMA, weights=WEIGHTS).solve(TARGET)
    assert (reply.status, reply.complete, reply.joint_names) == (Status.OK, True, PUMA.joint_names)
    np.testing.assert_allclose(positions(reply), expected.positions, atol=1e-9)
    np.testing.assert_allclose([s.distance for s in reply.solutions], expected.distances, atol=1e-9)
    assert [s.branch for s in reply.solutions] == list(expected.branches)
    assert not any(s.singular for s in reply.solutions)
    assert max(max(s.position_error, s.orientation_error) for s in reply.solutions) < 1e-9
    assert "no joint_states yet, so the seed is zero" in reply.message


def test_all_eight_come_back_without_limits(solve):
    found = positions(solve(request(ignore_limits=True)))
    assert len(found) == 8
    np.testing.assert_allclose(PUMA.fk(found), np.broadcast_to(TARGET, (8, 4, 4)), atol=1e-9)


@pytest.mark.parametrize(
    "seed", [joint_state(dict(zip(PUMA.joint_names[::-1], Q[::-1]))), JointState(position=Q.tolist())]
)
def test_a_seed_may_be_named_in_any_order_or_unnamed(solve, seed):
    reply = solve(request(seed=seed, max_solutions=1))
    np.testing.assert_allclose(positions(reply), [Q], atol=1e-9)
    assert "joint_states" not in reply.message


def test_weights_apply_to_their_request_alone(solve):
    for weights in ([1.0, 1.0, 1.0, 50.0, 50.0, 50.0], []):
        reply = solve(request(weights=weights, seed=puma_state(Q)))
        expected = np.sqrt((positions(reply) - Q) ** 2 @ (weights or WEIGHTS))
        np.testing.assert_allclose([s.distance for s in reply.solutions], expected, atol=1e-9)


def test_all_turns_adds_whole_turn_copies(solve):
    found = positions(solve(request(all_turns=True)))
    np.testing.assert_allclose(
        found, kin.IKSolver(PUMA, weights=WEIGHTS).solve(TARGET, all_turns=True).positions, atol=1e-9
    )
    assert len(found) > len(solve(request()).solutions)


@pytest.mark.parametrize("wrist", [[0.1, 0.2, 0.3], [-1.0, 0.9, 2.0]])
def test_locked_joints_stay_at_the_seed(solve, wrist):
    seed = joint_state(dict(zip([J4, J5, J6], wrist)))
    reply = solve(request(task="position", seed=seed, locked_joints=[J6, J4, J5]))
    assert reply.status == Status.OK
    for q in positions(reply):
        np.testing.assert_allclose(q[3:], wrist, atol=1e-12)
        np.testing.assert_allclose(PUMA.fk(q)[:3, 3], TARGET[:3, 3], atol=1e-9)


def test_another_tip_shortens_the_chain(solve):
    tip, pose = list(PUMA.link_poses(Q).items())[3]
    reply = solve(request(pose, tip_link=tip))
    assert reply.joint_names == [J1, J2, J3]
    np.testing.assert_allclose(positions(reply), [Q[:3]], atol=1e-9)


def test_a_wrist_singularity_is_flagged(solve):
    q = Q * [1, 1, 1, 1, 0, 1]
    nearest = solve(request(PUMA.fk(q), seed=puma_state(q))).solutions[0]
    assert nearest.singular
    np.testing.assert_allclose(nearest.positions, q, atol=1e-6)


def test_unreachable_and_out_of_limits_are_told_apart(solve):
    far = solve(request(transform(None, [5, 0, 0])))
    assert (far.status, far.solutions, far.joint_names) == (Status.UNREACHABLE, [], PUMA.joint_names)
    tip = list(PUMA.link_poses(Q))[1]
    blocked = solve(request(PUMA.link_poses([3.1, 0, 0, 0, 0, 0])[tip], tip_link=tip))
    assert (blocked.status, blocked.solutions) == (Status.OUT_OF_LIMITS, [])
    assert J1 in blocked.message


def test_a_quaternion_typed_to_three_decimals_is_normalised(solve):
    message = request(seed=puma_state(Q))
    for axis in "xyzw":
        orientation = message.target.pose.orientation
        setattr(orientation, axis, round(getattr(orientation, axis), 3))
    np.testing.assert_allclose(positions(solve(message))[0], Q, atol=0.01)


def with_pose(part, **values):
    message = request()
    for name, value in values.items():
        setattr(getattr(message.target.pose, part), name, value)
    return message


BAD_REQUESTS = [
    (with_pose("position", x=math.nan), "position must be finite"),
    (with_pose("position", z=-math.inf), "position must be finite"),
    (with_pose("position", y=1e300), "position must be finite and within"),
    (with_pose("orientation", w=math.nan), "quaternion must be finite"),
    (with_pose("orientation", x=0.0, y=0.0, z=0.0, w=0.0), "quaternion is zero"),
    (request(tip_link="tol0"), "did you mean 'tool0'"),
    (request(tip_link="x" * 100_000), "not found"),
    (request(tool=Pose(position=Point(z=math.nan))), "tool: the position must be finite"),
    (request(task="poze"), "poze"),
    (request(weights=[1.0]), "weights"),
    (request(weights=[-1.0] * 6), "weights"),
    (request(weights=[math.nan] * 6), "weights"),
    (request(position_tolerance=-1.0), "position_tolerance"),
    (request(orientation_tolerance=math.nan), "orientation_tolerance"),
    (request(locked_joints=["elbow"]), "locked_joints: joint 'elbow' not found"),
    (request(seed=joint_state({"elbow": 0})), "seed: joint 'elbow' not found"),
    (request(seed=joint_state({J1: math.inf})), f"seed: joint '{J1}' must be finite"),
    (request(seed=JointState(name=[J1, J2], position=[0.0])), "2 names but 1 positions"),
    (request(seed=JointState(name=[J1, J1], position=[0.0, 1.0])), "twice"),
    (request(seed=JointState(position=[0.0])), "needs 6 positions"),
    (request(frame="tool0", seconds=-1), "stamp is negative"),
]


@pytest.mark.parametrize(("message", "cause"), BAD_REQUESTS, ids=[cause for _, cause in BAD_REQUESTS])
def test_a_bad_request_is_told_its_cause_and_the_next_is_answered(solve, message, cause):
    reply = solve(message)
    assert (reply.status, reply.solutions) == (Status.INVALID_REQUEST, [])
    assert cause in reply.message
    assert len(reply.message) < 1000
    assert solve(request()).status == Status.OK


def test_partial_joint_states_are_merged_and_a_seed_overrides_them(ros):
    solve, states = start_ik(ros, robot="puma560"), ros.publisher(JointState, "joint_states")

    def publish():
        states.publish(joint_state({J6: Q[5], J2: Q[1], "wheel": math.nan}))
        states.publish(joint_state({J5: Q[4], J4: Q[3], J3: Q[2], J1: Q[0]}))
        states.publish(joint_state({J1: math.nan, J2: 1.0}))

    repeat_until(ros, publish, lambda: solve(request()).solutions[0].distance < 1e-9, "the merged state")
    reply = solve(request(seed=joint_state({J6: Q[5] + 0.1})))
    assert reply.solutions[0].distance == pytest.approx(0.1 * WEIGHTS[5] ** 0.5)
    assert "no joint_states" not in reply.message


def test_a_state_that_has_gone_stale_is_mentioned(ros):
    solve, states = start_ik(ros, robot="puma560"), ros.publisher(JointState, "joint_states")
    repeat_until(
        ros,
        lambda: states.publish(puma_state(Q)),
        lambda: "joint_states" not in solve(request()).message,
        "a state",
    )
    ros.wait_for(lambda: "joint_states are stale" in solve(request()).message, "the remark")
    assert solve(request()).solutions[0].distance < 1e-9
    assert "stale" not in solve(request(seed=puma_state(Q))).message


def test_the_description_may_come_by_topic_and_a_bad_one_replaces_nothing(ros):
    solve = start_ik(ros)
    assert solve(request()).status == Status.NOT_READY
    topic = ros.publisher(String, "robot_description", qos=qos.LATCHED)
    topic.publish(String(data=kin.load_robot("planar_2r").urdf))
    target = request(transform(None, [1.2, 1.2, 0]))  # needs the bundled robot's own task, position
    ros.wait_for(lambda: solve(target).status == Status.OK, "the robot")

    xacro = urdf(joint("j", "revolute", "world", "tool0", xyz="${1 + 1} 0 0"))
    for count, text in enumerate(["", "<robot", xacro, urdf()], 1):
        topic.publish(String(data=text))
        ros.wait_for(lambda n=count: ros.processes[0].output.count("keeping the previous") == n, "a refusal")
        assert len(solve(target).solutions) == 2

    topic.publish(String(data=kin.load_robot("puma560").urdf))
    ros.wait_for(lambda: solve(request()).joint_names == PUMA.joint_names, "the second robot")


def test_a_robot_with_no_obvious_tip_serves_requests_that_name_one(ros):
    text = RIG.replace("tool0", "hand")
    solve = start_ik(ros, robot_description=text, task="position")
    reply = solve(request())
    assert reply.status == Status.INVALID_REQUEST
    assert "'hand'" in reply.message
    assert (
        solve(request(kin.parse_urdf(text).chain(tip="hand").fk([1, 1, 1]), tip_link="hand")).status
        == Status.OK
    )


def test_tolerances_come_from_the_request_else_from_the_parameter(ros):
    solve, above_the_plane = start_ik(ros, robot="planar_2r"), transform(None, [1.2, 1.2, 0.001])
    assert solve(request(above_the_plane)).status == Status.UNREACHABLE
    reply = solve(request(above_the_plane, position_tolerance=0.002))
    assert [s.position_error for s in reply.solutions] == pytest.approx([0.001, 0.001])
    assert set_parameter(ros, "ik_node", "position_tolerance", 0.002).successful
    assert solve(request(above_the_plane)).status == Status.OK
