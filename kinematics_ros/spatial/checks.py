"""Turn arguments into arrays of the right kind, or say what is wrong with them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinematics_ros.errors import InvalidInputError

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Rounding a rotation's entries to three decimals moves R^T R by less than this.
ORTHONORMAL_TOLERANCE = 2e-3


def finite_array(value: ArrayLike, what: str, shape: tuple[int, ...] | None = None) -> Array:
    """Return `value` as floats; `what` names it in the InvalidInputError raised otherwise."""
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "fiubO":  # NumPy would parse strings and drop imaginary parts
            raise TypeError
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InvalidInputError(f"{what} must hold real numbers, got {value!r:.80}") from None
    if shape is not None and array.shape != shape:
        expected = f"have shape {shape}" if shape else "be one number"
        raise InvalidInputError(f"{what} must {expected}, got shape {array.shape}")
    if not np.isfinite(array).all():
        raise InvalidInputError(f"{what} must be finite, got NaN or infinity")
    return array


def unit_vector(value: ArrayLike, what: str, size: int) -> Array:
    """Return `value` scaled to length 1."""
    vector = finite_array(value, what, (size,))
    largest = np.abs(vector).max()
    if largest == 0:
        raise InvalidInputError(f"{what} is zero, so it has no direction")
    vector = vector / largest  # or the squares could overflow
    return vector / np.sqrt(vector @ vector)


def rotation_matrix(value: ArrayLike) -> Array:
    """Return a 3x3 rotation, given one or a 4x4 transform."""
    matrix = finite_array(value, "rotation")
    if matrix.shape not in ((3, 3), (4, 4)):
        raise InvalidInputError(f"rotation must be a 3x3 or 4x4 matrix, got shape {matrix.shape}")
    rotation = matrix[:3, :3]
    if np.abs(rotation).max() > 2 or np.abs(rotation.T @ rotation - np.eye(3)).max() > ORTHONORMAL_TOLERANCE:
        raise InvalidInputError("the matrix is not a rotation: its columns are not orthonormal")
    if np.linalg.det(rotation) < 0:
        raise InvalidInputError("the matrix is a reflection, not a rotation: reverse one of its axes")
    return rotation


def rigid_transform(value: ArrayLike) -> Array:
    """Return a 4x4 rigid transform."""
    matrix = finite_array(value, "transform", (4, 4))
    if np.abs(matrix[3] - (0, 0, 0, 1)).max() > 1e-9:
        raise InvalidInputError("a rigid transform's last row must be 0 0 0 1; is the matrix transposed?")
    rotation_matrix(matrix)
    return matrix
