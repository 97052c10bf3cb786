"""The flags that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError, _ArgumentGroup
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.problem.arm import TASKS

Value = TypeVar("Value")


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        hint = "; put spaces between numbers, and a point before decimals" * ("," in text)
        hint = hint or "; write it as a decimal, or use --degrees" * ("pi" in text.lower())
        raise ArgumentTypeError(f"{text.strip()!r} is not a number{hint}") from None
    if not math.isfinite(value):
        raise ArgumentTypeError(f"{text.strip()!r} is not a finite number")
    return value


def positive(text: str) -> float:
    if number(text) <= 0:
        raise ArgumentTypeError(f"{text.strip()} is not above 0")
    return number(text)


def count(text: str) -> int:
    if not positive(text).is_integer():
        raise ArgumentTypeError(f"{text.strip()} is not a whole number")
    return int(number(text))


def file(text: str) -> str:
    """Refuse an empty name. An unset shell variable must not switch a scene off."""
    if not text.strip():
        raise ArgumentTypeError("the file's name is empty")
    return text


def by_name(pairs: Iterable[tuple[str, Value]], flag: str) -> dict[str, Value]:
    """The NAME=VALUE pairs of a flag that may be repeated, but not with two values for one name."""
    values: dict[str, Value] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise InvalidInputError(f"{flag} gives {name!r:.100} twice, and only one can be used")
    return values


def add_robot(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("robot")
    group.add_argument(
        "robot", metavar="ROBOT", help="a name from 'kinematics robots', or a .urdf, .xacro or DH .yaml file"
    )
    group.add_argument("--base", metavar="LINK", help="where the chain starts (default: the root link)")
    group.add_argument("--tip", metavar="LINK", help="where it ends (default: tool0, or the only leaf)")
    group.add_argument(
        "--tool",
        metavar="V",
        nargs="+",
        type=number,
        help="X Y Z [ROLL PITCH YAW]: the tool's frame in the tip link's; poses then mean the tool",
    )
    group.add_argument(
        "--limit",
        metavar="JOINT=LOWER:UPPER",
        action="append",
        default=[],
        help="replace a joint's limits; may be repeated",
    )
    group.add_argument(
        "--soft-limits", action="store_true", help="narrow the other joints to their safety_controller limits"
    )
    group.add_argument(
        "--xacro-arg",
        metavar="NAME=VALUE",
        type=_assignment,
        action="append",
        default=[],
        help="set an argument of a .xacro file; may be repeated",
    )
    group.add_argument(
        "--loops", metavar="FILE", type=file, help="a .yaml or .xml file of the joints that close loops"
    )
    group.add_argument(
        "--actuated",
        metavar="JOINT",
        nargs="+",
        action="extend",
        default=[],
        help="a mechanism's driven joints (default: those that its description names)",
    )


def add_scene(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("collisions")
    group.add_argument(
        "--collisions",
        choices=("avoid", "ignore"),
        help="with obstacles and with itself (default: avoid, once --scene or --floor is given)",
    )
    group.add_argument(
        "--scene", metavar="FILE", type=file, help="a work cell: a .urdf or .xacro file of collision shapes"
    )
    group.add_argument("--floor", metavar="Z", type=number, help="a floor at this height in the base frame")
    group.add_argument(
        "--srdf", metavar="FILE", type=file, help="names the links not to check against each other"
    )
    group.add_argument("--margin", metavar="METRES", type=number, help="keep this far from obstacles")


def add_task(parser: ArgumentParser) -> _ArgumentGroup:
    group = parser.add_argument_group("solver")
    group.add_argument(
        "--task",
        metavar="TASK",
        choices=TASKS,
        help="pose, position, orientation, axis (position and the tool's z direction), axis_x or axis_y "
        "(default: a bundled robot's own, else pose)",
    )
    group.add_argument(
        "--lock",
        metavar="JOINT=VALUE",
        type=_joint_value,
        action="append",
        default=[],
        help="hold a joint at a value; may be repeated",
    )
    return group


def add_solver(parser: ArgumentParser, seeded: bool = True) -> _ArgumentGroup:
    group = add_task(parser)
    if seeded:
        add_seed(group)
        group.add_argument(
            "--weights",
            metavar="W",
            nargs="+",
            type=number,
            help="each joint's cost in the distance (default: a bundled robot's own, else 1)",
        )
    add_ignore_limits(group)
    group.add_argument(
        "--position-tolerance",
        metavar="METRES",
        type=positive,
        help="the most that a solution may miss by (default: 1e-6, or what a short arm's rounding explains)",
    )
    group.add_argument(
        "--orientation-tolerance",
        metavar="ANGLE",
        type=positive,
        help="the same for orientation (default: 1e-6 rad)",
    )
    return group


def add_seed(group: _ArgumentGroup) -> None:
    group.add_argument(
        "--seed",
        metavar="Q",
        nargs="+",
        type=number,
        help="the present joint values (default: zero within the limits, or a mechanism's home)",
    )


def add_ignore_limits(group: _ArgumentGroup) -> None:
    group.add_argument("--ignore-limits", action="store_true", help="let joints go beyond their limits")


def add_max_solutions(group: _ArgumentGroup) -> None:
    group.add_argument("--max-solutions", metavar="N", type=count, help="keep only the nearest N")


def add_format(parser: ArgumentParser) -> _ArgumentGroup:
    group = parser.add_argument_group("output")
    add_degrees(group)
    add_json(group)
    return group


def add_degrees(group: _ArgumentGroup) -> None:
    group.add_argument(
        "--degrees", action="store_true", help="read and print angles in degrees; lengths stay in metres"
    )


def add_json(group: ArgumentParser | _ArgumentGroup) -> None:
    group.add_argument("--json", action="store_true", help="print JSON, at full precision")


def add_files(group: _ArgumentGroup, output: str | None, plot: str | None = None) -> None:
    if output:
        group.add_argument("--output", metavar="FILE", type=Path, help=output)
    if plot:
        group.add_argument("--plot", metavar="FILE", type=Path, help=f"{plot}, in a .png, .svg or .pdf file")
    group.add_argument("--force", action="store_true", help="overwrite a file that exists")


def _assignment(text: str) -> tuple[str, str]:
    """NAME=VALUE, or NAME:=VALUE as xacro itself has it."""
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise ArgumentTypeError(f"expected NAME=VALUE, got {text!r}")
    return name.removesuffix(":"), value


def _joint_value(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")  # a joint's name may hold one
    if not name:
        raise ArgumentTypeError(f"expected NAME=VALUE, got {text!r}")
    return name.removesuffix(":"), number(value)
