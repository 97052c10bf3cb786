"""Show a robot's joints, geometry and mobility, and how it is solved."""

import math
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

import numpy as np

from kinematics_ros import InvalidInputError, Robot, Scene
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.analysis.structure import describe_structure
from kinematics_ros.cli import options
from kinematics_ros.cli.output import print_json, print_table, show, show_wrapped
from kinematics_ros.cli.subject import ClosedChain, OpenChain, read_actuated, read_robot, read_subject
from kinematics_ros.mechanism import MobilityReport, mobility_report
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn

USAGE = "ROBOT [options]"
EXAMPLES = ["info puma560 --degrees", "info planar_3r --task position --lock joint3=0.5", "info stewart"]
_COMPOUNDS = {"screw": "screw", "universal": "universal joint", "ball": "ball joint"}


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    options.add_task(parser)
    options.add_scene(parser)
    options.add_format(parser)


def run(args: Namespace) -> int:
    robot = read_robot(args)
    try:
        subject = read_subject(args, robot)
    except InvalidInputError as error:
        return _run_unfinished(args, robot, error)
    joints = subject.joints
    report = mobility_report(robot, joints.base, joints.tip, read_actuated(args, robot))
    facts: dict[str, Any] = _joint_facts(subject) | {"mobility": asdict(report)}
    if isinstance(subject, ClosedChain):
        facts |= {"task": subject.mechanism.task, "derivation": subject.mechanism.explain()}
    else:
        facts |= _solver_facts(subject)
    if args.json:
        print_json(subject.about() | facts)
        return 0
    show(f"{robot.name}: from {joints.base} to {subject.frame}\n")
    _print_joints(subject, facts)
    _print_mobility(report)
    if elsewhere := [name for name in robot.loops if name not in report.loops]:
        show_wrapped(f"Loops that do not bear on this chain: {listing(elsewhere)}.")
    if isinstance(subject, OpenChain):
        structure = facts["structure"] or ["no neighbouring axes meet or are parallel"]
        show("\n  ".join(["\nStructure:", *structure]))
    show("\n" + facts["derivation"].removeprefix(f"{report}\n"))  # a mechanism's starts with it
    if isinstance(subject, OpenChain) and subject.scene is not None:
        _print_scene(subject.scene)
    return 0


def _run_unfinished(args: Namespace, robot: Robot, error: InvalidInputError) -> int:
    """Print only the mobility.

    A mechanism has a mobility before its tip and actuators are named, and it helps to choose them.
    """
    if not robot.loops:
        raise error
    report = mobility_report(robot, args.base, args.tip, read_actuated(args, robot))
    if report.actuated is not None and _has_tip(args, robot):
        raise error
    warn(str(error))
    if args.json:
        print_json({"robot": robot.name, "mobility": asdict(report)})
    else:
        show(robot.name)
        _print_mobility(report)
    return 0


def _has_tip(args: Namespace, robot: Robot) -> bool:
    try:
        robot._open_chain(args.base, args.tip)
    except InvalidInputError:
        return False
    return True


def _joint_facts(subject: OpenChain | ClosedChain) -> dict[str, Any]:
    joints = subject.joints
    limited = np.isfinite(joints.upper) | np.isfinite(joints.lower)
    kinds = np.where(joints.prismatic, "prismatic", np.where(limited, "revolute", "continuous"))
    speeds = np.array([subject.robot._joints[name].velocity for name in joints.joint_names])
    bounds = {"lower": joints.lower, "upper": joints.upper, "velocity_limits": speeds}
    scaled = {name: values / subject.scales for name, values in bounds.items()}
    return {"joint_types": kinds, "weights": subject.weights} | scaled


def _solver_facts(subject: OpenChain) -> dict[str, Any]:
    solver = subject.solver()
    space = JointSpace.of(solver)
    return (
        {"task": solver.task, "degrees_of_freedom": space.freedom, "redundant": space.redundant}
        | {"structure": describe_structure(space), "derivation": solver.explain()}
        | ({} if subject.scene is None else {"ignored_pairs": subject.scene.ignored})
    )


def _print_joints(subject: OpenChain | ClosedChain, facts: dict[str, Any]) -> None:
    rows = [["joint", "type", "lower", "upper", "speed/s", "unit", "weight", ""]]
    for i, name in enumerate(subject.joints.joint_names):
        limits = [facts[key][i] for key in ("lower", "upper", "velocity_limits")]
        cells = [f"{limit:.5g}" if math.isfinite(limit) else "none" for limit in limits]
        role = "actuated" * (isinstance(subject, ClosedChain) and i in subject.actuated)
        rows.append(
            [name, facts["joint_types"][i], *cells, subject.units[i], f"{subject.weights[i]:g}", role]
        )
    print_table(rows, left=(0, 1, 5))
    if isinstance(subject, OpenChain):
        _print_soft_limits(subject)


def _print_soft_limits(subject: OpenChain) -> None:
    chain = subject.chain
    for i, name in enumerate(chain.joint_names):
        soft = np.clip([chain._soft_lower[i], chain._soft_upper[i]], chain.lower[i], chain.upper[i])
        if soft[0] > chain.lower[i] or soft[1] < chain.upper[i]:
            lower, upper = soft / subject.scales[i]
            show(f"--soft-limits would keep {name} between {lower:.5g} and {upper:.5g}")


def _print_mobility(report: MobilityReport) -> None:
    """Hinges and slides are plain from the table of joints; the other kinds are made of several."""
    kinds, *counts = str(report).split("\n")
    members = [
        f"  {word}: {', '.join(names)}" for kind, word in _COMPOUNDS.items() for names in report.pairs[kind]
    ]
    show("\n".join(["", kinds, *members, *counts]))


def _print_scene(scene: Scene) -> None:
    names = listing(dict.fromkeys(obstacle.name for obstacle in scene.obstacles))
    show(f"\nObstacles: {names or 'none'}" + f", with a margin of {scene.margin:g} m" * bool(scene.margin))
    print("Pairs of links that are not checked against each other:" + " none" * (not scene.ignored))
    print_table([[f"  {first}", second, reason] for first, second, reason in scene.ignored], left=range(3))
