"""The task, weights and home pose that come with a bundled robot."""

from dataclasses import dataclass

import yaml

from kinematics_ros.formats.resources import bundled_robots, data_folder
from kinematics_ros.formats.text import read_text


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
