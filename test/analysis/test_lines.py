import itertools

import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros.analysis import straight_lines
from kinematics_ros.spatial import angle_axis_from_rotation, rotation_from_rpy, rotation_x, transform


def test_points_are_evenly_spaced_and_include_the_corners():
    points = straight_lines([[0, 0, 0], [0.3, 0, 0], [0.3, 0.15, 0]], step=0.1)
    expected = [[0, 0, 0], [0.1, 0, 0], [0.2, 0, 0], [0.3, 0, 0], [0.3, 0.075, 0], [0.3, 0.15, 0]]
    np.testing.assert_allclose(points, expected, atol=1e-15)


@pytest.mark.parametrize("turn, short_way", [(1.0, 1.0), (np.pi, np.pi), (5.0, 2 * np.pi - 5)])
def test_the_tool_turns_evenly_the_short_way(turn, short_way):
    start = rotation_from_rpy([0.3, -0.2, 1])
    poses = straight_lines([transform(start), transform(start @ rotation_x(turn))], angle_step=0.1)
    steps = [angle_axis_from_rotation(a.T @ b)[0] for a, b in itertools.pairwise(poses)]
    np.testing.assert_allclose(steps, short_way / np.ceil(short_way / 0.1))


def test_one_corner_or_a_repeated_one_is_kept():
    assert straight_lines([np.eye(4)]).shape == (1, 4, 4)
    assert straight_lines([[1, 2, 3]] * 2).tolist() == [[1, 2, 3]] * 2


@pytest.mark.parametrize("step, words", [(0, "step must be above 0"), (1e-9, "the most is 20,000")])
def test_a_step_that_is_too_small_is_refused(step, words):
    with pytest.raises(kin.InvalidInputError, match=words):
        straight_lines([[0, 0, 0], [1, 0, 0]], step=step)
