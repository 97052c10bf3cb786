"""A linkage in which every cut has become joints and a weld, so that all its loops are of one kind.

Questions of freedom are answered by experiment: by ranks of the joints' twists at the sample assemblies.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.structure.assemblies import Assemblies
from kinematics_ros.mechanism.structure.linkage import linkage_of, placement
from kinematics_ros.model import Robot
from kinematics_ros.model.chain import Step
from kinematics_ros.model.closure import FREEDOMS, MOTIONS, Closure, Loop
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

_EYE = np.eye(4)


class Graph:
    """Attributes:
    linkage: with the added joints, whose variables follow the robot's own.
    edges: its joints, and a fixed one for each weld.
    frames, values: each link's poses and each variable's values, at the samples.
    """

    def __init__(self, assemblies: Assemblies) -> None:
        own = assemblies.linkage
        self.assemblies, self.rounding = assemblies, assemblies.rounding
        self.linkage, self.edges = replace(own, cuts=tuple(own.couplings)), list(own.joints)
        self.values = dict(zip(own.names, assemblies.samples.T))
        self.frames = own.frames(self.values)
        self._twists: dict[str, Array] = {}
        for closure in own.closures:
            self.join(closure, FREEDOMS[closure.kind])

    def copy(self) -> "Graph":
        """One to which joints can be added without changing this."""
        other = object.__new__(Graph)
        vars(other).update({k: v.copy() if isinstance(v, list | dict) else v for k, v in vars(self).items()})
        return other

    def join(self, cut: Closure, motions: Sequence[str] = MOTIONS) -> list[str]:
        """Add a joint for each motion between the cut's frames, and name them. By default, a free pose."""
        first, second = (self.frames[link] @ frame for link, frame in zip(cut.links, cut.frames))
        values = dict(zip(MOTIONS, coordinates(np.linalg.inv(first) @ second).T))
        if "ry" in motions and "rz" not in motions:  # of the two ways to spell a rotation, that with no rz
            flipped = np.abs(values["rz"]) > math.pi / 2
            values["rx"] = values["rx"] + math.pi * flipped
            values["ry"] = np.where(flipped, math.pi - values["ry"], values["ry"])
        link, origin, joints = cut.links[0], cut.frames[0], []
        for motion in motions:
            name, kind = f"{cut.name} ({motion})", "revolute" if motion[0] == "r" else "prismatic"
            # Half a turn of the middle hinge reaches every rotation, and spares the other spelling.
            limits = (
                (-math.pi / 2, math.pi / 2) if motion == "ry" and "rz" in motions else (cut.lower, cut.upper)
            )
            axis = _EYE["xyz".index(motion[-1]), :3]
            joints.append(Joint(name, kind, link, name, origin, axis, *limits, part_of=cut.name))
            self.values[name] = values[motion]
            self.frames[name] = self.frames[link] @ placement(joints[-1], self.values)
            link, origin = name, _EYE
        weld = Closure(cut.name, "weld", (link, cut.links[1]), (origin, cut.frames[1]))
        fixed = Joint(
            f"{cut.name} (weld)", "fixed", *weld.links, origin @ np.linalg.inv(cut.frames[1]), _EYE[0, :3]
        )
        self.edges += [*joints, fixed]
        old = self.linkage
        self.linkage = replace(
            old, joints=(*old.joints, *joints), cuts=(*old.cuts, weld), variables=(*old.variables, *joints)
        )
        return [joint.name for joint in joints]

    @property
    def negligible(self) -> float:
        """The singular value below which a motion is free."""
        return max(tolerances.RANK, tolerances.ROUNDING_MARGIN * self.rounding)

    def axis(self, joint: Joint) -> tuple[Array, Array]:
        """(samples, 3) twice: its direction, and its origin in units of the size."""
        frames = self.frames[joint.child]
        return frames[:, :3, :3] @ joint.axis, frames[:, :3, 3] / self.linkage.size

    def twists(self, steps: Iterable[Step], names: Collection[str]) -> Array:
        """(samples, 6, len(names)): how these variables move the end of `steps`, seen from its start.

        The rows are the velocity of the point at the root's origin, then the angular velocity.
        """
        column = {name: i for i, name in enumerate(names)}
        twists = np.zeros((len(self.assemblies.samples), 6, len(column)))
        for joint, upward in steps:
            if joint.moves and joint.variable in column:
                twists[..., column[joint.variable]] += self._twist(joint) * (-1 if upward else 1)
        return twists

    def constraints(self, cuts: Iterable[Loop], names: Collection[str]) -> Array:
        """(samples, rows, len(names)): its null space is the motions that the cuts allow."""
        column = {name: i for i, name in enumerate(names)}
        rows = [np.zeros((len(self.assemblies.samples), 0, len(column)))]
        for cut in cuts:
            if isinstance(cut, Closure):
                rows.append(self.twists(self.linkage.path(*cut.links), names))
                continue
            rows.append(np.zeros((len(rows[0]), 1, len(column))))
            for joint, factor in self.linkage.gearing(cut):
                if joint.variable in column:
                    rows[-1][..., column[joint.variable]] += factor * joint.multiplier * self._unit(joint)
        return np.concatenate(rows, axis=1)

    def rank(self, matrices: Array) -> int:
        """In general position, which is the greatest over the samples."""
        if not matrices.size:
            return 0
        return int((np.linalg.svd(matrices, compute_uv=False) > self.negligible).sum(axis=1).max())

    def _twist(self, joint: Joint) -> Array:
        if joint.name not in self._twists:
            direction, point = self.axis(joint)
            if joint.kind == "prismatic":
                twist = np.hstack([direction / self.linkage.size, 0 * direction])
            else:
                twist = np.hstack([np.cross(point, direction), direction])
            self._twists[joint.name] = twist * joint.multiplier * self._unit(joint)
        return self._twists[joint.name]

    def _unit(self, joint: Joint) -> float:
        return float(self.linkage.units[self.linkage.names.index(joint.variable)])


def graph_of(
    robot: Robot,
    cuts: Sequence[Loop],
    way: Sequence[Step] = (),
    initial: Mapping[str, float] | None = None,
    quiet: bool = False,
) -> Graph:
    """Of these loops and the joints of `way`. Raises DescriptionError if they cannot be assembled."""
    assemblies = Assemblies(linkage_of(robot, cuts, way), initial or robot._loops.initial, robot._source)
    if assemblies.rounding > tolerances.SAME and not quiet:
        gap = assemblies.rounding * assemblies.linkage.size
        warn(
            f"{robot._source}: the loops close only to about {gap:.1g} m "
            f"or {assemblies.rounding:.1g} rad, and so will the answers. Are its angles rounded, as in 1.57?"
        )
    return Graph(assemblies)


def coordinates(poses: Array) -> Array:
    """(k, 4, 4) -> (k, 6): the values of MOTIONS that make each pose."""
    r = poses.transpose(1, 2, 0)
    rx = np.arctan2(-r[1, 2], r[2, 2])
    c, s = np.cos(rx), np.sin(rx)
    # The other two are read after undoing rx, so that they make up for its noise at gimbal lock.
    ry = np.arctan2(r[0, 2], c * r[2, 2] - s * r[1, 2])
    rz = np.arctan2(c * r[1, 0] + s * r[2, 0], c * r[1, 1] + s * r[2, 1])
    return np.array([r[0, 3], r[1, 3], r[2, 3], rx, ry, rz]).T
