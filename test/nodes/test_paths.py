import math

import numpy as np
import pytest
from geometry_msgs.msg import Pose, Quaternion
from ros_helpers import PUMA, TARGET, Q, Status, caller, puma_state, request

from kinematics_ros.nodes.ik_node import MOST_PATHS_UNDER_WAY
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.nodes.paths import MOST_POINTS
from kinematics_ros.spatial import invert, transform
from kinematics_ros.srv import SolvePath

Reply = SolvePath.Response


def shifted(x=0.0, y=0.0, z=0.0):
    return transform(None, [x, y, z]) @ TARGET


def path(*poses, frame="", **fields):
    message = SolvePath.Request(seed=puma_state(Q), **fields)
    message.waypoints.header.frame_id = frame
    message.waypoints.poses = [pose if isinstance(pose, Pose) else pose_message(pose) for pose in poses]
    return message


def unpack(reply):
    assert reply.status == Reply.OK, reply.message
    points = reply.trajectory.points
    times = [point.time_from_start.sec + point.time_from_start.nanosec / 1e9 for point in points]
    return np.array([point.positions for point in points]), np.array(times)


@pytest.fixture(scope="module")
def client(shared_ros):
    shared_ros.start("ik_node", robot="puma560", tf_timeout=0)
    return shared_ros.connect(SolvePath, "solve_path")


@pytest.fixture
def plan(shared_ros, client):
    return lambda message: shared_ros.call(client, message)


@pytest.mark.parametrize("scale", [0.0, 0.25])
def test_each_waypoint_gets_a_point_as_early_as_the_velocity_limits_allow(plan, scale):
    poses = [shifted(y=-0.1 - 0.02 * i) for i in range(6)]
    reply = plan(path(*poses, velocity_scale=scale))
    q, times = unpack(reply)
    assert (reply.trajectory.joint_names, reply.failed_at) == (PUMA.joint_names, -1)
    np.testing.assert_allclose(PUMA.fk(q), poses, atol=1e-9)
    rates = np.abs(np.diff([Q, *q], axis=0)) / np.diff([0, *times])[:, None]
    np.testing.assert_allclose((rates / PUMA.velocity_limits).max(axis=1), scale or 1, rtol=1e-6)
    assert "from the seed, in joint space" in reply.message


def test_a_straight_line_from_where_the_arm_is_keeps_the_tool_speed(plan):
    q, times = unpack(plan(path(shifted(z=-0.1), step=0.01, start_at_seed=True, tool_speed=0.05)))
    np.testing.assert_allclose(PUMA.fk(q), [shifted(z=-0.01 * i) for i in range(1, 11)], atol=1e-9)
    np.testing.assert_allclose(times, 0.2 * np.arange(1, 11), rtol=1e-6)


def test_waypoints_may_be_in_another_frame(plan):
    poses = [TARGET, shifted(x=-0.02)]
    q, _ = unpack(plan(path(*(invert(TARGET) @ pose for pose in poses), frame="tool0")))
    np.testing.assert_allclose(PUMA.fk(q), poses, atol=1e-9)
    assert plan(path(TARGET, frame="map")).status == Reply.UNKNOWN_FRAME


@pytest.mark.parametrize(
    ("step", "place"), [(0.0, "waypoint 2: "), (0.002, "on the line to waypoint 2, at (")]
)
def test_a_failure_names_the_request_s_waypoint_and_gives_no_trajectory(plan, step, place):
    reply = plan(path(TARGET, shifted(y=0.01), shifted(x=1), TARGET, step=step))
    assert (reply.status, reply.failed_at, reply.trajectory.points) == (Reply.UNREACHABLE, 2, [])
    assert reply.message.startswith(place)


def test_a_jump_is_refused(plan):
    reply = plan(path(TARGET, shifted(y=-0.2), max_joint_step=0.01))
    assert (reply.status, reply.failed_at) == (Reply.DISCONTINUOUS, 1)


BAD_PATHS = [
    (path(), "takes 1 to 5000 waypoints"),
    (path(*[Pose()] * (MOST_POINTS + 1)), "got 5001"),
    (path(TARGET, Pose(orientation=Quaternion(w=0.0))), "waypoint 1: the quaternion is zero"),
    (path(TARGET, shifted(x=0.1), step=1e-5), "take a larger step"),
    (path(TARGET, shifted(x=0.1), step=-1.0), "step must"),
    (path(TARGET, velocity_scale=2.0), "velocity_scale"),
    (path(shifted(y=-0.1), velocity_scale=1e-12), "would take"),
    (path(TARGET, tool_speed=math.nan), "tool_speed"),
    (path(TARGET, max_joint_step=-1.0), "max_joint_step"),
    (path(TARGET, tip_link="tol0"), "did you mean 'tool0'"),
]


@pytest.mark.parametrize(("message", "cause"), BAD_PATHS, ids=[cause for _, cause in BAD_PATHS])
def test_a_bad_path_is_told_its_cause_and_the_next_is_answered(plan, message, cause):
    reply = plan(message)
    assert (reply.status, reply.failed_at, reply.trajectory.points) == (Reply.INVALID_REQUEST, -1, [])
    assert cause in reply.message
    assert plan(path(TARGET)).status == Reply.OK


def test_long_paths_do_not_hold_up_solve_ik_and_their_queue_is_bounded(shared_ros, client):
    solve, long = caller(shared_ros), path(TARGET, shifted(z=-0.1), step=4e-5)
    replies = [client.call_async(long) for _ in range(3 * MOST_PATHS_UNDER_WAY)]
    shared_ros.wait_for(replies[-1].done, "a refusal")
    assert replies[-1].result().status == Reply.NOT_READY
    assert solve(request()).status == Status.OK
    assert not all(reply.done() for reply in replies)
    shared_ros.wait_for(lambda: all(reply.done() for reply in replies), "the paths", timeout=120)
    assert replies[0].result().status == Reply.OK


def test_a_signal_does_not_wait_for_the_paths_under_way(ros):
    process, client = ros.start("ik_node", robot="puma560"), ros.connect(SolvePath, "solve_path")
    redundant = path(TARGET, shifted(z=-0.1), step=2.1e-5, task="position")
    replies = [client.call_async(redundant) for _ in range(MOST_PATHS_UNDER_WAY + 1)]
    ros.wait_for(replies[-1].done, "a refusal")
    process.terminate()
    assert process.wait(5) == 0
