"""List every way to reach a pose, nearest the seed first.

A position alone is solved as the position task, and an orientation alone as
the orientation task.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import numpy as np

from kinematics_ros import IKResult, InvalidInputError, Modes
from kinematics_ros.analysis import plot_solutions
from kinematics_ros.cli import files, options
from kinematics_ros.cli.output import in_flags, print_json, print_table, progress_bar, show, show_wrapped
from kinematics_ros.cli.subject import ClosedChain, OpenChain, Subject, read_robot, read_subject
from kinematics_ros.cli.targets import add_targets, read_targets
from kinematics_ros.ik.wording.remarks import about_soft_limits
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

USAGE = "ROBOT (--xyz X Y Z [--rpy R P Y] | --csv FILE) [options]"
EXAMPLES = [
    "ik puma560 --xyz 0.5 0.1 0.9 --rpy 0 90 0 --degrees",
    "ik planar_2r --xyz 1.2 1.2 0 --seed 1 -1 --plot arms.png",
    "ik delta --xyz 0.1 0 -0.5 --degrees",
]
_HALVES: dict[str, Any] = {"position": np.s_[:3, 3], "orientation": np.s_[:3, :3]}  # of a pose
_MOST_EXPLAINED = 100  # saying why takes far longer than solving


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    add_targets(parser, "target")
    group = options.add_solver(parser)
    group.add_argument("--all-turns", action="store_true", help="also list copies that differ by whole turns")
    options.add_max_solutions(group)
    options.add_scene(parser)
    files_group = options.add_format(parser)
    options.add_files(files_group, "write the solutions as CSV", "draw them side by side")


def run(args: Namespace) -> int:
    files.check_destinations(args)
    subject = read_subject(args, read_robot(args))
    targets = read_targets(args, subject)
    if args.plot and len(targets.names) > 1:
        raise InvalidInputError(
            f"--plot draws the solutions of one target, and there are {len(targets.names)}"
        )
    solve, answers, failures = _solving(args, subject, targets.task), list[dict[str, Any]](), 0
    remarks = []
    with progress_bar("solving") as report:
        for name, pose in zip(targets.names, targets.poses):
            try:
                result = solve(pose)
            except InvalidInputError as error:
                raise InvalidInputError(f"{name}: " * (len(targets.names) > 1) + str(error)) from None
            failures += not len(result.positions)
            answers.append({"target": name} | _answer(result, subject, explain=failures <= _MOST_EXPLAINED))
            if len(result) and _has_remark(result):
                remarks.append(f"{name}: {answers[-1]['message']}")
            report(len(answers), len(targets.names))
    if args.output:
        _write_csv(args, subject, answers)
        if remarks and len(answers) > 1:  # with --output, each target's message is not printed
            warn(f"{len(remarks)} of {len(answers)} targets have a remark, such as {remarks[0]}")
    if args.plot:
        anything = bool(result or answers[0].get("blocked"))
        files.write_plot(args, lambda: plot_solutions(subject.robot, subject.joints, result), anything)
    if args.json:
        print_json(subject.about() | {"task": targets.task, "results": answers})
        return int(failures > 0)
    show(subject.title(targets.task))
    for answer in answers:
        _print_answer(subject, answer, named=len(answers) > 1, brief=bool(args.output))
    if failures < len(answers) and not args.output:
        subject.print_hidden_joints()
    if len(answers) > 1:
        print(f"\n{len(answers) - failures} of {len(answers)} targets have a solution")
    return int(failures > 0)


def _solving(
    args: Namespace, subject: OpenChain | ClosedChain, task: str
) -> Callable[[Array], IKResult | Modes]:
    seed, limited = subject.seed(), not args.ignore_limits
    if isinstance(subject, OpenChain):
        solver = subject.solver(task)
        return lambda pose: solver.solve(pose, seed, limited, args.all_turns, args.max_solutions)
    part = _HALVES.get(task, ...)
    return lambda pose: subject.mechanism.ik(pose[part], seed, limited, args.max_solutions)


def _has_remark(result: IKResult | Modes) -> bool:
    if isinstance(result, Modes):
        return bool(result._remark)
    return bool(result.approximate or about_soft_limits(result._solver.chain, result.positions[0]))


def _answer(result: IKResult | Modes, subject: Subject, explain: bool) -> dict[str, Any]:
    if not (explain or len(result.positions)):
        return {"status": None, "message": "no solution", "complete": result.complete, "solutions": []}
    columns: dict[str, Any] = {
        "positions": result.positions / subject.scales,
        "distance": result.distances,
        "branch": result.branches if isinstance(result, IKResult) else [""] * len(result),
        "singular": result.singular,
    }
    if isinstance(result, IKResult):
        columns["position_error"] = result.position_errors
        columns["orientation_error"] = result.orientation_errors / subject.angle
    answer = {
        "status": result.status.name,
        "message": in_flags(result.message, subject.angle_unit == "deg"),
        "complete": result.complete,
        "solutions": [dict(zip(columns, row)) for row in zip(*columns.values())],
    }
    if isinstance(result, IKResult) and result._solver.scene is not None:
        answer["blocked"] = [
            {"positions": each.positions / subject.scales}
            | {"distance": each.distance, "branch": each.branch, "bodies": each.bodies}
            for each in result.blocked
        ]
    return answer


def _print_answer(subject: Subject, answer: dict[str, Any], named: bool, brief: bool) -> None:
    solutions = answer["solutions"]
    if named and brief and solutions:
        return
    verdict = f"{answer['status']}: " if answer["status"] and not solutions else ""
    print()
    show_wrapped(f"{answer['target']}: " * named + verdict + answer["message"])
    blocked = [] if named and brief else answer.get("blocked", [])
    if solutions or blocked:
        labelled = any(each["branch"] for each in solutions + blocked)
        names = subject.joints.joint_names
        rows = [["#", *(names[i] for i in subject.shown), "distance", "branch" * labelled, ""]]
        for rank, each in enumerate(solutions + blocked, 1):
            cells = subject.joint_cells(each["positions"] * subject.scales)
            cells = [*(cells[i] for i in subject.shown), f"{each['distance']:.3f}"]
            if "bodies" in each:
                rows.append(["-", *cells, each["branch"], f"blocked: {' and '.join(each['bodies'])}"])
            else:
                rows.append([str(rank), *cells, each["branch"], "singular" * bool(each["singular"])])
        print_table(rows, left=[len(rows[0]) - 2, len(rows[0]) - 1])


def _write_csv(args: Namespace, subject: Subject, answers: list[dict[str, Any]]) -> None:
    rows = (
        [
            number,
            rank,
            *found["positions"].tolist(),
            float(found["distance"]),
            found["branch"],
            int(found["singular"]),
        ]
        for number, answer in enumerate(answers, 1)
        for rank, found in enumerate(answer["solutions"], 1)
    )
    header = ["target", "rank", *subject.joint_headings(), "distance", "branch", "singular"]
    files.write_csv(args.output, header, rows, args.force)
