import numpy as np
import pytest

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial import compose, invert, rotation_from_rpy, rotation_z, transform

POSE = transform(rotation_from_rpy([0.1, -0.7, 2.0]), [1, 2, 3])


def test_a_transform_turns_a_point_and_then_moves_it():
    np.testing.assert_allclose(transform(rotation_z(np.pi / 2), [1, 2, 3]) @ [1, 0, 0, 1], [1, 3, 3, 1])


def test_nothing_given_is_the_identity():
    assert (transform() == np.eye(4)).all()
    assert (compose() == np.eye(4)).all()


def test_each_factor_acts_in_the_frame_of_the_one_before():
    turned_then_forward = compose(transform(rotation_z(np.pi / 2)), transform(translation=[2, 0, 0]))
    np.testing.assert_allclose(turned_then_forward[:3, 3], [0, 2, 0], atol=1e-15)


def test_invert_agrees_with_the_matrix_inverse():
    np.testing.assert_allclose(invert(POSE), np.linalg.inv(POSE), atol=1e-14)


@pytest.mark.parametrize("function", [compose, invert])
@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (POSE.T, "transposed"),
        (np.eye(3), "shape"),
        (np.diag([2, 1, 1, 1]), "orthonormal"),
        (POSE * np.nan, "finite"),
    ],
)
def test_a_matrix_that_is_not_rigid_is_refused(function, matrix, cause):
    with pytest.raises(InvalidInputError, match=cause):
        function(matrix)
