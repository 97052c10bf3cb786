"""Give the tool's pose for some joint values.

With it come the manipulability and, near a singularity, the direction lost.
Where collisions are avoided, so does the clearance. A mechanism takes the
values of its actuated joints, and gives every assembly mode.
"""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from kinematics_ros import Scene
from kinematics_ros.analysis import lost_directions, manipulability
from kinematics_ros.cli import files, options
from kinematics_ros.cli.output import fixed, in_flags, print_json, print_table, show, show_wrapped
from kinematics_ros.cli.subject import (
    AT_LIMIT,
    ClosedChain,
    OpenChain,
    read_robot,
    read_subject,
    warn_of_degrees,
)
from kinematics_ros.drawing.plots import plot_arm, plot_solutions
from kinematics_ros.ik.problem.inputs import MOST_JOINTS
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import quaternion_xyzw_from_rotation, rpy_from_rotation, zyz_from_rotation
from kinematics_ros.spatial.checks import Array

USAGE = "ROBOT Q [Q ...] [options]"
EXAMPLES = [
    "fk puma560 0 45 -90 0 30 0 --degrees",
    "fk planar_2r 0.3 0 --json",
    "fk five_bar 120 60 --degrees --plot modes.png",
]
_PLACES = 7  # they keep a pose that is pasted into `ik` within its default tolerances
_ANGLE_PLACES = {"rad": _PLACES, "deg": 5}  # the fewest that do so, for a table that is wide already


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    parser.add_argument(
        "q",
        metavar="Q",
        nargs="+",
        type=options.number,
        help="a value for each joint from base to tip, or for each actuated joint of a mechanism",
    )
    parser.set_defaults(task=None)
    group = parser.add_argument_group("assembly modes")
    options.add_seed(group)
    options.add_ignore_limits(group)
    options.add_max_solutions(group)
    options.add_scene(parser)
    options.add_files(options.add_format(parser), None, "draw the arm, or each assembly mode")


def run(args: Namespace) -> int:
    files.check_destinations(args)
    subject = read_subject(args, read_robot(args))
    return _run_closed(args, subject) if isinstance(subject, ClosedChain) else _run_open(args, subject)


def _run_closed(args: Namespace, subject: ClosedChain) -> int:
    mechanism, values = subject.mechanism, subject.actuated_values(args.q, "fk")
    warn_of_degrees("fk", values[~mechanism.prismatic[subject.actuated]], args.degrees)
    found = mechanism.fk(values, subject.seed(), not args.ignore_limits, args.max_solutions)
    message = in_flags(found.message, args.degrees)
    modes = [
        {"positions": q / subject.scales, "distance": distance, "singular": singular}
        | _forms(pose, subject.angle)
        | {"matrix": pose}
        for q, pose, distance, singular in zip(found.positions, found.poses, found.distances, found.singular)
    ]
    if args.plot:
        files.write_plot(args, lambda: plot_solutions(subject.robot, mechanism, found), bool(found))
    if args.json:
        verdict = {"status": found.status.name, "message": message, "complete": found.complete}
        print_json(subject.about() | verdict | {"modes": modes})
        return int(not found)
    typed = ", ".join(f"{name} = {value:.10g}" for name, value in zip(mechanism.actuated, args.q))
    show(f"{subject.title('pose')}\nwith {typed}\n")
    show_wrapped(message if found else f"{found.status.name}: {message}")
    if found:
        _print_modes(subject, modes)
    return int(not found)


def _print_modes(subject: ClosedChain, modes: list[dict[str, Any]]) -> None:
    passive = [i for i in subject.shown if i not in subject.actuated]
    names = [subject.mechanism.joint_names[i] for i in passive]
    rows = [["#", "x", "y", "z", "roll", "pitch", "yaw", *names, "distance", ""]]
    for rank, mode in enumerate(modes, 1):
        pose = [*fixed(mode["xyz"], _PLACES), *fixed(mode["rpy"], _ANGLE_PLACES[subject.angle_unit])]
        cells = subject.joint_cells(mode["positions"] * subject.scales)
        remarks = [f"{mode['distance']:.3f}", "singular" * bool(mode["singular"])]
        rows.append([str(rank), *pose, *(cells[i] for i in passive), *remarks])
    print_table(rows, left=[len(rows[0]) - 1])
    subject.print_hidden_joints()


def _run_open(args: Namespace, subject: OpenChain) -> int:
    chain, q = subject.chain, subject.joint_values(args.q, "fk")
    if not args.ignore_limits:
        _warn_of_limits(subject, q)
    pose = chain.fk(q)
    forms = _forms(pose, subject.angle)
    measure, lost = None, np.zeros((0, 6))
    if len(chain._screws.variables) <= MOST_JOINTS:
        solver = subject.solver()
        measure, lost = manipulability(solver, q), lost_directions(solver, q)
    nearness = {}
    if subject.scene is not None:
        nearness = {"clearance": subject.scene.clearance(q)._asdict(), "collides": subject.scene.collides(q)}
    if args.plot:
        files.write_plot(args, lambda: plot_arm(subject.robot, chain, q, subject.scene))
    if args.json:
        details = {"matrix": pose, "manipulability": measure, "lost_directions": lost}
        print_json(subject.about() | forms | details | nearness)
        return 0
    show(f"{subject.robot.name}: pose of {subject.frame} in {chain.base}\n")
    labels = [
        "xyz (m)",
        f"rpy ({subject.angle_unit})",
        "quat (x y z w)",
        f"zyz ({subject.angle_unit})",
        "matrix",
        "",
        "",
        "",
    ]
    rows = [
        [label, *fixed(values, _PLACES), ""][:5] for label, values in zip(labels, [*forms.values(), *pose])
    ]
    print_table(rows, left=[0])
    if measure is not None:
        print(f"\nManipulability in the {subject.task} task: {round(measure, 12):.4g}")
    for twist in lost:
        print(f"At or near a singularity: the tool cannot {_in_words(twist)}")
    if subject.scene is not None:
        _print_clearance(subject.scene, q)
    return 0


def _forms(pose: Array, angle: float) -> dict[str, Array]:
    """Each form in which `ik` takes a pose."""
    rpy, zyz = rpy_from_rotation(pose) / angle, zyz_from_rotation(pose) / angle
    return {"xyz": pose[:3, 3], "rpy": rpy, "quat": quaternion_xyzw_from_rotation(pose), "zyz": zyz}


def _warn_of_limits(subject: OpenChain, q: Array) -> None:
    chain = subject.chain
    outside = np.maximum(chain.lower - q, q - chain.upper) > AT_LIMIT
    if outside.any():
        forgot = subject.angle_unit == "rad" and (np.abs(q[outside & ~chain.prismatic]) > 2 * np.pi).any()
        names = [name for name, beyond in zip(chain.joint_names, outside) if beyond]
        warn(f"outside the joint limits: {listing(names)}" + "; is --degrees missing?" * bool(forgot))
    else:
        subject.warn_of_soft_limits(q)


def _print_clearance(scene: Scene, q: Array) -> None:
    distance, bodies = scene.clearance(q)
    if bodies is None:
        print("Clearance: no two bodies can touch")
    elif not distance:
        show(f"In collision: {' and '.join(bodies)}")
    else:
        show(f"Clearance: {distance:.4g} m, between {' and '.join(bodies)}")
        # Two links of a wrist are often nearer to each other than anything is to the arm.
        distance, others = scene.clearance(q, only="obstacles")
        if others not in (None, bodies):
            show(f"From the obstacles: {distance:.4g} m, between {' and '.join(others)}")
        if scene.collides(q):
            print("An obstacle is within the margin")


def _in_words(twist: Array) -> str:
    parts = [
        (verb, part, np.linalg.norm(part))
        for verb, part in (("move along", twist[:3]), ("turn about", twist[3:]))
    ]
    return " and, with it, ".join(
        f"{verb} ({', '.join(fixed(part, 2))})" for verb, part, size in parts if size > 0.01
    )
