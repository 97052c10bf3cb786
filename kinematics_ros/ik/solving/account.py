"""Stage 3: whether every root has been found, and which rows stand for the same one."""

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.propose import Proposal
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.ik.solving.rows import Rows


def accounts(request: Request, proposal: Proposal, nudge: float = 0.0) -> bool:
    """The refined rows hold as many distinct roots as were claimed. The other rows lose their tags.

    On the way back from a `nudge` of that size, a root may have vanished at a fold, and weak ones may merge.
    """
    plan, rows = request.plan, proposal.rows
    sharp = (rows.cost <= tolerances.CLOSED) & (rows.weakest >= tolerances.SINGULAR * proposal.eliminated)
    rows.tag = rows.tag * (rows.cost <= nudge if nudge else rows.within & (sharp | (not plan.spans_task)))
    if not plan.roots_are_exact:
        for row in np.flatnonzero(rows.within & (rows.weakest >= tolerances.FLAT * bool(nudge))):
            earlier = rows.q[:row][rows.tag[:row] > 0]
            rows.tag[row] *= not (request.arm.apart(earlier, rows.q[row]) <= tolerances.SAME).any()
    return proposal.clear and int(rows.tag.sum()) >= proposal.claims


def thin(request: Request, rows: Rows) -> Rows:
    """Drop the rows that miss widely, and those that have a better one as near as they are to their root."""
    closed, singular = rows.cost <= tolerances.CLOSED, rows.weakest < tolerances.SINGULAR
    # The weaker a root, the further a tiny residual lets it wander.
    at_root = np.clip(
        tolerances.ON_FAMILY / (rows.weakest + 1e-300), tolerances.SAME, tolerances.SAME_MULTIPLE
    )
    radii = np.select(
        [closed, rows.weakest >= tolerances.FLAT, rows.within],
        [at_root, tolerances.SAME_ON_FAMILY, tolerances.SAME_IN_VALLEY],
        tolerances.SAME_MULTIPLE,
    )
    kept: list[int] = []
    for row in np.argsort(np.where(closed, singular - 1.0, rows.cost + ~rows.within), kind="stable"):
        if (
            rows.cost[row] < request.objective.valley
            and (request.arm.apart(rows.q[kept], rows.q[row]) > radii[row]).all()
        ):
            kept.append(row)
    rows = rows[sorted(kept[: tolerances.MAX_DISTINCT])]
    rows.tag[:] = 0
    return rows
