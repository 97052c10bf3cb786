"""The puppet of a mechanism with closed loops."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from kinematics_ros import Mechanism, Modes, Obstacle
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Robot
from kinematics_ros.model.closure import unsupported
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.demo.home import best_home, followed_share
from kinematics_ros.nodes.demo.motions import motions_among
from kinematics_ros.nodes.demo.outcome import MISSES, MOST_SOLUTIONS, Outcome, Positions, Solution, counted
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial.checks import Array

# An actuator's travel is in radians, or in reaches for a slide.
WALK = 60  # random steps from home, which show how the tip can move and offer other homes
STRIDE = 0.2  # the longest step, of that walk and toward the handle
NUDGE = 1e-5  # for a derivative
SAME = 1e-3  # modes that differ by less are one, found by two methods
APPROACHES = 8  # Gauss-Newton steps toward the handle
SETTLED = 1e-3  # the step after one this short would be about its square
LEAST_GAIN = 1e-3  # of the largest: an actuator's motion that moves the tip less is left alone
MOST_HOMES = 12  # about this many points of the walk are tried as the home
MOST_ASSEMBLIES = 40  # in the menu: as many as a Stewart platform can have
MOST_GHOSTS = 3  # of each kind of mode: all of their legs at once would be a thicket


class MechanismPuppet:
    """Its other solutions are the other working modes of the pose, then the other assembly modes."""

    def __init__(self, arm: Arm, mechanism: Mechanism, settings: Parameters) -> None:
        if settings.obstacles:
            raise unsupported("obstacles")
        self.robot, self.base, self.task = arm.robot, arm.base, mechanism.task
        self._mechanism = mechanism
        self._motors = [mechanism.joint_names.index(name) for name in mechanism.actuated]
        stated = self._values(arm.home)
        assembled = mechanism.assemble(stated[self._motors], stated)
        if not assembled:
            raise InvalidInputError(f"the loops cannot be closed at home: {assembled.message}")
        start = assembled.positions[0]
        links = mechanism.link_poses(start).values()
        self._units = np.where(mechanism.prismatic, max(np.linalg.norm(pose[:3, 3]) for pose in links), 1.0)
        visited = [start, *self._walk(start)]
        possible = motions_among(np.array(list(map(self._pose, visited))), np.zeros(3))
        motions = possible.set_by(self.task)
        self.platform = _welded_to(arm.robot, mechanism.tip) if len(motions) == len(possible) else []
        self.motions = replace(motions, curved=len(motions) > mechanism.mobility)
        homes = [start] if settings.home else visited[:: max(len(visited) // MOST_HOMES, 1)]
        self.home = arm.home | self._named(best_home(homes, self._followed_share)[0])

    def tool(self, positions: Positions) -> Array:
        return self._pose(self._values(positions))

    def reach(self, target: Array, standing: Positions, by_handle: bool) -> Outcome:
        seed = self._values(standing)
        followed = self._follow(target, seed) if by_handle else None
        if followed is None:
            modes = self._mechanism.ik(target, seed)
            if not modes:
                return Outcome(target, MISSES[modes.status], [], reason=modes.message)
            working = list(modes.positions)
        else:
            others = self._mechanism.ik(self._pose(followed), followed).positions
            working = [followed, *(q for q in others if (np.abs(q - followed) > SAME * self._units).any())]
        nearest = working[0]
        assemblies = self._mechanism.fk(nearest[self._motors], nearest)
        labelled = [
            (nearest, "mode"),
            *((q, "working mode") for q in working[1:MOST_SOLUTIONS]),
            *((q, "assembly mode") for q in assemblies.positions[1:MOST_ASSEMBLIES]),
        ]
        free = [
            Solution(standing | self._named(q), f"{label} {rank}")
            for rank, (q, label) in enumerate(labelled, 1)
        ]
        counts = [counted(max(len(assemblies), 1), "assembly mode")]
        if len(working) > 1:
            counts.insert(0, counted(len(working), "working mode"))
        drawn = min(len(working), 1 + MOST_GHOSTS) + MOST_GHOSTS
        if len(free) > drawn:
            counts.append(f"{drawn} drawn")
        return Outcome(target, ", ".join(counts), free, drawn=drawn)

    def avoid(self, markers: Sequence[Obstacle]) -> None:
        if markers:
            raise unsupported("obstacles")

    def _follow(self, target: Array, q: Array) -> Array | None:
        """Drive the tip as near to the target as it gets without leaving its mode; None if that is not near.

        `ik` would want a target that the tip can meet exactly, and would level a delta's tilted platform.
        """
        units, pose = self._units[self._motors], self._pose(q)
        for _ in range(APPROACHES):
            nudged = [self._mechanism.assemble(q[self._motors] + row, q) for row in np.diag(NUDGE * units)]
            if not all(nudged):
                break
            jacobian = np.column_stack([self._miss(pose, each.poses[0]) for each in nudged]) / NUDGE
            step = np.linalg.lstsq(jacobian, self._miss(pose, target), rcond=LEAST_GAIN)[0]
            moved = self._drive(q, step * STRIDE / max(np.abs(step).max(), STRIDE))
            if not moved:
                break
            q, pose = moved.positions[0], moved.poses[0]
            if np.abs(step).max() < SETTLED:
                break
        near = np.linalg.norm(self._miss(pose, target)) * self.motions.reach <= self.motions.slack
        return q if near and ((self._mechanism.lower <= q) & (q <= self._mechanism.upper)).all() else None

    def _miss(self, pose: Array, target: Array) -> Array:
        """What the task fixes of the way from one to the other, in reaches and about in radians."""
        slide = (target - pose)[:3, 3] / self.motions.reach
        relative = pose[:3, :3].T @ target[:3, :3]
        turn = (relative - relative.T)[[2, 0, 1], [1, 2, 0]] / 2
        return np.concatenate([slide * (self.task != "orientation"), self.motions.turns @ turn])

    def _drive(self, q: Array, travel: Array) -> Modes:
        """The mode that continues from `q`. The actuators stop at their limits."""
        mechanism, motors = self._mechanism, self._motors
        values = q[motors] + travel * self._units[motors]
        return mechanism.assemble(np.clip(values, mechanism.lower[motors], mechanism.upper[motors]), q)

    def _walk(self, q: Array) -> Iterator[Array]:
        stride = STRIDE
        for direction in np.random.default_rng(0).uniform(-1, 1, (WALK, len(self._motors))):
            moved = self._drive(q, stride * direction)
            stride = min(2 * stride, STRIDE) if moved else stride / 2
            if moved:
                q = moved.positions[0]
                yield q

    def _followed_share(self, home: Array) -> float:
        def nearest(target: Array, seed: Array) -> Array:
            followed = self._follow(target, seed)
            return np.array([] if followed is None else [followed])

        return followed_share(nearest, self.motions, home, self._pose(home), self._units)

    def _pose(self, q: Array) -> Array:
        return self._mechanism.link_poses(q)[self._mechanism.tip]

    def _values(self, positions: Positions) -> Array:
        return np.array([positions[name] for name in self._mechanism.joint_names])

    def _named(self, q: Array) -> Positions:
        return dict(zip(self._mechanism.joint_names, q.tolist()))


def _welded_to(robot: Robot, link: str) -> list[str]:
    """The link, and those that fixed joints join to it."""
    welds = [{joint.parent, joint.child} for joint in robot._joints.values() if joint.kind == "fixed"]
    body = {link}
    while more := [weld for weld in welds if len(weld & body) == 1]:
        body = body.union(*more)
    return sorted(body)
