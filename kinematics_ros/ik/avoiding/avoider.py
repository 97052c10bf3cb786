"""Sort a target's solutions into free and blocked, and look for free ones on the families of the blocked."""

from typing import Any

import numpy as np

from kinematics_ros.collision import Scene
from kinematics_ros.collision.scene import check_chain
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.avoiding.family import FREE, Family
from kinematics_ros.ik.avoiding.scatter import nearest_free_by_search
from kinematics_ros.ik.avoiding.slide import nearest_free_along
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.inputs import Answer, unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array, Flags, Indices

# Solutions, their distances, and for each the index of a pair of the scene that touches, or -1.
Sorted = tuple[Array, Array, Indices]

_ANYWHERE = np.eye(4)  # how weak a Jacobian is does not depend on the target


class Avoider:
    def __init__(self, scene: Scene, core: Core, tip: str) -> None:
        self.scene, self.core, self._touching = scene, core, scene._touching
        self._spare = core.plan.spare
        # The pose of the tool settles a pair of what it carries and what stands still: no self-motion helps.
        carriers = scene._layout.carriers[scene._layout.pairs]
        held_still = (carriers == 0) | (carriers == scene._skeleton.carriers[tip])
        settled = held_still.all(axis=1) & (core.arm.task == "pose")
        self._avoidable = np.append(~settled, False)  # by label, of which FREE is the last

    def sort_out(
        self, answer: Answer, limited: bool, nearest_only: bool, all_known: bool = False
    ) -> tuple[Answer, Sorted]:
        """The answer with its free solutions only, and all that were tested."""
        q, distances, request = answer
        pairs = self._touching(q)
        if pairs is None:
            pairs = self._touching(self.scene._rows(q))
        # For so few rows, lists are quicker than NumPy's masks.
        free = [row for row, pair in enumerate(pairs.tolist()) if pair == FREE]
        tested = q, distances, pairs
        if len(free) == len(q):
            return answer, tested
        if nearest_only and len(q) == 1 and not all_known:  # the solver may not have looked for others
            whole = self.core.solve(*unpack_request(request), limited)
            return self.sort_out(whole, limited, nearest_only, all_known=True)
        # A surface's list is only a spread, so there too a free first solution ends the work.
        content = free[:1] == [0] and (nearest_only or self._spare > 1)
        isolated = not self._spare and min(self._strengths(q).tolist()) >= tolerances.SINGULAR
        if content or isolated or not self._may_move(q, pairs).any():
            rows = np.array(free, np.intp)
            return (q.take(rows, 0), distances[rows], request), tested
        family = Family(self.core, self.scene, request, limited)
        return (*family.ranked(q[free], self._moved(family, q, pairs, not nearest_only)), request), tested

    def sort_out_rows(self, positions: Array, distances: Array, counts: Indices) -> Indices:
        """Drop the blocked solutions of a batch, in place. Returns the rows that need `sort_out`."""
        listed = np.arange(distances.shape[1]) < counts[:, None]
        q = self.scene._rows(positions[listed])
        pairs, free = self._touching(q), listed.copy()
        families = np.unique(np.nonzero(listed)[0][self._may_move(q, pairs)])
        free[listed] = pairs == FREE
        counts[:] = free.sum(axis=1)
        front = np.arange(distances.shape[1]) < counts[:, None]
        for array in (positions, distances):
            array[front], array[~front] = array[free], np.nan
        return families

    def _may_move(self, q: Array, pairs: Indices) -> Flags:
        """Which solutions are blocked, but lie on a family that could lead them clear."""
        movable = self._avoidable[pairs]
        if not self._spare:
            movable[movable] = self._strengths(q[movable]) < tolerances.SINGULAR
        return movable

    def _strengths(self, q: Array) -> Array:
        """Of the Jacobian's weakest direction."""
        return self.core.executor.measure(q, _ANYWHERE)[:, 2]

    def _moved(self, family: Family, q: Array, pairs: Indices, all_stops: bool) -> Array:
        """Slide along curves, and search round the blocked solutions that no curve was traced through."""
        found, left = q[:0], self._may_move(q, pairs)
        if self._spare <= 1:
            found, traced = nearest_free_along(family, q[left], q, pairs, all_stops)
            left &= ~traced
        if not self._spare:  # a valley that leaves the tolerance within a radian is not worth a search
            left &= self._strengths(q) < self.core.objective.loosest
        free = np.vstack([q[pairs == FREE], found])
        left &= family.distance(q) < family.distance(free).min(initial=np.inf)
        return np.vstack([found, nearest_free_by_search(family, q[left], free)]) if left.any() else found


def check_scene(scene: Any, chain: Chain) -> None:
    if not isinstance(scene, Scene):
        raise InvalidInputError(f"scene must be a Scene or None, got {type(scene).__name__}")
    if (scene.chain.base, scene.chain.joint_names) != (chain.base, chain.joint_names):
        raise InvalidInputError(
            f"the scene is for {scene.chain}, whose base or joints are not those of the solver's {chain}"
        )
    if chain is not scene.chain:
        check_chain(scene._robot, chain)
