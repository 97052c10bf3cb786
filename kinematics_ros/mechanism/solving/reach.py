"""Inverse kinematics. The target closes one more loop, through six joints of which the task fixes some."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.drive import Drive
from kinematics_ros.mechanism.solving.plan import Plan
from kinematics_ros.mechanism.structure.gaps import Gaps
from kinematics_ros.mechanism.structure.graph import coordinates
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.chain import tool_pose
from kinematics_ros.model.closure import Closure
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array, finite_array, rigid_transform

Rows = list[list[float]]  # of a 4x4 pose


class Task(NamedTuple):
    fixed: slice  # of x, y, z, rx, ry and rz
    axes: tuple[int, int, int] = (0, 1, 2)  # the tip's axes that count as x, y and z


TASKS = {
    "pose": Task(slice(0, 6)),
    "position": Task(slice(0, 3)),
    "orientation": Task(slice(3, 6)),
    "axis": Task(slice(0, 5)),
    "axis_x": Task(slice(0, 5), (1, 2, 0)),
    "axis_y": Task(slice(0, 5), (2, 0, 1)),
}


class Reach:
    """The plan for one task.

    A `level` tip never turns, as a delta robot's. A position then means the pose with home's orientation,
    which leaves out the skewed assemblies that the mechanism cannot be driven into.
    """

    def __init__(self, drive: Drive, base: str, tip: str, task: str, level: bool, slack: float) -> None:
        self._drive, (self.fixed, self._axes) = drive, TASKS[task]
        graph = drive.freedoms.graph.copy()
        names = graph.join(
            Closure("target", "weld", (base, tip), (np.eye(4), np.eye(4)[:, [*self._axes, 3]]))
        )
        self._angles = []
        if level:
            self._angles = coordinates(drive.likeness.poses(drive.assemblies.home[None]))[0, 3:].tolist()
        known = names if level else names[self.fixed]
        self.plan = Plan(graph, drive.freedoms, drive.likeness, known, drive.weights, slack)

    def values(self, rows: Rows) -> list[float]:
        """Of the known joints, for an exactly rigid pose. It is `graph.coordinates`, quicker for one."""
        (x, y, z), (top, middle, bottom, _) = self._axes, rows
        rx = math.atan2(-middle[z], bottom[z])
        c, s = math.cos(rx), math.sin(rx)
        ry = math.atan2(top[z], c * bottom[z] - s * middle[z])
        rz = math.atan2(c * middle[x] + s * bottom[x], c * middle[y] + s * bottom[y])
        return [top[3], middle[3], bottom[3], rx, ry, rz][self.fixed] + self._angles

    def describe_miss(self, values: list[float], seed: Array) -> str:
        """How near the tip comes, with the mechanism's own loops closed."""
        assemblies, state = self._drive.assemblies, self.plan.state(values, seed)
        linkage = self.plan.graph.linkage
        aimed = Gaps(replace(linkage, cuts=tuple(cut for cut in linkage.cuts if cut.name == "target")))
        free = ~np.isin(np.arange(state.shape[1]), self.plan.columns)
        everything, own = np.ones(len(seed), bool), np.arange(state.shape[1]) < len(seed)
        state[0] = np.where(free, [self.plan.graph.values[name][0] for name in linkage.names], state[0])
        state = Gaps(linkage).close(state, free, 0.0, tolerances.GENTLE, 300)[0]
        state[:, own] = assemblies.close(state[:, own], everything)[0]
        return aimed.describe(aimed.close(state, free & ~own, 0.0, tolerances.GENTLE, 100)[0][0]).rpartition(
            " by "
        )[2]


def read_pose(pose: ArrayLike) -> Rows | None:
    """The rows of a plain 4x4 array that is exactly rigid, as most are. None for anything else."""
    if type(pose) is not np.ndarray or pose.shape != (4, 4) or pose.dtype != float:
        return None
    (a, b, c, x), (d, e, f, y), (g, h, i, z), last = rows = pose.tolist()
    # Two rows of unit length at right angles, and their cross product.
    flaw = abs(a * a + b * b + c * c - 1) + abs(d * d + e * e + f * f - 1) + abs(a * d + b * e + c * f)
    flaw += abs(b * f - c * e - g) + abs(c * d - a * f - h) + abs(a * e - b * d - i)
    return (
        rows
        if flaw < tolerances.EXACT and abs(x) + abs(y) + abs(z) < MAX_MAGNITUDE and last == [0, 0, 0, 1]
        else None
    )


def read_target(pose: ArrayLike, task: str | None) -> tuple[Rows, str | None]:
    """The rows of the nearest rigid pose, and the task, which a point or a rotation alone implies."""
    values = finite_array(pose, "the target")
    if np.abs(values).max(initial=0.0) > MAX_MAGNITUDE:
        raise InvalidInputError(f"the target is beyond the limit of +-{MAX_MAGNITUDE:g}")
    if values.shape == (3,) and task in (None, "position"):
        values, task = transform(translation=values), "position"
    elif values.shape == (3, 3) and task in (None, "orientation"):
        values, task = transform(values), "orientation"
    elif values.shape != (4, 4):
        raise InvalidInputError(
            "the target must be a 4x4 pose, 3 coordinates for the task 'position' or a 3x3 rotation for "
            f"'orientation', got shape {values.shape}" + (f" for {task!r}" if task else "")
        )
    return tool_pose(rigid_transform(values)).tolist(), task
