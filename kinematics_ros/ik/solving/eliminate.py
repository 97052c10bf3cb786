"""From a target to the three kept joints at each root. derivation/elimination.py tells the method."""

from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.derivation.elimination import Elimination, matrix_at, off_axis_of, pencil, spectrum
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.spatial.checks import Array, Flags

# A null vector holds y^i z^j at 3 i + j, for the other two tangents. These entries can be raised in both.
_RAISABLE = np.array([0, 1, 3, 4, 6, 7])


class Roots(NamedTuple):
    given: Array  # a row of variables for each, of which the kept ones are set
    real: Flags
    clear: bool  # no real root can have been lost


def eliminate(elimination: Elimination, target: Array, most_off_axis: float, nudged: bool) -> Roots:
    """The real roots, and those up to `most_off_axis` from real. A nudged target has no double root."""
    matrices = pencil(elimination, target)
    angles, off_axis, blur = spectrum(matrices, elimination.scales[0] > 0)
    clear = blur < tolerances.MOST_BLUR
    radius = tolerances.SHARED + (tolerances.SIMPLE_BLUR * blur**2 if clear else 0.0)
    clear &= nudged or not ((off_axis > radius) & (off_axis <= max(blur, tolerances.CLOSE_ROOTS))).any()

    nearly_real = angles[(off_axis > radius) & (off_axis < most_off_axis)]
    roots = [(angle, _null_space(matrices, angle, 1)[:, 0], False) for angle in nearly_real]
    on_axis = np.sort(angles[np.abs(off_axis) <= radius])
    for group in np.split(on_axis, np.flatnonzero(np.diff(on_axis) > radius) + 1):
        if 1 < len(group) <= len(_RAISABLE):
            angle = (group[0] + group[-1]) / 2
            vectors, real, parted = _sharing_roots(
                _null_space(matrices, angle, len(group)), elimination.phase
            )
            roots += [(angle, vector, is_real) for vector, is_real in zip(vectors.T, real)]
        else:
            roots += [(angle, _null_space(matrices, angle, 1)[:, 0], True) for angle in group]
            parted = len(group) <= 1
        clear &= parted

    given = np.zeros((len(roots), elimination.samples.shape[1]))
    for row, (angle, vector, _) in zip(given, roots):
        powers = vector.reshape(4, 3)
        kept = np.array([angle, _angle(powers[:-1], powers[1:]), _angle(powers[:, :-1], powers[:, 1:])])
        kept += elimination.phase
        row[elimination.variables] = np.where(
            elimination.scales > 0, elimination.scales * np.tan(kept / 2), kept
        )
    real = np.array([root[2] for root in roots], bool)
    return Roots(given, real, bool(clear and real.sum() >= (off_axis == 0).sum()))


def _null_space(matrices: Array, angle: float, dimension: int) -> Array:
    return np.linalg.svd(matrix_at(matrices, np.array(angle)))[2][-dimension:].T


def _sharing_roots(basis: Array, blend: float) -> tuple[Array, Flags, bool]:
    """Roots that share an eigenvalue are the eigenvectors of multiplying its null space by y + blend z.

    Returns those that are real or nearly so, as columns; which are real; and whether that is all certain.
    """
    lower, raised = basis[_RAISABLE], basis[_RAISABLE + 3] + blend * basis[_RAISABLE + 1]
    product = np.linalg.lstsq(lower, raised, rcond=None)[0]
    misfit = np.linalg.norm(raised - lower @ product) / np.linalg.norm([lower, raised])
    values, mixes = np.linalg.eig(product)
    off_axis = off_axis_of(values)
    near = (off_axis >= 0) & (off_axis < tolerances.SHARED_OFF_AXIS)
    real = off_axis[near] == 0
    return basis @ mixes[:, near].real, real, bool(real.all() and misfit < tolerances.SHARED_MISFIT)


def _angle(lower: Array, higher: Array) -> float:
    """The angle whose half-angle tangent is higher / lower."""
    return float(np.arctan2(2 * (lower * higher).sum(), (lower * lower - higher * higher).sum()))
