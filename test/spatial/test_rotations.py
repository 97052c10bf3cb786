import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kinematics_ros import spatial
from kinematics_ros.errors import InvalidInputError

X, Y, Z = np.eye(3)
RIGHT = math.pi / 2

# Right angles, where conversions degenerate, and every distance from them.
near_right_angles = st.builds(
    lambda steps, sign, exponent: steps * RIGHT + sign * 10.0**exponent,
    st.integers(-2, 2),
    st.integers(-1, 1),
    st.integers(-17, -1),
)
angles = near_right_angles | st.floats(-math.pi, math.pi)
triples = st.tuples(angles, angles, angles)
rotations = (
    triples.map(spatial.rotation_from_rpy)
    | triples.map(spatial.rotation_from_zyz)
    | st.builds(spatial.rotation_from_angle_axis, angles, triples.filter(any))
)
thorough = settings(max_examples=300, derandomize=True, deadline=None)

CONVERSIONS = {
    "rpy": (spatial.rpy_from_rotation, spatial.rotation_from_rpy),
    "zyz": (spatial.zyz_from_rotation, spatial.rotation_from_zyz),
    "quaternion": (spatial.quaternion_xyzw_from_rotation, spatial.rotation_from_quaternion_xyzw),
    "angle_axis": (spatial.angle_axis_from_rotation, lambda pair: spatial.rotation_from_angle_axis(*pair)),
}


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-13)


def test_elementary_rotations_are_right_handed():
    assert_close(spatial.rotation_x(RIGHT) @ Y, Z)
    assert_close(spatial.rotation_y(RIGHT) @ Z, X)
    assert_close(spatial.rotation_z(RIGHT) @ X, Y)


def test_roll_pitch_and_yaw_turn_about_fixed_axes():
    expected = spatial.rotation_z(0.3) @ spatial.rotation_y(0.2) @ spatial.rotation_x(0.1)
    assert_close(spatial.rotation_from_rpy([0.1, 0.2, 0.3]), expected)
    assert_close(spatial.rpy_from_rotation(expected), [0.1, 0.2, 0.3])


def test_zyz_angles_turn_about_moving_axes():
    expected = spatial.rotation_z(-2.1) @ spatial.rotation_y(0.2) @ spatial.rotation_z(0.3)
    assert_close(spatial.rotation_from_zyz([-2.1, 0.2, 0.3]), expected)
    assert_close(spatial.zyz_from_rotation(expected), [-2.1, 0.2, 0.3])


def test_quaternions_have_the_scalar_last():
    half = math.sqrt(0.5)
    assert_close(spatial.quaternion_xyzw_from_rotation(spatial.rotation_x(RIGHT)), [half, 0, 0, half])


@pytest.mark.parametrize("scale", [1e-200, -3, 1e200])
def test_quaternions_and_axes_may_have_any_length(scale):
    assert_close(spatial.rotation_from_quaternion_xyzw([0, 0, scale, scale]), spatial.rotation_z(RIGHT))
    assert_close(spatial.rotation_from_angle_axis(0.4, abs(scale) * Y), spatial.rotation_y(0.4))


@pytest.mark.parametrize("form", CONVERSIONS)
@thorough
@given(rotation=rotations)
def test_round_trips_keep_full_precision_at_and_near_degenerate_rotations(form, rotation):
    there, back = CONVERSIONS[form]
    other = spatial.rotation_from_rpy([0.3, 0.5, 0.7])
    noisy = other.T @ (other @ rotation)  # rounding errors in every entry, as FK leaves them
    assert_close(back(there(noisy)), rotation)


@thorough
@given(rotation=rotations)
def test_results_lie_in_their_documented_ranges(rotation):
    assert abs(spatial.rpy_from_rotation(rotation)[1]) <= RIGHT + 1e-13
    assert 0 <= spatial.zyz_from_rotation(rotation)[1] <= math.pi
    assert spatial.quaternion_xyzw_from_rotation(rotation)[3] >= 0
    angle, axis = spatial.angle_axis_from_rotation(rotation)
    assert 0 <= angle <= math.pi
    assert_close(np.linalg.norm(axis), 1)


def test_gimbal_lock_puts_the_whole_turn_in_one_angle():
    assert_close(spatial.rpy_from_rotation(spatial.rotation_from_rpy([0.5, RIGHT, 0.2])), [0.3, RIGHT, 0])
    assert_close(spatial.zyz_from_rotation(spatial.rotation_from_zyz([0.5, 0, 0.2])), [0, 0, 0.7])
    assert_close(
        spatial.zyz_from_rotation(spatial.rotation_from_zyz([0.5, math.pi, 0.2])), [0, math.pi, -0.3]
    )


def test_a_half_turn_keeps_its_axis():
    axis = np.array([2, -3, 6]) / 7
    angle, found = spatial.angle_axis_from_rotation(2 * np.outer(axis, axis) - np.eye(3))
    assert_close([angle, abs(found @ axis)], [math.pi, 1])


def test_a_pose_typed_to_three_decimals_is_accepted():
    pose = spatial.transform(spatial.rotation_from_rpy([1, -1, 2]), [1, 2, 3]).round(3)
    np.testing.assert_allclose(spatial.rpy_from_rotation(pose), [1, -1, 2], atol=2e-3)


@pytest.mark.parametrize(
    ("function", "argument", "cause"),
    [
        (spatial.rotation_x, math.nan, "finite"),
        (spatial.rotation_y, [1, 2], "one number"),
        (spatial.rotation_z, "1", "real numbers"),
        (spatial.rotation_from_rpy, [1, 2], "shape"),
        (spatial.rotation_from_rpy, [1j, 2, 3], "real numbers"),
        (spatial.rotation_from_zyz, [1, [2], 3], "real numbers"),
        (spatial.rotation_from_quaternion_xyzw, [0, 0, 0, 0], "zero"),
        (lambda axis: spatial.rotation_from_angle_axis(1, axis), [0, 0, 0], "zero"),
        (spatial.rpy_from_rotation, np.eye(2), "3x3"),
        (spatial.zyz_from_rotation, 1.1 * np.eye(3), "orthonormal"),
        (spatial.angle_axis_from_rotation, np.full((3, 3), 1e300), "orthonormal"),
        (spatial.quaternion_xyzw_from_rotation, np.diag([1, 1, -1]), "reflection"),
    ],
)
def test_bad_input_is_refused_with_its_cause(function, argument, cause):
    with pytest.raises(InvalidInputError, match=cause):
        function(argument)
