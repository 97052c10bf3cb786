"""Run the stages that a planner chose: from the known joints to every mode, nearest first."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.legs import Leg
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.solving.planner import Planner
from kinematics_ros.mechanism.structure.assemblies import nearest_turns
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.gaps import Gaps
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.spatial.checks import Array, Indices


class Plan:
    """For one choice of known variables of a graph, which the plan may add to.

    A state is a row of values for all the graph's variables. It starts as the seed with the known ones
    filled in, and each stage replaces it with as many as it has solutions.
    """

    def __init__(
        self,
        graph: Graph,
        freedoms: Freedoms,
        likeness: Likeness,
        known: Sequence[str],
        weights: Array,
        slack: float = tolerances.ON_TARGET,
    ) -> None:
        self._assemblies, self._likeness, self._weights = graph.assemblies, likeness, weights
        own, asked = graph.assemblies.linkage.names, graph.linkage
        planner = Planner(graph, freedoms, likeness, known, dict(zip(own, weights)), slack)
        self.graph, self.stages = graph, list(planner.stages())
        self.exhaustive = all(stage.exhaustive for stage in self.stages)
        self.columns = asked.columns(known)
        self._width, self._count = len(graph.linkage.names), len(own)
        self._unknown = np.array([name not in known for name in asked.names])
        self._free = self._unknown[: len(own)]
        self._slack = max(graph.assemblies.tolerance, slack)  # by which a target may be missed
        # Stages that may miss leave rough answers, which must be polished onto the target, if there is one.
        rough = planner.tolerance > tolerances.ON_TARGET
        self._with_target = Gaps(asked) if rough and not set(known) <= set(own) else None

    def solve(self, values: Array | Sequence[float], seed: Array, limited: bool) -> tuple[Array, bool]:
        """The modes, nearest the seed first, and whether there can be no others."""
        states, complete = self.state(values, seed), self.exhaustive
        for stage in self.stages:
            states, accounted = stage.extend(states, limited)
            complete &= accounted
            if len(states) > tolerances.MOST_MODES:
                nearest = self._order(states[:, : self._count], seed)
                states, complete = states[nearest[: tolerances.MOST_MODES]], False
        q = self._polished(states, seed, limited)
        return q.take(self._order(q, seed), axis=0) if len(q) > 1 else q, complete

    def state(self, values: Array | Sequence[float], seed: Array) -> Array:
        state = np.zeros(self._width)
        state[: self._count], state[self.columns] = seed, values
        return state[None]

    def prepare(self) -> None:
        for stage in self.stages:
            if isinstance(stage, Leg):
                stage.prepare()

    def _polished(self, states: Array, seed: Array, limited: bool) -> Array:
        """Those that Newton's method can close on the true geometry. Most are closed already."""
        assemblies, moved = self._assemblies, 0.0
        if self._with_target:
            start = states[:, : len(self._unknown)]
            states, outcome = assemblies.close(start, self._unknown, gaps=self._with_target)
            moved = outcome[:, 1].max(initial=0.0)
            states = states[outcome[:, 0] <= self._slack]
        q, outcome = assemblies.close(states[:, : self._count], self._free)
        if not len(q) or max(moved, outcome.max()) <= tolerances.CLOSED:
            return q
        linkage, q = assemblies.linkage, q[outcome[:, 0] <= assemblies.tolerance]
        q = np.where(self._free, nearest_turns(linkage, q, seed, limited), q)
        if limited:  # a stage may have stopped at a limit, which the true mode is past
            q = q[(linkage.excess(q)[:, self._free] <= tolerances.ON_TARGET).all(axis=1)]
            q = np.where(self._free, np.clip(q, *linkage.limits), q)
        q = q[self._order(q, seed)]
        return q[self._likeness.distinct(q)]  # two rough answers may have been polished into one

    def _order(self, q: Array, seed: Array) -> Indices:
        travel = q - seed
        return (travel * travel).dot(self._weights).argsort(kind="stable")
