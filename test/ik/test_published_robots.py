"""Real robots, from the example-robot-data package."""

import warnings

import arms
import numpy as np
import pytest
from descriptions import published

import kinematics_ros as kin

ROBOTS = [
    ("ur5_robot.urdf", "base_link", "ee_link", "pose"),
    ("ur10_robot.urdf", "base_link", "ee_link", "axis"),
    ("panda.urdf", "panda_link0", "panda_hand", "pose"),
    ("kinova.urdf", None, "j2s6s200_end_effector", "pose"),
    ("z1.urdf", None, "link06", "pose"),
    ("talos_reduced.urdf", "base_link", "left_sole_link", "pose"),
    ("talos_reduced.urdf", "base_link", "arm_right_7_link", "pose"),
    ("solo12.urdf", None, "FL_FOOT", "position"),
    ("tiago_no_hand.urdf", "base_link", "arm_tool_link", "pose"),
]


@pytest.mark.parametrize(("file", "base", "tip", "task"), ROBOTS)
def test_published_robots_are_solved_as_written(file, base, tip, task):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kin.KinematicsWarning)
        chain = kin.load_robot(published(file)).chain(base, tip)
    assert arms.faults(kin.IKSolver(chain, task), np.random.default_rng(1), 60, restarts=2) == []
