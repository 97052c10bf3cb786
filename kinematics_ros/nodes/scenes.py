"""A robot with a node's collision settings, and the scenes that were last made of them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from kinematics_ros import Obstacle, Scene
from kinematics_ros.collision.scene import read_margin
from kinematics_ros.collision.settings import avoids, standing_obstacles
from kinematics_ros.model import Chain, Robot
from kinematics_ros.nodes.parameters import Parameters

CHAINS_KEPT = 8


class Scenes:
    """Raises KinematicsError for a bad setting. The robot's meshes are read when they are first needed.

    Attributes:
        by_default: whether collisions are avoided even with no marker.
    """

    def __init__(self, robot: Robot, settings: Parameters) -> None:
        self._robot, self._settings, self._margin = robot, settings, read_margin(settings.margin)
        self._standing = standing_obstacles(settings.scene, settings.floor)
        self._unmarked = lru_cache(CHAINS_KEPT)(self._make_unmarked)
        self._filled = lru_cache(CHAINS_KEPT)(self._fill)
        self.by_default = self.avoids("", False)

    def avoids(self, collisions: str, any_marker: bool) -> bool:
        """An empty `collisions` means the node's setting. Raises InvalidInputError."""
        return avoids(collisions or self._settings.collisions, any_marker or bool(self._standing))

    def scene(self, chain: Chain, markers: Sequence[Obstacle], positions: Mapping[str, float]) -> Scene:
        """The same object for as long as nothing has changed. Raises KinematicsError."""
        on_chain = set(chain.joint_names)
        others = frozenset(item for item in positions.items() if item[0] not in on_chain)
        return self._filled(chain, tuple(markers), others)

    def _make_unmarked(self, chain: Chain) -> Scene:
        """With the floor and the cell, since only a new scene warns of a margin that cannot be kept."""
        return Scene(self._robot, chain, self._standing, self._settings.srdf or None, self._margin)

    def _fill(
        self, chain: Chain, markers: tuple[Obstacle, ...], others: frozenset[tuple[str, float]]
    ) -> Scene:
        return self._unmarked(chain).replace(obstacles=self._standing + markers, positions=dict(others))
