import signal
import subprocess
import sys
import time
import tracemalloc

import arms
import numpy as np
import pytest

import kinematics_ros as kin


@pytest.fixture(scope="module")
def puma():
    return kin.IKSolver(kin.load_robot("puma560").chain())


def poses_for(solver, count):
    return solver.chain.fk(arms.within_limits(solver.chain, np.random.default_rng(1), count))


def test_threads_change_nothing(puma):
    poses = poses_for(puma, 20_001)
    one, three = (puma.solve_batch(poses, threads=threads) for threads in (1, 3))
    assert one.counts.min() >= 1
    assert np.array_equal(one.positions, three.positions, equal_nan=True)


def test_rows_are_padded_with_nan(puma):
    poses = poses_for(puma, 50)
    poses[7, 0, 3] = 99.0
    batch = puma.solve_batch(poses)
    assert batch.counts[7] == 0
    filled = np.arange(8) < batch.counts[:, None]
    assert np.array_equal(np.isfinite(batch.distances), filled)
    assert np.array_equal(np.isnan(batch.positions).all(axis=2), ~filled)


def test_points_and_one_seed_serve_a_position_task():
    solver = kin.IKSolver(kin.load_robot("planar_2r").chain(), "position")
    batch = solver.solve_batch([[1, 1, 0], [0, 1, 0], [2, 2, 0]], seeds=[0, -1])
    assert batch.counts.tolist() == [2, 2, 0]
    assert (batch.positions[:2, 0, 1] < 0).all()


def test_an_empty_batch_is_empty(puma):
    assert puma.solve_batch([]).positions.shape == (0, 8, 6)


def test_a_target_with_more_solutions_than_branches_widens_the_batch():
    rng = np.random.default_rng(2)
    solver = kin.IKSolver(arms.build(arms.PUMA, rng, error=(0.01, 0.003)))
    poses = solver.chain.fk(arms.within_limits(solver.chain, rng, 60) * [1, 1, 1, 1, 1e-3, 1])
    batch = solver.solve_batch(poses)
    assert batch.positions.shape[1] == batch.counts.max() > 8
    for pose, q, count in zip(poses, batch.positions, batch.counts):
        assert np.array_equal(q[:count], solver.solve(pose).positions)


def test_a_bad_row_is_named(puma):
    poses = poses_for(puma, 9000)
    poses[8191, 1, 1] = np.nan
    with pytest.raises(kin.InvalidInputError, match=r"row 8191 .* finite"):
        puma.solve_batch(poses)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"poses": np.eye(4)}, r"\(N, 4, 4\)"),
        ({"poses": [np.eye(4), np.eye(3)]}, "regular array"),
        ({"poses": [2 * np.eye(4)]}, "last row"),
        ({"poses": [np.diag([1.0, 1.0, -1.0, 1.0])]}, "reflection"),
        ({"seeds": np.zeros((3, 6))}, "seeds must have shape"),
        ({"threads": 0}, "threads"),
    ],
)
def test_a_bad_batch_names_its_cause(puma, arguments, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        puma.solve_batch(**{"poses": [np.eye(4)], **arguments})


def test_little_memory_is_needed_beyond_the_output(puma):
    poses = poses_for(puma, 100_000).astype(np.float32)
    puma.solve_batch(poses[:1])
    tracemalloc.start()
    batch = puma.solve_batch(poses)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.1 * (batch.positions.nbytes + batch.distances.nbytes + batch.counts.nbytes)


def test_ctrl_c_stops_a_long_batch():
    script = """
import signal, numpy as np, kinematics_ros as kin
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
solver = kin.IKSolver(kin.load_robot("puma560").chain(), "position")
print(flush=True)
solver.solve_batch(np.broadcast_to([0.0, 0.0, 1.0], (1_000_000, 3)), threads=2)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            time.sleep(0.3)
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=20)[1]
        finally:
            child.kill()
