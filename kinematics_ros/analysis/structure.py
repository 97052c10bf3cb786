"""Which neighbouring joint axes meet or are parallel: the geometry that closed forms rest on."""

from collections.abc import Callable, Iterator

import numpy as np

from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.spatial.checks import Array

# In radians, or as a share of the arm's size.
_EXACT, _NEARLY = 1e-9, 2e-3


def describe_structure(space: JointSpace) -> list[str]:
    """A sentence for each longest run of such axes, from base to tip."""
    chain = space.solver.chain
    screws, names = chain._screws, [step.joint.name for step in chain._steps if step.joint.moves]

    def apart(run: slice) -> float:
        if screws.prismatic[run].any():
            return np.inf
        return _miss_of_common_point(screws.directions[run], screws.points[run]) / space.size

    def skew(run: slice) -> float:
        return float(
            np.linalg.norm(np.cross(screws.directions[run], screws.directions[run.start]), axis=1).max()
        )

    found = []
    for flaw, exactly, nearly in (
        (apart, "meet", "nearly meet"),
        (skew, "are parallel", "are nearly parallel"),
    ):
        for run in _longest_runs(len(names), flaw):
            *others, last = names[run]
            wrist = flaw is apart and len(others) > 1 and run.stop == len(names)
            verb = exactly if flaw(run) < _EXACT else nearly
            found.append(
                (
                    run.start,
                    f"the axes of {', '.join(others)} and {last} {verb}{': a spherical wrist' * wrist}",
                )
            )
    return [sentence for _, sentence in sorted(found)]


def _longest_runs(count: int, flaw: Callable[[slice], float]) -> Iterator[slice]:
    covered = 0
    for start in range(count - 1):
        stop = start + 1
        while stop < count and flaw(slice(start, stop + 1)) < _NEARLY:
            stop += 1
        if stop > max(start + 1, covered):
            covered = stop
            yield slice(start, stop)


def _miss_of_common_point(directions: Array, points: Array) -> float:
    """How far the axes are from meeting in one point.

    Neighbours meet at every configuration or at none, so each pair is asked where, and they must agree.
    """
    feet = []
    for a, b, p, q in zip(directions, directions[1:], points, points[1:]):
        if np.linalg.norm(np.cross(a, b)) < _NEARLY:
            return np.inf
        s, t = np.linalg.lstsq(np.column_stack([a, -b]), q - p, rcond=None)[0]
        feet += [p + s * a, q + t * b]
    return float(np.linalg.norm(np.ptp(feet, axis=0)))
