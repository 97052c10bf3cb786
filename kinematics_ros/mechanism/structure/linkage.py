"""The part of a robot that a mechanism is made of: a tree of joints, and the cuts that close it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.chain import Step, variables_of
from kinematics_ros.model.closure import Closure, Coupling, Loop
from kinematics_ros.model.joint import FREE_KINDS, Joint
from kinematics_ros.spatial.checks import Array, Flags, Indices

MOST_JOINTS = 500  # the work of finding the freedoms grows with the cube of this
_POINT = 1e-6  # metres: the joints of a smaller linkage are all at one point, and any size will do


@dataclass(frozen=True, eq=False)
class Linkage:
    joints: tuple[Joint, ...]  # a tree, parents first
    cuts: tuple[Loop, ...]
    variables: tuple[Joint, ...]  # the independent joints, in the order of every q
    root: str
    size: float  # the length that counts as much as one radian

    @cached_property
    def names(self) -> list[str]:
        return [joint.name for joint in self.variables]

    @cached_property
    def closures(self) -> list[Closure]:
        return [cut for cut in self.cuts if isinstance(cut, Closure)]

    @cached_property
    def couplings(self) -> list[Coupling]:
        return [cut for cut in self.cuts if isinstance(cut, Coupling)]

    @cached_property
    def prismatic(self) -> Flags:
        return np.array([joint.kind == "prismatic" for joint in self.variables], bool)

    @cached_property
    def units(self) -> Array:
        return np.where(self.prismatic, self.size, 1.0)

    @cached_property
    def limits(self) -> Array:
        """(2, n): lower, then upper."""
        return np.reshape([(joint.lower, joint.upper) for joint in self.variables], (-1, 2)).T.copy()

    @cached_property
    def geared(self) -> set[str]:
        """The variables that drive another joint, so that a whole turn may make a difference."""
        leaders = {joint.leader for joint in self.joints if joint.leader}
        return leaders | self.variables_on(self.couplings)

    @cached_property
    def periodic(self) -> Flags:
        return ~self.prismatic & np.array([name not in self.geared for name in self.names], bool)

    def excess(self, q: Array) -> Array:
        """How far each value is past its limits, or 0."""
        return np.maximum(np.maximum(self.limits[0] - q, q - self.limits[1]), 0.0)

    def path(self, start: str, end: str) -> list[Step]:
        """Through the tree."""
        return between(self._above, start, end)

    def chain(self, steps: Sequence[Step]) -> Chain:
        """Along any steps. Its links are numbered, since a loop comes back to where it began."""
        numbered = [
            Step(replace(joint, parent=str(i + upward), child=str(i + 1 - upward)), upward)
            for i, (joint, upward) in enumerate(steps)
        ]
        return Chain("0", numbered, [self.variables[i] for i in self.columns(variables_of(steps))])

    def columns(self, names: Iterable[str]) -> Indices:
        return np.array([self.names.index(name) for name in names], np.intp)

    def variables_on(self, cuts: Iterable[Loop]) -> set[str]:
        return {name for cut in cuts for name in variables_of(self.path(*cut.links))}

    def gearing(self, coupling: Coupling) -> list[tuple[Joint, float]]:
        """The coupling holds where the sum of these joints' values, each times its factor, is zero."""
        steps = self.path(*coupling.links)
        return [(joint, coupling.ratio if upward else -1.0) for joint, upward in steps if joint.moves]

    def frames(self, values: Mapping[str, Array]) -> dict[str, Array]:
        """Every link's (k, 4, 4) poses in the root, for k values of each variable."""
        count = len(next(iter(values.values())))
        frames = {self.root: np.tile(np.eye(4), (count, 1, 1))}
        for joint in self.joints:
            frames[joint.child] = frames[joint.parent] @ placement(joint, values)
        return frames

    @cached_property
    def _above(self) -> dict[str, Joint]:
        return {joint.child: joint for joint in self.joints}


def linkage_of(robot: Robot, cuts: Sequence[Loop], way: Sequence[Step] = ()) -> Linkage:
    """The joints of `way` and of these loops, which must hang together."""
    loops = [robot._path(*cut.links) for cut in cuts]
    used = {step.joint.name for steps in [way, *loops] for step in steps}
    joints = [joint for joint in robot._joints.values() if joint.name in used]
    for joint in joints:
        if joint.kind in FREE_KINDS and any(step.joint is joint for steps in loops for step in steps):
            raise InvalidInputError(
                f"{robot._source}: the {joint.kind} joint {joint.name!r} lies on a loop; "
                "replace it with prismatic and revolute joints"
            )
    moved = variables_of(Step(joint, False) for joint in joints)
    variables = [joint for name, joint in robot._variables.items() if name in moved]
    if cuts and max(len(variables), len(cuts)) > MOST_JOINTS:
        raise InvalidInputError(
            f"{robot._source}: a mechanism may have up to {MOST_JOINTS} moving joints, and as many loops; "
            f"this one has {len(variables):,} and {len(cuts):,}"
        )
    lengths = [
        _length(steps) + sum(np.linalg.norm(frame[:3, 3]) for frame in cut.frames)
        for cut, steps in zip(cuts, loops)
        if isinstance(cut, Closure)
    ]
    size = max(lengths, default=_length(way)) / 2
    return Linkage(
        tuple(joints), tuple(cuts), tuple(variables), joints[0].parent, size if size > _POINT else 1.0
    )


def backwards(steps: Sequence[Step]) -> list[Step]:
    return [Step(joint, not upward) for joint, upward in reversed(steps)]


def start_of(step: Step) -> str:
    return step.joint.child if step.upward else step.joint.parent


def between(above: Mapping[str, Joint], start: str, end: str) -> list[Step]:
    def climb(link: str) -> list[Step]:
        steps = []
        while link in above:
            steps.append(Step(above[link], True))
            link = above[link].parent
        return steps

    up, down = climb(start), climb(end)
    while up and down and up[-1].joint is down[-1].joint:
        up.pop()
        down.pop()
    return up + backwards(down)


def placement(joint: Joint, values: Mapping[str, Array]) -> Array:
    """`joint.parent_from_child`, for an array of values of its variable."""
    if not joint.moves:
        return joint.origin
    value = (joint.multiplier * values[joint.variable] + joint.offset)[:, None, None]
    twist = np.zeros((4, 4))
    if joint.kind == "prismatic":
        twist[:3, 3] = joint.axis
        return joint.origin @ (np.eye(4) + value * twist)
    x, y, z = joint.axis
    twist[:3, :3] = [[0, -z, y], [z, 0, -x], [-y, x, 0]]
    return joint.origin @ (np.eye(4) + np.sin(value) * twist + (1 - np.cos(value)) * (twist @ twist))


def _length(steps: Iterable[Step]) -> float:
    def shortest(joint: Joint) -> float:
        return abs(np.clip(0.0, joint.lower, joint.upper)) if joint.kind == "prismatic" else 0.0

    return float(sum(np.linalg.norm(joint.origin[:3, 3]) + shortest(joint) for joint, _ in steps))
