"""Whether two configurations are one mode, and whether a mode is singular."""

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.spatial.checks import Array, Flags, Indices

_VISIBLE = 0.01  # a motion of unit size that changes the mode by less only respells a placement


class Likeness:
    """A mode is known by the tip's pose, and by the joints that do more than spell out a placement."""

    def __init__(self, freedoms: Freedoms, base: str, tip: str) -> None:
        self._assemblies, self._negligible = freedoms.graph.assemblies, freedoms.graph.negligible
        linkage = self._assemblies.linkage
        self._way = linkage.chain(linkage.path(base, tip))
        self._columns = linkage.columns(self._way.joint_names)
        self._keys = freedoms.keys(linkage.names)
        self._periodic = ~((self._keys != 0) @ ~linkage.periodic)

    def poses(self, q: Array) -> Array:
        """(k, n) -> (k, 4, 4): the tip in the base."""
        return self._way.fk(q.take(self._columns, axis=1))

    def marks(self, q: Array) -> Array:
        """(k, n) -> (k, m): numbers of about unit size, which change as much as the mode does."""
        linkage = self._assemblies.linkage
        keys = q / linkage.units @ self._keys.T
        turns = keys[:, self._periodic]
        tip = (self.poses(q)[:, :3] / [1, 1, 1, linkage.size]).reshape(len(q), 12)
        return np.hstack([keys[:, ~self._periodic], np.cos(turns), np.sin(turns), tip])

    def distinct(self, q: Array) -> Indices:
        """The first row of each mode."""
        marks, same = self.marks(q), max(tolerances.SAME, self._negligible)
        kept, left = [], np.arange(len(q))
        while len(left):
            kept.append(left[0])
            left = left[np.abs(marks[left] - marks[left[0]]).max(axis=1) > same]
        return np.array(kept, np.intp)

    def singular(self, q: Array, actuated: Indices, task: slice | None = None) -> Flags:
        """(k,): the mode can move with the actuators held; or with a task's rows held, more than usual."""
        if not len(q):
            return np.zeros(0, bool)
        singular = self._play(q, actuated) > 0
        if task is not None:
            play = self._play(np.vstack([q, self._assemblies.samples]), task)
            singular |= play[: len(q)] > play[len(q) :].min()
        return singular

    def _play(self, q: Array, held: Indices | slice) -> Indices:
        """(k,): how many motions still change the mode, with these joints or rows of the tip's twist held."""
        linkage, (rows, count) = self._assemblies.linkage, q.shape
        tip = np.zeros((rows, 6, count))
        tip[..., self._columns] = self._way.jacobian(q[:, self._columns])
        tip *= linkage.units / np.repeat([linkage.size, 1.0], 3)[:, None]
        fixed = tip[:, held] if isinstance(held, slice) else np.tile(np.eye(count)[held], (rows, 1, 1))
        slopes = np.concatenate(
            [self._assemblies.gaps.at(q)[1], fixed, np.zeros((rows, count, count))], axis=1
        )
        _, sizes, motions = np.linalg.svd(slopes, full_matrices=False)
        free = motions * (sizes < max(tolerances.SINGULAR, self._negligible))[..., None]
        watched = np.concatenate([tip, np.tile(self._keys, (rows, 1, 1))], axis=1)
        return (np.linalg.svd(watched @ free.swapaxes(1, 2), compute_uv=False) > _VISIBLE).sum(axis=1)
