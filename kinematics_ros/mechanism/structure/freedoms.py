"""Which motions a mechanism has, which of them are idle, and what tells one mode from another."""

from collections.abc import Collection, Iterable
from itertools import combinations

import numpy as np

from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.mechanism.structure.pairs import Pair, pairs_of, space_of, strands
from kinematics_ros.model.chain import variables_of
from kinematics_ros.model.closure import Loop
from kinematics_ros.spatial.checks import Array

_LARGEST_BLOCK = 3  # loops; beyond that, all that are coupled count as one block


class Freedoms:
    """Of a graph with these joints actuated, and with links `ends` whose poses matter.

    Attributes:
        pairs: every joint, as the textbook means it.
        spelling: the variables that only spell out a placement, which others could spell as well.
        idle: how many motions move nothing else, as a rod's spin between two balls.
        mobility: how many others there are.
    """

    def __init__(self, graph: Graph, actuated: Collection[str], ends: Collection[str]) -> None:
        self.graph, linkage = graph.copy(), graph.linkage
        balls = {cut.name for cut in graph.assemblies.linkage.closures if cut.kind == "ball"}
        self._telling = {joint.name for joint in linkage.variables if joint.part_of not in balls}
        self.on_loops = linkage.variables_on(linkage.cuts)
        single = linkage.geared | (self.on_loops & set(actuated))
        looped = [joint for joint in linkage.joints if joint.moves and joint.variable in self.on_loops]
        if looped and space_of(graph, looped) == "spherical":  # there any three hinges meet, but are no ball
            single |= self.on_loops
        runs = [pairs_of(graph, strand, single) for strand in strands(graph, [linkage.root, *ends])]
        self.pairs = [pair for run in runs for pair in run]
        looped_runs = [run for run in runs if run[0].names[0] in self.on_loops]
        self.graph.rounding = max([graph.rounding, *(pair.miss for run in looped_runs for pair in run)])

        self.spelling: set[str] = set()
        self._idle: list[tuple[set[str], int]] = []
        for run in looped_runs:
            steps = [step for pair in _spelling(run) for step in pair.steps]
            names = variables_of(steps)
            self.spelling.update(names)
            self._idle.append((set(names), len(names) - self.graph.rank(graph.twists(steps, names))))
        self.idle = self.idle_in(linkage.names)
        self.mobility = self.spare(linkage.cuts, linkage.names)

    def idle_in(self, names: Iterable[str]) -> int:
        moving = set(names)
        return sum(count for needed, count in self._idle if needed <= moving)

    def spare(self, cuts: Iterable[Loop], names: Collection[str], graph: Graph | None = None) -> int:
        """How many motions the cuts leave these variables, idle ones apart."""
        graph = graph or self.graph
        return len(names) - graph.rank(graph.constraints(cuts, names)) - self.idle_in(names)

    def keys(self, names: Collection[str]) -> Array:
        """(keys, len(names)): sums of these variables, which differ between any two modes."""
        rows = [{name: 1.0} for name in names if name in self._telling and name not in self.spelling]
        for pair in self.pairs:
            if pair.kind == "doubled hinge" and all(n in self._telling and n in names for n in pair.names):
                first, second = np.moveaxis(self.graph.twists(pair.steps, pair.names)[0, 3:], 1, 0)
                rows.append(dict(zip(pair.names, (1.0, np.sign(first @ second)))))
        return np.array([[row.get(name, 0.0) for name in names] for row in rows]).reshape(
            len(rows), len(names)
        )

    def next_block(
        self, cuts: Iterable[Loop], known: Collection[str], graph: Graph | None = None
    ) -> list[Loop]:
        """The fewest loops that fix all their own unknown variables, or none."""
        graph = graph or self.graph
        unknown = {cut: graph.linkage.variables_on([cut]).difference(known) for cut in cuts}
        groups = coupled({cut: names for cut, names in unknown.items() if names})
        sizes = range(1, _LARGEST_BLOCK + 1)
        for block in [*(c for size in sizes for group in groups for c in combinations(group, size)), *groups]:
            if not self.spare(block, sorted(set().union(*(unknown[cut] for cut in block))), graph):
                return list(block)
        return []

    def tip_ranks(self, base: str, tip: str) -> tuple[int, int, int]:
        """The freedoms of the tip's pose, of its position and of its orientation."""
        graph, linkage = self.graph, self.graph.linkage
        held = graph.constraints(linkage.cuts, linkage.names)
        twists = graph.twists(linkage.path(base, tip), linkage.names)
        point = graph.frames[tip][:, :3, 3:] / linkage.size
        twists[:, :3] += np.cross(twists[:, 3:], point, axis=1)

        def gain(rows: Array) -> int:
            # The median, since a sample may have strayed into another way of working.
            gains = [graph.rank(np.vstack([a, b])[None]) - graph.rank(a[None]) for a, b in zip(held, rows)]
            return sorted(gains)[len(gains) // 2]

        return gain(twists), gain(twists[:, :3]), gain(twists[:, 3:])


def coupled(variables: dict[Loop, set[str]]) -> list[list[Loop]]:
    """The loops in groups that share none of these variables, each in the order given."""
    groups: list[set[Loop]] = []
    for cut, names in variables.items():
        joined = [group for group in groups if any(names & variables[other] for other in group)]
        groups = [group for group in groups if group not in joined] + [{cut}.union(*joined)]
    return [[cut for cut in variables if cut in group] for group in groups]


def _spelling(run: list[Pair]) -> list[Pair]:
    """A universal joint's other spelling rolls the next link over, so it takes a second pivot to undo it."""
    pivots = sum(pair.kind in ("ball", "universal") for pair in run)
    return [p for p in run if p.kind in ("ball", "doubled hinge") or (p.kind == "universal" and pivots > 1)]
