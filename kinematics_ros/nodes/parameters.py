"""Every parameter of the nodes: its default, its meaning and its check."""

import math
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats import load_robot, parse_urdf
from kinematics_ros.ik.problem.arm import TASKS
from kinematics_ros.ik.problem.tolerances import DEFAULT
from kinematics_ros.model import Robot

MAX_TF_TIMEOUT = 10.0
ROBOT_SOURCES = ("robot", "xacro_args", "robot_description", "loops")
ROBOT_PARAMETERS = (*ROBOT_SOURCES, "actuated", "frame_prefix")
IK_PARAMETERS = (
    "base_link",
    "tip_link",
    "tool",
    "limits",
    "soft_limits",
    "task",
    "weights",
    "position_tolerance",
    "orientation_tolerance",
    "tf_timeout",
    "collisions",
    "scene",
    "floor",
    "srdf",
    "margin",
)


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise InvalidInputError(f"{name} must be a string, got {value!r:.80}")
    return value


def _prefix(name: str, value: object) -> str:
    prefix = _text(name, value)
    if prefix.startswith("/"):
        raise InvalidInputError(f"{name} must not start with a slash, which tf2 refuses; got {prefix!r:.80}")
    return prefix


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InvalidInputError(f"{name} must be true or false, got {value!r:.80}")
    return value


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise InvalidInputError(f"{name} must be a finite number, got {value!r:.80}")
    return float(value)


def _not_negative(name: str, value: object) -> float:
    number = _number(name, value)
    if number < 0:
        raise InvalidInputError(f"{name} must not be negative, got {number:g}")
    return number


def _timeout(name: str, value: object) -> float:
    seconds = _not_negative(name, value)
    if seconds > MAX_TF_TIMEOUT:
        raise InvalidInputError(f"{name} must be at most {MAX_TF_TIMEOUT:g} s, got {seconds:g}")
    return seconds


def _numbers(name: str, value: object) -> tuple[float, ...]:
    if isinstance(value, str) or not isinstance(value, Sequence):
        raise InvalidInputError(f"{name} must be a list of numbers, got {value!r:.80}")
    return tuple(_number(f"each of {name}", item) for item in value)


def _words(name: str, value: object) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Sequence):
        raise InvalidInputError(f"{name} must be a list of strings, got {value!r:.80}")
    # A parameter file cannot hold an empty list, so people write [""].
    return tuple(filter(None, (_text(f"each of {name}", item) for item in value)))


def _names(name: str, value: object) -> tuple[str, ...]:
    """A list, or one text as typed on a command line: a,b or 'a b' or [a, b]."""
    if isinstance(value, str):
        text = value.strip().removeprefix("[").removesuffix("]")
        value = [word.strip(" '\"") for word in text.split("," if "," in text else None)]
    return _words(name, value)


def _parameter(default: Any, check: Callable[[str, object], object], description: str) -> Any:
    shown = None if default == () else default  # an empty list has no type, so ROS shows it as unset
    return field(default=default, metadata={"check": check, "description": description, "shown": shown})


def _tolerance(unit: str) -> Any:
    """ROS shows the solver's default, but the solver gets None, which lets it allow for rounded angles."""
    description = f"The largest miss of a solution, in {unit}. Once given, it is strict."
    return field(
        default=None, metadata={"check": _not_negative, "description": description, "shown": DEFAULT}
    )


@dataclass(frozen=True)
class Parameters:
    """One node's settings. Those that it does not declare keep their defaults."""

    robot: str = _parameter("", _text, "A bundled robot's name, or a .urdf, .xacro or DH .yaml file.")
    xacro_args: str = _parameter("", _text, "Arguments for a .xacro robot, as in 'side:=left size:=2'.")
    robot_description: str = _parameter("", _text, "Plain URDF text. It takes the place of robot.")
    loops: str = _parameter("", _text, "A YAML or XML file of closures that stand beside the description.")
    actuated: tuple[str, ...] = _parameter((), _names, "The loops' driven joints. Unset: the description's.")
    frame_prefix: str = _parameter("", _prefix, "Put before every link name in TF, with no slash added.")
    publish_frequency: float = _parameter(0.0, _not_negative, "Most updates of a joint in Hz; 0: all.")
    ignore_timestamp: bool = _parameter(False, _flag, "Publish every message despite publish_frequency.")
    base_link: str = _parameter("", _text, "Where the chain starts. Empty: the root link.")
    tip_link: str = _parameter("", _text, "Where the chain ends. Empty: tool0, else the only leaf.")
    tool: tuple[float, ...] = _parameter(
        (), _numbers, "The tool in tip_link: x y z, or x y z roll pitch yaw."
    )
    limits: tuple[str, ...] = _parameter((), _words, "Limits in place of the file's, each JOINT=LOWER:UPPER.")
    soft_limits: bool = _parameter(False, _flag, "Narrow each joint to its safety_controller limits.")
    task: str = _parameter("", _text, f"One of {', '.join(TASKS)}. Empty: the robot's own.")
    weights: tuple[float, ...] = _parameter((), _numbers, "Each joint's cost. Unset: the robot's own.")
    home: tuple[float, ...] = _parameter((), _numbers, "Starting joint values. Unset: the robot's own.")
    position_tolerance: float | None = _tolerance("m")
    orientation_tolerance: float | None = _tolerance("rad")
    tf_timeout: float = _parameter(0.5, _timeout, "How long to wait for a target's frame in tf2, in s.")
    collisions: str = _parameter("", _text, "avoid or ignore. Empty: avoid while there is any obstacle.")
    scene: str = _parameter("", _text, "A work cell: a .urdf or .xacro file whose root is at the robot's.")
    floor: float | None = _parameter(None, _number, "The floor's height in base_link, in m. Unset: none.")
    srdf: str = _parameter("", _text, "An SRDF file, or its text: the links not to check against each other.")
    margin: float = _parameter(0.0, _not_negative, "The distance to keep from obstacles, in m.")
    obstacles: bool = _parameter(False, _flag, "Add a floor, and a box to drag into the arm's way.")

    def load(self, heard: str | None = None) -> Robot | None:
        """The robot that these name; or else that of the description `heard`. Raises KinematicsError."""
        loops = self.loops or None
        if self.robot and not self.robot_description:
            return load_robot(self.robot, xacro_args=self._xacro_mapping(), loops=loops)
        text = self.robot_description or heard
        return None if text is None else parse_urdf(text, loops=loops)

    def _xacro_mapping(self) -> dict[str, str] | None:
        try:
            return dict(word.split(":=", 1) for word in shlex.split(self.xacro_args)) or None
        except ValueError:
            raise InvalidInputError(
                f"xacro_args must be words of the form name:=value, got {self.xacro_args!r:.80}"
            ) from None


FIELDS = {item.name: item for item in fields(Parameters)}


def checked(name: str, value: object) -> Any:
    """`value` as Parameters holds it; None, for unset, is the default. Raises InvalidInputError."""
    return FIELDS[name].default if value is None else FIELDS[name].metadata["check"](name, value)
