"""The cheapest continuous route through layers of candidates, by dynamic programming.

A state is a candidate together with its whole turns. Turns matter only to a joint with limits, so
routes that reach one candidate and differ only in the turns of endless joints merge.
"""

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.spatial.checks import Array

_MOST_STATES = 2048  # a six-joint arm with two turns in every joint has 512
_MOST_TURNS = 8  # tried to either side of the seed at the start
_AT_LIMIT = 1e-9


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
        self._history: list[tuple[Array, NDArray[np.int16], NDArray[np.int16]]] = []  # layer, picks, parents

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
        return self._adopt(layer, q, space.length(q - self._seed), picks, np.zeros_like(picks))

    def step_to(self, layer: Array) -> bool:
        """Extend the routes by a continuous step. False, with nothing changed, if none can be."""
        space = self._space
        moves = space.short_way(layer[None] - self._layer[:, None])
        parents, picks = np.nonzero((space.largest(moves) <= self._max_step)[self._picks])
        costs = self._costs[parents] + space.length(moves)[self._picks[parents], picks]
        turns = space.turns(self.ends[parents] - layer[picks])
        q = layer[picks] + turns * space.periods
        inside = np.flatnonzero(_within(q, self.lower, self.upper).all(axis=1))
        states = np.column_stack([picks, turns[:, self._bounded]])
        order = inside[np.lexsort([costs[inside], *states[inside].T])]
        kept = order[np.diff(states[order], axis=0, prepend=np.nan).any(axis=1)]  # the cheapest way to each
        return self._adopt(layer, q[kept], costs[kept], picks[kept], parents[kept])

    def best(self) -> Array:
        """(layers, n): the cheapest route so far."""
        space, state, q = self._space, 0, self.ends[0]
        route = np.empty((len(self._history), len(q)))
        for index, (layer, picks, parents) in reversed(list(enumerate(self._history))):
            candidate = layer[picks[state]]
            route[index] = q = candidate + space.turns(q - candidate) * space.periods
            state = int(parents[state])
        return np.clip(route, self.lower, self.upper)

    def _adopt(
        self, layer: Array, q: Array, costs: Array, picks: NDArray[np.intp], parents: NDArray[np.intp]
    ) -> bool:
        kept = self._cheapest(costs)
        if len(kept):
            self._layer, self.ends, self._costs, self._picks = layer, q[kept], costs[kept], picks[kept]
            self._history.append((layer, self._picks.astype(np.int16), parents[kept].astype(np.int16)))
        return bool(len(kept))

    def _cheapest(self, costs: Array) -> NDArray[np.intp]:
        self.exhaustive &= len(costs) <= _MOST_STATES
        return np.argsort(costs, kind="stable")[:_MOST_STATES]


def _within(q: Array, lower: Array, upper: Array) -> NDArray[np.bool_]:
    return (q >= lower - _AT_LIMIT) & (q <= upper + _AT_LIMIT)
