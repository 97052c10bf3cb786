"""Ways through a graph in which the known joints have frozen the links into bodies."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence

from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.mechanism.structure.linkage import start_of
from kinematics_ros.mechanism.structure.pairs import bodies, exits
from kinematics_ros.model.chain import Step


class Routes:
    """A route lists only its unknown joints. `across` gives the known ones between any two of them."""

    def __init__(self, graph: Graph, known: Collection[str]) -> None:
        frozen = [joint for joint in graph.edges if not joint.moves or joint.variable in known]
        self._body, self._inside = bodies(frozen), exits(frozen, {})
        self.exits = exits((j for j in graph.edges if j.moves and j.variable not in known), self._body)

    def body(self, link: str) -> str:
        return self._body.get(link, link)

    def between(self, start: str, end: str, longest: int) -> list[list[Step]]:
        """From one body to another through none twice, the shortest first."""
        return [
            route for route in self._from(start, {start, end}, longest) if self.body(route[-1].link) == end
        ]

    def loops(self, longest: int) -> Iterator[list[Step]]:
        """Each loop once, the shortest first."""
        found: dict[frozenset[str], list[Step]] = {}
        passed = set()
        for start in sorted(self.exits, key=lambda body: -len(self.exits[body])):
            passed.add(start)
            for route in self._from(start, passed, longest):
                if self.body(route[-1].link) == start:
                    found.setdefault(frozenset(step.joint.name for step in route), route)
        return iter(sorted(found.values(), key=len))

    def across(self, start: str, end: str) -> list[Step]:
        """The shortest way between two links of one body."""
        ways: dict[str, list[Step]] = {start: []}
        pending = deque([start])
        while end not in ways:
            link = pending.popleft()
            for step in self._inside[link]:
                if step.link not in ways:
                    ways[step.link] = [*ways[link], step]
                    pending.append(step.link)
        return ways[end]

    def filled(self, start: str, route: Sequence[Step], end: str) -> list[Step]:
        """Every step from one link to another, along a route."""
        steps: list[Step] = []
        for step in route:
            steps += [*self.across(start, start_of(step)), step]
            start = step.link
        return steps + self.across(start, end)

    def _from(self, start: str, stops: Collection[str], longest: int) -> Iterator[list[Step]]:
        """The routes that end at the first of `stops` that they meet."""
        pending = deque([step] for step in self.exits[start])
        while pending:
            route = pending.popleft()
            *before, here = (self.body(step.link) for step in route)
            if here in stops:
                yield route
            elif here not in before and len(route) < longest:
                pending += ([*route, step] for step in self.exits[here] if step.joint is not route[-1].joint)
