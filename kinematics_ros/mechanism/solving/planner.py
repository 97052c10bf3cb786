"""Choose, once and from the geometry alone, the stages that lead from the known joints to all the others.

Each round takes the first of these that applies, after which more joints are known:
a coupling; one loop that the serial solver can close; a platform on legs; a search.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.legs import Leg
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.solving.platform import Platform
from kinematics_ros.mechanism.solving.quadrics import LegQuadrics
from kinematics_ros.mechanism.solving.routes import Routes
from kinematics_ros.mechanism.solving.search import Search
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.mechanism.structure.linkage import start_of
from kinematics_ros.model.chain import Step, variables_of
from kinematics_ros.model.closure import Closure
from kinematics_ros.model.joint import Joint
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

Stage = Leg | Platform | Search

_LONGEST_LOOP = 9  # joints: six, and some that are idle
_LONGEST_LEG = 8
_MAGNIFIED = 300.0  # how many times the file's rounding a loop may miss by, once earlier ones are solved
_VANISHING = 1e-5  # a quadric this near to zero at all of a leg's poses is one that the leg keeps
_LEAST_SCALE = 0.1  # of the linkage's size: legs that meet in a point have no length to scale by


class Planner:
    """Adds to `graph` the six joints that hold each platform's pose."""

    def __init__(
        self,
        graph: Graph,
        freedoms: Freedoms,
        likeness: Likeness,
        known: Collection[str],
        weights: Mapping[str, float],
        slack: float,
    ) -> None:
        self.graph, self.freedoms, self.likeness = graph, freedoms, likeness
        self.known, self.weights = set(known), weights
        # How far a leg may miss. What only seemed to close is weeded out when the answers are polished.
        self.tolerance = slack
        if graph.rounding > tolerances.EXACT:
            self.tolerance = min(
                max(_MAGNIFIED * graph.rounding, tolerances.UNPOLISHED, slack), tolerances.ROUGH
            )

    def stages(self) -> Iterator[Stage]:
        while self.unknown:
            routes = Routes(self.graph, self.known)
            stage = self._gears() or self._leg(routes) or self._platform(routes) or self._search(routes)
            self.known.update(stage.solves)
            yield stage

    @property
    def unknown(self) -> list[str]:
        return [name for name in self.graph.linkage.names if name not in self.known]

    def _gears(self) -> Search | None:
        block = self.freedoms.next_block(self.graph.linkage.couplings, self.known, self.graph)
        return Search(self.graph, self.likeness, block, self.known, True) if block else None

    def _leg(self, routes: Routes) -> Leg | None:
        return next(filter(None, (self._as_leg(routes, loop) for loop in routes.loops(_LONGEST_LOOP))), None)

    def _as_leg(self, routes: Routes, loop: list[Step], spare: int = 0) -> Leg | None:
        """Cut the loop where most known joints lie, since those inside the leg must be solved again."""
        if self._spare(loop) > spare:
            return None
        rests = [routes.across(loop[i - 1].link, start_of(loop[i])) for i in range(len(loop))]
        cut = max(range(len(loop)), key=lambda i: len(variables_of(rests[i])))
        leg = routes.filled(start_of(loop[cut]), loop[cut:] + loop[:cut], loop[cut - 1].link)
        if self._spare(leg) > spare:
            return None
        return Leg(
            self.graph, self.freedoms, leg, rests[cut], self.known, self.weights, self.tolerance, spare > 0
        )

    def _spare(self, steps: Sequence[Step]) -> int:
        """The motions that are left to a chain with both ends held, idle ones apart."""
        names = variables_of(steps)
        return len(names) - self.graph.rank(self.graph.twists(steps, names)) - self.freedoms.idle_in(names)

    def _platform(self, routes: Routes) -> Platform | None:
        ground = routes.body(self.graph.linkage.root)
        hubs = sorted(routes.exits, key=lambda body: (body != ground, -len(routes.exits[body])))
        # Legs meet where three joints do, unless all that is left is one loop.
        branching = [body for body in hubs if len(routes.exits[body]) > 2]
        for ends in combinations(branching if len(branching) > 1 else hubs, 2):
            legs = routes.between(*ends, _LONGEST_LEG)
            if self._holds(legs) == 6 and (platform := self._on_legs(routes, legs)):
                return platform
        return None

    def _holds(self, legs: Sequence[Sequence[Step]]) -> int:
        """How many of a platform's freedoms these legs take away between them."""
        wrenches = [np.zeros((len(self.graph.assemblies.samples), 0, 6))]
        for leg in legs:
            twists = self.graph.twists(leg, variables_of(leg))
            wrenches.append(np.linalg.svd(twists)[0].swapaxes(1, 2)[:, self.graph.rank(twists) :])
        return self.graph.rank(np.concatenate(wrenches, axis=1))

    def _on_legs(self, routes: Routes, legs: list[list[Step]]) -> Platform | None:
        graph, linkage = self.graph, self.graph.linkage
        legs = [leg for leg in legs if self._holds([leg])]
        ground, feet = self._anchor(routes, [(start_of(leg[0]), leg[0].joint) for leg in legs])
        platform, heads = self._anchor(routes, [(leg[-1].link, leg[-1].joint) for leg in legs])
        # Frames amid the legs' ends, and a unit of about their length, keep the equations well scaled.
        cut = Closure(f"pose {len(linkage.names)}", "weld", (ground, platform), (feet, heads))
        points = np.array([graph.axis(step.joint)[1][0] for leg in legs for step in leg]) * linkage.size
        scale = max(float(np.linalg.norm(points.std(axis=0))), _LEAST_SCALE * linkage.size)
        first, last = (Joint("", "fixed", "", "", frame, np.zeros(3)) for frame in cut.frames)
        state = np.array([graph.values[name][0] for name in linkage.names])
        negligible = max(graph.negligible, _VANISHING)

        chosen: list[list[Step]] = []
        quadrics: list[LegQuadrics] = []
        for leg in legs:
            if self._holds([*chosen, leg]) > self._holds(chosen):
                steps = [Step(first, True), *routes.filled(ground, leg, platform), Step(last, False)]
                columns = linkage.columns(variables_of(steps))
                found = LegQuadrics(
                    linkage.chain(steps), self.known, columns, state[columns], scale, negligible
                )
                # Otherwise some of the leg's equations are of higher degree.
                if found.constraints == self._holds([leg]):
                    chosen.append(leg)
                    quadrics.append(found)
        if self._holds(chosen) < 6:
            return None
        stage = Platform(self._name(routes, platform), quadrics, state, scale, negligible)
        if not stage.paths:
            return None
        stage.solves, stage.columns = graph.join(cut), slice(len(state), len(state) + 6)
        self.tolerance = max(self.tolerance, tolerances.UNPOLISHED)
        return stage

    def _name(self, routes: Routes, link: str) -> str:
        """Of the links that move with this one, that which most closures name."""
        named = [end for cut in self.graph.assemblies.linkage.closures for end in cut.links]
        return max([link, *(end for end in named if routes.body(end) == routes.body(link))], key=named.count)

    def _anchor(self, routes: Routes, ends: Sequence[tuple[str, Joint]]) -> tuple[str, Array]:
        """The link nearest the root that carries these joints, and a frame on it in their midst."""
        order = list(self.graph.frames)
        passed = [step.link for link, _ in ends for step in routes.across(ends[0][0], link)]
        link = min([ends[0][0], *passed], key=order.index)
        middle = np.mean([self.graph.frames[joint.child][0, :, 3] for _, joint in ends], axis=0)
        return link, transform(translation=np.linalg.solve(self.graph.frames[link][0], middle)[:3])

    def _search(self, routes: Routes) -> Leg | Search:
        cuts = self.graph.linkage.cuts
        if block := self.freedoms.next_block(cuts, self.known, self.graph):
            return Search(self.graph, self.likeness, block, self.known, True)
        # There are more joints than the target needs. If one loop has all that freedom, it may choose.
        spare = self.freedoms.spare(cuts, self.unknown, self.graph)
        way = [
            step for step in self.graph.linkage.path(*cuts[-1].links) if step.joint.variable in self.unknown
        ]
        way = [step for step in way if step.joint.moves]
        is_loop = len({routes.body(step.link) for step in way}) == len(way) > 0
        if is_loop and self._spare(way) == spare and (leg := self._as_leg(routes, way, spare)):
            return leg
        return Search(self.graph, self.likeness, cuts, self.known, False)
