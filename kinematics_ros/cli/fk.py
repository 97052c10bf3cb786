"""Give the tool's pose for some joint values.

With it come the manipulability and, near a singularity, the direction lost.
Where collisions are avoided, so does the clearance.
"""

from argparse import ArgumentParser, Namespace

import numpy as np

from kinematics_ros.analysis import lost_directions, manipulability
from kinematics_ros.cli import options
from kinematics_ros.cli.output import fixed, print_json, print_table, show
from kinematics_ros.cli.subject import AT_LIMIT, Subject
from kinematics_ros.ik.problem.inputs import MOST_JOINTS
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import quaternion_xyzw_from_rotation, rpy_from_rotation, zyz_from_rotation
from kinematics_ros.spatial.checks import Array

USAGE = "ROBOT Q [Q ...] [options]"
EXAMPLES = ["fk puma560 0 45 -90 0 30 0 --degrees", "fk planar_2r 0.3 0 --json"]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    parser.add_argument(
        "q", metavar="Q", nargs="+", type=options.number, help="a value for each joint, from base to tip"
    )
    parser.set_defaults(task=None)
    options.add_scene(parser)
    options.add_format(parser)


def run(args: Namespace) -> int:
    subject = Subject(args)
    chain, q = subject.chain, subject.joint_values(args.q, "fk")
    _warn_of_limits(subject, q)
    pose = chain.fk(q)
    rpy, zyz = rpy_from_rotation(pose) / subject.angle, zyz_from_rotation(pose) / subject.angle
    forms = {"xyz": pose[:3, 3], "rpy": rpy, "quat": quaternion_xyzw_from_rotation(pose), "zyz": zyz}
    measure, lost = None, np.zeros((0, 6))
    if len(chain._screws.variables) <= MOST_JOINTS:
        solver = subject.solver()
        measure, lost = manipulability(solver, q), lost_directions(solver, q)
    nearness = {}
    if subject.scene is not None:
        nearness = {"clearance": subject.scene.clearance(q)._asdict(), "collides": subject.scene.collides(q)}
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
    # Seven places keep a pose that is pasted into `ik` within its default tolerances.
    rows = [[label, *fixed(values, 7), ""][:5] for label, values in zip(labels, [*forms.values(), *pose])]
    print_table(rows, left=[0])
    if measure is not None:
        print(f"\nManipulability in the {subject.task} task: {round(measure, 12):.4g}")
    for twist in lost:
        print(f"At or near a singularity: the tool cannot {_in_words(twist)}")
    if nearness:
        show(_clearance_in_words(nearness["collides"], **nearness["clearance"]))
    return 0


def _warn_of_limits(subject: Subject, q: Array) -> None:
    chain = subject.chain
    outside = np.maximum(chain.lower - q, q - chain.upper) > AT_LIMIT
    if outside.any():
        forgot = subject.angle_unit == "rad" and (np.abs(q[outside & ~chain.prismatic]) > 2 * np.pi).any()
        names = [name for name, beyond in zip(chain.joint_names, outside) if beyond]
        warn(f"outside the joint limits: {listing(names)}" + "; is --degrees missing?" * bool(forgot))
    else:
        subject.warn_of_soft_limits(q)


def _clearance_in_words(collides: bool, distance: float, bodies: tuple[str, str] | None) -> str:
    if bodies is None:
        return "Clearance: no two bodies can touch"
    if not distance:
        return f"In collision: {' and '.join(bodies)}"
    remark = "; an obstacle is within the margin" * collides
    return f"Clearance: {distance:.4g} m, between {' and '.join(bodies)}{remark}"


def _in_words(twist: Array) -> str:
    parts = [
        (verb, part, np.linalg.norm(part))
        for verb, part in (("move along", twist[:3]), ("turn about", twist[3:]))
    ]
    return " and, with it, ".join(
        f"{verb} ({', '.join(fixed(part, 2))})" for verb, part, size in parts if size > 0.01
    )
