"""Where on a sampled family to start descending towards the seed. family.h mirrors it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.spatial.checks import Array, Flags


class Stretch(NamedTuple):
    """A run of samples that close the ring, or one that nearly does."""

    starts: Array
    allowance: float  # how far descent may miss the target, where the joint is only nearly free
    closes: bool
    whole: bool  # every sample closes
    promising: bool  # it closes within the limits, or might between samples, so it ought to give a solution


def stretches(
    plan: Plan, objective: Objective, samples: Array, target: Array, seed: Array, limited: bool
) -> Iterator[Stretch]:
    """`samples` is the closed form's output for one branch, at each sampled value of the free joints."""
    arm = plan.arm
    inside, excess = arm.nearest_turn(samples[:, :-2], seed, limited, objective.at_limit)
    nearest, beyond = arm.nearest_turn(samples[:, :-2], seed, limited, np.inf)
    excess, beyond = excess.max(axis=1), beyond.max(axis=1)
    score = 1e6 * excess + objective.effort(inside, seed)
    # A turn that is a little past a limit leads to a part of the family that may lie between the samples.
    shortcut = np.where(beyond > excess, 2 * beyond + objective.effort(nearest, seed), np.inf)
    cost = newton.miss(arm, inside, target).cost
    closes = cost <= 2 * objective.slack + min(30 * plan.leak, tolerances.SAMPLE_MISS)
    for run in _runs(closes, cost):
        best, shortest = run[score[run].argmin()], run[shortcut[run].argmin()]
        # Limits cut a family into pieces that are whole turns apart, and descent stays on its piece.
        bar = score[best] + (0.0 if plan.redundant else tolerances.SAMPLE_GAIN)
        rivals = [
            i for i in run if score[i] < bar and (abs(inside[i] - inside[best]) > np.pi * arm.units).any()
        ]
        starts = [inside[i] for i in [best, *sorted(rivals, key=lambda i: score[i])[:1]]]
        if shortcut[shortest] < bar:
            starts.append(nearest[shortest])
        hold, closed = samples[best, -1], bool(closes[best])
        rise = max(excess[best - 1], excess[(best + 1) % len(excess)]) - excess[best]
        promising = closed and excess[best] <= rise + objective.near_limit
        allowance = 4 * hold if hold < objective.free else 0.0
        yield Stretch(np.array(starts), allowance, closed, bool(closes.all()), promising)


def _runs(closes: Flags, cost: Array) -> Iterator[list[int]]:
    """Of samples round a circle: each run that closes, and each near miss between worse ones."""
    count = len(closes)
    if closes.all():
        yield list(range(count))
        return
    run: list[int] = []
    for i in np.roll(np.arange(count), -closes.argmin() - 1).tolist():
        if closes[i]:
            run.append(i)
            continue
        if run:
            yield run
        if cost[i] < min(cost[i - 1], tolerances.SAMPLE_MISS) and cost[i] <= cost[(i + 1) % count]:
            yield [i]
        run = []
