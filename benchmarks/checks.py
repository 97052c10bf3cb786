"""Judge answers by forward kinematics. Answers are (poses, most, joints), padded with NaN."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from arms import Array, Cases
from numpy.typing import ArrayLike

EXACT = 1e-6  # in any element of the pose; the solver's default tolerance
SAME = 1e-5  # radians
SINGULAR = 1e-7  # in the Jacobian; solvers find a singular configuration to only half the digits
TURN = 2 * np.pi


@dataclass(frozen=True)
class Tally:
    exact: float  # solutions per pose
    inexact: float  # other answers per pose
    solved: float  # the share of poses with an exact solution
    worst: float  # the largest miss among the exact ones


def padded(answers: Sequence[ArrayLike]) -> Array:
    arrays = [np.asarray(answer, float) for answer in answers]
    table = np.full((len(arrays), *max(array.shape for array in arrays)), np.nan)
    for row, array in zip(table, arrays):
        if len(array):
            row[: len(array)] = array
    return table


def misses(cases: Cases, answers: Array) -> Array:
    """(poses, most): how far each answer puts the tool from its target, and NaN for padding."""
    miss = np.full(answers.shape[:2], np.nan)
    for slot in range(answers.shape[1]):
        rows = np.isfinite(answers[:, slot]).all(axis=1)
        if rows.any():
            miss[rows, slot] = np.abs(cases.chain.fk(answers[rows, slot]) - cases.poses[rows]).max(
                axis=(1, 2)
            )
    return miss


def tally(miss: Array) -> Tally:
    exact = miss <= EXACT
    return Tally(
        exact=exact.sum() / len(miss),
        inexact=(miss > EXACT).sum() / len(miss),
        solved=exact.any(axis=1).mean(),
        worst=miss[exact].max(initial=0.0),
    )


def wrong(cases: Cases, ours: Array, miss: Array) -> Iterator[str]:
    """Each pose at which we break a promise."""
    distances = np.linalg.norm(ours - cases.seeds[:, None], axis=2)
    broken = {
        "no solution": np.isnan(miss).all(axis=1),
        "an answer misses the target": (miss > EXACT).any(axis=1),
        "an answer is out of limits": ((ours < cases.chain.lower) | (ours > cases.chain.upper)).any(
            axis=(1, 2)
        ),
        "not nearest first": (np.diff(distances) < -1e-9).any(axis=1),
    }
    for fault, rows in broken.items():
        yield from (f"{fault} {_case(cases, row)}" for row in np.flatnonzero(rows).tolist())


def lost(cases: Cases, ours: Array, theirs: Array, miss: Array) -> Iterator[str]:
    """Each exact solution of theirs that whole turns bring within the limits, and that we lack."""
    lower, upper = np.nan_to_num([cases.chain.lower, cases.chain.upper], neginf=-TURN, posinf=TURN)
    for slot in range(theirs.shape[1]):
        q = theirs[:, slot]
        due = np.flatnonzero((miss[:, slot] <= EXACT) & (lower + (q - lower) % TURN <= upper).all(axis=1))
        apart = ours[due] - q[due, None]
        apart = np.abs(apart - TURN * np.round(apart / TURN)).max(axis=2)
        gaps = np.nan_to_num(apart, nan=np.inf).min(axis=1, initial=np.inf)
        for row, gap in zip(due[gaps > SAME], gaps[gaps > SAME]):
            # A pose fixes the joints only to its error over the weakest direction: on a family, not at all.
            weakest = np.linalg.svd(cases.chain.jacobian(q[row]), compute_uv=False)[-1]
            if weakest > SINGULAR and (gap - SAME) * weakest > 10 * miss[row, slot] + 1e-12:
                yield f"lost {q[row].tolist()} {_case(cases, row)}"


def _case(cases: Cases, row: int) -> str:
    return f"at the pose of q = {cases.configurations[row].tolist()}, seed = {cases.seeds[row].tolist()}"
