"""What is measured, and against which target. Each row yields lines of the report."""

import json
import select
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import arms
import numpy as np
import solvers
from arms import make_cases
from fresh import FRESH, MILLION, PATIENCE, ask
from mechanism_rows import closed
from race import Score, microseconds, race
from report import Line, Target, faster, within
from scene_rows import SCENE_ROWS
from tail import complete, tail

import kinematics_ros as kin

HERE = Path(__file__).resolve().parent
CLASSICS = {"PUMA 560": arms.puma560, "UR5": arms.ur5}


def _line(work: str, target: Target, scores: list[Score], against_peer: bool = True) -> Line:
    """The first score against the fastest of the others."""
    rival = min(scores[1:], key=lambda score: score.microseconds)
    return Line(
        work, scores[0].microseconds, rival.microseconds, rival.name, target, "µs", scores, against_peer
    )


def solve() -> Iterator[Line]:
    """one pose of a PUMA 560 and a UR5, beside EAIK, ik-geo and py-opw-kinematics"""
    for name, make in CLASSICS.items():
        arm, is_puma = make(), make is arms.puma560
        cases = make_cases(arm.chain(), 5000)
        peers = [solvers.eaik(arm, cases), solvers.ikgeo(arm, cases, spherical_wrist=is_puma)]
        if is_puma:
            peers.append(solvers.opw_puma560(cases))
        yield _line(f"solve, {name}", faster(2), race(solvers.ours(cases), *peers))


def others() -> Iterator[Line]:
    """one pose of the Stanford arm, a SCARA and NAO's arm, beside our PUMA 560"""
    puma = solvers.ours(make_cases(arms.puma560().chain(), 5000), "our PUMA 560")
    for name, robot in {"Stanford": "stanford", "SCARA": "scara", "NAO": "nao_left_arm"}.items():
        cases = make_cases(kin.load_robot(robot).chain(), 5000)
        yield _line(f"solve, {name}", within(1), race(solvers.ours(cases), puma), against_peer=False)


def batch() -> Iterator[Line]:
    """100,000 poses on one thread, beside EAIK"""
    for name, make in CLASSICS.items():
        arm = make()
        cases = make_cases(arm.chain(), 100_000)
        scores = race(solvers.our_batch(cases, threads=1), solvers.eaik_batch(arm, cases), rounds=5)
        yield _line(f"solve_batch, {name}", faster(8), scores)


def threads() -> Iterator[Line]:
    """100,000 poses on two threads, beside one"""
    for name, make in CLASSICS.items():
        cases = make_cases(make().chain(), 100_000)
        entrants = solvers.our_batch(cases, 2), solvers.our_batch(cases, 1, "our 1 thread")
        scores = race(*entrants, rounds=75)  # a round is so short that a few show mostly the host's noise
        yield _line(f"solve_batch on 2 threads, {name}", faster(1.7), scores, against_peer=False)


def singular() -> Iterator[Line]:
    """round poses, with every joint at a multiple of 90 degrees, beside ssik"""
    for name in CLASSICS:
        arm, module = arms.prebuilt(name)
        cases = make_cases(arm.chain(), 500, right_angles=True)
        scores = race(solvers.ours(cases), solvers.ssik(module, cases), rounds=5)
        yield _line(f"round poses, {name}", faster(1), scores)


def rounded() -> Iterator[Line]:
    """arms with every rpy rounded to 4 decimals, beside the exact arms"""
    for name, make in CLASSICS.items():
        for frames, arm in {"DH": make(), "CAD": make().with_cad_frames()}.items():
            chain = arm.chain(rpy_decimals=4)
            if frames == "CAD" and "refine" not in kin.IKSolver(chain).explain():
                raise RuntimeError(f"rounding was meant to break the special geometry of the {name}")
            exact = solvers.ours(make_cases(arm.chain(), 5000), "our exact arm")
            scores = race(solvers.ours(make_cases(chain, 5000)), exact, rounds=5)
            yield _line(f"rounded rpy in {frames} frames, {name}", within(5), scores, against_peer=False)


def general() -> Iterator[Line]:
    """six joints with no closed form, beside ssik"""
    for name in ("Jaco2", "CRX-10iA/L"):
        arm, module = arms.prebuilt(name)
        cases = make_cases(arm.chain(), 500)
        scores = race(solvers.ours(cases), solvers.ssik(module, cases), rounds=5)
        yield _line(f"general 6R, {name}", faster(5), scores)


def redundant() -> Iterator[Line]:
    """the nearest solution for seven joints, beside ssik"""
    for name in ("Panda", "iiwa 14"):
        arm, module = arms.prebuilt(name)
        for near in (0.01, 0.05):
            cases = make_cases(arm.chain(), 1000, near=near)
            entrants = solvers.ours(cases, max_solutions=1), solvers.ssik(module, cases, max_solutions=1)
            scores = race(*entrants, complete=False, rounds=5)
            yield _line(f"7R nearest, seed within {near} rad, {name}", faster(1), scores)


def fk() -> Iterator[Line]:
    """the tip's pose for one configuration, beside Pinocchio"""
    arm = arms.ur5()
    cases = make_cases(arm.chain(), 10_000)
    ours, peer = solvers.our_fk(cases), solvers.pinocchio_fk(arm, cases)
    np.testing.assert_allclose(list(ours.run()), list(peer.run()), rtol=0, atol=1e-12)
    our_time, peer_time = microseconds(ours, peer)
    yield Line("fk, UR5", our_time, peer_time, peer.name, faster(2), against_peer=True)


def first() -> Iterator[Line]:
    """from URDF text to the first answer in a fresh process, imports aside"""
    texts = {name: make().urdf() for name, make in CLASSICS.items()}
    texts["rounded UR5"] = arms.ur5().with_cad_frames().urdf(rpy_decimals=4)
    texts["Jaco2"] = arms.prebuilt("Jaco2")[0].urdf()
    for name, urdf in texts.items():
        poses = make_cases(kin.parse_urdf(urdf).chain(), 5).poses.tolist()
        seconds = [ask([*FRESH, "first_answer"], json.dumps([urdf, pose]))["seconds"] for pose in poses]
        yield Line(f"URDF to first answer, {name}", 1e3 * np.median(seconds), 100, "budget", within(1), "ms")


def service() -> Iterator[Line]:
    """the median round trip of /solve_ik, beside a service that does nothing (sets up ROS 2)"""
    figures = _with_ros("service.py", "--rounds", "20")
    ours, nothing = figures["solve_ik_median_us"], figures["do_nothing_median_us"]
    yield Line("/solve_ik round trip", ours, nothing, "do-nothing service", within(1.25))


def tf() -> Iterator[Line]:
    """fk_node's processor time, beside a node that only relays a ready-made message (sets up ROS 2)"""
    for robot, hz in {"puma560": 1000, "stewart": 500}.items():
        figures = _with_ros("fk_node.py", "--robot", robot, "--hz", str(hz))
        work, sent = f"fk_node, {robot} at {hz} Hz", figures["sent"]
        yield Line(f"{work}, per message", figures["fk_node_us"], figures["relay_us"], "relay", within(1.25))
        yield Line(f"{work}, shed", 100 * (sent - figures["published"]) / sent, 1, "budget", within(1), "%")


def _with_ros(script: str, *arguments: str) -> dict[str, float]:
    shell = 'source "$0/../scripts/environment.sh" test && exec python3 "$@" --json'
    command = ["bash", "-c", shell, str(HERE), str(HERE / script), *arguments]
    return ask(command, timeout=1800)  # the first run installs and builds


def million() -> Iterator[Line]:
    """a batch of 1,000,000 poses: time per pose, memory and Ctrl-C"""
    chain = arms.puma560().chain()
    large = solvers.our_batch(make_cases(chain, MILLION), threads=1)
    small = solvers.our_batch(make_cases(chain, MILLION // 10), threads=1, name="our 100,000")
    yield _line(
        "1,000,000 poses, time per pose", within(1.2), race(large, small, rounds=5), against_peer=False
    )

    with subprocess.Popen([*FRESH, "million"], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout
            select.select([child.stdout], [], [], PATIENCE)  # it says when it starts a batch
            time.sleep(0.02)
            sent_at = time.monotonic()
            child.send_signal(signal.SIGINT)
            figures = json.loads(child.communicate(timeout=PATIENCE)[0].removeprefix("solving"))
        finally:
            child.kill()
    added, output = figures["added"] / 1e6, figures["output"] / 1e6
    yield Line("1,000,000 poses, added memory", added, output, "the output", within(1.2), "MB")
    delay = 1e3 * (figures["interrupted_at"] - sent_at)
    yield Line("1,000,000 poses, Ctrl-C heard after", delay, 100, "budget", within(1), "ms")


ROWS: dict[str, Callable[[], Iterator[Line]]] = {
    row.__name__: row
    for row in (
        solve,
        others,
        batch,
        threads,
        singular,
        rounded,
        general,
        redundant,
        tail,
        complete,
        fk,
        first,
        service,
        tf,
        million,
        *SCENE_ROWS,
        closed,
    )
}
