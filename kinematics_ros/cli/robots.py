"""List the bundled robots."""

from argparse import ArgumentParser, Namespace
from typing import Any

from kinematics_ros import Mechanism, bundled_robots, load_robot
from kinematics_ros.cli import options
from kinematics_ros.cli.output import print_json, print_table
from kinematics_ros.formats.settings import robot_settings

USAGE = "[--json]"
EXAMPLES = ["robots"]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_json(parser)


def run(args: Namespace) -> int:
    robots = [_describe(name) for name in bundled_robots()]
    if args.json:
        print_json({"robots": robots})
        return 0
    rows = [["name", "joints", "task", "loops"]]
    for robot in sorted(robots, key=lambda robot: "loops" in robot):
        rows.append([robot["name"], robot["joints"], robot["task"], str(len(robot.get("loops", [])) or "")])
    print_table(rows, left=range(4))
    print(
        "\nR is a revolute joint and P a prismatic one; where there are loops, these are the actuated ones."
    )
    print("'kinematics info NAME' tells more.")
    return 0


def _describe(name: str) -> dict[str, Any]:
    robot, settings = load_robot(name), robot_settings(name)
    driven = Mechanism(robot).actuated if robot.loops else robot.chain().joint_names
    joints = "".join("P" if robot._joints[joint].kind == "prismatic" else "R" for joint in driven)
    loops = {"loops": robot.loops} if robot.loops else {}
    return {"name": name, "joints": joints, "task": settings.task if settings else "pose"} | loops
