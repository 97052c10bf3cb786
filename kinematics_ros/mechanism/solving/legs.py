"""One loop, closed by the serial solver. kernel/mechanism/leg.c repeats `Leg.extend`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from kinematics_ros.ik import IKSolver
from kinematics_ros.kernel import native
from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.solving.idle import idle_locks
from kinematics_ros.mechanism.structure.freedoms import Freedoms
from kinematics_ros.mechanism.structure.graph import Graph
from kinematics_ros.mechanism.structure.linkage import backwards
from kinematics_ros.model.chain import Step
from kinematics_ros.model.names import listing
from kinematics_ros.spatial.checks import Array

_TURN = 2 * np.pi
_LEVERAGE = 10.0  # a known joint inside the leg may be off by this many times what the leg misses by


class Leg:
    """A loop in two parts: the `rest` is known, and so sets a target for the `leg`.

    A known joint inside the leg, such as the slide of a strut, is solved like the others. Only the
    solutions that agree with it are kept, so one solver serves for all its values.
    """

    def __init__(
        self,
        graph: Graph,
        freedoms: Freedoms,
        leg: Sequence[Step],
        rest: Sequence[Step],
        known: Collection[str],
        weights: Mapping[str, float],
        tolerance: float,
        redundant: bool = False,
    ) -> None:
        linkage = graph.linkage
        chain, placing = linkage.chain(leg), linkage.chain(backwards(rest))
        names = chain.joint_names
        self.solves = [name for name in names if name not in known]
        self._shown = [name for name in self.solves if name in weights]
        self._idle = freedoms.idle_in(names)
        costs = [weights.get(name, 0.0) if name in self.solves else 0.0 for name in names]
        reach = max(tolerance * linkage.size, tolerances.ON_TARGET)
        self._solvers = [IKSolver(chain, "pose", costs, None, reach, tolerance)]
        # To the solver an idle freedom is redundancy. It spins nearest the seed, but may miss a mode.
        if locks := idle_locks(graph, freedoms, leg):
            self._solvers.append(self._solvers[0].replace(locked=locks))
        sample = np.array([graph.values[name][0] for name in names])
        self.exhaustive = not redundant and self._solvers[-1].solve(chain.fk(sample)).complete

        self.place = placing.fk
        self.solve: Callable[..., Any] = (
            partial(_solve_both, self._solvers) if locks else self._solvers[0].solve
        )
        self.inputs, self.columns = linkage.columns(placing.joint_names), linkage.columns(names)
        self.given = np.array([name in known for name in names])
        # A solution's signature is its given joints, which must match, and then the keys of its mode.
        keys = np.vstack([np.eye(len(names))[self.given], freedoms.keys(names)])
        self.keys = keys / linkage.units[self.columns]
        self.periods = np.where((keys != 0) @ ~linkage.periodic[self.columns], 0.0, _TURN)
        self.agreement, self.same = _LEVERAGE * max(tolerance, tolerances.UNPOLISHED), tolerances.SAME
        self.extend: Callable[[Array, bool], tuple[Array, bool]] = (
            native.Leg(self, len(linkage.names), self.agreement, self.same).extend
            if native
            else self.extend_in_numpy
        )

    def extend_in_numpy(self, states: Array, limited: bool) -> tuple[Array, bool]:
        """(k, n) -> each state once for each way to close this loop, and whether the solver vouches for that.

        A state's unsolved values are the seed.
        """
        extended, count, complete = [], self.given.sum(), True
        for state in states:
            seed = state[self.columns]
            kept: list[Array] = []
            result = self.solve(self.place(state[self.inputs]), seed, limited)
            complete &= result.complete
            for solution in result.positions:
                agrees = (self._apart(solution, seed)[:count] <= self.agreement).all()
                if agrees and all((self._apart(solution, other) > self.same).any() for other in kept):
                    kept.append(solution)
                    extended.append(state.copy())
                    extended[-1][self.columns] = np.where(self.given, seed, solution)
        return np.reshape(extended, (-1, states.shape[1])), complete

    def prepare(self) -> None:
        for solver in self._solvers:
            solver.prepare()

    def __str__(self) -> str:
        idle = f", with {self._idle} idle" if self._idle else ""
        searched = "" if self.exhaustive else ", which is not exhaustive here"
        return (
            f"{listing(self._shown) or 'a cut joint'}: one loop{idle}, closed by the serial solver{searched}"
        )

    def _apart(self, a: Array, b: Array) -> Array:
        difference = self.keys @ (a - b)
        return np.abs(difference - self.periods * np.round(difference / _TURN))


def _solve_both(solvers: Sequence[IKSolver], target: Array, seed: Array, limited: bool) -> SimpleNamespace:
    spun, held = (solver.solve(target, seed, limited) for solver in solvers)
    return SimpleNamespace(positions=np.vstack([spun.positions, held.positions]), complete=held.complete)
