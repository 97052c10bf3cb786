"""Target poses, from flags or from a CSV file."""

from argparse import ArgumentParser, Namespace, _ArgumentGroup
from dataclasses import dataclass

import numpy as np

from kinematics_ros.cli.options import number
from kinematics_ros.cli.pose_csv import read_pose_csv
from kinematics_ros.cli.subject import Subject, warn_of_degrees
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import rotation_from_quaternion_xyzw, rotation_from_rpy, rotation_from_zyz
from kinematics_ros.spatial.checks import Array

_ROTATIONS = {"rpy": rotation_from_rpy, "quat": rotation_from_quaternion_xyzw, "zyz": rotation_from_zyz}


@dataclass(frozen=True, eq=False)
class Targets:
    poses: Array  # (N, 4, 4)
    names: list[str]  # for messages: "line 3" or "point 2"
    task: str


def add_targets(parser: ArgumentParser, title: str) -> _ArgumentGroup:
    group = parser.add_argument_group(title)
    group.add_argument(
        "--xyz",
        metavar=("X", "Y", "Z"),
        nargs=3,
        type=number,
        action="append",
        help="the tool's position in the base frame, in metres; may be repeated",
    )
    add_orientation(group)
    group.add_argument(
        "--csv",
        metavar="FILE",
        help="a pose on each row, under a header of x,y,z and roll,pitch,yaw or qx,qy,qz,qw or phi,theta,psi",
    )
    return group


def add_orientation(group: _ArgumentGroup) -> None:
    choice = group.add_mutually_exclusive_group()
    for flag, names, meaning in (
        ("--rpy", ("R", "P", "Y"), "orientation as roll, pitch and yaw about fixed x, y and z"),
        ("--quat", ("X", "Y", "Z", "W"), "or as a quaternion"),
        ("--zyz", ("PHI", "THETA", "PSI"), "or as ZYZ Euler angles"),
    ):
        choice.add_argument(flag, metavar=names, nargs=len(names), type=number, action="append", help=meaning)


def read_rotations(args: Namespace, subject: Subject) -> list[Array]:
    """One for each use of --rpy, --quat or --zyz."""
    for kind in _ROTATIONS:
        if rows := getattr(args, kind):
            values = np.array(rows) * (1.0 if kind == "quat" else subject.angle)
            return _rotations(kind, values, [f"--{kind}"] * len(rows), args.degrees)
    return []


def read_targets(args: Namespace, subject: Subject) -> Targets:
    points, rotations = args.xyz or [], read_rotations(args, subject)
    names = [f"point {i + 1}" for i in range(len(points) or len(rotations))]
    if args.csv is not None:
        if points:
            raise InvalidInputError("give the targets with --xyz or with --csv, not both")
        lines, columns = read_pose_csv(args.csv, subject.angle)
        names, points = [f"line {line}" for line in lines], list(columns.pop("xyz", []))
        for kind, values in columns.items():
            if rotations:
                raise InvalidInputError(f"{args.csv} has orientations, so leave out --rpy, --quat and --zyz")
            rotations = _rotations(kind, values, [f"{args.csv}, {name}" for name in names], args.degrees)
    if not names:
        raise InvalidInputError("there is no target: give --xyz with --rpy, --quat or --zyz, or give --csv")
    if len(points) == 1 < len(rotations):  # turning on the spot
        names = [f"point {i + 1}" for i in range(len(rotations))]
    if len(rotations) not in (0, 1, len(names)):
        raise InvalidInputError(
            f"got {len(points)} positions and {len(rotations)} orientations; give one orientation, "
            "or one each"
        )
    poses = np.tile(np.eye(4), (len(names), 1, 1))
    poses[:, :3, :3], poses[:, :3, 3] = rotations or np.eye(3), points or 0.0
    return Targets(poses, names, _task(args.task, subject.task, bool(points), bool(rotations)))


def _rotations(kind: str, rows: Array, places: list[str], degrees: bool) -> list[Array]:
    largest = np.abs(rows).max(axis=1)
    if kind != "quat":
        warn_of_degrees(places[largest.argmax()], rows, degrees)
    elif not largest.all():
        raise InvalidInputError(f"{places[largest.argmin()]}: the quaternion is zero; no rotation is 0 0 0 1")
    return [_ROTATIONS[kind](row) for row in rows]


def _task(asked: str | None, usual: str, placed: bool, turned: bool) -> str:
    """Unless a task was asked for, half a pose means the task for that half."""
    if not (placed and turned):
        half = "position" if placed else "orientation"
        if asked not in (None, half):
            missing = "an orientation (--rpy, --quat or --zyz)" if placed else "a position (--xyz)"
            raise InvalidInputError(f"--task {asked} needs {missing}")
        return half
    if asked is None and usual in ("position", "orientation"):
        warn(
            f"this robot's task is {usual}, so the rest of the pose is ignored; "
            "--task pose asks for all of it"
        )
    return usual
