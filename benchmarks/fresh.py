"""Measurements that need a process of their own. `rows` starts this file, and reads a line of JSON."""

import json
import re
import signal
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

import checks
import numpy as np
from arms import make_cases

import kinematics_ros as kin

MILLION = 1_000_000
FRESH = [sys.executable, *["-E"] * sys.flags.ignore_environment, str(Path(__file__).resolve())]
PATIENCE = 120  # seconds


def ask(command: list[str], question: str = "", timeout: float = PATIENCE) -> dict[str, float]:
    child = subprocess.run(
        command, input=question, stdout=subprocess.PIPE, text=True, timeout=timeout, check=True
    )
    return json.loads(child.stdout.splitlines()[-1])


def first_answer() -> dict[str, float]:
    """From URDF text to solutions. The text and the target arrive on standard input."""
    urdf, pose = json.load(sys.stdin)
    start = time.perf_counter()
    chain = kin.parse_urdf(urdf).chain()
    positions = kin.IKSolver(chain).solve(pose).positions
    seconds = time.perf_counter() - start
    if not len(positions) or np.abs(chain.fk(positions) - pose).max() > checks.EXACT:
        sys.exit(f"wrong or no first answer for {pose}")
    return {"seconds": seconds}


def first_free_answer() -> dict[str, float]:
    """The same from a URDF file, with its meshes, its SRDF and obstacles."""
    urdf, srdf, tip, obstacles, pose = json.load(sys.stdin)
    import_module("kinematics_ros.ik.avoiding.avoider")  # with the rest of what a scene imports on demand
    start = time.perf_counter()
    robot = kin.load_robot(urdf)
    chain = robot.chain(robot.root, tip)
    solids = [kin.Obstacle(kind, pose=place, **{kind: size}) for kind, size, place in obstacles]
    scene = kin.Scene(robot, chain, solids, srdf)
    positions = kin.IKSolver(chain, scene=scene).solve(pose).positions
    seconds = time.perf_counter() - start
    if not len(positions) or np.abs(chain.fk(positions) - pose).max() > checks.EXACT:
        sys.exit(f"wrong or no first answer for {pose}")
    return {"seconds": seconds}


def first_modes() -> dict[str, float]:
    """From the Stewart platform's URDF file to its assembly modes."""
    start = time.perf_counter()
    modes = kin.Mechanism(kin.load_robot("stewart")).fk([0.68, 0.70, 0.66, 0.72, 0.64, 0.69])
    seconds = time.perf_counter() - start
    if len(modes) != 8:
        sys.exit(f"wrong first answer: {modes.message}")
    return {"seconds": seconds}


def million() -> dict[str, float]:
    """The memory that a batch adds at its peak; then batches on every core until SIGINT."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    cases = make_cases(kin.load_robot("puma560").chain(), MILLION)
    solver = kin.IKSolver(cases.chain)
    before = _memory("VmRSS")
    batch = solver.solve_batch(cases.poses, cases.seeds)
    added = _memory("VmHWM") - before
    output = batch.positions.nbytes + batch.distances.nbytes + batch.counts.nbytes
    del batch
    try:
        print("solving", flush=True)
        for _ in range(20):
            solver.solve_batch(cases.poses, cases.seeds)
    except KeyboardInterrupt:
        return {"added": added, "output": output, "interrupted_at": time.monotonic()}
    sys.exit("SIGINT was not heard")


def _memory(field: str) -> int:
    """In bytes."""
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


if __name__ == "__main__":
    measurements = {each.__name__: each for each in (first_answer, first_free_answer, first_modes, million)}
    print(json.dumps(measurements[sys.argv[1]]()))
