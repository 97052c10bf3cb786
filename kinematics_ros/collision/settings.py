"""The settings that the command line and the nodes share, turned into a scene."""

import os
from collections.abc import Mapping

from kinematics_ros.collision.obstacle import Obstacle, Obstacles, read_obstacles
from kinematics_ros.collision.scene import Scene, read_margin
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats import load_robot
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.warn import warn

Cell = str | os.PathLike[str] | Robot | None


def avoids(collisions: str | None, any_obstacle: bool) -> bool:
    """Left unset, collisions are avoided once any obstacle has been given."""
    if collisions not in (None, "", "avoid", "ignore"):
        raise InvalidInputError(f"collisions must be 'avoid' or 'ignore', got {collisions!r:.80}")
    return collisions == "avoid" if collisions else any_obstacle


def standing_obstacles(scene: Cell = None, floor: float | None = None) -> tuple[Obstacle, ...]:
    """The shapes of the work cell `scene`, and the floor."""
    cells = [scene if isinstance(scene, Robot) else load_robot(scene)] if scene else []
    return read_obstacles([*cells, *([] if floor is None else [Obstacle("floor", floor=floor)])])


def scene_from_settings(
    robot: Robot,
    chain: Chain,
    *,
    collisions: str | None = None,
    scene: Cell = None,
    floor: float | None = None,
    srdf: str | os.PathLike[str] | None = None,
    margin: float | None = None,
    obstacles: Obstacles = (),
    positions: Mapping[str, float] | None = None,
) -> Scene | None:
    """None where collisions are ignored; no file is read then. An empty text counts as unset."""
    further, margin = read_obstacles(obstacles), read_margin(margin or 0.0)
    if avoids(collisions, bool(scene or further or floor is not None)):
        return Scene(
            robot, chain, standing_obstacles(scene, floor) + further, srdf or None, margin, positions
        )
    if not collisions and (srdf or margin):
        warn("srdf and margin have no effect: with no obstacle, collisions are ignored unless set to 'avoid'")
    return None
