"""The kernel's single, batch and vector paths give what the Python executor gives."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import arms
import numpy as np
import pytest
from descriptions import BUNDLED_ARMS

import kinematics_ros as kin
from kinematics_ros import kernel
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.reference import PythonExecutor
from kinematics_ros.model.forward import tip_pose

ENGINES = sorted({"portable", kernel.native.ENGINE})
GENERATED = {
    "ur5": (arms.UR5, "pose", {}),
    "quartic": (arms.meeting(arms.general("RRRRRR", np.random.default_rng(1)), 3), "pose", {}),
    "slides and a quartic": (arms.general("PRP", np.random.default_rng(2)), "position", {}),
    "axis task": (arms.FIVE_AXIS.with_rows(a4=0.1), "axis", {}),
    "rounded": (arms.INDUSTRIAL, "pose", {"error": (1e-5, 1e-5)}),
    "calibrated": (arms.PUMA, "pose", {"error": (0.003, 0.001)}),
    "general": (arms.general("RRPRRR", np.random.default_rng(3)), "pose", {}),
    "seven axes": (arms.SEVEN_AXIS, "pose", {"limits": {1: (-2.0, 2.0), 3: (-2.0, 2.0)}}),
}


def solver_for(name):
    if name in GENERATED:
        design, task, flaws = GENERATED[name]
        return kin.IKSolver(arms.build(design, np.random.default_rng(4), **flaws), task)
    settings = robot_settings(name)
    return kin.IKSolver(kin.load_robot(name).chain(), settings.task, settings.weights)


def run_by(solver, engine):
    other = solver.replace()
    core = other._core
    core.prepare()
    if engine == "python":
        core.executor = PythonExecutor(core.plan, core.objective)
    else:
        core.executor = kernel.native.Executor(core.plan, core.objective, tolerances, engine)
    return other


def requests(chain, random, round_ones):
    rng = np.random.default_rng(5)
    q = np.vstack([arms.within_limits(chain, rng, random), arms.round_configurations(chain, rng, round_ones)])
    return chain.fk(q), arms.within_limits(chain, rng, len(q))


@pytest.mark.parametrize("name", [*BUNDLED_ARMS, *GENERATED])
def test_every_path_gives_the_python_executors_solutions(name):
    solver = solver_for(name)
    # At a singular pose, a nearly special or redundant arm has many equally good representatives.
    exact = name not in ("rounded", "calibrated", "seven axes")
    targets, seeds = requests(solver.chain, 21 if exact else 9, 12 * exact)
    for limited in (True, False):
        python = run_by(solver, "python")
        expected = [python.solve(target, seed, limited) for target, seed in zip(targets, seeds)]
        for engine in ENGINES:
            compiled = run_by(solver, engine)
            batch = compiled.solve_batch(targets, seeds, limited)
            for row, reference in enumerate(expected):
                single = compiled.solve(targets[row], seeds[row], limited)
                assert len(single.positions) == batch.counts[row] == len(reference.positions)
                # Points on a family are found by descent, which stops within a step of the minimum.
                near = 1e-4 if reference.singular.any() or not reference.complete else 1e-9
                for found in (single.positions, batch.positions[row, : batch.counts[row]]):
                    assert found == pytest.approx(reference.positions, abs=near)
                assert batch.distances[row, : batch.counts[row]] == pytest.approx(
                    reference.distances, abs=near
                )
                assert single.singular.tolist() == reference.singular.tolist()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["puma560", "stanford", "nao_left_arm", "scara", "ur5", "quartic"])
def test_the_vector_path_gives_what_single_calls_give(name, engine):
    solver = run_by(solver_for(name), engine)
    targets, seeds = requests(solver.chain, 1500, 200)
    targets[::7, :3, 3] *= 1.5
    batch = solver.solve_batch(targets, seeds)
    for target, seed, q, count in zip(targets, seeds, batch.positions, batch.counts):
        single = solver.solve(target, seed).positions
        assert len(single) == count
        assert np.abs(q[:count] - single).max(initial=0) < 1e-8


def test_the_python_executor_solves_batches_too():
    solver = solver_for("planar_3r")
    targets, seeds = requests(solver.chain, 5, 5)
    ours, theirs = (run_by(solver, engine).solve_batch(targets, seeds) for engine in ("python", "portable"))
    assert ours.positions == pytest.approx(theirs.positions, abs=1e-6, nan_ok=True)


@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_compiled_fk_is_numpys(name):
    chain = kin.load_robot(name).chain()
    q = np.random.default_rng(6).uniform(-20, 20, (50, len(chain.lower)))
    q[:10] *= np.where(chain.prismatic, 1, 1e7)
    assert chain._kernel_poses(q) == pytest.approx(tip_pose(chain._screws, q), abs=1e-12)


def test_threads_may_share_a_solver():
    solver = solver_for("calibrated")
    targets, seeds = requests(solver.chain, 300, 4)
    alone = solver.solve_batch(targets, seeds, threads=1).positions
    with ThreadPoolExecutor(4) as pool:
        for batch in pool.map(lambda _: solver.solve_batch(targets, seeds, threads=1), range(8), timeout=300):
            assert np.array_equal(batch.positions, alone, equal_nan=True)


def test_without_the_kernel_python_takes_over_with_one_warning():
    script = """
import sys
sys.modules["kinematics_ros.kernel._native"] = None  # as if it had not been built
import kinematics_ros as kin
for name in ("puma560", "stanford"):
    chain = kin.load_robot(name).chain()
    result = kin.IKSolver(chain).solve(chain.fk([0.1, 0.2, 0.5, 0.4, 0.5, 0.6]), respect_limits=False)
    print(len(set(result.branches)))
"""
    done = subprocess.run(
        [sys.executable, "-Walways", "-c", script], capture_output=True, text=True, timeout=120, check=True
    )
    assert done.stdout.split() == ["8", "8"]
    assert done.stderr.count("KinematicsWarning") == 1
