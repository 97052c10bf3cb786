"""Many targets at once, on several threads."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from threading import Event
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik.problem.inputs import COMPLETE, Answer, read_count
from kinematics_ros.ik.result import IKResult
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.spatial.checks import Array, Flags, Indices

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

    from kinematics_ros.ik.avoiding.avoider import Avoider

# Poses per call of the executor: some milliseconds of work, so that Ctrl-C is heard.
_CHUNK, _SLOW_CHUNK = 4096, 128


@dataclass(frozen=True, eq=False)
class IKBatch:
    """Row i holds `counts[i]` solutions for pose i, nearest first, and then NaN."""

    positions: Array  # (N, most, n)
    distances: Array  # (N, most)
    counts: Indices  # (N,)
    approximate: Flags = field(default_factory=lambda: np.zeros(0, bool))  # (N,), as in IKResult
    complete: Flags = field(default_factory=lambda: np.zeros(0, bool))  # likewise


def solve_batch(
    cores: Sequence[Core], poses: ArrayLike, seeds: ArrayLike, limited: bool, threads: int | None
) -> IKBatch:
    """The rows that one core leaves empty go to the next, whose tolerances are wider."""
    targets, starts = _read_rows(cores[0], poses, seeds)
    batch = _solve_rows(cores[0], targets, starts, limited, threads)
    for core in cores[1:]:
        rows = np.flatnonzero(batch.counts == 0)
        second = _solve_rows(core, targets[rows], starts[rows], limited, threads)
        batch.counts[rows], batch.approximate[rows] = second.counts, second.counts > 0
        batch.complete[rows] = second.complete
        batch = _widened(batch, rows, second.positions, second.distances)
    return batch


def without_blocked(
    batch: IKBatch,
    avoider: "Avoider",
    solve: Callable[[Array, Array], IKResult],
    poses: ArrayLike,
    seeds: ArrayLike,
    threads: int | None,
) -> IKBatch:
    """Keep what the scene allows. A row that can move along a family is solved again, alone."""
    targets, starts = _read_rows(avoider.core, poses, seeds)

    def work(first: int) -> dict[int, tuple[Array, Array]]:
        chunk = slice(first, first + _SLOW_CHUNK)
        rows = batch.positions[chunk], batch.distances[chunk], batch.counts[chunk]
        again = (first + avoider.sort_out_rows(*rows)).tolist()
        results = (solve(targets[row], starts[row]) for row in again)
        return {row: (result.positions, result.distances) for row, result in zip(again, results)}

    with _pool(threads or _cores()) as pool:
        firsts = range(0, len(targets), _SLOW_CHUNK)
        chunks = list((map if threads == 1 or len(firsts) == 1 else pool.map)(work, firsts))
    for row, (q, distances) in (item for chunk in chunks for item in chunk.items()):
        batch.positions[row], batch.distances[row], batch.counts[row] = np.nan, np.nan, len(q)
        batch = _widened(batch, [row], q[None], distances[None])
    return batch


def _solve_rows(core: Core, targets: Array, starts: Array, limited: bool, threads: int | None) -> IKBatch:
    plan, total, n = core.plan, len(targets), core.arm.count
    most = plan.most_solutions
    batch = IKBatch(
        np.empty((total, most, n)), np.empty((total, most)), np.empty(total, np.intp), np.zeros(total, bool)
    )
    outcomes = np.empty(total, np.uint8)
    size = _CHUNK if plan.closed_form and not (plan.redundant or plan.elimination) else _SLOW_CHUNK
    firsts = iter(range(0, total, size))  # shared, so each thread takes the next chunk when it is ready
    overflow: dict[int, tuple[Array, Array]] = {}
    routine, stop = core.batch_routine, Event()

    def work() -> None:
        try:
            for first in firsts:
                rows = slice(first, first + size)
                chunk = np.asarray(targets[rows], float), np.asarray(starts[rows], float)
                core.executor.solve_batch(
                    routine,
                    *chunk,
                    limited,
                    batch.positions[rows],
                    batch.distances[rows],
                    batch.counts[rows],
                    outcomes[rows],
                )
                for row in (first + np.flatnonzero(batch.counts[rows] < 0)).tolist():
                    if stop.is_set():
                        return
                    q, distances, request = _solve_row(core, targets[row], starts[row], limited, row)
                    batch.counts[row], outcomes[row] = len(q), request[-1]
                    batch.positions[row, : len(q)], batch.distances[row, : len(q)] = (
                        q[:most],
                        distances[:most],
                    )
                    if len(q) > most:
                        overflow[row] = q, distances
                if stop.is_set():
                    return
        except BaseException:
            stop.set()
            raise

    helpers = min(_cores() if threads is None else read_count(threads, "threads"), -(-total // size)) - 1
    with _pool(max(helpers, 1)) as pool:
        jobs = [pool.submit(work) for _ in range(helpers)]
        work()
        for job in jobs:
            job.result()
    batch = replace(batch, complete=(outcomes & COMPLETE).view(bool))
    for row, (q, distances) in sorted(overflow.items(), key=lambda item: -len(item[1][0])):
        batch = _widened(batch, [row], q[None], distances[None])
    return batch


def _solve_row(core: Core, pose: Array, seed: Array, limited: bool, row: int) -> Answer:
    try:
        return core.solve(pose, seed, limited)
    except InvalidInputError as error:
        raise InvalidInputError(f"row {row} of the batch: {error}") from None


def _read_rows(core: Core, poses: ArrayLike, seeds: ArrayLike) -> tuple[Array, Array]:
    """Check shapes and types only, without copying; the values are checked as they are used."""
    targets, starts = _numbers(poses, "poses"), _numbers(seeds, "seeds")
    if targets.shape == (0,):
        targets = targets.reshape(0, 4, 4)
    points = core.arm.task == "position"
    if targets.shape[1:] != (4, 4) and not (points and targets.shape[1:] == (3,)):
        raise InvalidInputError(
            f"poses must have shape (N, 4, 4){' or (N, 3)' * points}, got {targets.shape}"
        )
    shape = (len(targets), core.arm.count)
    if starts.shape not in (shape, shape[1:]):
        raise InvalidInputError(f"seeds must have shape {shape} or {shape[1:]}, got {starts.shape}")
    return targets, np.broadcast_to(starts, shape)


def _numbers(values: ArrayLike, what: str) -> Array:
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiu":
            return array
    except ValueError:
        pass
    raise InvalidInputError(f"{what} must be a regular array of real numbers")


def _widened(batch: IKBatch, rows: Indices | list[int], positions: Array, distances: Array) -> IKBatch:
    """Write these rows, making room for the rare singular target with more solutions than usual."""
    width = distances.shape[1]
    if width > batch.distances.shape[1]:
        extra = (0, width - batch.distances.shape[1])
        batch = replace(
            batch,
            positions=np.pad(batch.positions, [(0, 0), extra, (0, 0)], constant_values=np.nan),
            distances=np.pad(batch.distances, [(0, 0), extra], constant_values=np.nan),
        )
    batch.positions[rows, :width], batch.distances[rows, :width] = positions, distances
    return batch


def _pool(threads: int) -> "ThreadPoolExecutor":
    from concurrent.futures import ThreadPoolExecutor  # here, since it would add a tenth to every start-up

    return ThreadPoolExecutor(threads)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
