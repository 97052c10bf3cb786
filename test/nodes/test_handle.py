import numpy as np
import pytest
from geometry_msgs.msg import Point
from ros_helpers import matrix

import kinematics_ros as kin
from kinematics_ros.nodes.demo.extent import Extent
from kinematics_ros.nodes.demo.handle import axis_controls


@pytest.mark.parametrize(
    ("robot", "task", "arrows", "rings"),
    [
        ("puma560", "pose", "xyz", "xyz"),
        ("puma560", "axis", "xyz", "xy"),
        ("puma560", "position", "xyz", ""),
        ("spherical_wrist", "orientation", "", "xyz"),
        ("scara", "pose", "xyz", "z"),
        ("planar_3r", "pose", "xy", "z"),
        ("planar_2r", "position", "xy", ""),
    ],
)
def test_the_handles_are_those_that_the_task_and_the_arm_can_follow(robot, task, arrows, rings):
    offered = []
    for control in axis_controls(task, Extent(kin.load_robot(robot).chain())):
        direction = matrix(Point(), control.orientation)[:3, 0]
        assert direction.max() == pytest.approx(1)
        offered.append((control.interaction_mode == control.ROTATE_AXIS, "xyz"[np.argmax(direction)]))
    assert offered == [(False, axis) for axis in arrows] + [(True, axis) for axis in rings]
