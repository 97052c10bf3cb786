import numpy as np
import pytest
from platforms import linkage, pins

import kinematics_ros as kin
from kinematics_ros.mechanism import LoopFollower, needs_mechanism

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.KinematicsWarning")


def test_it_continues_in_the_mode_that_was_measured():
    follower = LoopFollower(kin.load_robot("slider_crank"))
    follower.prepare()
    assert follower.passive == ["crank_pin", "slide"] and not follower.warnings
    assert follower.follow({}) == ({}, [])
    assert follower.follow({"crank": 0.0})[0]["slide"] == pytest.approx(0.4)
    values, _ = follower.follow({"crank": 0.0, "slide": -0.201})
    assert values["slide"] == -0.201 and abs(values["crank_pin"]) == pytest.approx(np.pi)
    assert follower.follow({"crank": np.pi})[0]["slide"] == pytest.approx(-0.4)
    follower.follow({"crank": 0.0, "crank_pin": 0.0, "slide": 0.4})
    assert follower.follow({"crank": np.pi})[0]["slide"] == pytest.approx(0.2)


def test_a_loop_that_cannot_close_costs_only_its_own_joints():
    turning = ["a b 0.5 0", "b c 0.5 2", "base c 2 0"]
    rocking = ["a d 0.5 0", "d e 0.85 0.5", "base e 1.2 0"]
    follower = LoopFollower(kin.parse_urdf(linkage(pins("*base a 0 0", *turning, *rocking), "b", [1, 1, 0])))
    values, problems = follower.follow({"motor0": np.pi})
    assert sorted(values) == ["joint1", "joint2", "motor0"]
    assert len(problems) == 1 and "loop 'cut6' stays open" in problems[0]
    values, problems = follower.follow({"motor0": 0.0})
    assert not problems and list(values.values()) == pytest.approx([0] * 5, abs=1e-9)


def test_a_grippers_loop_with_no_known_motor_costs_one_warning_and_not_the_arm():
    fingers = [
        spec.format(side)
        for side in "lr"
        for spec in ("hand {0}1 2 0", "{0}1 {0}2 2 0.3", "{0}2 {0}3 2.5 0.5", "hand {0}3 2.6 0")
    ]
    text = linkage(pins("*base arm 0 0", "*arm hand 1 0", *fingers), "hand", [2, 0, 0])
    robot = kin.parse_urdf(text)
    follower = LoopFollower(robot)
    assert len(follower.warnings) == 1 and "does not say which" in follower.warnings[0]
    assert follower.follow({"joint2": 0.1}) == ({"joint2": 0.1}, [])
    assert not needs_mechanism(robot) and needs_mechanism(robot, tip="l2")
    assert robot.chain().joint_names == ["motor0", "motor1"]
    assert LoopFollower(robot, ["joint2", "joint6"]).passive == ["joint3", "joint4", "joint7", "joint8"]
    with pytest.raises(kin.InvalidInputError, match="mobility 1"):
        LoopFollower(robot, ["joint2", "joint3"])
