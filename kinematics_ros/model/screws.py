"""A chain's geometry as a product of exponentials: all that FK and IK need to know."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Screws:
    """The m moving joints from base to tip, in the base frame, with every variable at zero.

    tip(q) = motion_1(multiplier_1 * q[variable_1]) ... motion_m(multiplier_m * q[variable_m]) home

    Mimic offsets are part of the zero configuration. A joint that the chain crosses from child
    to parent has its direction reversed.
    """

    directions: NDArray[np.float64]  # (m, 3) unit vectors
    points: NDArray[np.float64]  # (m, 3) joint origins, each on its axis
    prismatic: NDArray[np.bool_]  # (m,)
    variables: NDArray[np.intp]  # (m,) index into q of the variable that drives the joint
    multipliers: NDArray[np.float64]  # (m,) 1 unless the joint mimics another
    home: NDArray[np.float64]  # (4, 4) the tip's pose
