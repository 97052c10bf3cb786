"""How near an arm can come to a target that it cannot reach."""

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.newton import EVEN
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.spatial.checks import Array

_RESTARTS, _KEPT, _ROUNDS = 32, 8, 4


def least_miss(core: Core, target: Array, seed: Array, limited: bool) -> Array:
    """(n,): the configuration within bounds that was found to miss the target least."""
    plan, arm, executor = core.plan, core.arm, core.executor
    q = arm.spread(np.outer(np.arange(_RESTARTS), plan.strides) % 1, seed, limited)
    if plan.closed_form:  # a branch with no root gives the values that come nearest
        branches = plan.closed_form.branches_at(executor.run, core.objective, plan.aimed(target), seed[None])
        q = np.vstack([q, np.nan_to_num(branches[0, :, :-2])])
    if plan.elimination:
        q = np.vstack([q, np.nan_to_num(executor.eliminate(target))])
    q = arm.nearest_turn(q, seed, limited, core.objective.at_limit)[0]
    for _ in range(_ROUNDS):
        q = executor.polish(q, target, limited, tolerances.GENTLE, EVEN)
        q = q[np.argsort(np.hypot(*executor.measure(q, target).T[:2]))[:_KEPT]]
    return q[0]
