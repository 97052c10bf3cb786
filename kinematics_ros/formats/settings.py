"""Settings that the command line and the nodes share: a bundled robot's, and a typed tool or limit."""

from collections.abc import Sequence
from dataclasses import dataclass

import yaml

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.resources import bundled_robots, data_folder
from kinematics_ros.formats.text import read_text
from kinematics_ros.spatial import rotation_from_rpy, transform
from kinematics_ros.spatial.checks import Array, finite_array


@dataclass(frozen=True)
class RobotSettings:
    """For the default chain, with a weight and a home position for each of its joints."""

    task: str
    weights: tuple[float, ...]
    home: tuple[float, ...]  # radians and metres


def robot_settings(name: object) -> RobotSettings | None:
    """The contents of the ROS parameter file config/<name>.yaml, or None if `name` is not bundled."""
    if str(name) not in bundled_robots():
        return None
    values = yaml.safe_load(read_text(data_folder("config") / f"{name}.yaml"))["/**"]["ros__parameters"]
    return RobotSettings(values["task"], tuple(values["weights"]), tuple(values["home"]))


def read_tool(values: Sequence[float], angle: float = 1.0) -> Array:
    """The 4x4 of X Y Z or X Y Z ROLL PITCH YAW, whose angles are in units of `angle` radians."""
    numbers = finite_array(values, "tool")
    if numbers.shape not in ((3,), (6,)):
        raise InvalidInputError(f"tool takes X Y Z, or X Y Z ROLL PITCH YAW; got {numbers.size} numbers")
    return transform(rotation_from_rpy(numbers[3:] * angle) if len(numbers) > 3 else None, numbers[:3])


def read_limits(words: Sequence[str]) -> dict[str, tuple[float, float]]:
    """What `Robot.chain` takes as `limits`, from words of the form JOINT=LOWER:UPPER."""
    limits: dict[str, tuple[float, float]] = {}
    for word in words:
        name, _, text = word.rpartition("=")
        try:
            lower, upper = map(float, text.split(":") if name else ())
        except ValueError:
            raise InvalidInputError(
                f"a limit is written JOINT=LOWER:UPPER, as in elbow=-1.5:inf; got {word!r:.100}"
            ) from None
        if name in limits and limits[name] != (lower, upper):
            raise InvalidInputError(f"the limits of {name!r:.100} are given twice; keep one")
        limits[name] = lower, upper
    return limits
