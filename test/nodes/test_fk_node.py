import itertools
import math
import struct
import time

import numpy as np
import pytest
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy, qos_profile_sensor_data
from rclpy.serialization import serialize_message
from ros_helpers import (
    PUMA,
    RIG,
    RIG_STATE,
    TARGET,
    TF,
    Q,
    joint,
    joint_state,
    puma_state,
    repeat_until,
    set_parameter,
    stamp,
    urdf,
)
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes import qos


class Rig:
    """fk_node on RIG, with every connection proven."""

    def __init__(self, ros, **parameters):
        self.ros, self.process = ros, ros.start("fk_node", robot_description=RIG, **parameters)
        self.tf, self.publisher = TF(ros), ros.publisher(JointState, "joint_states")
        self._fences = iter(range(10_000, 20_000, 10))
        repeat_until(ros, self._send_fence, lambda: self.tf.moving and self.tf.static, "TF")

    def _send_fence(self):
        self._fence = next(self._fences)
        self.publisher.publish(joint_state({"reach": 0}, self._fence))

    def send(self, *states):
        """The TF messages that these cause. Messages keep their order, so a last one shows the end."""
        for batch in ([], states):
            self.tf.moving.clear()
            for state in batch:
                self.publisher.publish(state)
            self._send_fence()
            self.ros.wait_for(lambda: self._fence in seconds(self.tf.moving), "the last message")
        self.tf.moving.pop()
        return self.tf.moving


def seconds(messages):
    stamps = [message.transforms[0].header.stamp for message in messages]
    return [round(s.sec + s.nanosec / 1e9, 6) for s in stamps]


def children(message):
    return {transform.child_frame_id for transform in message.transforms}


@pytest.fixture(scope="module")
def rig(shared_ros):
    return Rig(shared_ros)


def test_every_link_is_where_the_library_puts_it(rig):
    rig.send(joint_state(RIG_STATE, 5))
    expected = kin.parse_urdf(RIG).link_poses(RIG_STATE)
    del expected["balloon"]
    assert [link for link, pose in expected.items() if not rig.tf.shows(link, "world", pose)] == []


def test_fixed_joints_come_in_one_static_message_and_floating_ones_not_at_all(rig):
    assert [children(message) for message in rig.tf.static] == [{"stand", "tool0"}]


def test_only_named_joints_and_their_mimics_are_published(rig):
    sent = rig.send(joint_state({"lift": 1, "wheel": math.nan}, 5), joint_state({"spin": 1}, 5))
    assert [children(message) for message in sent] == [{"boom"}, {"camera", "finger", "nail"}]


def test_tf_carries_the_stamp_even_when_it_goes_back(rig):
    assert seconds(rig.send(*(joint_state(RIG_STATE, t) for t in (7.5, 7.5, 2.25)))) == [7.5, 7.5, 2.25]


def test_zero_stamp_means_now(rig):
    before = rig.ros.node.get_clock().now().nanoseconds / 1e9
    [published] = seconds(rig.send(joint_state(RIG_STATE)))
    assert before <= published <= rig.ros.node.get_clock().now().nanoseconds / 1e9


def test_bad_joint_states_never_reach_tf_and_warn_once(rig):
    before_time = joint_state(RIG_STATE)
    before_time.header.stamp.sec = -1
    assert not rig.send(
        joint_state({"pan": math.nan, "lift": 0}),
        joint_state({"pan": math.inf}),
        joint_state({"reach": 1e300}),
        JointState(name=["pan", "lift"], position=[0.0]),
        JointState(name=["pan"], velocity=[1.0]),
        JointState(name=["pan", "pan"], position=[0.0, 1.0]),
        JointState(),
        before_time,
    )
    assert rig.process.output.count("dropped joint_states") == 1
    assert "joint 'pan' must be finite" in rig.process.output


def test_states_of_another_robot_are_explained_once(rig):
    assert not rig.send(joint_state({"elbow": 1}), joint_state({"elbow": 2}))
    assert rig.process.output.count("name only 'elbow'") == 1


def test_qos_is_that_of_robot_state_publisher(rig):
    node = rig.ros.node
    for topic in ("/tf", "/tf_static", "/robot_description"):
        [offer] = rig.ros.wait_for(
            lambda topic=topic: node.get_publishers_info_by_topic(rig.ros.namespace + topic), topic
        )
        assert offer.qos_profile.reliability == ReliabilityPolicy.RELIABLE
        assert (offer.qos_profile.durability == DurabilityPolicy.VOLATILE) == (topic == "/tf")


def test_late_listeners_get_the_description_and_the_static_frames(rig):
    late, descriptions = TF(rig.ros), rig.ros.listen(String, "robot_description", qos.LATCHED)
    rig.ros.wait_for(lambda: late.static and descriptions, "the latched topics")
    assert children(late.static[0]) == {"stand", "tool0"}
    assert descriptions[0].data == RIG


def test_publish_frequency_throttles_each_joint_by_its_stamps(ros):
    rig = Rig(ros, publish_frequency=10)
    states = [joint_state({"pan": 0}, t) for t in (5, 5.05, 5.1, 5.15, 1, 1.01)] + [
        joint_state({"lift": 0}, 1.02)
    ]
    assert seconds(rig.send(*states)) == [5, 5.1, 1, 1.02]
    assert set_parameter(ros, "fk_node", "ignore_timestamp", True).successful
    assert len(rig.send(*states)) == len(states)


def test_best_effort_publishers_are_heard_and_frames_are_prefixed(ros):
    ros.start("fk_node", robot="puma560", frame_prefix="left_")
    tf, publisher = TF(ros), ros.publisher(JointState, "joint_states", qos=qos_profile_sensor_data)
    repeat_until(
        ros,
        lambda: publisher.publish(puma_state(Q)),
        lambda: tf.shows("left_tool0", "left_base_link", TARGET),
        "the tool",
    )
    assert all(frame.startswith("left_") for frame in tf.newest())


def test_simulated_time_stamps_an_unstamped_state(ros):
    ros.start("fk_node", robot="puma560", use_sim_time=True)
    tf, states, clock = TF(ros), ros.publisher(JointState, "joint_states"), ros.publisher(Clock, "/clock")

    def tick():
        clock.publish(Clock(clock=stamp(42)))
        states.publish(puma_state(np.zeros(len(PUMA.joint_names))))

    repeat_until(ros, tick, lambda: 42 in seconds(tf.moving), "a stamp in simulated time")
    assert set(seconds(tf.moving)) <= {0, 42}


def test_a_planar_joint_moves_in_tf_and_the_description_is_respelt_for_urdfdom(ros):
    text = urdf(joint("floor", "planar", "world", "cart", rpy="0 0 0.5")).replace(
        "<robot ", '<robot version="1.1" '
    )
    text = text.replace('rpy="0 0 0.5"', 'quat_xyzw="0 0 0.6 0.8"')
    state = {"floor/x": 1.0, "floor/y": -2.0, "floor/theta": 0.3}
    expected = kin.parse_urdf(text).link_poses(state)["cart"]
    ros.start("fk_node", robot_description=text)
    tf, states = TF(ros), ros.publisher(JointState, "joint_states")
    repeat_until(
        ros, lambda: states.publish(joint_state(state)), lambda: tf.shows("cart", "world", expected), "TF"
    )
    [description] = ros.wait_for(ros.listen(String, "robot_description", qos.LATCHED).copy, "the description")
    assert "quat_xyzw" not in description.data
    np.testing.assert_allclose(
        kin.parse_urdf(description.data).link_poses(state)["cart"], expected, atol=1e-12
    )


def test_a_new_description_is_checked_before_it_replaces_the_old(ros):
    ros.start("fk_node", robot="puma560")
    tf, descriptions = TF(ros), ros.listen(String, "robot_description", qos.LATCHED)
    ros.wait_for(lambda: descriptions, "the first description")
    refusal = set_parameter(
        ros, "fk_node", "robot_description", RIG.replace('"stand"/><origin', '"x"/><origin')
    )
    assert not refusal.successful
    assert "'x'" in refusal.reason
    assert set_parameter(ros, "fk_node", "robot_description", RIG).successful
    ros.wait_for(lambda: len(descriptions) > 1 and "stand" in tf.newest(), "the new robot")
    assert [message.data for message in descriptions] == [kin.load_robot("puma560").urdf, RIG]


def test_old_messages_are_shed_when_they_come_faster_than_they_can_be_handled(ros):
    links = ["world", *(f"link{i}" for i in range(1000))]
    snake = urdf(*(joint(child, "revolute", parent, child) for parent, child in itertools.pairwise(links)))
    ros.start("fk_node", robot_description=snake)
    publisher = ros.publisher(JointState, "joint_states")
    state = joint_state(dict.fromkeys(links[1:], 0.1), 1)
    heard = []  # raw, or this listener would be the slow one
    ros.node.create_subscription(TFMessage, "/tf", heard.append, 2000, raw=True)
    repeat_until(ros, lambda: publisher.publish(state), lambda: heard, "TF")
    state.header.stamp = stamp(2)
    ready_made = serialize_message(state)  # so that sending costs a small part of what handling does
    for _ in range(50):
        for _ in range(20):
            publisher.publish(ready_made)
        time.sleep(0.001)

    def is_through():  # best effort may lose any one message, the last included
        publisher.publish(state)
        ros.spin_for(0.1)
        return stamp_of(heard[-1]) == 2000

    state.header.stamp = stamp(2000)
    ros.wait_for(is_through, "the newest")
    assert 0 < sum(stamp_of(data) == 2 for data in heard) < 500


def stamp_of(data):
    """The seconds of a serialized TFMessage's first transform, after the CDR header and the count."""
    return struct.unpack_from("<i", data, 8)[0]
