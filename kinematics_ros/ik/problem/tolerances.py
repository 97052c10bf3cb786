"""The solver's thresholds, stage by stage, each with its reason. The kernel reads them from here.

Lengths are in units of the arm's size, so one number serves metres and radians alike.
"""

from typing import NamedTuple

from kinematics_ros.spatial.checks import ORTHONORMAL_TOLERANCE

# --- The request ---

DEFAULT = 1e-6  # the tolerances, in metres and radians, where none is stated
MOST_ROUNDING = 0.005  # the most, in radians, that is put down to rounded angles; a miss below it is slight
TYPED_ROTATION = ORTHONORMAL_TOLERANCE  # three decimals leave a rotation this near to orthonormal
LARGEST_INPUT = 1e9  # beyond it, a double no longer resolves the default tolerances

# --- Proposing roots by a closed form ---

NO_LEAK = 1e-9  # an equation that is off by no more can hide only roots that are singular anyway
DOUBLE_ROOT = 3e-14  # roots this near to tangency are one; left apart, each loses half its digits
FREE = 5e-7  # a joint that can spoil the pose by no more (or than half the tolerance) is free
SAFETY = 3.0  # an equation within this many error bounds of changing its roots is in doubt
SAMPLE_MISS = 0.3  # the most that a sample misses by when a solution lies between it and the next

# --- Proposing roots by elimination ---

ROOT_BLUR = 3e-8  # a double eigenvalue is off by up to this times the matrix's condition number
SIMPLE_BLUR = 0.01  # a simple one, by about this times the square of that
MOST_BLUR = 0.3  # beyond it, even simple eigenvalues are only good as starts
CLOSE_ROOTS = 1e-5  # an eigenvalue this near the real axis may be a double root, however good the matrix
SHARED = 1e-9  # eigenvalues this near each other are one, whose null space holds all their roots
SHARED_MISFIT = 1e-5  # a null space that is further than this from holding only roots was not found
SHARED_OFF_AXIS = 1e-2  # of roots that share an eigenvalue, one this near to real may be a double root
FARTHEST_SLIDE = 300.0  # an eliminated slide this far out is a root at infinity

# --- Refining ---

EXACT = 1e-13  # a residual this small is rounding noise, and Newton's method cannot lower it
CLOSED = 1e-11  # a start that ends with less has reached a root; with more, only the floor of a valley
ON_FAMILY = 1e-10  # as CLOSED, on a family or at a multiple root, where the last digits come slowly
LEAST_DAMPING = 1e-14  # keeps a rank-deficient step clear of rounding noise
MOST_TRADE = 12.0  # position and orientation are traded at weights whose logarithms differ by up to this
TRADE_STEPS = 14  # bisections, which find that weight to a thousandth


class Effort(NamedTuple):
    """How Newton's method is run."""

    caution: float  # damping per unit of residual
    patience: int  # iterations without progress before giving up
    iterations: int
    enough: float = EXACT  # the residual at which it stops
    leap: float = 0.0  # a step is doubled if the last left a quarter of the miss, to within this share


STEADY = Effort(0.01, 3, 40)  # converges quadratically on regular roots, and stays put along flat valleys
BOLD = Effort(0.0, 10, 60)  # follows a nearly flat valley to its root, however far that is
GENTLE = Effort(0.5, 8, 60)  # never overshoots, so it ends at the nearest root or the least miss
QUICK = Effort(0.003, 3, 30, ON_FAMILY, 0.5)  # back onto a family, even along a stretched elbow

# --- Accounting for every root ---

SINGULAR = 1e-5  # a solution is singular when the Jacobian's weakest direction is weaker
FLAT = 1e-3  # a weaker direction is a valley, along which a small miss allows a long way
# Points this near are one solution:
SAME = 1e-5  # at a root: a double one settles to about the square root of EXACT
SAME_ON_FAMILY = 1e-3  # on a family, where they are found by descent and so less sharply
SAME_MULTIPLE = 0.02  # at a root of high multiplicity, whose residual is flat for that far
SAME_IN_VALLEY = 0.5  # on the floor of a valley that is within tolerance but holds no root
# Tried in turn. A small nudge keeps the target's roots best, and a large one parts them best.
NUDGE_SIZES = (2e-3, 1e-2, 5e-4, 4e-2, 2e-2, 5e-3, 3e-2)
NUDGE_PER_LEAK = 10.0  # a closed form does not feel a nudge that is not well above its leak
NUDGED_OFF_AXIS = 0.1  # a nudge can push a double root this far off the real axis
RESTARTS = (
    512  # for an arm with no algebra; a root whose basin is 2% of the joint space is then missed 1 in 30,000
)
RESTART_ROUND = 32

# --- Following a curve ---

VALLEY = 3e-3  # calibration lifts a family by up to this, and leaves roots along it
ON_SELF_MOTION = 0.03  # after a correction this small, a point is within 1e-3 of a self-motion
STRAY_PER_STRENGTH = 0.15  # near a singularity, it must also be small beside the distance to that
LEAST_PIVOT = 1e-8  # a start with a smaller one has two free directions, and so no single curve
FIRST_STEP, LONGEST_STEP, SHORTEST_STEP = 0.05, 0.5, 1e-4  # longer could step over a minimum of the distance
GOOD_TURN, MOST_TURN = 0.3, 0.6  # radians in one step: the aim, and the most before it may be another curve
MOST_STRAY = 0.3  # a correction that is a larger share of its step may have reached another curve too
CORRECTIONS = 6  # a step that needs more is halved
CROSSING_SHARE = 0.7  # of the way to where curves may cross, so that a near miss is steered round
CROSSING_STEP = 0.01  # nearer than this, they count as crossing, and the walk goes straight on
OVERSHOOT, ALIGNED = 1.1, 0.9  # a walk comes round if a mark is within this many steps, at this cosine
LAP_POINTS = 48  # past crossings it may circle without passing its start, so it leaves a mark after these
OVERRUN = 2.0  # how far beyond its range a slide is followed, in case the curve turns back
BULGE = 0.1  # a curve stays within this share of a step from its chord
CURVE_STARTS = 48  # restarts with no closed form: one of eight like curves is then missed 1 time in 600
EXTRA_STARTS = 8  # beside a closed form, for a curve that is too narrow for its samples
TRACE_STEPS = 450  # bounds the work on one target; an ordinary one takes about a quarter
MIN_FAMILY = 4  # points in a row that must be within tolerance for a valley to be a family

# --- Placing within the limits ---

AT_LIMIT = 1e-10  # a joint this far past a limit is at the limit
SHARPEST_FOLD = 20.0  # beside a double root, the weakest direction squared is up to this many residuals
HOLD_TO_MISS = 4.0  # moving a joint that is all but free spoils the pose by up to this many of its holds
NEAR_SEED = 0.02  # a seed that misses the target by less is probably meant as the answer
NEAR_TRAVEL = 0.25  # a joint that moves less has stayed near its seed; one that moves more has jumped
SAME_START = 0.1  # starts this near descend to one point
SAMPLE_GAIN = 0.6  # the most that descent gains on a start at a sampled minimum
DESCENT_DAMPING = 1e-10  # descent treats directions weaker than the root of this as costing nothing
DESCENT_DONE = 1e-6  # it stops at this step, below which the distance changes by less than its rounding
DESCENT_GAIN = 2e-5  # a smaller change of distance may be the noise of a singular point
DESCENT_PATIENCE = 4  # so it also stops after this many failed moves, of which such a change counts as two
DESCENT_MOVES = 20  # it converges within ten or so; this bounds the work when it does not
BEST_SAMPLES = 3  # of each branch's samples start a descent, where there is no curve to follow
FLAW_WEIGHT = 5.0  # in choosing them, a miss or a broken limit counts this many times its distance
PATIENT_ROUNDS, HOPELESS_ROUNDS = 6, 2  # of sampling: when a solution exists outside the limits, and when not

# --- Ranking ---

TIE = 2.0**-36  # distances are ranked in steps of this, so that rounding does not decide a tie

# --- Sizes, which the kernel's plan.h repeats ---

MAX_SOLUTIONS = 64
MAX_DISTINCT = 96  # rows kept from one round of starts to the next
MAX_POINTS = 768  # on a curve
