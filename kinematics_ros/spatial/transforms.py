"""Rigid transforms as 4x4 arrays. `a_from_b` takes coordinates in frame b to frame a.

Every function raises InvalidInputError for a matrix that is not rigid.
"""

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.spatial.checks import Array, finite_array, rigid_transform, rotation_matrix


def transform(rotation: ArrayLike | None = None, translation: ArrayLike | None = None) -> Array:
    """The 4x4 pose of a frame turned by the 3x3 `rotation`, with its origin at `translation` metres."""
    matrix = np.eye(4)
    if rotation is not None:
        matrix[:3, :3] = rotation_matrix(rotation)
    if translation is not None:
        matrix[:3, 3] = finite_array(translation, "translation", (3,))
    return matrix


def compose(*transforms: ArrayLike) -> Array:
    """The product from left to right: compose(a_from_b, b_from_c) is a_from_c."""
    product = np.eye(4)
    for factor in transforms:
        product = product @ rigid_transform(factor)
    return product


def invert(a_from_b: ArrayLike) -> Array:
    """b_from_a: (R, p) becomes (R^T, -R^T p)."""
    matrix = rigid_transform(a_from_b)
    inverse = np.eye(4)
    inverse[:3, :3] = matrix[:3, :3].T
    inverse[:3, 3] = -inverse[:3, :3] @ matrix[:3, 3]
    return inverse
