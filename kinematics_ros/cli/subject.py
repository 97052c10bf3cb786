"""The robot, chain, units and solver that the flags describe."""

import math
from argparse import Namespace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros import Chain, IKSolver, InvalidInputError, Robot, Scene, load_robot
from kinematics_ros.cli.options import by_name
from kinematics_ros.collision.settings import scene_from_settings
from kinematics_ros.formats.settings import read_limits, read_tool, robot_settings
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

AT_LIMIT = 1e-4  # a limit that was printed and typed back is off by less
_TURN = 6.3  # with room for a rounded pi
_MOST_TRAVEL = 30  # in radians, nearly five turns, which few joints have; in degrees, few have less
_SCENE_FLAGS = ("collisions", "scene", "floor", "srdf", "margin")


def read_robot(args: Namespace) -> Robot:
    return load_robot(args.robot, xacro_args=by_name(args.xacro_arg, "--xacro-arg"))


def read_chain(args: Namespace, robot: Robot) -> Chain:
    if getattr(args, "ignore_limits", False) and (args.limit or args.soft_limits):
        raise InvalidInputError("--ignore-limits would undo --limit and --soft-limits; leave one out")
    slides = {name for name, joint in robot._variables.items() if joint.kind == "prismatic"}
    limits = {
        name: np.multiply(bounds, 1.0 if name in slides else _angle(args))
        for name, bounds in read_limits(args.limit).items()
    }
    tool = args.tool and read_tool(args.tool, _angle(args))
    if args.tool:
        warn_of_degrees("--tool", args.tool[3:], args.degrees)
    for name, bounds in limits.items():
        if name not in slides and abs(bounds[1] - bounds[0]) > _MOST_TRAVEL:
            warn_of_degrees(f"--limit {name}", bounds[np.isfinite(bounds)], args.degrees)
    return robot.chain(args.base, args.tip, tool, limits, args.soft_limits)


def warn_of_degrees(place: str, angles: ArrayLike, degrees: bool) -> None:
    largest = np.abs(angles).max(initial=0)
    if not degrees and largest > _TURN:
        warn(f"{place}: {largest:g} rad is more than a turn; is --degrees missing?")


def _angle(args: Namespace) -> float:
    return math.radians(1) if args.degrees else 1.0


class Subject:
    """What a command works on.

    Attributes:
        angle: radians in one of the user's angle units, which is named `angle_unit`.
        scales, units: the same for each joint.
        frame: what poses are those of, in words.
        task: the one asked for, else the robot's own.
    """

    def __init__(self, args: Namespace) -> None:
        self._flags = vars(args)
        self.robot = read_robot(args)
        self.chain = read_chain(args, self.robot)
        self.frame = "the tool on " * bool(args.tool) + self.chain.tip
        self.angle, self.angle_unit = _angle(args), "deg" if args.degrees else "rad"
        self.scales = np.where(self.chain.prismatic, 1.0, self.angle)
        self.units = ["m" if slide else self.angle_unit for slide in self.chain.prismatic]
        settings = robot_settings(args.robot)
        if settings and self.chain.joint_names != self.robot.chain().joint_names:
            settings = None  # they are for the whole arm
        self.task = args.task or (settings.task if settings else "pose")
        self.weights = self._flags.get("weights") or (
            settings.weights if settings else [1.0] * len(self.units)
        )
        self.decimals = [2 if unit == "deg" else 4 for unit in self.units]

    @cached_property
    def scene(self) -> Scene | None:
        """None where collisions are ignored."""
        return scene_from_settings(
            self.robot, self.chain, **{name: self._flags[name] for name in _SCENE_FLAGS}
        )

    def solver(self, task: str | None = None) -> IKSolver:
        scales = dict(zip(self.chain.joint_names, self.scales))
        typed = by_name(self._flags.get("lock", []), "--lock")
        locked = {name: value * scales.get(name, 1.0) for name, value in typed.items()}
        tolerances = {
            name: self._flags[name] * scale
            for name, scale in (("position_tolerance", 1.0), ("orientation_tolerance", self.angle))
            if self._flags.get(name)
        }
        return IKSolver(self.chain, task or self.task, self.weights, locked, scene=self.scene, **tolerances)

    def joint_values(self, values: list[float], what: str) -> Array:
        """From the user's units to radians and metres."""
        names = self.chain.joint_names
        if len(values) != len(names):
            raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {len(values)}")
        return self.scales * values

    def seed(self) -> Array | None:
        return self._flags["seed"] and self.joint_values(self._flags["seed"], "--seed")

    def warn_of_soft_limits(self, q: Array) -> None:
        """`q` is one configuration or several."""
        chain = self.chain
        past = np.atleast_2d(np.maximum(chain._soft_lower - q, q - chain._soft_upper)) > AT_LIMIT
        if past.any():
            names = [name for name, column in zip(chain.joint_names, past.T) if column.any()]
            warn(f"past the soft limits of {listing(names)}; see --soft-limits")

    def joint_headings(self) -> list[str]:
        return [f"{name} ({unit})" for name, unit in zip(self.chain.joint_names, self.units)]

    def joint_cells(self, q: ArrayLike) -> list[str]:
        return [f"{round(x, places) + 0.0:.{places}f}" for x, places in zip(q / self.scales, self.decimals)]

    def title(self, task: str) -> str:
        """Says what was solved, and in which units."""
        units = " and ".join(sorted(set(self.units), key=self.units.index))
        return f"{self.robot.name}: {task} of {self.frame} in {self.chain.base}, joints in {units}"

    def about(self) -> dict[str, object]:
        """What every JSON answer starts with."""
        chain = self.chain
        return {
            "robot": self.robot.name,
            "base": chain.base,
            "tip": chain.tip,
            "joint_names": chain.joint_names,
            "angle_unit": self.angle_unit,
        }
