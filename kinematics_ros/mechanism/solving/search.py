"""Loops that are neither one chain nor a platform on simple legs: Newton's method from many starts."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.structure.assemblies import nearest_turns
from kinematics_ros.mechanism.structure.gaps import Gaps
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.model.closure import Coupling, Loop
from kinematics_ros.model.names import listing
from kinematics_ros.spatial.checks import Array

STARTS = 256
_MOST_OF_A_FAMILY = 16  # where spare joints leave infinitely many solutions


class Search:
    """Couplings alone are linear, so there one start finds the only root."""

    def __init__(
        self, graph: Graph, likeness: Likeness, cuts: Sequence[Loop], known: Collection[str], isolated: bool
    ) -> None:
        self._linkage = linkage = replace(graph.linkage, cuts=tuple(cuts))
        self._assemblies, self._gaps, self._likeness = graph.assemblies, Gaps(linkage), likeness
        unknown = linkage.variables_on(cuts).difference(known)
        self.solves = [name for name in linkage.names if name in unknown]
        self._free = np.array([name in unknown for name in linkage.names])
        self.exhaustive = isolated and all(isinstance(cut, Coupling) for cut in cuts)
        self._most = None if isolated else _MOST_OF_A_FAMILY
        count = 1 if self.exhaustive else STARTS
        spreads = np.minimum(np.arange(count) / 32, 1.0)[:, None]  # the first starts stay near the seed
        spans = np.where(linkage.prismatic, linkage.size, np.pi) * self._free
        self._offsets = spreads * spans * np.random.default_rng(0).uniform(-1, 1, (count, len(spans)))

    def extend(self, states: Array, limited: bool) -> tuple[Array, bool]:
        """(k, n) -> each state once for each way found to close these loops, and whether that is all."""
        extended, width = [states[:0]], len(self._free)
        linkage, count = self._assemblies.linkage, len(self._assemblies.home)
        for state in states:
            seed = state[:width]
            found, outcome = self._assemblies.close(seed + self._offsets, self._free, 60, self._gaps)
            found = found[outcome[:, 0] <= max(self._assemblies.tolerance, tolerances.ON_TARGET)]
            found = np.where(self._free, nearest_turns(self._linkage, found, seed, limited), seed)
            own = found[:, :count]
            outside = (linkage.excess(own) > tolerances.AT_LIMIT) & self._free[:count]
            order = np.argsort(np.linalg.norm(own - seed[:count], axis=1))
            order = order[~(limited & outside.any(axis=1))[order]]
            order = order[self._likeness.distinct(own[order])][: self._most]
            extended.append(np.repeat(state[None], len(order), axis=0))
            extended[-1][:, :width] = found[order]
        return np.concatenate(extended), self.exhaustive

    def __str__(self) -> str:
        shown = listing(name for name in self.solves if name in self._assemblies.linkage.names)
        if self.exhaustive:
            return f"{shown}: from the coupling's ratio"
        return f"{shown}: Newton's method from {STARTS} starts, which is not exhaustive"
