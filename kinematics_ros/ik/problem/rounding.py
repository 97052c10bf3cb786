"""How far a description's rounded angles, such as 1.5708, can tilt the tool."""

from collections.abc import Mapping

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.model import Chain
from kinematics_ros.spatial import rpy_from_rotation

_STEP = np.pi / 12  # designers' angles are multiples of 15 degrees
_IDEALS = _STEP * np.arange(1, 25)
# What is lost when one of them is rounded or cut to two or three decimals.
_LOSSES = np.abs(
    [cut(_IDEALS * scale) / scale - _IDEALS for cut in (np.round, np.floor) for scale in (1e2, 1e3)]
)
_FINE = 1e-4  # with four decimals or more, every deviation is taken for rounding
_NOISE = 1e-12
_HEADROOM = 1.01  # where the errors all lean one way, the miss is exactly their sum


def rounding_of(chain: Chain, locked: Mapping[int, float]) -> float:
    """The sum of the rounding errors along the chain, in radians, up to MOST_ROUNDING."""
    joints = [step.joint for step in chain._steps]
    frames = [chain.tool, *(joint.origin for joint in joints)]
    angles = np.concatenate(
        [
            *(rpy_from_rotation(frame[:3, :3]) for frame in frames),
            *(np.arcsin(np.sort(np.abs(joint.axis))[:2]) for joint in joints if joint.moves),
            [value for variable, value in locked.items() if not chain.prismatic[variable]],
        ]
    )
    errors = np.abs(angles - _STEP * np.round(angles / _STEP))
    coarse = np.isclose(errors[:, None], _LOSSES.ravel(), rtol=1e-4, atol=0).any(axis=1)
    rounded = (errors > _NOISE) & ((errors < _FINE) | coarse)
    return min(_HEADROOM * float(errors[rounded].sum()), tolerances.MOST_ROUNDING)
