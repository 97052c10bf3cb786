import math

import pytest
from ros_helpers import RIG

import kinematics_ros as kin
from kinematics_ros.nodes.joint_history import SAMPLES_KEPT, JointHistory
from kinematics_ros.nodes.messages import SECOND


@pytest.fixture
def history():
    history = JointHistory(now=lambda: SECOND)
    history.track(kin.parse_urdf(RIG))
    return history


def test_only_a_continuous_joint_is_interpolated_the_short_way_round(history):
    history.record({"pan": 3.0, "lift": 3.0}, 10)
    history.record({"pan": -3.0, "lift": -3.0}, 20)
    assert history.at("pan", 15) == pytest.approx(math.pi)
    assert history.at("lift", 15) == 0


def test_samples_after_a_stamp_that_goes_back_are_forgotten(history):
    for stamp, value in [(10, 1.0), (30, 9.0), (20, 2.0)]:
        history.record({"lift": value}, stamp)
    assert [history.at("lift", stamp) for stamp in (9, 15, 30, 0)] == [None, 1.5, 2.0, 2.0]


def test_old_samples_are_dropped(history):
    for stamp in range(1, 2 * SAMPLES_KEPT + 1):
        history.record({"lift": float(stamp)}, stamp)
    assert history.at("lift", SAMPLES_KEPT // 2) is None
    assert history.at("lift", SAMPLES_KEPT + 1) == SAMPLES_KEPT + 1


def test_a_stamp_from_the_future_does_not_hide_silence(history):
    history.record({"lift": 0.0}, 1000 * SECOND)
    assert history.staleness(["lift"], 2 * SECOND) == ""
    assert history.staleness(["lift"], 4 * SECOND) == "joint_states are stale: 'lift' is 3.0 s old"


def test_a_new_robot_keeps_the_joints_that_it_shares(history):
    history.record({"pan": 1.0, "lift": 2.0}, 1)
    history.track(kin.parse_urdf(RIG.replace('"lift"', '"tilt"')))
    assert history.latest == {"pan": 1.0}
