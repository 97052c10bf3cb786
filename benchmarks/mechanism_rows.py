"""The rows for closed chains. Each budget is a multiple of a PUMA 560's `solve`, timed beside it."""

import json
import runpy
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from threading import Timer

import arms
import numpy as np
from fresh import FRESH, PATIENCE, ask
from race import ROUNDS
from report import Line, faster, within

import kinematics_ros as kin

HERE = Path(__file__).resolve().parent
PLACO = [str(Path(sys.prefix).with_name("placo") / "bin" / "python"), "-E", str(HERE / "placo_peer.py")]
NOMINAL = 2.0  # microseconds for the PUMA, on the machine that the budgets are stated for
SAME_POSE = 1e-6


def closed() -> Iterator[Line]:
    """assemble, ik and every assembly mode of the Stewart platform and the delta, beside placo"""
    for name, reach in {"stewart": 0.04, "delta": 0.4}.items():
        robot = kin.load_robot(name)
        mechanism = kin.Mechanism(robot)
        motion, states, poses = _motion(mechanism, reach)
        if name == "stewart":
            yield from _assemble(robot, mechanism, motion, poses[-1])
            yield _every_mode(name, mechanism, motion[::20], poses[::20], 2000)
        for pose, state in zip(poses, states):
            _check(np.abs(mechanism.ik(pose).positions - state).max(axis=1).min() < SAME_POSE, "ik")
        yield _line(f"Mechanism.ik, {name}", 50, _each(mechanism.ik, list(poses)))

    example = runpy.run_path(str(HERE.parent / "examples" / "forty_modes.py"))
    mechanism, lengths = example["platform"](), np.array(example["LENGTHS"])
    modes = mechanism.fk(lengths)
    _check(len(modes) == 40, "fk")
    yield _every_mode("Dietmaier's platform", mechanism, [lengths] * 40, modes.poses, 5000)

    seconds = [ask([*FRESH, "first_modes"])["seconds"] for _ in range(3)]
    yield Line("URDF to first fk, stewart", 1e3 * np.median(seconds), 1000, "budget", within(1), "ms")


def _motion(mechanism: kin.Mechanism, reach: float) -> tuple[list[np.ndarray], np.ndarray, np.ndarray]:
    """Two seconds at 500 Hz, with each actuator swinging about home at a rate of its own."""
    home = mechanism.home[[mechanism.joint_names.index(name) for name in mechanism.actuated]]
    rates = np.random.default_rng(0).uniform(2, 6, len(home))
    motion = list(home + reach * np.sin(np.outer(np.arange(1, 1001) / 500, rates)))
    states, poses = [mechanism.home], []
    for values in motion:
        mode = mechanism.assemble(values, states[-1])
        states.append(mode.positions[0])
        poses.append(mode.poses[0])
    return motion, np.array(states[1:]), np.array(poses)


def _assemble(
    robot: kin.Robot, mechanism: kin.Mechanism, motion: list[np.ndarray], end: np.ndarray
) -> Iterator[Line]:
    def ours() -> float:
        q, began = mechanism.home, time.perf_counter()
        for values in motion:
            q = mechanism.assemble(values, q).positions[0]
        return (time.perf_counter() - began) / len(motion)

    yield _line("assemble, stewart", 30, ours)
    start = dict(zip(mechanism.joint_names, mechanism.home))
    with subprocess.Popen(PLACO, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:

        def theirs() -> float:
            assert peer.stdout
            print(file=peer.stdin, flush=True)
            seconds, pose = json.loads(peer.stdout.readline())
            _check(np.abs(pose - end).max() < SAME_POSE, "placo")
            return seconds / len(motion)

        deadline = Timer(PATIENCE, peer.kill)
        deadline.start()
        try:
            print(
                json.dumps([robot.urdf, mechanism.actuated, start, np.array(motion).tolist()]),
                file=peer.stdin,
            )
            our_time, their_time = _microseconds(ours, theirs)
        finally:
            deadline.cancel()
    yield Line("assemble, stewart", our_time, their_time, "placo", faster(1), against_peer=True)


def _every_mode(
    name: str, mechanism: kin.Mechanism, motion: list[np.ndarray], poses: np.ndarray, budget: float
) -> Line:
    for values, pose in zip(motion, poses):
        modes = mechanism.fk(values)
        _check(modes.complete and np.abs(modes.poses - pose).max(axis=(1, 2)).min() < SAME_POSE, "fk")
    return _line(f"every assembly mode, {name}", budget, _each(mechanism.fk, motion))


def _line(work: str, budget: float, run: Callable[[], float]) -> Line:
    cases = arms.make_cases(arms.puma560().chain(), 2000)
    ours, puma = _microseconds(run, _each(kin.IKSolver(cases.chain).solve, list(cases.poses)))
    return Line(work, ours, puma, "our PUMA 560", within(budget / NOMINAL))


def _each(call: Callable[[np.ndarray], object], arguments: list[np.ndarray]) -> Callable[[], float]:
    def run() -> float:
        began = time.perf_counter()
        for argument in arguments:
            call(argument)
        return (time.perf_counter() - began) / len(arguments)

    return run


def _microseconds(*runs: Callable[[], float]) -> list[float]:
    return (1e6 * np.median([[run() for run in runs] for _ in range(ROUNDS)], axis=0)).tolist()


def _check(holds: object, what: str) -> None:
    if not holds:
        raise RuntimeError(f"{what} gave a wrong answer, or lost one")
