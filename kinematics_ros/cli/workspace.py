"""Map a slice of the reachable and dexterous workspace.

A point is dexterous when the tool gets there in every one of the sampled
orientations. Solutions are counted at the orientation given, or else at the
sampled one that has most.
"""

from argparse import ArgumentParser, Namespace

import numpy as np

from kinematics_ros import IKSolver, InvalidInputError
from kinematics_ros.analysis import Workspace, map_workspace, plot_workspace, slice_points
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.cli import files, options
from kinematics_ros.cli.output import fixed, print_json, print_table, progress_bar, show
from kinematics_ros.cli.subject import OpenChain, read_robot, refuse_loops
from kinematics_ros.cli.targets import add_orientation, read_rotations
from kinematics_ros.drawing.figures import literal
from kinematics_ros.spatial.planes import PLANES, plane_of

USAGE = "ROBOT [options]"
EXAMPLES = [
    "workspace planar_3r --plot workspace.png",
    "workspace puma560 --plane xy --offset 0.9 --resolution 31 --rpy 0 90 0 --degrees",
]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    group = parser.add_argument_group("slice")
    group.add_argument("--plane", choices=PLANES, help="default: the one that shows most of this arm")
    group.add_argument(
        "--offset",
        metavar="METRES",
        type=options.number,
        help="the remaining coordinate (default: the middle of the workspace)",
    )
    group.add_argument(
        "--resolution",
        metavar="N",
        type=options.count,
        default=81,
        help="points along each side (default: 81)",
    )
    group.add_argument(
        "--samples",
        metavar="N",
        type=options.count,
        default=200,
        help="orientations tried at each point (default: 200)",
    )
    add_orientation(parser.add_argument_group("counting solutions"))
    options.add_solver(parser, seeded=False)
    options.add_scene(parser)
    options.add_files(options.add_format(parser), "write every point as CSV", "draw the slice")


def run(args: Namespace) -> int:
    files.check_destinations(args)
    subject = OpenChain(args, refuse_loops(args, read_robot(args), "workspace maps"))
    rotations, solver = read_rotations(args, subject), _solver(args, subject)
    if len(rotations) > 1:
        raise InvalidInputError("solutions are counted at one orientation, and several were given")
    if rotations and solver.task == "position":
        raise InvalidInputError("the position task ignores the orientation; leave it out, or add --task pose")
    points = slice_points(solver, args.plane, args.offset, resolution=args.resolution)
    with progress_bar("mapping") as report:
        found = map_workspace(
            solver,
            points,
            orientation=rotations[0] if rotations else None,
            samples=args.samples,
            respect_limits=not args.ignore_limits,
            progress=report,
        )
    arrays = {name: getattr(found, name) for name in ("reachable", "dexterous", "dexterity", "counts")}
    across, up, normal = plane_of(points)
    title = (
        f"{subject.robot.name}: {solver.task} of {subject.frame} at {'xyz'[normal]} = "
        f"{round(points[0, 0, normal], 9) + 0.0:.4g} m, "
        f"{'ignoring' if args.ignore_limits else 'within'} the joint limits"
    )
    if args.output:
        rows = np.dstack([points, *arrays.values()]).reshape(-1, 3 + len(arrays))
        files.write_csv(
            args.output, ["x", "y", "z", *arrays], ([f"{x:.12g}" for x in row] for row in rows), args.force
        )
    if args.plot:
        figure = plot_workspace(found)
        figure.suptitle(literal(title))
        files.write_plot(args, lambda: figure)
    if args.json:
        print_json(
            subject.about() | {"task": solver.task, "complete": found.complete, "points": points} | arrays
        )
    else:
        show(title)
        _print_summary(found, across, up)
    return int(not found.reachable.any())


def _solver(args: Namespace, subject: OpenChain) -> IKSolver:
    """Five joints reach hardly any sampled pose, so unless a task was asked for, only aim the tool."""
    solver = subject.solver()
    if args.task is None and solver.task == "pose" and JointSpace.of(solver).freedom == 5:
        aiming = subject.solver("axis")
        if JointSpace.of(aiming).freedom == 5:
            return aiming
    return solver


def _print_summary(found: Workspace, across: int, up: int) -> None:
    spacing = found.points[0, 1, across] - found.points[0, 0, across]
    print(f"{len(found.points)} x {len(found.points)} points, {spacing:.3g} m apart\n")
    regions = {"reachable": found.reachable, "dexterous": found.dexterous}
    for count in np.unique(found.counts[found.counts > 0]):
        regions[f"{count:g} solution{'s' * int(count > 1)}".replace("inf", "infinitely many")] = (
            found.counts == count
        )
    rows = [["", "points", "area (m^2)", *(f"{'xyz'[axis]} (m)" for axis in (across, up))]]
    for name, inside in regions.items():
        spans = [
            " to ".join(fixed((x.min(), x.max()), 3)) if len(x) else ""
            for x in found.points[inside].T[[across, up]]
        ]
        rows.append([name, str(inside.sum()), f"{inside.sum() * spacing**2:.3g}", *spans])
    print_table(rows, left=[0])
    if not found.reachable.any():
        print("\nNo point of this slice is reachable; try another --plane or --offset")
