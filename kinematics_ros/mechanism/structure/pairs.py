"""Recognise the joints that URDF has to write as several: balls, universal joints and screws."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.model.chain import Step
from kinematics_ros.model.joint import Joint
from kinematics_ros.spatial.checks import Array


class Pair(NamedTuple):
    """A joint as the textbook means it. A `doubled hinge` is two on one axis, with a link idle between."""

    kind: str  # hinge, slide, screw, universal, ball or doubled hinge
    steps: tuple[Step, ...]
    miss: float = 0.0  # how far its axes are from meeting

    @property
    def names(self) -> list[str]:
        return [step.joint.variable for step in self.steps]


def bodies(joints: Iterable[Joint]) -> dict[str, str]:
    """For each link that these joints touch, one link that stands for all that they join it to."""
    groups: dict[str, list[str]] = {}
    for joint in joints:
        small, large = sorted(
            (groups.setdefault(link, [link]) for link in (joint.parent, joint.child)), key=len
        )
        if small is not large:
            large += small
            groups.update(dict.fromkeys(small, large))
    return {link: group[0] for link, group in groups.items()}


def exits(joints: Iterable[Joint], body: dict[str, str]) -> dict[str, list[Step]]:
    """The steps by which these joints leave each body."""
    leaving = defaultdict(list)
    for joint in joints:
        leaving[body.get(joint.parent, joint.parent)].append(Step(joint, False))
        leaving[body.get(joint.child, joint.child)].append(Step(joint, True))
    return leaving


def strands(graph: Graph, ends: Collection[str]) -> Iterator[list[Step]]:
    """The runs of moving joints with no branch between them, and none of the links `ends`."""
    body = bodies(joint for joint in graph.edges if not joint.moves)
    leaving = exits((joint for joint in graph.edges if joint.moves), body)
    stops = {body.get(link, link) for link in ends} | {at for at, steps in leaving.items() if len(steps) != 2}
    seen: set[str] = set()
    for first in (step for at, steps in leaving.items() if at in stops for step in steps):
        if first.joint.name not in seen:
            strand = [first]
            while (at := body.get(strand[-1].link, strand[-1].link)) not in stops:
                strand.append(next(step for step in leaving[at] if step.joint is not strand[-1].joint))
            seen.update(step.joint.name for step in strand)
            yield strand


def pairs_of(graph: Graph, strand: Sequence[Step], single: Collection[str]) -> list[Pair]:
    """The strand's joints as pairs, in order. The variables `single` join no others, except as a screw."""
    pairs = [Pair("slide" if step.joint.kind == "prismatic" else "hinge", (step,)) for step in strand]
    for kind, length in ("screw", 2), ("doubled hinge", 2), ("ball", 3), ("universal", 2):
        start = 0
        while start + length <= len(pairs):
            run = pairs[start : start + length]
            steps = tuple(step for pair in run for step in pair.steps)
            joints = [step.joint for step in steps]
            if kind == "screw":
                able = {pair.kind for pair in run} == {"hinge", "slide"} and run[0].names == run[1].names
            else:
                able = all(pair.kind == "hinge" and pair.names[0] not in single for pair in run)
            if able and (miss := _miss(graph, kind, joints)) < tolerances.MEANT:
                pairs[start : start + length] = [Pair(kind, steps, miss)]
            start += 1
    return pairs


def space_of(graph: Graph, joints: Sequence[Joint]) -> str:
    """`planar` or `spherical` if these joints allow no other motion, else `spatial`."""
    hinges = [graph.axis(joint) for joint in joints if joint.kind != "prismatic"]
    slides = [graph.axis(joint)[0] for joint in joints if joint.kind == "prismatic"]
    near = max(tolerances.MEANT, graph.negligible)
    normal = hinges[0][0] if hinges else np.cross(slides[0], slides[-1])
    tilts = [np.cross(normal, direction) for direction, _ in hinges] + [(normal * x).sum(1) for x in slides]
    if max(np.abs(tilt).max() for tilt in tilts) < near:
        return "planar"
    return "spherical" if not slides and _off_centre(hinges) < near else "spatial"


def _miss(graph: Graph, kind: str, joints: Sequence[Joint]) -> float:
    axes = [graph.axis(joint) for joint in joints]
    (first, at), (second, other) = axes[:2]
    if kind == "screw":  # a slide has a direction, but no line
        return float(np.abs(np.cross(first, second)).max())
    if kind == "doubled hinge":
        return float(np.abs([np.cross(first, second), np.cross(first, other - at)]).max())
    if kind == "universal" and np.abs((first * second).sum(axis=1)).max() > tolerances.COARSEST:
        return np.inf
    return _off_centre(axes)


def _off_centre(axes: Sequence[tuple[Array, Array]]) -> float:
    """How far the farthest axis passes from the point that is nearest them all."""
    directions, points = np.array(axes).transpose(1, 2, 0, 3)[..., None]  # each (samples, axes, 3, 1)
    across = np.eye(3) - directions * np.swapaxes(directions, 2, 3)
    centre = np.linalg.pinv(across.sum(axis=1), 1e-9) @ (across @ points).sum(axis=1)
    return float(np.linalg.norm(across @ (points - centre[:, None]), axis=2).max())
