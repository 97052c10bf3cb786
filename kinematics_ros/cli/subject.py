"""The robot, its open or closed chain, and the units that the flags describe."""

import math
from argparse import Namespace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros import Chain, IKSolver, InvalidInputError, Mechanism, Robot, Scene, load_robot
from kinematics_ros.cli.options import by_name
from kinematics_ros.collision.settings import scene_from_settings
from kinematics_ros.formats.settings import read_limits, read_tool, robot_settings
from kinematics_ros.mechanism import needs_mechanism
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

AT_LIMIT = 1e-4  # a limit that was printed and typed back is off by less
_TURN = 6.3  # a larger angle was probably meant in degrees; this leaves room for a rounded pi
_MOST_TRAVEL = 30  # a wider --limit was probably meant in degrees: few joints make five turns
_MOST_PASSIVE_SHOWN = 4
_SCENE_FLAGS = ("collisions", "scene", "floor", "srdf", "margin")
_OPEN_CHAIN_FLAGS = ("tool", "limit", "soft_limits", "lock", "all_turns")
_TOLERANCE_FLAGS = ("position_tolerance", "orientation_tolerance")


def read_robot(args: Namespace) -> Robot:
    return load_robot(args.robot, xacro_args=by_name(args.xacro_arg, "--xacro-arg"), loops=args.loops)


def read_subject(args: Namespace, robot: Robot) -> "OpenChain | ClosedChain":
    return (ClosedChain if needs_mechanism(robot, args.base, args.tip) else OpenChain)(args, robot)


def refuse_loops(args: Namespace, robot: Robot, what: str) -> Robot:
    """The robot, if its chain is open. Otherwise refuse `what`, a plural such as "paths"."""
    if needs_mechanism(robot, args.base, args.tip):
        raise _only_open(robot, what)
    return robot


def read_chain(args: Namespace, robot: Robot) -> Chain:
    if getattr(args, "ignore_limits", False) and (args.limit or args.soft_limits):
        raise InvalidInputError("--ignore-limits would undo --limit and --soft-limits; leave one out")
    slides = {name for name, joint in robot._variables.items() if joint.kind == "prismatic"}
    limits = {
        name: np.multiply(bounds, 1.0 if name in slides else _angle(args))
        for name, bounds in read_limits(args.limit).items()
    }
    tool = args.tool and read_tool(args.tool, _angle(args))
    chain = robot.chain(args.base, args.tip, tool, limits, args.soft_limits)
    unlooped = f"no loop touches the chain from {chain.base!r} to {chain.tip!r}"
    if args.actuated:
        raise InvalidInputError(f"--actuated: {unlooped}, so all its joints are actuated; see --loops")
    if args.loops:
        warn(f"--loops has no effect: {unlooped}")
    if args.tool:
        warn_of_degrees("--tool", args.tool[3:], args.degrees)
    for name, bounds in limits.items():
        if name not in slides and bounds[1] - bounds[0] > _MOST_TRAVEL:
            warn_of_degrees(f"--limit {name}", bounds[np.isfinite(bounds)], args.degrees)
    return chain


def read_actuated(args: Namespace, robot: Robot) -> list[str] | None:
    """Commas may part the names, as they do in a launch file."""
    known = robot.joint_names
    words = [[word] if word in known else word.split(",") for word in args.actuated]
    return [name.strip() for names in words for name in names if name.strip()] or None


def warn_of_degrees(place: str, angles: ArrayLike, degrees: bool) -> None:
    largest = np.abs(angles).max(initial=0)
    if not degrees and largest > _TURN:
        warn(f"{place}: {largest:g} rad is more than a turn; is --degrees missing?")


class Subject:
    """What a command works on.

    Attributes:
        joints: the chain or the mechanism.
        angle: radians in one of the user's angle units, which is named `angle_unit`.
        scales, units: the same for each joint.
        shown: the places of the joints that a table has room for.
        frame: what poses are those of, in words.
        task: the one asked for, else the robot's own.
    """

    task: str

    def __init__(self, args: Namespace, robot: Robot, joints: Chain | Mechanism) -> None:
        self._flags, self.robot, self.joints = vars(args), robot, joints
        self.frame = "the tool on " * bool(args.tool) + joints.tip
        self.angle, self.angle_unit = _angle(args), "deg" if args.degrees else "rad"
        self.scales = np.where(joints.prismatic, 1.0, self.angle)
        self.units = ["m" if slide else self.angle_unit for slide in joints.prismatic]
        self.shown = list(range(len(self.units)))
        self.decimals = [2 if unit == "deg" else 4 for unit in self.units]

    def joint_values(self, values: list[float], what: str) -> Array:
        """From the user's units to radians and metres."""
        return _counted(values, what, self.joints.joint_names) * self.scales

    def seed(self) -> Array | None:
        return self._flags["seed"] and self.joint_values(self._flags["seed"], "--seed")

    def joint_headings(self) -> list[str]:
        return [f"{name} ({unit})" for name, unit in zip(self.joints.joint_names, self.units)]

    def joint_cells(self, q: ArrayLike) -> list[str]:
        return [f"{round(x, places) + 0.0:.{places}f}" for x, places in zip(q / self.scales, self.decimals)]

    def print_hidden_joints(self) -> None:
        """Say that passive joints are not shown, or rows that differ only in them would look like copies."""
        if hidden := len(self.units) - len(self.shown):
            print(f"--json gives the {hidden} passive joints too")

    def title(self, task: str) -> str:
        """Says what was solved, and in which units."""
        units = " and ".join(sorted(set(self.units), key=self.units.index))
        return f"{self.robot.name}: {task} of {self.frame} in {self.joints.base}, joints in {units}"

    def about(self) -> dict[str, object]:
        """What every JSON answer starts with."""
        return {
            "robot": self.robot.name,
            "base": self.joints.base,
            "tip": self.joints.tip,
            "joint_names": self.joints.joint_names,
            "angle_unit": self.angle_unit,
        }


class OpenChain(Subject):
    def __init__(self, args: Namespace, robot: Robot) -> None:
        self.chain = read_chain(args, robot)
        super().__init__(args, robot, self.chain)
        settings = robot_settings(args.robot)
        if settings and (robot.loops or self.chain.joint_names != robot.chain().joint_names):
            settings = None  # a bundled robot's settings fit only its default chain
        self.task = args.task or (settings.task if settings else "pose")
        self.weights = self._flags.get("weights") or (
            settings.weights if settings else [1.0] * len(self.units)
        )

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
            for name, scale in zip(_TOLERANCE_FLAGS, (1.0, self.angle))
            if self._flags.get(name)
        }
        return IKSolver(self.chain, task or self.task, self.weights, locked, scene=self.scene, **tolerances)

    def warn_of_soft_limits(self, q: Array) -> None:
        """`q` is one configuration or several."""
        chain = self.chain
        past = np.atleast_2d(np.maximum(chain._soft_lower - q, q - chain._soft_upper)) > AT_LIMIT
        if past.any():
            names = [name for name, column in zip(chain.joint_names, past.T) if column.any()]
            warn(f"past the soft limits of {listing(names)}; see --soft-limits")


class ClosedChain(Subject):
    """A mechanism. `actuated` holds the places of its actuated joints among all."""

    def __init__(self, args: Namespace, robot: Robot) -> None:
        flags = vars(args)
        if args.collisions != "ignore" and any(flags[name] is not None for name in _SCENE_FLAGS):
            raise _only_open(robot, "collision checks")
        if given := [name for name in _OPEN_CHAIN_FLAGS + _TOLERANCE_FLAGS if flags.get(name)]:
            raise _only_open(robot, f"flags such as --{given[0].replace('_', '-')}")
        settings = None if args.base or args.tip or args.loops else robot_settings(args.robot)
        weights = flags.get("weights") or (settings.weights if settings else None)
        self.mechanism = Mechanism(robot, args.base, args.tip, read_actuated(args, robot), args.task, weights)
        super().__init__(args, robot, self.mechanism)
        self.task = args.task or "pose"  # a mechanism says so when it can meet only part of one
        self.weights = weights or [1.0] * len(self.units)
        self.actuated = [self.mechanism.joint_names.index(name) for name in self.mechanism.actuated]
        if len(self.shown) - len(self.actuated) > _MOST_PASSIVE_SHOWN:
            self.shown = self.actuated

    def actuated_values(self, values: list[float], what: str) -> Array:
        """From the user's units to radians and metres."""
        return _counted(values, what, self.mechanism.actuated) * self.scales[self.actuated]

    def seed(self) -> Array | None:
        """The seed of every joint.

        Nobody types all the joints of a Stewart platform, so the actuated ones will do.
        """
        typed = self._flags["seed"]
        if not typed or len(typed) == len(self.units):
            return super().seed()
        what = f"--seed, unless it gives all {len(self.units)} joints,"
        state = self.mechanism.assemble(self.actuated_values(typed, what))
        if not state:
            raise InvalidInputError(f"--seed cannot be reached from home: {state.message}")
        return state.positions[0]

    def about(self) -> dict[str, object]:
        return super().about() | {"actuated": self.mechanism.actuated}


def _angle(args: Namespace) -> float:
    return math.radians(1) if args.degrees else 1.0


def _counted(values: list[float], what: str, names: list[str]) -> Array:
    if len(values) != len(names):
        raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {len(values)}")
    return np.array(values)


def _only_open(robot: Robot, what: str) -> InvalidInputError:
    return InvalidInputError(
        f"{what} are not available for a mechanism with closed loops, and {robot.name!r:.100} has "
        f"{listing(robot.loops, 3)}; it has info, fk and ik"
    )
