"""List every whole-turn copy of the solutions that fits within the joint limits."""

from itertools import product

import numpy as np

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.spatial.checks import Array

MOST_COPIES = 10_000


def with_all_turns(core: Core, q: Array, seed: Array) -> tuple[Array, Array]:
    """The copies and their distances, nearest first. A joint with an infinite limit keeps its one value."""
    arm, slack = core.arm, core.objective.at_limit
    lower, upper = arm.lower[1], arm.upper[1]
    counted = (arm.periods > 0) & np.isfinite(lower) & np.isfinite(upper)
    periods = np.where(counted, arm.periods, np.inf)
    with np.errstate(invalid="ignore"):
        fewest, most = np.ceil((lower - slack - q) / periods), np.floor((upper + slack - q) / periods)
    fits = counted & (fewest <= most)
    # With limits ignored, a value outside them is still a solution.
    outside = fits & ((fewest > 0) | (most < 0))
    fewest, most = np.where(fits, fewest, 0.0), np.where(fits, most, 0.0)
    total = (most - fewest + 1).prod(axis=1).sum() + outside.any(axis=1).sum()
    if total > MOST_COPIES:
        raise InvalidInputError(
            f"all_turns would list {total:.6g} solutions, and the most is {MOST_COPIES}: narrow the limits"
        )
    copies = list(q[outside.any(axis=1)])
    for solution, low, high, inside in zip(q, fewest.astype(int), most.astype(int), fits):
        turned = solution + np.array(list(product(*map(range, low, high + 1)))) * arm.periods
        copies += list(np.where(inside, np.clip(turned, lower, upper), turned))
    listed = np.reshape(copies, (-1, arm.count))
    distances = core.objective.distance(listed, seed)
    order = core.objective.order(listed, seed)
    return listed[order], np.maximum.accumulate(distances[order])
