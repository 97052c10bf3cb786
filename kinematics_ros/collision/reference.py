"""The Python checker: what the kernel does, readably. It takes over where the kernel is not built."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from transforms3d.axangles import axangle2aff

from kinematics_ros.collision.bodies import Body
from kinematics_ros.collision.bounds import CONTACT, FINEST_SWEEP
from kinematics_ros.collision.skeleton import Skeleton
from kinematics_ros.collision.solids import Solid, solid_distance
from kinematics_ros.spatial.checks import Array, Indices

NO_PAIR = -1


class _Layout(Protocol):
    """What a checker reads of the Layout that owns it."""

    skeleton: Skeleton
    bodies: Sequence[Body]
    carriers: Indices
    homes: Array
    pairs: Indices
    margins: Array


class PythonChecker:
    """Each method takes (n,) or (N, n) floats, and gives a pair's index or NO_PAIR for each row.

    It returns None for any other argument, which the caller then converts or refuses.
    """

    def __init__(self, layout: _Layout) -> None:
        self._layout, self._skeleton = layout, layout.skeleton

    def touching(self, q: Any) -> Any:
        """The first pair that touches."""
        return self._for_rows(self._first_contact, q)

    def nearest(self, q: Any) -> Any:
        """The nearest pair, and its distance."""
        found = self._for_rows(self._nearest_pair, q, dtype=float)
        if not isinstance(found, np.ndarray):
            return found
        pairs, distances = found.reshape(-1, 2).T
        return pairs.astype(np.intp), distances

    def touching_between(self, starts: Any, ends: Any) -> Any:
        """A pair that touches on the straight way in joint space."""
        everything = list(range(len(self._layout.pairs)))
        return self._for_rows(
            lambda start, end: self._contact_on_the_way(start, end, everything), starts, ends
        )

    def _for_rows(self, answer: Callable[..., Any], *arguments: Any, dtype: type = np.intp) -> Any:
        for q in arguments:
            plain = isinstance(q, np.ndarray) and q.dtype == float and q.ndim in (1, 2)
            if not plain or q.shape[-1] != self._skeleton.count or not (np.abs(q) <= 1e12).all():
                return None
        return answer(*arguments) if q.ndim == 1 else np.array(list(map(answer, *arguments)), dtype)

    def _motions(self, q: Array) -> list[Array]:
        """How the base and each joint's child have moved from where they stand at q = 0."""
        skeleton, motions = self._skeleton, [np.eye(4)]
        for j, value in enumerate(skeleton.multipliers * q[skeleton.variables]):
            motion = np.eye(4)
            if skeleton.prismatic[j]:
                motion[:3, 3] = value * skeleton.directions[j]
            else:
                motion = axangle2aff(skeleton.directions[j], value, skeleton.points[j])
            motions.append(motions[skeleton.parents[j]] @ motion)
        return motions

    def _solids(self, motions: list[Array]) -> list[Solid]:
        layout = self._layout
        placed = zip(layout.bodies, layout.carriers, layout.homes)
        return [Solid(body.geometry, motions[carrier] @ home) for body, carrier, home in placed]

    def _within(self, solids: list[Solid], pair: int, further: float = 0.0) -> bool:
        first, second = self._layout.pairs[pair]
        limit = self._layout.margins[pair] + CONTACT + further
        return bool(solid_distance(solids[first], solids[second], limit, enough=limit) < limit)

    def _first_contact(self, q: Array) -> int:
        solids = self._solids(self._motions(q))
        return next((pair for pair in range(len(self._layout.pairs)) if self._within(solids, pair)), NO_PAIR)

    def _nearest_pair(self, q: Array) -> tuple[int, float]:
        solids, nearest, least = self._solids(self._motions(q)), NO_PAIR, np.inf
        for pair, (first, second) in enumerate(self._layout.pairs):
            distance = solid_distance(solids[first], solids[second], least, enough=CONTACT)
            if distance < CONTACT:
                return pair, 0.0
            if distance < least:
                nearest, least = pair, distance
        return nearest, least

    def _contact_on_the_way(self, start: Array, end: Array, pairs: list[int]) -> int:
        """A pair whose gap at the midpoint exceeds its sweep is clear. For the others, halve the move."""
        middle = (start + end) / 2
        motions = self._motions(middle)
        solids, doubtful = self._solids(motions), []
        for pair in pairs:
            sweep = self._sweep(pair, motions, solids, end - middle)
            if self._within(solids, pair, sweep):
                if sweep < FINEST_SWEEP or self._within(solids, pair):
                    return pair
                doubtful.append(pair)
        for half in ((start, middle), (middle, end)) if doubtful else ():
            if (found := self._contact_on_the_way(*half, doubtful)) != NO_PAIR:
                return found
        return NO_PAIR

    def _sweep(self, pair: int, motions: list[Array], solids: list[Solid], change: Array) -> float:
        """How far one body can move against the other: the sum of each joint's travel times its lever."""
        skeleton, bodies = self._skeleton, self._layout.pairs[pair]
        joints, sweep = self._layout.carriers[bodies], 0.0
        while joints[0] != joints[1]:
            side = joints.argmax()
            row, motion, solid = joints[side] - 1, motions[joints[side]], solids[bodies[side]]
            centre, radius = solid.ball
            offset = centre - motion[:3, :3] @ skeleton.points[row] - motion[:3, 3]
            lever = np.linalg.norm(np.cross(motion[:3, :3] @ skeleton.directions[row], offset)) + radius
            turn = abs(skeleton.multipliers[row] * change[skeleton.variables[row]])
            sweep += turn * (1.0 if skeleton.prismatic[row] else float(lever))
            joints[side] = skeleton.parents[row]
        return sweep
