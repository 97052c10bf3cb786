"""Follow the curve through a configuration along which the tool stays put, or all but.

It is a redundant arm's self-motion, a singular family, or the floor of a valley that a family has become.
Each step predicts along the tangent, and corrects square to it.
"""

from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.spatial.checks import Array, Flags

_MOST_MOVING = 7  # no more variables than this leave just one direction free


class Curve(NamedTuple):
    points: Array  # (k, n)
    misses: Array  # (k,)
    closed: bool


class _Mark(NamedTuple):
    """A point that a walk has passed, as an offset from its start in the arm's units."""

    at: Array
    heading: Array
    miss: float
    volume: float  # the product of the other directions' strengths, which is zero where curves cross


def follow_curves(request: Request, starts: Array) -> tuple[list[Curve], bool]:
    """Each curve through the starts, once; and whether all were followed to their ends."""
    arm, curves, whole = request.arm, list[Curve](), True
    if len(arm.unlocked) > _MOST_MOVING:
        return curves, False
    while len(starts):
        ahead, closed, lost = _walk(request, starts[0], 1)
        behind, _, lost_behind = _walk(request, starts[0], -1) if ahead and not closed else ([], False, False)
        marks = [*behind[:0:-1], *ahead]
        points = np.tile(starts[0], (len(marks), 1))
        for point, mark in zip(points, marks):
            point[arm.unlocked] += mark.at * arm.units[arm.unlocked]
        curve = Curve(points, np.array([mark.miss for mark in marks]), closed)
        starts, whole = starts[1:][~lie_on(request, curve, starts[1:])], whole and not (lost or lost_behind)
        curves += [curve] * bool(marks)
        if sum(len(curve.points) for curve in curves) > tolerances.TRACE_STEPS:
            return curves, False
    return curves, whole


def lie_on(request: Request, curve: Curve, q: Array) -> Flags:
    arm, points = request.arm, curve.points
    following = np.vstack([points[1:], points[:1] if curve.closed else points[-1:]])
    chords, offsets = (
        arm.difference(following, points) / arm.units,
        arm.difference(q[:, None], points) / arm.units,
    )
    lengths = np.linalg.norm(chords, axis=1)
    shares = np.clip((offsets * chords).sum(axis=2) / (lengths**2 + 1e-300), 0, 1)
    distances = np.linalg.norm(offsets - shares[..., None] * chords, axis=2)
    return (distances <= tolerances.BULGE * lengths + tolerances.CROSSING_STEP).any(axis=1)


def _walk(request: Request, start: Array, sense: int) -> tuple[list[_Mark], bool, bool]:
    """The points one way from the start; whether they come round to it; and whether the way was lost."""
    arm = request.arm
    heading = sense * (request.plan.strides[arm.unlocked] - 0.5)  # any that is not square to the curve
    first = _correct(request, start, 0 * heading, heading, 0.0)
    if first is None:
        return [], False, True
    room = np.where(arm.periods > 0, np.inf, arm.sample_span[1] / arm.units + tolerances.OVERRUN)[
        arm.unlocked
    ]
    marks, step, bend, lap = [first], tolerances.FIRST_STEP, 0 * heading, tolerances.LAP_POINTS
    while len(marks) < tolerances.MAX_POINTS // 2 and step >= tolerances.SHORTEST_STEP:
        here = marks[-1]
        if here.miss > request.objective.valley or (np.abs(here.at) > room).any():
            return marks, False, False
        there = _correct(
            request, start, here.at + step * (here.heading + step / 2 * bend), here.heading, step
        )
        if there is None:
            step /= 2
            continue
        marks.append(there)
        bend, step = (there.heading - here.heading) / step, _next_step(step, here, there)
        lap *= 1 + (len(marks) > 2 * lap)
        if _comes_round(request, there, step, first):
            return marks, True, False
        if len(marks) > lap and _comes_round(request, there, step, marks[lap]):
            return marks, False, False
    return marks, False, True


def _correct(request: Request, start: Array, trial: Array, heading: Array, step: float) -> _Mark | None:
    """With A = J^T J + t t^T, the correction A^-1 J^T r is square to t, and A^-1 t is the new tangent."""
    arm, q = request.arm, start.copy()
    loosest = tolerances.ON_SELF_MOTION if request.plan.redundant else tolerances.SAME
    for _ in range(tolerances.CORRECTIONS + 1):
        q[arm.unlocked] = start[arm.unlocked] + trial * arm.units[arm.unlocked]
        miss = request.miss(q[None])
        jacobian, residual = miss.jacobian[0][:, arm.unlocked], miss.residual[0]
        normal = (
            jacobian.T @ jacobian + np.outer(heading, heading) + tolerances.LEAST_DAMPING * np.eye(len(trial))
        )
        try:
            pivots = np.diag(np.linalg.cholesky(normal)) ** 2
        except np.linalg.LinAlgError:
            return None
        correction, tangent = np.linalg.solve(normal, np.column_stack([jacobian.T @ residual, heading])).T
        stray, length = float(np.linalg.norm(correction)), np.linalg.norm(tangent)
        trial, tangent = trial + correction, tangent / length
        sound = (
            stray < tolerances.MOST_STRAY * step and np.linalg.norm(tangent - heading) < tolerances.MOST_TURN
        )
        if not (sound if step else pivots.min() > tolerances.LEAST_PIVOT):
            return None
        if stray < max(min(loosest, tolerances.STRAY_PER_STRENGTH * pivots.min() ** 0.5), tolerances.SAME):
            left = float(np.linalg.norm(residual - jacobian @ correction))
            return _Mark(trial, tangent, left, pivots.prod() ** 0.5 * length)
    return None


def _next_step(step: float, last: _Mark, here: _Mark) -> float:
    """It keeps the turn small, and stops short of where the volume is heading for zero."""
    to_crossing = step * here.volume / max(last.volume - here.volume, 1e-300)
    turn = float(np.linalg.norm(here.heading - last.heading))
    smooth = min(2 * step, step * tolerances.GOOD_TURN / (turn + 1e-300))
    return min(
        smooth,
        max(tolerances.CROSSING_SHARE * to_crossing, tolerances.CROSSING_STEP),
        tolerances.LONGEST_STEP,
    )


def _comes_round(request: Request, here: _Mark, step: float, mark: _Mark) -> bool:
    """The next step would pass the mark again, give or take whole turns."""
    periods = request.arm.periods[request.arm.unlocked]
    gone = here.at - mark.at
    home = np.round(gone / np.where(periods > 0, periods, np.inf)) * periods - gone
    away = np.linalg.norm(home)
    aligned = (
        home @ here.heading > tolerances.ALIGNED * away and here.heading @ mark.heading > tolerances.ALIGNED
    )
    return bool(away < tolerances.OVERSHOOT * step and aligned)
