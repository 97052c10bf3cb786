"""Run the stages that a planner chose: from the known joints to every mode, nearest first."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.legs import Leg
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.solving.planner import Planner
from kinematics_ros.mechanism.solving.platform import Platform
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.spatial.checks import Array, Indices


class Plan:
    """For one choice of known variables of a graph, which the plan may add to.

    A state is a row of values for all the graph's variables. It starts as the seed with the known ones
    filled in, and each stage replaces it with as many as it has solutions.
    """

    def __init__(
        self, graph: Graph, freedoms: Freedoms, likeness: Likeness, known: Sequence[str], weights: Array
    ) -> None:
        self._assemblies, self._likeness, self._weights = graph.assemblies, likeness, weights
        own = graph.assemblies.linkage.names
        self.stages = list(Planner(graph, freedoms, likeness, known, dict(zip(own, weights))).stages())
        self.exhaustive = all(stage.exhaustive for stage in self.stages)
        self.graph = graph
        self.columns = np.array([graph.linkage.names.index(name) for name in known], np.intp)
        self._width, self._count = len(graph.linkage.names), len(own)
        self._free = np.array([name not in known for name in own])
        self._rough = any(isinstance(stage, Platform) for stage in self.stages)

    def solve(self, values: Array | Sequence[float], seed: Array, limited: bool) -> tuple[Array, bool]:
        """The modes, nearest the seed first, and whether there can be no others."""
        states, complete = self.state(values, seed), self.exhaustive
        for stage in self.stages:
            if type(stage) is Platform:
                states, accounted = stage.place(states)
                complete &= accounted
            else:
                states = stage.extend(states, limited)  # type: ignore[union-attr]
            if len(states) > tolerances.MOST_MODES:
                nearest = self._order(states[:, : self._count], seed)
                states, complete = states[nearest[: tolerances.MOST_MODES]], False

        # Every answer is checked on the true geometry, and polished where a stage left it inexact.
        q, outcome = self._assemblies.close(states[:, : self._count], self._free)
        tolerance, moves = self._assemblies.tolerance, 0.0
        if len(q) and (moves := outcome.max()) > tolerance:
            q = q[(outcome[:, 0] <= tolerance) & (outcome[:, 1] < tolerances.POLISH)]
        if self._rough and moves > tolerances.RANK:  # two rough roots may have been polished into one
            q = q[self._likeness.distinct(q)]
        return q.take(self._order(q, seed), axis=0) if len(q) > 1 else q, complete

    def state(self, values: Array | Sequence[float], seed: Array) -> Array:
        state = np.zeros(self._width)
        state[: self._count], state[self.columns] = seed, values
        return state[None]

    def prepare(self) -> None:
        for stage in self.stages:
            if isinstance(stage, Leg):
                stage.prepare()

    def _order(self, q: Array, seed: Array) -> Indices:
        travel = q - seed
        return (travel * travel).dot(self._weights).argsort(kind="stable")
