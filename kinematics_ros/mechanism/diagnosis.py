"""Say why a request has no answer."""

from collections.abc import Callable, Sequence

import numpy as np

from kinematics_ros.ik import Status
from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.drive import Drive
from kinematics_ros.mechanism.solving.plan import Plan
from kinematics_ros.mechanism.solving.reach import Reach
from kinematics_ros.mechanism.structure.assemblies import nearest_turns
from kinematics_ros.spatial.checks import Array


def no_mode(drive: Drive, values: Array, seed: Array) -> tuple[Status, str]:
    def verdict(certain: bool) -> str:
        opening = "the actuators ask for the impossible" if certain else "the search found no mode"
        return f"{opening}: at best, {drive.describe_gap(values, seed)}"

    return _diagnose(drive, drive.plan, values, seed, verdict)


def no_reach(drive: Drive, reach: Reach, values: list[float], seed: Array) -> tuple[Status, str]:
    def verdict(certain: bool) -> str:
        opening = "the target is out of reach" if certain else "the search found no solution"
        return (
            f"{opening}: the nearest pose found misses by {reach.describe_miss(values, seed)}. "
            "Move the target, or check its frame and units, "
            "and that the task asks no more than the mobility allows"
        )

    return _diagnose(drive, reach.plan, values, seed, verdict)


def mode_ended(drive: Drive, values: Array, seed: Array, fraction: float) -> tuple[Status, str]:
    ended = f"the seed's mode ends at a singularity {fraction:.0%} of the way to these values"
    if len(drive.plan.solve(values, seed, False)[0]):
        return Status.NOT_FOUND, f"{ended}. The mechanism can be assembled there in another: fk lists them"
    status, message = no_mode(drive, values, seed)
    return status, message + f"; {ended}" * (fraction > 0)


def _diagnose(
    drive: Drive, plan: Plan, values: Array | Sequence[float], seed: Array, verdict: Callable[[bool], str]
) -> tuple[Status, str]:
    q, complete = plan.solve(values, seed, False)
    if not len(q):
        return Status.UNREACHABLE if complete else Status.NOT_FOUND, verdict(complete)
    linkage = drive.assemblies.linkage
    asked = np.isin(np.arange(len(seed)), plan.columns)
    q = np.where(asked, q, nearest_turns(linkage, q, seed, limited=True))
    excess = linkage.excess(q)
    best = (excess / linkage.units).sum(axis=1).argmin()
    needs = [
        f"{linkage.names[i]} at {q[best, i]:.4g} {'m' if linkage.prismatic[i] else 'rad'}, "
        f"{excess[best, i]:.4g} past its limit"
        for i in np.flatnonzero(excess[best] > tolerances.AT_LIMIT)
    ]
    return Status.OUT_OF_LIMITS, (
        "every mode found breaks a joint limit; the closest needs "
        f"{' and '.join(needs) or 'a joint that closes a loop past its limit'}. Ignore the limits to see them"
    )
