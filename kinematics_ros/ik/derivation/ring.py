"""Every task as one problem: close the ring that runs through the joints and back through the target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.ik.tracing.trace import Number
from kinematics_ros.spatial import invert, rotation_from_rpy
from kinematics_ros.spatial.checks import Array

# A point p is (p, 1, |p|^2 / 2) and a plane n.x = d is (n, 0, d). Rigid motions act linearly on both.
Element = tuple[Number, Number, Number, float, Number]
# A joint's value is (cos q, sin q) for a turn and (q^2, q) for a slide: equations are linear in these.
Value = tuple[Number, Number]
Rows = Sequence[Sequence[Number]]  # the top three rows of a rigid transform

_Z_TO_X = np.array([[0.0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]])


def product(a: Element, b: Element) -> Number:
    """The cosine between planes, the height of a point over a plane, or -1/2 the squared distance."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - a[3] * b[4] - b[3] * a[4]


def point(p: Sequence[float]) -> Element:
    return (p[0], p[1], p[2], 1.0, (p[0] ** 2 + p[1] ** 2 + p[2] ** 2) / 2)


def plane(normal: Sequence[float]) -> Element:
    return (normal[0], normal[1], normal[2], 0.0, 0.0)


def _translated(element: Element, tx: Number, ty: Number, tz: Number) -> Element:
    x, y, z, w, e = element
    e = e + x * tx + y * ty + z * tz
    if w:
        return x + tx, y + ty, z + tz, w, e + 0.5 * (tx * tx + ty * ty + tz * tz)
    return x, y, z, w, e


def moved(element: Element, rows: Rows, inverse: bool = False) -> Element:
    (xx, xy, xz, tx), (yx, yy, yz, ty), (zx, zy, zz, tz) = rows
    if inverse:
        x, y, z, w, e = _translated(element, -tx, -ty, -tz)
        return xx * x + yx * y + zx * z, xy * x + yy * y + zy * z, xz * x + yz * y + zz * z, w, e
    x, y, z, w, e = element
    turned = (xx * x + xy * y + xz * z, yx * x + yy * y + yz * z, zx * x + zy * y + zz * z, w, e)
    return _translated(turned, tx, ty, tz)


AXES_AND_ORIGIN = (
    plane((1.0, 0.0, 0.0)),
    plane((0.0, 1.0, 0.0)),
    plane((0.0, 0.0, 1.0)),
    point((0.0, 0.0, 0.0)),
)


class Feature(NamedTuple):
    """A point or a plane that is fixed in one link."""

    link: int  # 0 is the base; link k follows joint k, counted from 1
    element: Element
    name: str
    helper: bool = False  # an x or y direction, which serves to measure other features

    @property
    def place(self) -> int:
        return max(2 * self.link - 1, 0)

    @property
    def is_point(self) -> bool:
        return bool(self.element[3])


@dataclass(frozen=True, eq=False)
class Ring:
    """Z_1 A_1 Z_2 ... Z_m goal^-1 = I, where goal = base^-1 target tool^-1, in units of the arm's size.

    The 2m factors are the stages, and place p is the frame just before stage p. Variables past
    the arm's own are virtual joints, which take up what the task leaves open.
    """

    arm: Arm
    links: Array  # (m + 1, 4, 4): base, A_1 ... A_m-1, tool
    prismatic: tuple[bool, ...]
    variables: tuple[int, ...]
    multipliers: tuple[float, ...]
    slides: tuple[bool, ...]  # per variable
    names: tuple[str, ...]  # per variable

    @property
    def joints(self) -> int:
        return len(self.variables)

    @property
    def unknowns(self) -> list[int]:
        return sorted(set(self.variables))

    def value(self, variable: int, q: Number) -> Value:
        return (q * q, q) if self.slides[variable] else (np.cos(q), np.sin(q))

    def values(self, q: Array) -> dict[int, Value]:
        return {variable: self.value(variable, q[..., variable]) for variable in self.unknowns}

    def goal(self, target: Rows) -> Rows:
        """The goal for a target given in metres."""
        scaled = [[x, y, z, t / self.arm.size] for x, y, z, t in target]
        tool, base = _tidy(invert(self.links[-1]))[:3].tolist(), self.links[0, :3].tolist()
        columns = [moved(moved(moved(e, tool), scaled), base, inverse=True) for e in AXES_AND_ORIGIN]
        return [[column[row] for column in columns] for row in range(3)]

    def with_virtual_joints(self, frames: Sequence[Array], prismatic: bool = False) -> "Ring":
        """Add joints at the tool, along the z axes of `frames`, which are given in the tool's frame."""
        links = list(self.links)
        for frame in frames:
            links[-1:] = [links[-1] @ frame, invert(frame)]
        added, first = len(frames), len(self.slides)
        return Ring(
            self.arm,
            _tidy(np.array(links)),
            self.prismatic + (prismatic,) * added,
            self.variables + tuple(range(first, first + added)),
            self.multipliers + (1.0,) * added,
            self.slides + (prismatic,) * added,
            self.names + ("the tool's free motion",) * added,
        )

    def padded_to_six(self) -> "Ring":
        """Add joints in general position. The real chain's solutions are those that leave them at zero."""
        frames = np.tile(np.eye(4), (6 - self.joints, 1, 1))
        for i, frame in enumerate(frames, start=1):
            frame[:3, :3] = rotation_from_rpy([0.9 * i, 0.7 * i, 0.4 * i])
            frame[:3, 3] = 0.3 * np.cos([1.0 * i, 2.3 * i, 4.1 * i])
        return self.with_virtual_joints(list(frames))


def make_ring(arm: Arm) -> Ring:
    links = arm.links.copy()
    links[:, :3, 3] /= arm.size
    ring = Ring(
        arm,
        _tidy(links),
        tuple(arm.prismatic.tolist()),
        tuple(arm.variables.tolist()),
        tuple(arm.multipliers.tolist()),
        tuple(arm.slides.tolist()),
        arm.names,
    )
    z, x, y = axes = [np.eye(4), _Z_TO_X, _Z_TO_X @ _Z_TO_X]
    open_axes = {"pose": [], "axis": [(x, y, z)[arm.aim]], "position": axes, "orientation": axes}[arm.task]
    return ring.with_virtual_joints(open_axes, prismatic=arm.task == "orientation")


def _tidy(links: Array) -> Array:
    """Restore the zeros and ones that rounding has blurred, so that they fold away."""
    return np.where(np.abs(links - np.round(links)) < 2e-15, np.round(links), links)


class Carrier:
    """Carries elements round a ring. A joint with no value is at zero. Shared legs are computed once."""

    def __init__(self, ring: Ring, goal: Rows = ()) -> None:
        self.ring, self.goal = ring, goal
        self._links = ring.links[:, :3].tolist()
        self._done: dict[tuple, tuple] = {}

    @classmethod
    def closed_by(cls, ring: Ring, values: Mapping[int, Value]) -> "Carrier":
        """A carrier whose goal is the one that these joint values reach."""
        opened = cls(ring)
        columns = [opened.back(e, 2 * ring.joints - 1, 0, values) for e in AXES_AND_ORIGIN]
        return cls(ring, [[column[row] for column in columns] for row in range(3)])

    def ahead(self, element: Element, start: int, end: int, values: Mapping[int, Value]) -> Element:
        for stage in self.stages(start, end):
            element = self._cross(element, stage, True, values)
        return element

    def back(self, element: Element, start: int, end: int, values: Mapping[int, Value]) -> Element:
        for stage in reversed(self.stages(end, start)):
            element = self._cross(element, stage, False, values)
        return element

    def stages(self, start: int, end: int) -> list[int]:
        """The stages that lie ahead from one place to another."""
        count = 2 * self.ring.joints
        return [(start + i) % count for i in range((end - start) % count)]

    def _cross(self, element: Element, stage: int, inverse: bool, values: Mapping[int, Value]) -> Element:
        joint, is_link = divmod(stage, 2)
        value = None if is_link else values.get(self.ring.variables[joint])
        if value is None and not is_link:
            return element
        key = (id(element), stage, inverse, id(value))
        if key not in self._done:
            if value is not None:
                result = self._through_joint(element, joint, value, inverse)
            elif joint + 1 == self.ring.joints:
                result = moved(element, self.goal, not inverse)
            else:
                result = moved(element, self._links[joint + 1], inverse)
            self._done[key] = (result, element, value)  # holding them keeps their ids unique
        return self._done[key][0]

    def _through_joint(self, element: Element, joint: int, value: Value, inverse: bool) -> Element:
        cos, sin = value[0], value[1] * (self.ring.multipliers[joint] * (-1.0 if inverse else 1.0))
        if self.ring.prismatic[joint]:
            return _translated(element, 0.0, 0.0, sin)
        x, y, z, w, e = element
        return cos * x - sin * y, sin * x + cos * y, z, w, e
