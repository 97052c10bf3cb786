"""Turn a DH table into URDF, or a URDF chain into a DH table."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from kinematics_ros import InvalidInputError
from kinematics_ros.cli import files, options
from kinematics_ros.cli.subject import read_chain, read_robot
from kinematics_ros.formats.dh_export import dh_yaml
from kinematics_ros.formats.urdf_export import portable_urdf

USAGE = "ROBOT [options]"
EXAMPLES = ["convert puma560 --output puma.yaml", "convert puma.yaml --output puma.urdf"]
_FORMATS = {".urdf": "urdf", ".yaml": "dh", ".yml": "dh"}


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    group = parser.add_argument_group("output")
    group.add_argument(
        "--to",
        choices=("urdf", "dh"),
        help="default: by the ending of --output; else urdf for a DH table, and dh for the rest",
    )
    options.add_degrees(group)
    options.add_files(group, "write to this file instead of printing")


def run(args: Namespace) -> int:
    files.check_destinations(args)
    robot = read_robot(args)
    named = _FORMATS.get(args.output.suffix.lower()) if args.output else None
    other = "urdf" if _FORMATS.get(Path(args.robot).suffix.lower()) == "dh" else "dh"
    if (args.to or named or other) == "dh":
        text = dh_yaml(read_chain(args, robot), robot.name)
    elif args.base or args.tip or args.tool or args.limit or args.soft_limits:
        raise InvalidInputError(
            "a URDF holds the whole robot; --base, --tip, --tool, --limit and --soft-limits go with --to dh"
        )
    else:
        text = portable_urdf(robot)
    if args.output:
        files.write(args.output, text.encode(), args.force)
    else:
        print(text.rstrip("\n"))
    return 0
