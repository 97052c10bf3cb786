import numpy as np
import pytest
from geometry_msgs.msg import TransformStamped
from ros_helpers import (
    RIG,
    RIG_STATE,
    TARGET,
    Q,
    Status,
    joint_state,
    needs,
    positions,
    puma_state,
    repeat_until,
    request,
    stamp,
    start_ik,
)
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes import frames, qos
from kinematics_ros.spatial import invert, transform
from kinematics_ros.srv import SolveIK

ROBOT = kin.parse_urdf(RIG)
GOAL = {"pan": 1.0, "lift": 0.5, "reach": 0.6}


def aimed_from(link, state, **fields):
    """A request for GOAL, written in `link` as it stands in `state`."""
    pose = invert(ROBOT.link_poses(state)[link]) @ ROBOT.link_poses(GOAL)["tool0"]
    return request(pose, frame=f"rig/{link}", **fields)


def finds_goal(reply):
    return (
        reply.status == Status.OK and np.abs(positions(reply) - list(GOAL.values())).max(axis=1).min() < 1e-9
    )


def start_rig(ros):
    return start_ik(ros, robot_description=RIG, base_link="stand", frame_prefix="rig/", tf_timeout=0)


@pytest.fixture(scope="module")
def solve(shared_ros):
    return start_rig(shared_ros)


@pytest.mark.parametrize("link", ["stand", "world"])
def test_fixed_frames_need_no_joint_states(solve, link):
    assert finds_goal(solve(aimed_from(link, {})))


def test_a_moving_frame_is_never_guessed(solve):
    reply = solve(aimed_from("nail", RIG_STATE))
    assert (reply.status, reply.solutions) == (Status.NOT_READY, [])
    assert "'spin'" in reply.message
    assert finds_goal(solve(aimed_from("nail", RIG_STATE, seed=joint_state(RIG_STATE))))


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        ("rig/camra", "did you mean 'rig/camera'"),
        ("camera", "did you mean 'rig/camera'"),
        ("rig/balloon", "floating"),
        ("/map", "/map"),
    ],
)
def test_an_unknown_frame_is_explained(solve, frame, cause):
    reply = solve(request(frame=frame))
    assert (reply.status, reply.solutions) == (Status.UNKNOWN_FRAME, [])
    assert cause in reply.message
    assert ("tf2 says" if frames.tf2_ros else "tf2_ros is not installed") in reply.message


def test_a_moving_frame_is_taken_from_joint_states_at_the_target_s_stamp(ros):
    solve, states = start_rig(ros), ros.publisher(JointState, "joint_states")
    early, late = RIG_STATE, {name: value + 0.2 for name, value in RIG_STATE.items()}
    between = {name: value + 0.05 for name, value in RIG_STATE.items()}

    def publish():
        states.publish(joint_state(early, 100))
        states.publish(joint_state(late, 101))

    def both_have_arrived():
        return finds_goal(solve(aimed_from("camera", between, seconds=100.25)))

    publish()
    ros.wait_for(lambda: both_have_arrived() or publish() or ros.spin_for(0.3), "the two states")
    for link in ("camera", "nail", "tool0"):
        assert finds_goal(solve(aimed_from(link, early, seconds=100)))
        assert finds_goal(solve(aimed_from(link, between, seconds=100.25)))
        assert finds_goal(solve(aimed_from(link, late, seed=joint_state(early))))
    too_early = solve(aimed_from("camera", early, seconds=99))
    assert too_early.status == Status.UNKNOWN_FRAME
    assert "before the joint_states" in too_early.message


def belt_at(x, seconds):
    belt = TransformStamped(child_frame_id="belt")
    belt.header.frame_id, belt.header.stamp = "base_link", stamp(seconds)
    belt.transform.translation.x = float(x)
    return TFMessage(transforms=[belt])


def on_belt(x, seconds):
    return request(transform(None, [-x, 0, 0]) @ TARGET, "belt", seconds, seed=puma_state(Q))


def is_exact(reply):
    return reply.status == Status.OK and reply.solutions[0].distance < 1e-9


@needs("tf2_ros")
def test_a_static_outside_frame_goes_through_tf2(ros):
    solve = start_ik(ros, robot="puma560", tf_timeout=10)
    ros.publisher(TFMessage, "/tf_static", qos=qos.LATCHED).publish(belt_at(2, 0))
    reply = solve(on_belt(2, 0))
    assert is_exact(reply)
    assert "stale" not in reply.message


@needs("tf2_ros")
def test_a_request_waits_for_tf_at_its_stamp_and_blocks_nothing(ros):
    solve, tf = start_ik(ros, robot="puma560", tf_timeout=10), ros.publisher(TFMessage, "/tf")
    repeat_until(ros, lambda: tf.publish(belt_at(1, 100)), lambda: is_exact(solve(on_belt(1, 100))), "TF")
    waiting = ros.connect(SolveIK, "solve_ik").call_async(on_belt(1.5, 100.5))
    ros.spin_for(0.2)
    assert solve(request()).status == Status.OK
    assert not waiting.done()
    tf.publish(belt_at(2, 101))
    ros.wait_for(waiting.done, "the reply")
    assert is_exact(waiting.result())
    newest = solve(on_belt(2, 0))
    assert is_exact(newest)
    assert "TF is stale" in newest.message


@needs("tf2_ros")
def test_a_flood_of_unknown_frames_is_answered_in_full(ros):
    ros.start("ik_node", robot="puma560")
    client = ros.connect(SolveIK, "solve_ik")
    replies = [client.call_async(request(frame="nowhere")) for _ in range(3 * frames.MOST_WAITING)]
    ros.wait_for(lambda: all(reply.done() for reply in replies), "every reply")
    assert {reply.result().status for reply in replies} == {Status.UNKNOWN_FRAME}


@needs("tf2_ros")
def test_outside_frames_go_on_working_when_a_bag_loops(ros):
    solve = start_ik(ros, robot="puma560", tf_timeout=0, use_sim_time=True)
    tf, clock = ros.publisher(TFMessage, "/tf"), ros.publisher(Clock, "/clock")
    for x, seconds in [(1, 100), (2, 10)]:

        def play(x=x, seconds=seconds):
            clock.publish(Clock(clock=stamp(seconds + 2)))
            tf.publish(belt_at(x, seconds))
            ros.spin_for(0.2)
            reply = solve(on_belt(x, 0))
            return is_exact(reply) and "2.0 s old" in reply.message  # so the clock has been heard too

        assert ros.wait_for(play, f"the belt at {seconds} s")
