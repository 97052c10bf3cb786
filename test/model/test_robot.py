import numpy as np
import pytest
from descriptions import ARM, joint, mimic, urdf

import kinematics_ros as kin

GRIPPER = urdf(
    "base hand left right camera",
    joint("left", "hand", "left", "prismatic", axis="0 1 0"),
    joint("right", "hand", "right", "prismatic", axis="0 1 0", more=mimic("left", -1)),
    joint("wrist", "base", "hand", xyz="0 0 1"),
    joint("mount", "base", "camera", "fixed"),
)


def test_names_run_depth_first_from_the_root_whatever_the_order_in_the_file():
    robot = kin.parse_urdf(GRIPPER)
    assert (robot.name, robot.root) == ("test", "base")
    assert robot.link_names == ["base", "hand", "left", "right", "camera"]
    assert robot.joint_names == ["wrist", "left"]


def test_the_default_tip_is_tool0_even_among_other_leaves():
    assert kin.parse_urdf(GRIPPER.replace('"right"', '"tool0"')).chain().tip == "tool0"


def test_the_default_tip_passes_over_leaves_that_do_not_move():
    robot = kin.parse_urdf(urdf("a b stand", joint("j", "a", "b"), joint("k", "a", "stand", "fixed")))
    assert robot.chain().tip == "b"


def test_several_leaves_are_listed_after_the_link_that_they_share():
    with pytest.raises(kin.InvalidInputError, match=r"candidates are 'hand', 'left', 'right'$"):
        kin.parse_urdf(GRIPPER).chain()


def test_a_base_with_nothing_below_it_needs_a_tip():
    with pytest.raises(kin.InvalidInputError, match="no joint moves below 'tool0'"):
        kin.parse_urdf(ARM).chain(base="tool0")


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        ({"tip": "tol0"}, "link 'tol0' not found; did you mean 'tool0'"),
        ({"base": "BASE"}, "did you mean 'base'"),
        ({"tip": "xyz"}, "choose from 'base', 'upper', 'fore', 'tool0'"),
        ({"tip": [3]}, "not found"),
    ],
)
def test_an_unknown_link_gets_a_suggestion(ends, message):
    with pytest.raises(kin.InvalidInputError, match=message):
        kin.parse_urdf(ARM).chain(**ends)


def test_a_floating_joint_is_refused_only_inside_a_chain():
    robot = kin.parse_urdf(urdf("world a b", joint("free", "world", "a", "floating"), joint("j", "a", "b")))
    assert robot.chain(base="a").joint_names == robot.joint_names == ["j"]
    assert list(robot.link_poses({})) == ["world", "a", "b"]
    with pytest.raises(kin.InvalidInputError, match=r"floating joint 'free'.*such as base 'a'"):
        robot.chain()


def test_link_poses_leave_unnamed_joints_at_zero_and_move_followers():
    poses = kin.parse_urdf(GRIPPER).link_poses({"left": 0.04, "right": 9.0})
    assert poses["left"][:3, 3].tolist() == [0, 0.04, 1]
    assert poses["right"][:3, 3].tolist() == [0, -0.04, 1]


@pytest.mark.parametrize(
    ("positions", "cause"),
    [
        ({"wirst": 0}, "did you mean 'wrist'"),
        ({"wrist": np.nan}, "'wrist' must be finite"),
        ([0, 0], "must map"),
    ],
)
def test_link_poses_refuse_bad_positions(positions, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        kin.parse_urdf(GRIPPER).link_poses(positions)


def test_a_position_that_overflows_in_a_follower_is_refused():
    robot = kin.parse_urdf(urdf("a b c", joint("j", "a", "b"), joint("k", "b", "c", more=mimic("j", 2))))
    with pytest.raises(kin.InvalidInputError, match="'k' must be finite"):
        robot.link_poses({"j": 1e308})
