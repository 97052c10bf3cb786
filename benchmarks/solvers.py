"""How each solver is called. Ours goes through its public API; a peer goes by its fastest way.

A peer's inputs are converted beforehand, its Python wrapper is skipped where its compiled class can be
called, and its answers are converted afterwards. Only ssik is asked for limits and an order.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import ik_geo
import numpy as np
import pinocchio
from arms import Arm, Array, Cases
from checks import padded
from eaik.pybindings import EAIK
from py_opw_kinematics import _internal as opw

import kinematics_ros as kin


@dataclass(frozen=True)
class Entrant:
    name: str
    cases: Cases
    run: Callable[[], Iterable[Any]]  # timed, to the end of what it returns
    read: Callable[[list[Any]], Array] = padded  # not timed
    is_ours: bool = False


def ours(cases: Cases, name: str = "ours", max_solutions: int | None = None) -> Entrant:
    solve, requests = kin.IKSolver(cases.chain).solve, list(zip(cases.poses, cases.seeds))

    def every() -> Iterable[Array]:
        return (solve(pose, seed).positions for pose, seed in requests)

    def nearest() -> Iterable[Array]:
        return (solve(pose, seed, max_solutions=max_solutions).positions for pose, seed in requests)

    return Entrant(name, cases, nearest if max_solutions else every, is_ours=True)


def our_batch(cases: Cases, threads: int, name: str = "ours") -> Entrant:
    solver = kin.IKSolver(cases.chain)

    def run() -> list[Array]:
        return [solver.solve_batch(cases.poses, cases.seeds, threads=threads).positions]

    return Entrant(name, cases, run, lambda batches: batches[0], is_ours=True)


def our_fk(cases: Cases) -> Entrant:
    fk, configurations = cases.chain.fk, list(cases.configurations)
    return Entrant("ours", cases, lambda: (fk(q) for q in configurations), is_ours=True)


def eaik(arm: Arm, cases: Cases) -> Entrant:
    solve, poses = _eaik_robot(arm).calculate_IK, [np.asfortranarray(pose) for pose in cases.poses]
    return Entrant("EAIK", cases, lambda: (solve(pose).Q for pose in poses))


def eaik_batch(arm: Arm, cases: Cases) -> Entrant:
    """It returns an object per pose. Reading the numbers out of those is not timed."""
    solve, poses = _eaik_robot(arm).calculate_IK_batched, [np.asfortranarray(pose) for pose in cases.poses]
    return Entrant(
        "EAIK", cases, lambda: [solve(poses, 1)], lambda batches: padded([s.Q for s in batches[0]])
    )


def _eaik_robot(arm: Arm) -> Any:
    offsets = np.diff(arm.frames[:, :3, 3], axis=0, prepend=0)
    return EAIK.Robot(arm.axes.T, offsets.T, arm.frames[-1, :3, :3], [], True)


def ikgeo(arm: Arm, cases: Cases, spherical_wrist: bool) -> Entrant:
    """It must be told a family that fits (these are the fastest), and one point for axes that meet."""
    points = arm.frames[:, :3, 3].copy()
    if spherical_wrist:
        family, points[0], points[3:5] = ik_geo.Robot.spherical_two_intersecting, points[1], points[5]
    else:
        family, points[4] = ik_geo.Robot.three_parallel_two_intersecting, points[5]
    solve = family(arm.axes.tolist(), np.diff(points, axis=0, prepend=0).tolist()).get_ik
    # It takes the rotation away from the home pose, column by column.
    home = arm.frames[-1, :3, :3]
    requests = [((home @ pose[:3, :3].T).tolist(), pose[:3, 3].tolist()) for pose in cases.poses]
    return Entrant(
        "ik-geo",
        cases,
        lambda: (solve(rotation, position) for rotation, position in requests),
        lambda answers: padded([[q for q, _ in answer] for answer in answers]),
    )


def opw_puma560(cases: Cases) -> Entrant:
    model = opw.KinematicModel(
        a2=0.0203,
        b=-0.15005,
        c1=0.67183,
        c2=0.4318,
        c3=0.4318,
        offsets=(0, -np.pi / 2, np.pi / 2, 0, 0, 0),
        flip_axes=(False, True, True, False, True, False),
    )
    solve, poses = opw.Robot(model, False).inverse, cases.poses.tolist()
    return Entrant("py-opw-kinematics", cases, lambda: (solve(pose) for pose in poses))


def ssik(module: ModuleType, cases: Cases, max_solutions: int | None = None) -> Entrant:
    """By default it would also list every whole-turn copy, which takes up to ten times as long."""
    solve, requests = module.solve, list(zip(cases.poses, cases.seeds))
    return Entrant(
        "ssik",
        cases,
        lambda: (
            solve(pose, q_seed=seed, max_solutions=max_solutions, enumerate_windings=False)
            for pose, seed in requests
        ),
        lambda answers: padded([[solution.q for solution in answer] for answer in answers]),
    )


def pinocchio_fk(arm: Arm, cases: Cases) -> Entrant:
    model = pinocchio.buildModelFromXML(arm.urdf())
    data, configurations = model.createData(), list(cases.configurations)
    update, tip = pinocchio.framesForwardKinematics, data.oMf[model.getFrameId("tool0")]

    def run() -> Iterable[Array]:
        for q in configurations:
            update(model, data, q)
            yield tip.homogeneous  # a view of the data, which saves looking the frame up each time

    return Entrant("Pinocchio", cases, run)
