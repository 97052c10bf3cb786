"""Keep every loop of a robot closed as its measured joints move."""

from collections.abc import Mapping, Sequence

import numpy as np

from kinematics_ros.errors import KinematicsError
from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.inputs import per_joint, read_robot
from kinematics_ros.mechanism.solving.drive import Drive
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.structure.actuators import choose_actuated, read_actuated
from kinematics_ros.mechanism.structure.freedoms import Freedoms, coupled
from kinematics_ros.mechanism.structure.graph import graph_of
from kinematics_ros.model import Robot
from kinematics_ros.model.chain import variables_of
from kinematics_ros.model.closure import Drives, Loop


class LoopFollower:
    """Supplies the passive joints of a whole robot. It remembers the mode, so one thread should own it.

    Attributes:
        passive: the joints that it can supply.
        warnings: one for all the loops that it leaves alone, as when their actuators cannot be told.
    """

    def __init__(self, robot: Robot, actuated: Sequence[str] | None = None) -> None:
        opinions = read_robot(robot)._loops.drives
        if actuated is not None:
            opinions = (Drives("actuated", tuple(read_actuated(actuated, robot._variables)), True), *opinions)
        self._blocks: list[_Block] = []
        refusals = []
        loops = {cut: set(variables_of(robot._path(*cut.links))) for cut in robot._loops.cuts}
        for cuts in coupled({cut: names for cut, names in loops.items() if names}):
            try:
                self._blocks += _blocks(robot, cuts, opinions)
            except KinematicsError as error:
                if actuated is not None and any(loops[cut].intersection(actuated) for cut in cuts):
                    raise
                refusals.append(str(error))
        self.passive = [name for block in self._blocks for name in block.passive]
        self.warnings = [f"some loops are left as measured: {'; '.join(refusals)}"] if refusals else []

    def follow(self, measured: Mapping[str, float]) -> tuple[dict[str, float], list[str]]:
        """The measured values with the passive joints added, and why any loop could not be assembled.

        A measured passive joint is trusted, and picks the mode. A loop waits until its actuators are known.
        """
        values, problems = dict(measured), []
        for block in self._blocks:
            if not all(name in values for name in block.drive.actuated):
                continue
            if all(name in measured for name in block.passive):
                block.remember(values)
            elif found := block.assemble(values):
                values = found | values
            else:
                problems.append(block.problem)
        return values, problems

    def prepare(self) -> None:
        """Derive now what the first jump in the measured values would need."""
        for block in self._blocks:
            block.drive.plan.prepare()


class _Block:
    """The fewest loops that can be assembled on their own, once those before them are."""

    def __init__(self, robot: Robot, cuts: Sequence[Loop], known: set[str], home: dict[str, float]) -> None:
        graph = graph_of(robot, cuts, initial=home, quiet=True)
        self._names = graph.assemblies.linkage.names
        given = [name for name in self._names if name in known]
        self.passive = [name for name in self._names if name not in known]
        freedoms = Freedoms(graph, given, ())
        # With no tip to watch, the link where most loops meet tells the modes apart.
        links = [link for cut in cuts for link in cut.links[::-1]]
        likeness = Likeness(freedoms, graph.linkage.root, max(links, key=links.count))
        self.drive = Drive(freedoms, likeness, given, np.ones(len(self._names)))
        self._last = graph.assemblies.home
        self._impossible: list[float] | None = None  # the latest values, if they could not be assembled
        self.problem = ""

    def remember(self, values: Mapping[str, float]) -> None:
        self._last = np.array([values[name] for name in self._names], float)

    def assemble(self, values: Mapping[str, float]) -> dict[str, float]:
        drive = self.drive
        measured = drive.passive & [name in values for name in self._names]
        seed = np.where(measured, [values.get(name, 0.0) for name in self._names], self._last)
        given = per_joint([values[name] for name in drive.actuated], "the measured values", drive.actuated)
        if given.tolist() == self._impossible:  # as when a driver publishes zeros until it has started
            return {}
        q = drive.step(given, seed)
        if q is None and not measured.any() and self._impossible is None:
            q = drive.travel(given, seed)[0]
        if q is None or not len(q):  # the real machine got there somehow
            q = drive.modes(given, seed)
            misfits = np.abs((q - seed) / drive.assemblies.linkage.units)[:, measured].sum(axis=1)
            q = q[misfits <= misfits.min(initial=np.inf) + tolerances.SAME]
        if not len(q):
            self._impossible, self.problem = given.tolist(), drive.describe_gap(given, seed, tries=1)
            return {}
        self._last, self._impossible = q[0], None
        return dict(zip(self._names, q[0].tolist()))


def _blocks(robot: Robot, cuts: Sequence[Loop], opinions: Sequence[Drives]) -> list[_Block]:
    graph = graph_of(robot, cuts)
    actuated, freedoms = choose_actuated(graph, (), None, opinions)
    home = dict(zip(graph.assemblies.linkage.names, graph.assemblies.home))
    named, known, blocks = {cut.name: cut for cut in cuts}, set(actuated), []
    while block := freedoms.next_block(graph.linkage.cuts, known):
        blocks.append(_Block(robot, [named[cut.name] for cut in block], known, home))
        known = known | graph.linkage.variables_on(block)
    return blocks
