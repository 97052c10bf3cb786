"""The rows about collisions and paths."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import arms
import cells
import numpy as np
import solvers
from arms import make_cases
from cells import ARMS, Cell, each_configuration
from fresh import FRESH, ask
from race import microseconds
from report import Line, faster, within
from solvers import Entrant

import kinematics_ros as kin
from kinematics_ros import analysis

CLEARANCE_TOLERANCE = 1e-5  # metres


def collides() -> Iterator[Line]:
    """one configuration among ten obstacles, beside coal with its broad phase and MuJoCo's hulls"""
    for arm in ARMS:
        scene, judge, cases = cells.set_up(arm, 2000)
        ours = each_configuration("ours", cases, scene.collides)
        hulls, exact = cells.mujoco_collides(judge, cases), cells.coal_collides(judge, cases)
        verdicts, by_hulls, *by_coal = (np.array(list(each.run())) for each in (ours, hulls, *exact))
        if any((theirs & ~verdicts).any() for theirs in by_coal):
            raise RuntimeError(f"we call the {arm} free where coal finds contact")
        if min((theirs == verdicts).mean() for theirs in (by_hulls, *by_coal)) < 0.9:
            raise RuntimeError(f"a peer's verdicts on the {arm} are far from ours: is it set up rightly?")
        our_time, mujoco_time, *coal_times = microseconds(ours, hulls, *exact, rounds=5)
        yield Line(f"collides, {arm}", our_time, min(coal_times), "coal", faster(4), against_peer=True)
        yield Line(f"collides, {arm}", our_time, mujoco_time, "MuJoCo's hulls", faster(1))


def clearance() -> Iterator[Line]:
    """the least distance among ten obstacles, beside coal"""
    for arm in ARMS:
        scene, judge, cases = cells.set_up(arm, 50)
        ours = each_configuration("ours", cases, lambda q, scene=scene: scene.clearance(q).distance)
        peer = each_configuration("coal", cases, judge.distance)
        np.testing.assert_allclose(
            list(ours.run()), np.maximum(list(peer.run()), 0), rtol=0, atol=CLEARANCE_TOLERANCE
        )
        times = microseconds(ours, peer, rounds=3)
        yield Line(f"clearance, {arm}", *times, "coal", faster(100), against_peer=True)


def free() -> Iterator[Line]:
    """all free solutions of a UR5 among ten obstacles, beside its plain solve"""
    scene = Cell.of("UR5").scene()
    cases = make_cases(scene.chain, 2000)
    solve, requests = kin.IKSolver(scene.chain, scene=scene).solve, list(zip(cases.poses, cases.seeds))
    avoiding = Entrant("ours", cases, lambda: (solve(pose, seed).positions for pose, seed in requests))
    plain = solvers.ours(cases)
    for kept, listed in zip(avoiding.run(), plain.run()):
        np.testing.assert_array_equal(kept, listed[~scene.collides(listed)])
    yield Line("all free solutions, UR5", *microseconds(avoiding, plain), "our plain solve", within(30))


def path() -> Iterator[Line]:
    """solve_path on a PUMA 560 with no scene, per waypoint, beside its solve"""
    chain = arms.puma560().chain()
    q = np.linspace([-1.0, 0.5, -0.6, 0.3, 0.7, -1.0], [1.0, -0.2, 0.3, 1.5, 1.2, 1.0], 500)
    cases, solver = arms.Cases(chain, q, chain.fk(q), q), kin.IKSolver(chain)
    whole = Entrant("ours", cases, lambda: [analysis.solve_path(solver, cases.poses, q[0]).positions])
    np.testing.assert_allclose(*whole.run(), q, rtol=0, atol=1e-6)
    times = microseconds(whole, solvers.ours(cases))
    yield Line("solve_path per waypoint, PUMA 560", *times, "our solve", within(50))


def scene() -> Iterator[Line]:
    """from a URDF file to a scene's first answer in a fresh process, imports aside"""
    for arm in ARMS:
        cell = Cell.of(arm)
        built = cell.scene()
        q = make_cases(built.chain, 20).configurations
        obstacles = [(kind, size, pose.tolist()) for kind, size, pose in cell.obstacles]
        questions = [
            json.dumps([str(cell.urdf), str(cell.srdf), cell.tip, obstacles, pose.tolist()])
            for pose in built.chain.fk(q[~built.collides(q)][:3])
        ]
        seconds = [ask([*FRESH, "first_free_answer"], question)["seconds"] for question in questions]
        work = f"URDF to a scene's first answer, {arm}"
        yield Line(work, 1e3 * np.median(seconds), 300, "budget", within(1), "ms")


def growth() -> Iterator[Line]:
    """collides and clearance with 100 obstacles, and with ten times the triangles"""
    for arm in ARMS:
        cell = Cell.of(arm)
        with tempfile.TemporaryDirectory() as folder:
            larger = {
                "100 obstacles": Cell.of(arm, 100).scene(),
                "10x the triangles": cell.with_tenfold_triangles(Path(folder)).scene(),
            }
        usual = cell.scene()
        cases = make_cases(usual.chain, 1000)
        for call in ("collides", "clearance"):
            entrants = [each_configuration(call, cases, getattr(s, call)) for s in (usual, *larger.values())]
            before, *times = microseconds(*entrants, rounds=3)
            for change, after in zip(larger, times):
                yield Line(f"{call} with {change}, {arm}", after, before, "our usual cell", within(3))


SCENE_ROWS = (collides, clearance, free, path, scene, growth)
