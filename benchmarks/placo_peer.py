"""Time placo on a mechanism. It runs in placo's own environment, and talks in lines of JSON.

The first line gives the URDF, the actuated joints, a start and a motion. Each later one asks for a round.
"""

import json
import sys
import time
from xml.etree import ElementTree

import numpy as np
import placo

ITERATIONS = 2  # of its solver for each step: the fewest that close the loops to a micrometre


def with_frames(urdf: str) -> tuple[str, list[str]]:
    """placo reads no closure, but can join two links. So give each <constraint> a link on both sides."""
    robot = ElementTree.fromstring(urdf)
    cuts = robot.findall("constraint")
    for cut in cuts:
        for side in ("parent", "child"):
            name = f"{cut.attrib['name']}_{side}"
            ElementTree.SubElement(robot, "link", name=name)
            joint = ElementTree.SubElement(robot, "joint", name=f"{name}_joint", type="fixed")
            ElementTree.SubElement(joint, "parent", cut.findall(side)[0].attrib)
            ElementTree.SubElement(joint, "child", link=name)
            for origin in cut.findall(f"{side}_origin"):
                ElementTree.SubElement(joint, "origin", origin.attrib)
    for joint in robot.findall("joint[@type='continuous']"):  # it keeps one number for each joint
        joint.set("type", "revolute")
        ElementTree.SubElement(joint, "limit", lower="-9", upper="9", effort="1", velocity="9")
    return ElementTree.tostring(robot, "unicode"), [cut.attrib["name"] for cut in cuts]


def main() -> None:
    urdf, actuated, start, motion = json.loads(sys.stdin.readline())
    text, cuts = with_frames(urdf)
    robot = placo.RobotWrapper(".", placo.Flags.ignore_collisions, text)
    solver = placo.KinematicsSolver(robot)
    solver.mask_fbase(True)
    solver.enable_joint_limits(False)
    for cut in cuts:
        task = solver.add_relative_position_task(f"{cut}_parent", f"{cut}_child", np.zeros(3))
        task.configure(cut, "hard")
    for name in actuated:
        solver.mask_dof(name)

    def move(values: list[float]) -> None:
        for name, value in zip(actuated, values):
            robot.set_joint(name, value)
        robot.update_kinematics()
        for _ in range(ITERATIONS):
            solver.solve(True)
            robot.update_kinematics()

    for _ in sys.stdin:
        for name, value in start.items():
            robot.set_joint(name, value)
        began = time.perf_counter()
        for values in motion:
            move(values)
        seconds = time.perf_counter() - began
        print(json.dumps([seconds, robot.get_T_world_frame("tool0").tolist()]), flush=True)


if __name__ == "__main__":
    main()
