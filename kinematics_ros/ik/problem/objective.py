"""What counts as a solution, and what makes one nearer than another."""

import math
from dataclasses import dataclass

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.spatial.checks import Array, Flags, Indices

_LONG_WAY = 0.1  # radians
_LEVERAGE = 30.0  # away from singularities, joints and tool magnify each other's errors by no more than this
_FOLD_ERROR = 10.0  # at a fold a start's error is the square root of its equation's, times up to this
_LAST_FALL = 100.0  # where Newton's method stalls beside a fold, care can lower the miss by this factor
_UNFELT = 0.01  # the share of a tolerance that clipping to a limit may use up


@dataclass(frozen=True, eq=False)
class Objective:
    """Errors are measured as position over the arm's size, and as the chord of the angle."""

    weights: Array
    mobility: Array  # how readily each variable moves when descending towards the seed
    efforts: Array  # the weights that descent lowers: those above, but never zero
    position: float  # the tolerances; zero for an error that the task ignores
    orientation: float
    loosest: float  # the largest miss that can be within both
    slack: float  # how far from reachable a target may be and still have solutions
    free: float  # below this `hold`, a joint is free
    nearly_free: float  # below this, a target's slack can move the joint a long way
    at_limit: float  # a joint this far past a limit is at the limit
    grace: float  # a root this far past a limit is not sent a whole turn away until the limit is tried
    near_limit: float  # a root this far past a limit may still be within tolerance at the limit
    reach: float  # a start that misses by more is not worth polishing
    near_miss: float  # a polished start that misses by less may yet come within tolerance
    closing: float  # a sample that misses by less is a point of a family
    valley: float  # a valley is followed until it misses by this
    off_axis: float  # an eigenvalue this near the real axis may be a double root within tolerance

    def within(self, errors: Array) -> Flags:
        """(..., 2) -> (...)."""
        return (errors[..., 0] <= self.position) & (errors[..., 1] <= self.orientation)

    def distance(self, q: Array, seed: Array) -> Array:
        return np.sqrt((self.weights * (q - seed) ** 2).sum(axis=-1))

    def effort(self, q: Array, seed: Array) -> Array:
        return np.sqrt((self.efforts * (q - seed) ** 2).sum(axis=-1))

    def order(self, q: Array, seed: Array) -> Indices:
        """By distance; where that ties, as it does with weights of zero, by unweighted travel."""
        plain = ((q - seed) ** 2).sum(axis=-1)
        return np.lexsort(
            (np.round(1000 * plain / (1 + plain)), np.round(self.distance(q, seed) / tolerances.TIE))
        )


def make_objective(
    arm: Arm, weights: Array, position_tolerance: float, orientation_tolerance: float, leak: float = 0.0
) -> Objective:
    """The one place where thresholds follow from the tolerances, and from the `leak` of a closed form."""
    position = 0.0 if arm.task == "orientation" else position_tolerance / arm.size
    orientation = 0.0 if arm.task == "position" else 2 * math.sin(min(orientation_tolerance, math.pi) / 2)
    tightest = min(x for x in (position, orientation) if x)
    slack = max(position + orientation * arm.overhang, orientation, tolerances.FREE)
    costs = weights * arm.units**2
    # A weightless joint is merely very cheap, or descent would be ill conditioned.
    mobility = 1 / np.maximum(costs / costs.max(), 1e-6) if costs.any() else np.ones(arm.count)
    return Objective(
        weights=weights,
        mobility=mobility,
        efforts=1 / (mobility * arm.units**2),
        position=position,
        orientation=orientation,
        loosest=math.hypot(position, orientation),
        slack=slack,
        free=min(tightest / 2, tolerances.FREE),
        nearly_free=max(tolerances.FLAT, slack / _LONG_WAY),
        grace=_LEVERAGE * min(tightest, tolerances.SAME),
        near_limit=_LEVERAGE * max(position, orientation),
        reach=_FOLD_ERROR * math.sqrt(slack + leak),
        near_miss=_LAST_FALL * slack,
        closing=2 * slack + min(_LEVERAGE * leak, tolerances.SAMPLE_MISS),  # the slack of both errors
        valley=tolerances.VALLEY + math.hypot(position, orientation),
        off_axis=2 * math.sqrt(slack),  # an angle is twice its half-angle tangent
        at_limit=min(_UNFELT * tightest, tolerances.AT_LIMIT),
    )
