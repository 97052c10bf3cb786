"""The cheapest continuous route through layers of candidates, by dynamic programming.

A state is a candidate together with its whole turns. Turns matter only to a joint with limits, so
routes that reach one candidate and differ only in the turns of endless joints merge.

Mostly each candidate has one successor at most, and there is nothing to choose. So the routes advance
by legs, each from one fork to the next, and a track is one way along a leg.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.spatial.checks import Array, Flags, Indices

_MOST_STATES = 2048  # a six-joint arm with two turns in every joint has 512
_MOST_TURNS = 8  # tried to either side of the seed at the start
_AT_LIMIT = 1e-9


class _Leg(NamedTuple):
    layers: Array  # (L, k, n), filled up with NaN
    tracks: NDArray[np.int16]  # (L, tracks): the candidate in each layer
    taken: NDArray[np.int32]  # for each state at the end, its track
    parents: NDArray[np.int16]  # and its state at the start


class Routes:
    """The cheapest route to each state of the latest layer.

    Attributes:
        ends: (k, n) where the routes have got to, cheapest first.
        exhaustive: no route was dropped to bound the work.
    """

    def __init__(self, space: JointSpace, seed: Array, limited: bool, max_step: float) -> None:
        self._space, self._seed, self._max_step = space, seed, max_step
        chain = space.solver.chain
        self.lower = np.where(limited, chain.lower, -np.inf)
        self.upper = np.where(limited, chain.upper, np.inf)
        self._bounded = (space.periods > 0) & (np.isfinite(self.lower) | np.isfinite(self.upper))
        self.ends, self._costs, self.exhaustive = seed[None], np.zeros(1), True
        self._layer, self._picks = seed[None], np.zeros(1, np.intp)
        self._legs: list[_Leg] = []

    def jump_to(self, layer: Array) -> bool:
        """Begin at any candidate, with any turns, at the cost of its distance from the seed."""
        space, picks = self._space, np.arange(len(layer))
        centre = np.clip(self._seed, self.lower, self.upper)
        q = centre + space.short_way(layer - centre)
        turns = np.arange(-_MOST_TURNS, _MOST_TURNS + 1)
        for joint in np.flatnonzero(self._bounded):
            values = q[:, joint, None] + turns * space.periods[joint]
            rows, columns = np.nonzero(_within(values, self.lower[joint], self.upper[joint]))
            self.exhaustive &= not (np.abs(turns[columns]) == _MOST_TURNS).any()
            q, picks = q[rows], picks[rows]
            q[:, joint] = values[rows, columns]
            kept = self._cheapest(space.length(q - self._seed))
            q, picks = q[kept], picks[kept]
        return self._adopt(
            layer[None], np.arange(len(layer))[None], q, space.length(q - self._seed), picks, 0 * picks
        )

    def follow(self, layers: Sequence[Array]) -> int:
        """Extend the routes by a continuous, free step to each layer in turn. Returns how many they reach."""
        space = self._space
        padded = _padded([self._layer, *layers])
        steps = space.largest(space.short_way(padded[1:, None] - padded[:-1, :, None])) <= self._max_step
        forks = np.flatnonzero((steps[1:].sum(axis=2) > 1).any(axis=1)) + 1
        for start, stop in pairwise([0, *forks.tolist(), len(layers)]):
            if not self._take(padded[start : stop + 1], steps[start:stop]):
                for at in range(start, stop):  # find where the last route ends
                    if not self._take(padded[at : at + 2], steps[at : at + 1]):
                        return at
        return len(layers)

    def best(self) -> Array:
        """(layers, n): the cheapest route so far."""
        space, state, parts = self._space, 0, [self.ends[:1]]
        for leg in reversed(self._legs):
            parts.append(leg.layers[np.arange(len(leg.layers)), leg.tracks[:, leg.taken[state]]][::-1])
            state = int(leg.parents[state])
        backwards = np.vstack(parts)
        route = backwards[1:] - np.cumsum(space.turns(np.diff(backwards, axis=0)), axis=0) * space.periods
        return np.clip(route[::-1], self.lower, self.upper)

    def _take(self, layers: Array, steps: Flags) -> bool:
        """One leg, from `layers[0]`. False, with nothing changed, if no route gets to its end."""
        space, tracks = self._space, _tracks(steps)
        q = layers[np.arange(len(layers))[:, None], tracks]
        moves = space.short_way(np.diff(q, axis=0))
        offsets = np.cumsum(moves, axis=0)
        numbers = np.full(steps.shape[1:], -1)
        numbers[tracks[0], tracks[1]] = np.arange(tracks.shape[1])
        parents, seconds = np.nonzero((numbers >= 0)[self._picks])
        taken, starts = numbers[self._picks[parents], seconds], self.ends[parents]
        inside = _within(starts + offsets.min(axis=0)[taken], self.lower, np.inf)
        inside &= _within(starts + offsets.max(axis=0)[taken], -np.inf, self.upper)
        costs = self._costs[parents] + space.length(moves).sum(axis=0)[taken]
        turns = space.turns(starts + (offsets[-1] - q[-1])[taken])
        states = np.column_stack([tracks[-1, taken], turns[:, self._bounded]])
        order = np.flatnonzero(inside.all(axis=1))
        order = order[np.lexsort([costs[order], *states[order].T])]
        untested = np.full(tracks.shape[1], space.solver.scene is not None)
        while True:  # testing a motion is dear, so only the cheapest way to each state is tested
            kept = order[np.diff(states[order], axis=0, prepend=np.nan).any(axis=1)]
            trial = np.unique(taken[kept][untested[taken[kept]]]) if untested.any() else ()
            if not len(trial):
                break
            untested[trial] = False
            touching = space.touching_between(q[:-1, trial], q[:-1, trial] + moves[:, trial])
            order = order[~np.isin(taken[order], np.compress((touching >= 0).any(axis=0), trial))]
        ends = q[-1, taken[kept]] + turns[kept] * space.periods
        return self._adopt(layers[1:], tracks[1:], ends, costs[kept], taken[kept], parents[kept])

    def _adopt(
        self, layers: Array, tracks: Indices, ends: Array, costs: Array, taken: Indices, parents: Indices
    ) -> bool:
        kept = self._cheapest(costs)
        if len(kept):
            self.ends, self._costs = ends[kept], costs[kept]
            self._layer, self._picks = layers[-1], tracks[-1, taken[kept]]
            self._legs.append(
                _Leg(
                    layers,
                    tracks.astype(np.int16),
                    taken[kept].astype(np.int32),
                    parents[kept].astype(np.int16),
                )
            )
        return bool(len(kept))

    def _cheapest(self, costs: Array) -> NDArray[np.intp]:
        self.exhaustive &= len(costs) <= _MOST_STATES
        return np.argsort(costs, kind="stable")[:_MOST_STATES]


def _padded(layers: Sequence[Array]) -> Array:
    counts = np.array([len(layer) for layer in layers])
    padded = np.full((len(layers), counts.max(), layers[0].shape[1]), np.nan)
    padded[np.arange(counts.max()) < counts[:, None]] = np.concatenate(layers)
    return padded


def _tracks(steps: Flags) -> Indices:
    """(L + 1, tracks) candidates: every first step that can be followed to the end."""
    successors = np.where(steps[1:].any(axis=2), steps[1:].argmax(axis=2), -1)
    rows = list(np.nonzero(steps[0]))
    for successor in successors:
        rows.append(successor[rows[-1]])
    tracks = np.array(rows)
    return tracks[:, (tracks >= 0).all(axis=0)]


def _within(q: Array, lower: Array | float, upper: Array | float) -> Flags:
    return (q >= lower - _AT_LIMIT) & (q <= upper + _AT_LIMIT)
