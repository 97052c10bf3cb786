"""The solver's shared thresholds, each with its reason. The kernel reads them from here.

Lengths are in units of the arm's size, so one number serves metres and radians alike.
"""

from typing import NamedTuple

from kinematics_ros.spatial.checks import ORTHONORMAL_TOLERANCE

# A residual this small is rounding noise, and Newton's method cannot lower it.
EXACT = 1e-13
# An equation that is off by no more than this can hide only roots that are singular anyway.
NO_LEAK = 1e-9
# Roots whose equation is this near to tangency are one double root; left apart, each loses half its digits.
DOUBLE_ROOT = 3e-14
# A joint that can spoil the pose by no more than this (or half the tolerance) is free.
FREE = 5e-7
# A target is near a singularity when an equation is within this many error bounds of changing its roots.
SAFETY = 3.0
# Solutions this near are one. A double root settles to about the square root of EXACT.
SAME = 1e-5
# Distances are ranked in steps of this, so that rounding does not decide a tie.
TIE = 2.0**-36
# As SAME, for points on a family, which are found by descent and so less sharply.
SAME_ON_FAMILY = 1e-3
# A point with a smaller residual is on a family or a multiple root; with a larger one, only near a root.
ON_FAMILY = 1e-10
# A solution is singular when the Jacobian's weakest direction is weaker than this.
SINGULAR = 1e-5
# A direction weaker than this is a valley, along which a small miss allows a long way.
FLAT = 1e-3
# A joint this far past a limit is at the limit.
AT_LIMIT = 1e-10
# Eliminated roots this near each other, or the real axis, cannot be told apart safely.
CLOSE_ROOTS = 1e-5
# A double root of the elimination may stray off the real axis by this times the matrix's condition number.
ROOT_BLUR = 3e-8
# The least damping that keeps a rank-deficient Newton step clear of rounding noise.
LEAST_DAMPING = 1e-14
# Descent along a family treats directions weaker than the root of this as costing nothing.
DESCENT_DAMPING = 1e-10
# Descent stops at this step, below which the distance changes by less than its rounding.
DESCENT_DONE = 1e-6
# Descent converges within ten moves or so; this bounds the work when it does not.
DESCENT_MOVES = 50
# A seed that misses the target by less than this is probably meant as the answer.
NEAR_SEED = 0.02
# A joint that moves less than this has stayed near its seed; one that moves more has jumped.
NEAR_TRAVEL = 0.25
# The most that a sample can miss by when a solution lies between it and the next sample.
SAMPLE_MISS = 0.3
# The most that a point between two samples of a family can be nearer the seed than they are.
SAMPLE_GAIN = 0.6
# Rounding a rotation to three decimals leaves it this near to orthonormal; anything worse is a mistake.
TYPED_ROTATION = ORTHONORMAL_TOLERANCE
# An eliminated slide this many arm sizes out is a root at infinity.
FARTHEST_SLIDE = 300.0
# The most, in radians, that is put down to rounded angles. A miss below it is a slight one.
MOST_ROUNDING = 0.005
# The tolerances, in metres and radians, where none is stated.
DEFAULT = 1e-6
# Beyond this many metres or radians, a double no longer resolves the default tolerances.
LARGEST_INPUT = 1e9


class Effort(NamedTuple):
    """How Newton's method is run."""

    caution: float  # damping per unit of residual
    patience: int  # iterations without progress before giving up
    iterations: int


# Converges quadratically on regular roots, and stays where it is along nearly flat valleys.
STEADY = Effort(caution=0.01, patience=3, iterations=40)
# Follows a nearly flat valley to its root, however far that is.
BOLD = Effort(caution=0.0, patience=10, iterations=60)
# Never overshoots, so it ends at the nearest root or the least miss.
GENTLE = Effort(caution=0.5, patience=8, iterations=60)
