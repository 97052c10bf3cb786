"""Sort a target's solutions into free and blocked, and look for free ones on the families of the blocked."""

from typing import Any

import numpy as np

from kinematics_ros.collision import Scene
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.avoiding.family import ON_FAMILY, Family
from kinematics_ros.ik.avoiding.scatter import nearest_free_by_search
from kinematics_ros.ik.problem.inputs import Answer, unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array, Flags, Indices

# Solutions, their distances, and for each the index of a pair of the scene that touches, or -1.
Sorted = tuple[Array, Array, Indices]

_ANYWHERE = np.eye(4)  # how weak a Jacobian is does not depend on the target


class Avoider:
    def __init__(self, scene: Scene, core: Core) -> None:
        self.scene, self._core, self._touching = scene, core, scene._touching
        self._spare = core.plan.spare

    def sort_out(self, answer: Answer, limited: bool, nearest_only: bool) -> tuple[Answer, Sorted]:
        """The answer with its free solutions only, and all that were tested."""
        q, distances, request = answer
        pairs = self._touching(q)
        if pairs is None:
            pairs = self._touching(self.scene._rows(q))
        if max(pairs.tolist(), default=-1) < 0:
            return answer, (q, distances, pairs)
        if nearest_only and len(q) == 1:  # there may be others, which the solver did not look for
            return self.sort_out(self._core.solve(*unpack_request(request), limited), limited, False)
        free = pairs < 0
        kept, how_far = q[free], distances[free]
        if self._on_family(q[~free]).any():
            kept, how_far = self._with_families(q, free, Family(self._core, self.scene, request, limited))
        return (kept, how_far, request), (q, distances, pairs)

    def sort_out_rows(self, positions: Array, distances: Array, counts: Indices) -> Indices:
        """Drop the blocked solutions of a batch, in place. Returns the rows that need `sort_out`."""
        listed = np.arange(distances.shape[1]) < counts[:, None]
        blocked = np.zeros_like(listed)
        blocked[listed] = self.scene.collides(positions[listed])
        families = np.unique(np.nonzero(blocked)[0][self._on_family(positions[blocked])])
        free = listed & ~blocked
        counts[:] = free.sum(axis=1)
        front = np.arange(distances.shape[1]) < counts[:, None]
        for array in (positions, distances):
            array[front], array[~front] = array[free], np.nan
        return families

    def _on_family(self, q: Array) -> Flags:
        return np.ones(len(q), bool) if self._spare else self._core.errors(q, _ANYWHERE)[:, 2] < ON_FAMILY

    def _with_families(self, q: Array, free: Flags, family: Family) -> tuple[Array, Array]:
        found = nearest_free_by_search(family, q[~free & self._on_family(q)])
        return family.ranked(q[free], family.backed_off(found))


def check_scene(scene: Any, chain: Chain) -> None:
    if not isinstance(scene, Scene):
        raise InvalidInputError(f"scene must be a Scene or None, got {type(scene).__name__}")
    if (scene.chain.base, scene.chain.joint_names) != (chain.base, chain.joint_names):
        raise InvalidInputError(
            f"the scene is for {scene.chain}, whose base or joints are not those of the solver's {chain}"
        )
