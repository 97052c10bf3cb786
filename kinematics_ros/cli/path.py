"""Follow straight lines with the least joint travel.

Give the corners by repeating --xyz, with one orientation for all or one each,
or in a CSV file. The path is chosen among all solutions at all waypoints, and
timed within the velocity limits.
"""

from argparse import ArgumentParser, Namespace

import numpy as np

from kinematics_ros import InvalidInputError
from kinematics_ros.analysis import PathResult, plot_path, solve_path, straight_lines, time_path
from kinematics_ros.cli import files, options
from kinematics_ros.cli.output import (
    fixed,
    in_flags,
    note,
    print_json,
    print_table,
    progress_bar,
    show,
    show_wrapped,
)
from kinematics_ros.cli.subject import OpenChain, read_robot, refuse_loops
from kinematics_ros.cli.targets import Targets, add_targets, read_targets
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

USAGE = "ROBOT (--xyz X Y Z --xyz X Y Z ... | --csv FILE) [options]"
EXAMPLES = [
    "path puma560 --xyz 0.5 -0.3 0.5 --xyz 0.5 0.3 0.5 --rpy 0 135 0 --degrees",
    "path planar_2r --xyz 1.5 0 0 --xyz 0 1.5 0 --plot path.png --output path.csv",
]
_ROWS_SHOWN = 11


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    add_targets(parser, "corners")
    group = parser.add_argument_group("path")
    for flag, name, meaning in (
        ("--step", "METRES", "the most between waypoints (default: 0.005)"),
        ("--angle-step", "ANGLE", "the most that the tool turns between them (default: 0.02 rad)"),
        (
            "--max-joint-step",
            "ANGLE",
            "a joint that moves further between them has jumped (default: 0.5 rad)",
        ),
        ("--velocity-scale", "SHARE", "use this share of the velocity limits (default: 1)"),
        ("--tool-speed", "M_PER_S", "also keep the tool below this speed"),
    ):
        group.add_argument(flag, metavar=name, type=options.positive, help=meaning)
    group.add_argument("--as-given", action="store_true", help="add no waypoints between the given ones")
    group.add_argument(
        "--start-at-seed", action="store_true", help="allow no jump from the seed to the start"
    )
    options.add_solver(parser)
    options.add_scene(parser)
    options.add_files(
        options.add_format(parser), "write times and joint values as CSV", "draw the arm and its joints"
    )


def run(args: Namespace) -> int:
    files.check_destinations(args)
    subject = OpenChain(args, refuse_loops(args, read_robot(args), "paths"))
    corners = read_targets(args, subject)
    if len(corners.names) < 2:
        raise InvalidInputError("a path needs two points or more: repeat --xyz, or give --csv")
    if args.as_given and (args.step or args.angle_step):
        warn("--as-given adds no waypoints, so --step and --angle-step are not used")

    def given(**scales: float) -> dict[str, float]:
        """The flags that were given, each times its scale. The rest keep the library's defaults."""
        return {name: getattr(args, name) * scale for name, scale in scales.items() if getattr(args, name)}

    poses = (
        corners.poses
        if args.as_given
        else straight_lines(corners.poses, **given(step=1, angle_step=subject.angle))
    )
    solver = subject.solver(corners.task)
    with progress_bar("solving") as report:
        path = solve_path(
            solver,
            poses,
            subject.seed(),
            respect_limits=not args.ignore_limits,
            start_at_seed=args.start_at_seed,
            progress=report,
            **given(max_joint_step=subject.angle),
        )
    times = time_path(subject.chain, path.positions, **given(velocity_scale=1, tool_speed=1))
    _write_files(args, subject, path, times)
    if not args.ignore_limits:
        subject.warn_of_soft_limits(path.positions)
    message = in_flags(path.message, args.degrees)
    if args.json:
        print_json(
            subject.about()
            | {"task": solver.task, "status": path.status.name, "message": message, "complete": path.complete}
            | {"failed_at": path.failed_at, "travel": path.travel, "approach": path.approach}
            | {"times": times, "positions": path.positions / subject.scales}
            | ({} if subject.scene is None else {"approach_clear": path.approach_clear})
        )
        return int(path.failed_at is not None)
    show(subject.title(solver.task) + "\n")
    if path.failed_at is not None:
        show_wrapped(f"{path.status.name}: {message}")
        print(_whereabouts(poses, path.failed_at, corners))
        return 1
    summary, *remarks = message.split("; ")
    timing = f"{summary}, in {times[-1]:.4g} s; the start is {path.approach:.4g} from the seed"
    show("\n".join([timing, *remarks]))
    shown = np.unique(np.linspace(0, len(times) - 1, _ROWS_SHOWN).round().astype(int))
    rows = [[str(i), f"{times[i]:.3f}", *subject.joint_cells(path.positions[i])] for i in shown]
    print_table([["waypoint", "time", *subject.chain.joint_names], *rows])
    if len(shown) < len(times) and not args.output:
        print("--output or --json gives every waypoint")
    return 0


def _write_files(args: Namespace, subject: OpenChain, path: PathResult, times: Array) -> None:
    if args.output and len(times):
        rows = np.column_stack([times, path.positions / subject.scales]).tolist()
        files.write_csv(args.output, ["time (s)", *subject.joint_headings()], rows, args.force)
    elif args.output:
        note(f"there is no path, so {args.output} is not written")
    if args.plot:
        files.write_plot(args, lambda: plot_path(subject.robot, subject.chain, path), len(path.partial) > 0)


def _whereabouts(poses: Array, index: int, corners: Targets) -> str:
    """A waypoint's place among the points that the user gave."""
    passed = 0
    for pose in poses[:index]:
        passed += np.array_equal(pose, corners.poses[passed])
    place = corners.names[passed]
    if not np.array_equal(poses[index], corners.poses[passed]):
        place = f"between {corners.names[passed - 1]} and {place}"
    return f"Waypoint {index} is {place}, at {' '.join(fixed(poses[index, :3, 3], 4))}"
