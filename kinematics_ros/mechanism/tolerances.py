"""The thresholds that the parts of `mechanism` share. Lengths are in units of the linkage's size."""

# A gap this small is the rounding of the arithmetic.
EXACT = 1e-12
# A loop with a narrower gap is closed. Newton's method reaches it even where two modes meet.
CLOSED = 1e-9
# A target is met to this, as by the serial solver.
ON_TARGET = 1e-6
# A target that is typed to four decimals misses by up to this, where the tip cannot choose all of it.
TYPED = 2e-4
# Up to this, a gap that nothing closes is put down to rounded numbers in the file: 1.57 leaves about 1e-3.
COARSEST = 3e-3
# Axes that miss by less than this were meant to meet, or to be parallel.
MEANT = 2e-4
# A singular value counts as zero below this, or below ROUNDING_MARGIN times the file's own rounding.
RANK = 1e-6
ROUNDING_MARGIN = 20.0
# A mode is singular where the actuators hold some motion more weakly than this. Where two
# modes meet, a gap of CLOSED leaves a hold of about its square root.
SINGULAR = 1e-4
# Modes this near are one. Where two meet, each is known only to about the square root of EXACT.
SAME = 1e-5
# A platform's pose is known to this before it is polished, even where two modes meet.
UNPOLISHED = 1e-4
# The same where the file's numbers are rounded. A weakly held platform magnifies their errors.
ROUGH = 1e-2
# A joint this far past a limit is at the limit.
AT_LIMIT = 1e-9
# The least damping that keeps a step along an idle freedom clear of rounding noise.
LEAST_DAMPING = 1e-13
# Damping under which a gap that cannot be closed settles at its narrowest, without overshooting.
GENTLE = 0.3
# At most this many modes are listed, or carried from one loop to the next.
MOST_MODES = 1024
