"""Hold a leg's idle freedoms still, so that each of its modes is one root and not a circle of them."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.model.chain import Step, variables_of


def idle_locks(graph: Graph, freedoms: Freedoms, leg: Sequence[Step]) -> dict[str, float]:
    """Hinges, and values at which to lock them, that cost the leg none of its reach."""
    order = list(variables_of(leg))
    pairs = [pair for pair in freedoms.pairs if set(pair.names) <= freedoms.spelling.intersection(order)]
    locks = {pair.names[0]: 0.0 for pair in pairs if pair.kind == "doubled hinge"}
    balls = sorted(([*map(order.index, pair.names)] for pair in pairs if pair.kind == "ball"), key=min)
    for first, second in zip(balls[::2], balls[1::2]):
        names = [order[i] for i in sorted(first + second)]
        twists = graph.twists(leg, names)[0]
        outer, middle, inner = twists[3:, :3].T
        if max(abs(outer @ middle), abs(middle @ inner)) < tolerances.COARSEST:
            # The rod spins about the line between the balls. With that square to the middle hinge, the
            # first two hinges are a universal joint, and can point it anywhere.
            rod = twists[3:, :3] @ np.linalg.svd(twists)[2][-1, :3]
            turn = np.arctan2(-middle @ rod, middle @ np.cross(inner, rod))
            locks[names[2]] = float(graph.values[names[2]][0] + turn)
    return locks
