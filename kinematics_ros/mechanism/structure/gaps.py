"""How far the loops are from closed, and Newton's method on that. kernel/mechanism/gaps.c repeats `close`.

A closure holds where some entries of inverse(first frame) @ second frame are those of the identity.
Lengths are in units of the linkage's size.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from kinematics_ros.kernel import native
from kinematics_ros.mechanism.structure.linkage import Linkage
from kinematics_ros.model.closure import FREEDOMS, frame_along
from kinematics_ros.spatial.checks import Array, Flags

CAUTION = 0.1  # damping per unit of squared gap, which keeps a step below about a quarter turn
STALLED = 1e-13  # a step this small changes nothing
_WORTH_TELLING = 0.01  # the least share of a gap, as a shift or as a turn, that a message gives


def _held_entries(kind: str) -> Flags:
    """(3, 4): the entries that a kind of cut leaves unchanged."""
    free, held = FREEDOMS[kind], np.zeros((3, 4), bool)
    held[:, 3] = [axis not in free for axis in "xyz"]
    turns = sum(motion.startswith("r") for motion in free)
    held[:, 0] = turns == 0  # the x axes agree
    held[:, 2] = turns <= 1  # the z axes agree
    held[0, 1] = turns == 2  # the first's x is square to the second's y
    return held


class Gaps:
    """The linkage as arrays. Body 0 is the root, and joint j carries body j + 1 about or along its z axis."""

    def __init__(self, linkage: Linkage) -> None:
        self.linkage, self.units = linkage, linkage.units
        column = {name: i for i, name in enumerate(linkage.names)}
        moving = [joint for joint in linkage.joints if joint.moves]
        index = {joint.name: j for j, joint in enumerate(moving)}
        on_body = {linkage.root: (0, np.eye(4))}  # each link's body, and its frame there
        parents, origins = [], []
        for joint in linkage.joints:
            body, frame = on_body[joint.parent]
            frame = frame @ joint.origin
            if joint.moves:
                turn = frame_along(joint.axis)
                parents.append(body)
                origins.append(frame @ turn)
                body, frame = len(parents), turn.T
            on_body[joint.child] = body, frame
        self.parents, self.origins = np.array(parents, np.intp), self._scaled(origins)
        self.prismatic = np.array([joint.kind == "prismatic" for joint in moving], bool)
        self.variables = np.array([column[joint.variable] for joint in moving], np.intp)
        scales = np.where(self.prismatic, linkage.size, 1.0)
        self.multipliers = np.array([joint.multiplier for joint in moving]) / scales
        self.offsets = np.array([joint.offset for joint in moving]) / scales

        closures = linkage.closures
        ends = [(*on_body[link], frame) for cut in closures for link, frame in zip(cut.links, cut.frames)]
        self.bodies = np.array([body for body, _, _ in ends], np.intp).reshape(-1, 2)
        self.frames = self._scaled([link @ frame for _, link, frame in ends]).reshape(-1, 2, 4, 4)
        self.held = np.array([_held_entries(cut.kind) for cut in closures], bool).reshape(-1, 3, 4)
        self.signs = np.zeros((len(closures), len(moving)))  # how each joint moves the second frame
        for row, cut in zip(self.signs, closures):
            for joint, upward in linkage.path(*cut.links):
                if joint.moves:
                    row[index[joint.name]] = -1.0 if upward else 1.0
        self.gears = np.zeros((len(linkage.couplings), len(column) + 1))  # gears @ (q, 1) = 0
        for row, coupling in zip(self.gears, linkage.couplings):
            for joint, factor in linkage.gearing(coupling):
                row[column[joint.variable]] += factor * joint.multiplier
                row[-1] += factor * joint.offset
        self.close: Callable[..., tuple[Array, Array]] = (
            native.Gaps(self, CAUTION, STALLED).close if native else self.close_in_numpy
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Gaps, (self.linkage,)

    def at(self, q: Array) -> tuple[Array, Array]:
        """(k, n) -> the gaps (k, r), and their slopes (k, r, n) by each variable in its unit."""
        poses = self._poses(q)
        first = np.linalg.inv(poses[:, self.bodies[:, 0]] @ self.frames[:, 0])  # (k, closures, 4, 4)
        relative = (first @ poses[:, self.bodies[:, 1]] @ self.frames[:, 1])[..., :3, :]
        joints = (first[:, :, None] @ poses[:, None, 1:])[..., :3, :]  # (k, closures, joints, 3, 4)
        axes, arms = joints[..., 2], np.repeat(relative[:, :, None], len(self.parents), axis=2)
        arms[..., 3] -= joints[..., 3]
        rates = np.cross(axes[..., None], arms, axis=-2)
        rates[:, :, self.prismatic] = axes[:, :, self.prismatic, :, None] * [0, 0, 0, 1]
        by_variable = np.eye(q.shape[1])[self.variables] * self.multipliers[:, None]
        slopes = np.moveaxis(rates * self.signs[..., None, None], 2, -1)[:, self.held] @ by_variable
        gears = np.broadcast_to(self.gears[:, :-1], (len(q), *self.gears[:, :-1].shape))
        gaps = [(relative - np.eye(3, 4))[:, self.held], q @ self.gears[:, :-1].T + self.gears[:, -1]]
        return np.concatenate(gaps, axis=1), np.concatenate([slopes, gears], axis=1) * self.units

    def close_in_numpy(
        self, start: Array, free: Flags, enough: float, damping: float, iterations: int
    ) -> tuple[Array, Array]:
        """Move the free variables of each row until its widest gap is at most `enough`.

        Each step is the least one that closes the linearised gaps, so that an idle freedom stays put.
        Returns the rows, and (k, 2): each one's widest gap, and its farthest move in units.
        """
        q, widest, going = start.copy(), np.zeros(len(start)), np.arange(len(start))
        for left in range(iterations if len(q) else -1, -1, -1):
            gaps, slopes = self.at(q[going])
            widest[going] = np.abs(gaps).max(axis=1, initial=0.0)
            wide = widest[going] > enough
            going, gaps, slopes = going[wide], gaps[wide], slopes[wide][..., free]
            if not left or not len(going):
                break
            across = np.swapaxes(slopes, 1, 2)
            ridge = (damping + CAUTION * (gaps**2).sum(axis=1))[:, None, None] * np.eye(slopes.shape[2])
            steps = np.linalg.solve(across @ slopes + ridge, across @ gaps[..., None])[..., 0]
            moves = np.abs(steps).max(axis=1, initial=0.0) > STALLED
            going = going[moves]
            q[np.ix_(going, free)] -= steps[moves] * self.units[free]
            if not len(going):
                break
        return q, np.column_stack([widest, np.abs((q - start) / self.units).max(axis=1, initial=0.0)])

    def describe(self, q: Array) -> str:
        """The loop that is most open at one configuration, and by how much."""
        gaps, held = self.at(q[None])[0][0], int(self.held.sum())
        entries = np.zeros(self.held.shape)
        entries[self.held] = gaps[:held]
        lengths = np.linalg.norm(entries, axis=1)
        shifts = np.r_[lengths[:, 3], np.zeros(len(self.gears))]
        turns = np.r_[2 * np.arcsin(np.minimum(lengths[:, :3].max(axis=1) / 2, 1.0)), np.abs(gaps[held:])]
        worst = np.hypot(shifts, turns).argmax()
        shift, turn, cut = (
            shifts[worst],
            turns[worst],
            [*self.linkage.closures, *self.linkage.couplings][worst],
        )
        parts = [f"{shift * self.linkage.size:.3g} m"] * bool(shift >= _WORTH_TELLING * turn)
        parts += [f"{turn:.3g} rad"] * bool(turn > _WORTH_TELLING * shift)
        return f"loop {cut.name!r} stays open by {' and '.join(parts)}"

    def _poses(self, q: Array) -> Array:
        values = q[:, self.variables] * self.multipliers + self.offsets
        angles = np.where(self.prismatic, 0.0, values)
        motions = np.tile(np.eye(4), (*values.shape, 1, 1))
        motions[..., 0, 0] = motions[..., 1, 1] = np.cos(angles)
        motions[..., 1, 0], motions[..., 0, 1] = np.sin(angles), -np.sin(angles)
        motions[..., 2, 3] = values - angles
        motions = self.origins @ motions
        poses = np.tile(np.eye(4), (len(q), len(self.parents) + 1, 1, 1))
        for joint, parent in enumerate(self.parents):
            poses[:, joint + 1] = poses[:, parent] @ motions[:, joint]
        return poses

    def _scaled(self, frames: list[Array]) -> Array:
        scaled = np.reshape(frames, (-1, 4, 4)).astype(float)
        scaled[:, :3, 3] /= self.linkage.size
        return scaled
