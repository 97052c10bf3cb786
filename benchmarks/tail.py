"""The slow end: published arms of every kind, on every kind of target, one call at a time."""

import time
import warnings
from collections.abc import Iterator

import arms
import numpy as np
from arms import Array, make_cases
from cells import published
from report import Line, within

import kinematics_ros as kin

# The file, base and tip in example-robot-data.
PUBLISHED = {
    "UR5": ("ur5_robot.urdf", "base_link", "tool0"),
    "Z1": ("z1.urdf", None, "link06"),
    "Jaco2 with a spherical wrist": ("kinova.urdf", None, "j2s6s200_end_effector"),
    "SO-100": ("so100.urdf", None, "gripper"),
    "G1's leg": ("g1_29dof_rev_1_0.urdf", "pelvis", "left_ankle_roll_link"),
    "Panda": ("panda.urdf", "panda_link0", "panda_hand"),
    "xArm7": ("xarm7.urdf", None, "link7"),
    "Baxter": ("baxter.urdf", "base", "left_hand_link"),
    "TIAGo": ("tiago_no_hand.urdf", "torso_lift_link", "arm_tool_link"),
    "G1's arm": ("g1_29dof_rev_1_0.urdf", "torso_link", "left_wrist_yaw_link"),
}
# The mean and the 99th percentile in PUMA 560 medians, for up to six joints and for seven.
BUDGETS = {
    "random poses": ((30, 120), (80, 300)),
    "round poses": ((120, 400), (150, 400)),
    "poses often out of reach": ((60, 300), (150, 400)),
}
COUNT = 1000


def tail() -> Iterator[Line]:
    """the slowest of 14 published arms, with random seeds: means, 99th percentiles and misses"""
    puma = kin.IKSolver(arms.puma560().chain())
    worst: dict[str, Line] = {}
    for name, chain in _chains().items():
        solver, seven = kin.IKSolver(chain), len(chain.lower) > 6
        solver.prepare()
        for kind, poses in _targets(chain).items():
            unit = float(np.median(_microseconds(puma, make_cases(puma.chain, COUNT).poses)))
            times = _microseconds(solver, poses)
            figures = {"mean": times.mean(), "99th percentile": np.percentile(times, 99)}
            group = "7 joints" if seven else "up to 6 joints"
            lines = {
                f"{kind}, {group}, {measure}": (figure, unit, "our PUMA 560", within(budget))
                for (measure, figure), budget in zip(figures.items(), BUDGETS[kind][seven])
            }
            lines["slowest single call"] = (times.max(), 5000, "budget", within(1))
            for work, figures_of_line in lines.items():
                line = Line(f"{work}: {name}", *figures_of_line)
                worst[work] = max(worst.get(work, line), line, key=lambda line: line.ratio)
    yield from (worst[work] for work in sorted(worst, key=lambda work: ("7" in work, "single" in work)))


def complete() -> Iterator[Line]:
    """the share of targets whose roots are not all accounted for, on the worst of those arms"""
    solvers = {name: kin.IKSolver(chain) for name, chain in _chains().items() if len(chain.lower) <= 6}
    for kind, count, budget in (("random", 50_000, 0.01), ("round", 3000, 1)):
        shares = {}
        for name, solver in solvers.items():
            cases = make_cases(solver.chain, count, right_angles=kind == "round")
            shares[name] = 100 * float(np.mean(~solver.solve_batch(cases.poses, cases.seeds).complete))
        name = max(shares, key=shares.__getitem__)
        yield Line(f"not complete, {kind} poses: {name}", shares[name], budget, "budget", within(1), "%")


def _chains() -> dict[str, kin.Chain]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kin.KinematicsWarning)
        chains = {
            name: kin.load_robot(published(file)).chain(*ends) for name, (file, *ends) in PUBLISHED.items()
        }
    chains |= {name: arms.prebuilt(name)[0].chain() for name in ("Jaco2", "CRX-10iA/L", "iiwa 14")}
    return chains | {"rounded PUMA 560": arms.puma560().with_cad_frames().chain(rpy_decimals=4)}


def _targets(chain: kin.Chain) -> dict[str, Array]:
    """The last kind has one configuration's orientation, a tenth beyond another's position."""
    poses = make_cases(chain, COUNT).poses
    mixed = poses.copy()
    mixed[:, :3, 3] = 1.1 * poses[::-1, :3, 3]
    return dict(zip(BUDGETS, (poses, make_cases(chain, COUNT, right_angles=True).poses, mixed)))


def _microseconds(solver: kin.IKSolver, poses: Array) -> Array:
    """This thread's time for each call, with its status read."""
    seeds, times = np.roll(make_cases(solver.chain, len(poses)).configurations, 1, axis=0), []
    for pose, seed in zip(poses, seeds):
        start = time.thread_time()
        _ = solver.solve(pose, seed).status
        times.append(time.thread_time() - start)
    return 1e6 * np.array(times)
