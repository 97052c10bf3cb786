"""The textbook's count of a robot's freedoms, beside the true one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.mechanism.inputs import read_robot
from kinematics_ros.mechanism.structure.actuators import choose_actuated, read_actuated
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import graph_of
from kinematics_ros.mechanism.structure.pairs import space_of
from kinematics_ros.model import Robot
from kinematics_ros.model.chain import Step
from kinematics_ros.model.names import listing

_WORDS = {
    "hinge": "hinge",
    "slide": "slide",
    "screw": "screw",
    "universal": "universal joint",
    "ball": "ball joint",
}


@dataclass(frozen=True)
class MobilityReport:
    """`str` gives it as text. As in the textbook, a universal joint counts as two hinges and their cross."""

    pairs: dict[str, list[list[str]]]  # for hinge, slide, screw, universal and ball: each one's URDF joints
    loops: list[str]
    actuated: list[str] | None  # None if they cannot be told
    space: str  # planar and spherical count three freedoms to a link, and spatial six
    links: int  # n, those that move
    joints: int  # g
    freedoms: int  # the sum of f
    couplings: int  # mimic joints and gears, each of which takes one freedom away
    textbook: int
    mobility: int
    idle: int
    redundant: int  # constraints that the textbook counts, but that others imply

    def __str__(self) -> str:
        kinds = ", ".join(
            _counted(len(self.pairs[kind]), word) for kind, word in _WORDS.items() if self.pairs[kind]
        )
        per_link = 6 if self.space == "spatial" else 3
        formula = f"{per_link} ({self.links} - {self.joints}) + {self.freedoms}"
        formula += f" - {self.couplings} coupled" * bool(self.couplings)
        loops = _counted(len(self.loops), "loop") if self.loops else "an open chain"
        lines = [
            f"Joints: {kinds or 'none'}, in {loops}.",
            f"Textbook count, {self.space}: {per_link} (n - g) + sum(f) = {formula} = {self.textbook}.",
            f"Mobility: {self.mobility}, with {_counted(self.idle, 'idle freedom')} and "
            f"{_counted(self.redundant, 'redundant constraint')}.",
        ]
        if self.loops:
            lines.append(
                f"Actuated: {'not stated' if self.actuated is None else listing(self.actuated, 40)}."
            )
        return "\n".join(lines)


def mobility_report(
    robot: Robot, base: str | None = None, tip: str | None = None, actuated: Sequence[str] | None = None
) -> MobilityReport:
    """Of the way from base to tip and the loops that touch it; with neither, of the whole robot.

    Raises DescriptionError if the loops cannot be closed, and InvalidInputError for a wrong `actuated`.
    """
    read_robot(robot)
    if base is None and tip is None:
        steps, ends = [Step(joint, False) for joint in robot._joints.values()], []
    else:
        way = robot._open_chain(base, tip)
        steps, ends = list(way._steps), [way.base, way.tip]
    if not any(step.joint.moves for step in steps):
        return MobilityReport({kind: [] for kind in _WORDS}, [], [], "spatial", 0, 0, 0, 0, 0, 0, 0, 0)
    graph = graph_of(robot, robot._loops_on(steps), steps)
    given = None if actuated is None else read_actuated(actuated, graph.assemblies.linkage.names)
    try:
        names, freedoms = choose_actuated(graph, ends, given, robot._loops.drives)
    except InvalidInputError:
        if given is not None:
            raise
        return describe(Freedoms(graph, (), ends), None)
    return describe(freedoms, names)


def describe(freedoms: Freedoms, actuated: list[str] | None) -> MobilityReport:
    linkage = freedoms.graph.linkage
    pairs: dict[str, list[list[str]]] = {kind: [] for kind in _WORDS}
    for pair in freedoms.pairs:
        names = [step.joint.name for step in pair.steps]
        if pair.kind == "doubled hinge":
            pairs["hinge"] += [[name] for name in names]
        else:
            pairs[pair.kind].append(names)
    count = Counter({kind: len(found) for kind, found in pairs.items()})
    joints = sum(count.values()) + count["universal"]
    total = joints + 2 * count["ball"]
    moving = [joint for joint in linkage.joints if joint.moves]
    couplings = len(moving) - len(linkage.variables) - count["screw"] + len(linkage.couplings)
    # A ball is three hinges about one point, but the textbook counts it in space.
    space = "spatial" if count["ball"] else space_of(freedoms.graph, moving)
    links = joints - len(linkage.closures)
    textbook = (6 if space == "spatial" else 3) * (links - joints) + total - couplings
    return MobilityReport(
        pairs=pairs,
        loops=[cut.name for cut in freedoms.graph.assemblies.linkage.cuts],
        actuated=actuated,
        space=space,
        links=links,
        joints=joints,
        freedoms=total,
        couplings=couplings,
        textbook=textbook,
        mobility=freedoms.mobility,
        idle=freedoms.idle,
        redundant=freedoms.mobility + freedoms.idle - textbook,
    )


def _counted(count: int, word: str) -> str:
    return f"{count} {word}{'s' * (count != 1)}"
