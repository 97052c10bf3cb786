"""List the bundled robots."""

from argparse import ArgumentParser, Namespace

from kinematics_ros import bundled_robots, load_robot
from kinematics_ros.cli import options
from kinematics_ros.cli.output import print_json, print_table
from kinematics_ros.formats.settings import robot_settings

USAGE = "[--json]"
EXAMPLES = ["robots"]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_json(parser)


def run(args: Namespace) -> int:
    robots = []
    for name in bundled_robots():
        joints = "".join("P" if slide else "R" for slide in load_robot(name)._open_chain().prismatic)
        settings = robot_settings(name)
        robots.append({"name": name, "joints": joints, "task": settings.task if settings else "pose"})
    if args.json:
        print_json({"robots": robots})
    else:
        print_table([list(robots[0]), *(list(robot.values()) for robot in robots)], left=range(3))
        print("\nR is a revolute joint and P a prismatic one. 'kinematics info NAME' tells more.")
    return 0
