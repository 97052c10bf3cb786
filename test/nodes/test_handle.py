import numpy as np
import pytest
from geometry_msgs.msg import Point
from ros_helpers import joint, matrix, urdf

import kinematics_ros as kin
from kinematics_ros.nodes.demo.handle import axis_controls, grip
from kinematics_ros.nodes.demo.motions import chain_motions


@pytest.mark.parametrize(
    ("robot", "task", "arrows", "rings"),
    [
        ("puma560", "pose", "xyz", "xyz"),
        ("puma560", "axis", "xyz", "xy"),
        ("puma560", "axis_x", "xyz", "yz"),
        ("puma560", "position", "xyz", ""),
        ("spherical_wrist", "orientation", "", "xyz"),
        ("scara", "pose", "xyz", "z"),
        ("planar_3r", "pose", "xy", "z"),
        ("planar_2r", "position", "xy", ""),
    ],
)
def test_the_handles_are_those_that_the_task_and_the_arm_can_follow(robot, task, arrows, rings):
    offered = []
    for control in axis_controls(chain_motions(kin.load_robot(robot).chain()).set_by(task)):
        direction = matrix(Point(), control.orientation)[:3, 0]
        assert direction.max() == pytest.approx(1)
        offered.append((control.interaction_mode == control.ROTATE_AXIS, "xyz"[np.argmax(direction)]))
    assert offered == [(False, axis) for axis in arrows] + [(True, axis) for axis in rings]


@pytest.mark.parametrize("roll", [0, 0.7])
def test_a_planar_arm_s_ball_drags_in_its_plane_however_that_lies(roll):
    arm = urdf(
        joint("a", "revolute", "world", "upper", rpy=f"{roll} 0 0"),
        joint("b", "revolute", "upper", "lower", "1 0 0"),
        joint("c", "fixed", "lower", "tool0", "1 0 0"),
    )
    ball = grip("ball", [], chain_motions(kin.parse_urdf(arm).chain()))
    assert (ball.interaction_mode, ball.orientation_mode) == (ball.MOVE_PLANE, ball.FIXED)
    normal = matrix(Point(), ball.orientation)[:3, 0]
    assert abs(normal @ [0, -np.sin(roll), np.cos(roll)]) == pytest.approx(1)
