"""The robot, chain, units and solver that the flags describe."""

import math
from argparse import Namespace

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros import IKSolver, InvalidInputError, load_robot
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.model.names import listing
from kinematics_ros.spatial.checks import Array


class Subject:
    """What a command works on.

    Attributes:
        angle: radians in one of the user's angle units, which is named `angle_unit`.
        scales, units: the same for each joint.
        task: the one asked for, else the robot's own.
    """

    def __init__(self, args: Namespace) -> None:
        self._flags = vars(args)
        self.robot = load_robot(args.robot, xacro_args=dict(args.xacro_arg))
        self.chain = self.robot.chain(args.base, args.tip)
        self.angle, self.angle_unit = (math.radians(1), "deg") if args.degrees else (1.0, "rad")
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

    def solver(self, task: str | None = None) -> IKSolver:
        scales = dict(zip(self.chain.joint_names, self.scales))
        locked = {name: value * scales.get(name, 1.0) for name, value in self._flags.get("lock", [])}
        tolerances = {
            name: self._flags[name] * scale
            for name, scale in (("position_tolerance", 1.0), ("orientation_tolerance", self.angle))
            if self._flags.get(name)
        }
        return IKSolver(self.chain, task or self.task, self.weights, locked, **tolerances)

    def joint_values(self, values: list[float], what: str) -> Array:
        """From the user's units to radians and metres."""
        names = self.chain.joint_names
        if len(values) != len(names):
            raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {len(values)}")
        return self.scales * values

    def seed(self) -> Array | None:
        return self._flags["seed"] and self.joint_values(self._flags["seed"], "--seed")

    def joint_headings(self) -> list[str]:
        return [f"{name} ({unit})" for name, unit in zip(self.chain.joint_names, self.units)]

    def joint_cells(self, q: ArrayLike) -> list[str]:
        return [f"{round(x, places) + 0.0:.{places}f}" for x, places in zip(q / self.scales, self.decimals)]

    def title(self, task: str) -> str:
        """Says what was solved, and in which units."""
        units = " and ".join(sorted(set(self.units), key=self.units.index))
        return f"{self.robot.name}: {task} of {self.chain.tip} in {self.chain.base}, joints in {units}"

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
