"""Decide which joints are actuated, and check the choice against the mobility."""

from collections.abc import Collection, Sequence
from typing import Any

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.model.closure import Drives
from kinematics_ros.model.names import listing, not_found


def read_actuated(actuated: Any, known: Collection[str]) -> list[str]:
    if isinstance(actuated, str) or not isinstance(actuated, Collection):
        raise InvalidInputError(f"actuated must be a list of joint names, got {actuated!r:.80}")
    names = list(actuated)
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise InvalidInputError("actuated: " + not_found("joint", name, known))
        if names.count(name) > 1:
            raise InvalidInputError(f"actuated names {name!r} twice")
    return [str(name) for name in names]


def choose_actuated(
    graph: Graph, ends: Collection[str], given: Sequence[str] | None, opinions: Sequence[Drives]
) -> tuple[list[str], Freedoms]:
    """The joints given, or else the first opinion that fixes every other joint.

    Raises InvalidInputError, with the count that is needed and the candidates.
    """
    own = graph.assemblies.linkage
    on_loops = own.variables_on(own.cuts)
    choices = [] if given is None else [("actuated", list(given))]
    for source, joints, explicit in opinions if given is None else ():
        named = [name for name in joints if name in own.names]
        if not on_loops.isdisjoint(named):
            # Nothing but its own motor can place a joint that is on no loop.
            whole = [name for name in own.names if name in named or name not in on_loops]
            choices.append((source, named if explicit and len(named) == len(whole) else whole))
            if explicit:
                break
    if given is None and not choices:
        choices = [("", [name for name in own.names if name not in on_loops])]
    refusals = []
    for source, names in choices:
        freedoms = Freedoms(graph, names, ends)
        loose = freedoms.spare(
            graph.linkage.cuts, [name for name in graph.linkage.names if name not in names]
        )
        if len(names) == freedoms.mobility and not loose:
            return names, freedoms
        refusals.append(_refusal(source, names, freedoms, loose))
    raise InvalidInputError(refusals[0])


def _refusal(source: str, names: list[str], freedoms: Freedoms, loose: int) -> str:
    own, count = freedoms.graph.assemblies.linkage, freedoms.mobility
    if not source:
        fault = "the description does not say which"
    elif len(names) != count:
        fault = f"{source} gives {len(names)}" + f" ({listing(names)})" * bool(names)
    else:
        fault = f"those that {source} gives ({listing(names)}) depend on each other, and leave {loose} free"
    candidates = [name for name in own.names if name not in freedoms.spelling] or own.names
    loops = listing((cut.name for cut in own.cuts), 3)
    subject = f"the mechanism closed by {loops}" if loops else "the chain"
    return (
        f"{subject} has mobility {count}, so it needs {count} actuated joint{'s' * (count != 1)}, "
        f"but {fault}. Name them as actuated; the candidates are {listing(candidates, most=40)}"
    )
