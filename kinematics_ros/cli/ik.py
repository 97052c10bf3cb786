"""List every way to reach a pose, nearest the seed first.

A position alone is solved as the position task, and an orientation alone as
the orientation task.
"""

import textwrap
from argparse import ArgumentParser, Namespace
from typing import Any

from kinematics_ros import IKResult, InvalidInputError
from kinematics_ros.analysis import plot_solutions
from kinematics_ros.cli import files, options
from kinematics_ros.cli.output import in_flags, note, print_json, print_table, progress_bar, show
from kinematics_ros.cli.subject import Subject
from kinematics_ros.cli.targets import add_targets, read_targets
from kinematics_ros.ik.wording.remarks import about_soft_limits
from kinematics_ros.model.warn import warn

USAGE = "ROBOT (--xyz X Y Z [--rpy R P Y] | --csv FILE) [options]"
EXAMPLES = [
    "ik puma560 --xyz 0.5 0.1 0.9 --rpy 0 90 0 --degrees",
    "ik planar_2r --xyz 1.2 1.2 0 --seed 1 -1 --plot arms.png",
]
_MOST_EXPLAINED = 100  # saying why takes far longer than solving


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    add_targets(parser, "target")
    group = options.add_solver(parser)
    group.add_argument("--all-turns", action="store_true", help="also list copies that differ by whole turns")
    group.add_argument("--max-solutions", metavar="N", type=options.count, help="keep only the nearest N")
    options.add_scene(parser)
    files_group = options.add_format(parser)
    options.add_files(files_group, "write the solutions as CSV", "draw them side by side")


def run(args: Namespace) -> int:
    files.check_destinations(args)
    subject = Subject(args)
    targets, seed = read_targets(args, subject), subject.seed()
    if args.plot and len(targets.names) > 1:
        raise InvalidInputError(
            f"--plot draws the solutions of one target, and there are {len(targets.names)}"
        )
    solver, answers, failures = subject.solver(targets.task), list[dict[str, Any]](), 0
    remarks = []
    with progress_bar("solving") as report:
        for name, pose in zip(targets.names, targets.poses):
            try:
                result = solver.solve(pose, seed, not args.ignore_limits, args.all_turns, args.max_solutions)
            except InvalidInputError as error:
                raise InvalidInputError(f"{name}: " * (len(targets.names) > 1) + str(error)) from None
            failures += not len(result.positions)
            answers.append({"target": name} | _answer(result, subject, explain=failures <= _MOST_EXPLAINED))
            if len(result) and (result.approximate or about_soft_limits(solver.chain, result.positions[0])):
                remarks.append(f"{name}: {answers[-1]['message']}")
            report(len(answers), len(targets.names))
    if args.output:
        _write_csv(args, subject, answers)
        if remarks and len(answers) > 1:  # whose messages are not printed
            warn(f"{len(remarks)} of {len(answers)} targets have a remark, such as {remarks[0]}")
    if args.plot and failures and not result.blocked:
        note(f"there is nothing to draw, so {args.plot} is not written")
    elif args.plot:
        files.write_figure(args.plot, plot_solutions(subject.robot, subject.chain, result), args.force)
    if args.json:
        print_json(subject.about() | {"task": solver.task, "results": answers})
        return int(failures > 0)
    show(subject.title(solver.task))
    for answer in answers:
        _print_answer(subject, answer, named=len(answers) > 1, brief=bool(args.output))
    if len(answers) > 1:
        print(f"\n{len(answers) - failures} of {len(answers)} targets have a solution")
    return int(failures > 0)


def _answer(result: IKResult, subject: Subject, explain: bool) -> dict[str, Any]:
    if not (explain or len(result.positions)):
        return {"status": None, "message": "no solution", "complete": result.complete, "solutions": []}
    columns = {
        "positions": result.positions / subject.scales,
        "distance": result.distances,
        "branch": result.branches,
        "singular": result.singular,
        "position_error": result.position_errors,
        "orientation_error": result.orientation_errors / subject.angle,
    }
    answer = {
        "status": result.status.name,
        "message": in_flags(result.message, subject.angle_unit == "deg"),
        "complete": result.complete,
        "solutions": [dict(zip(columns, row)) for row in zip(*columns.values())],
    }
    if subject.scene is not None:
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
    line = f"{answer['target']}: " * named + verdict + answer["message"]
    show("\n" + textwrap.fill(line, 100, break_on_hyphens=False))
    blocked = [] if named and brief else answer.get("blocked", [])
    if solutions or blocked:
        labelled = any(each["branch"] for each in solutions + blocked)
        rows = [["#", *subject.chain.joint_names, "distance", "branch" * labelled, ""]]
        for rank, each in enumerate(solutions + blocked, 1):
            cells = [*subject.joint_cells(each["positions"] * subject.scales), f"{each['distance']:.3f}"]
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
