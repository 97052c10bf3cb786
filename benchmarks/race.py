"""Time solvers side by side, and check what they answer."""

import gc
import time
from collections import deque
from dataclasses import dataclass

import checks
import numpy as np
from solvers import Entrant

ROUNDS = 9


@dataclass(frozen=True)
class Score:
    name: str
    microseconds: float
    tally: checks.Tally
    faults: list[str]


def microseconds(*entrants: Entrant, rounds: int = ROUNDS) -> list[float]:
    """For each, the median over the rounds of the mean per pose. They take turns to go first."""
    seconds = np.empty((rounds, len(entrants)))
    gc.disable()  # as timeit does: a collection would be charged to whoever happened to be running
    try:
        for lap in range(rounds):
            for i in np.roll(range(len(entrants)), lap):
                seconds[lap, i] = _seconds(entrants[i]) / len(entrants[i].cases.poses)
    finally:
        gc.enable()
    return (1e6 * np.median(seconds, axis=0)).tolist()


def _seconds(entrant: Entrant) -> float:
    start = time.perf_counter()
    answers = entrant.run()
    deque(answers, maxlen=0)
    return time.perf_counter() - start


def race(*entrants: Entrant, complete: bool = True, rounds: int = ROUNDS) -> list[Score]:
    """Check one pass of each, which also warms it up, and then time them. The first is ours.

    If our lists are meant to be `complete`, they must hold the configuration that made each pose, and
    every solution that a peer finds.
    """
    answers = [entrant.read(list(entrant.run())) for entrant in entrants]
    verdicts = []
    for entrant, found in zip(entrants, answers):
        cases, miss = entrant.cases, checks.misses(entrant.cases, found)
        tally = checks.tally(miss)
        faults: list[str] = []
        if entrant.is_ours:
            faults += checks.wrong(cases, found, miss)
            if complete:
                faults += checks.lost(cases, found, cases.configurations[:, None], np.zeros((len(miss), 1)))
        elif tally.solved < 0.5:
            raise RuntimeError(
                f"{entrant.name} solves {tally.solved:.0%} of the poses: is it set up rightly?"
            )
        elif complete:
            faults += checks.lost(cases, answers[0], found, miss)
        verdicts.append((tally, faults))
    times = microseconds(*entrants, rounds=rounds)
    return [
        Score(entrant.name, spent, *verdict) for entrant, spent, verdict in zip(entrants, times, verdicts)
    ]
