"""Turn a DH table into URDF, or a URDF chain into a DH table."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from kinematics_ros import InvalidInputError, Robot
from kinematics_ros.cli import files, options
from kinematics_ros.cli.subject import read_chain, read_robot
from kinematics_ros.formats.dh_export import dh_yaml
from kinematics_ros.formats.urdf_export import portable_urdf
from kinematics_ros.mechanism import needs_mechanism
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn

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
        text = _table(args, robot)
    elif args.base or args.tip or args.tool or args.limit or args.soft_limits:
        raise InvalidInputError(
            "a URDF holds the whole robot; --base, --tip, --tool, --limit and --soft-limits go with --to dh"
        )
    else:
        text = _urdf(args, robot)
    if args.output:
        files.write(args.output, text.encode(), args.force)
    else:
        print(text.rstrip("\n"))
    return 0


def _table(args: Namespace, robot: Robot) -> str:
    if needs_mechanism(robot, args.base, args.tip):
        raise InvalidInputError(
            f"a DH table cannot hold a closed loop, and {robot.name!r:.100} has {listing(robot.loops, 3)}; "
            "use --to urdf, or a --base and --tip that no loop touches"
        )
    chain = read_chain(args, robot)
    if (chain._soft_lower > chain.lower).any() or (chain._soft_upper < chain.upper).any():
        warn("a DH table holds no soft limits; --soft-limits writes them in place of the hard ones")
    return dh_yaml(chain, robot.name)


def _urdf(args: Namespace, robot: Robot) -> str:
    if args.actuated:
        raise InvalidInputError(
            "--actuated is not written into a URDF; give it to the commands that read one"
        )
    if args.loops:
        warn(f"what {args.loops} states is not written into the URDF; keep giving it as --loops")
    elif robot.loops:
        warn(f"the URDF keeps {listing(robot.loops, 3)}, but urdfdom skips loops and reads the open tree")
    return portable_urdf(robot)
