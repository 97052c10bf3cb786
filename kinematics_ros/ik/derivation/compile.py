"""Trace a derivation, every branch of it, into a program."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.derivation.ring import AXES_AND_ORIGIN, Carrier, Ring, Value
from kinematics_ros.ik.derivation.roots import Freedom, Root, roots
from kinematics_ros.ik.derivation.steps import Step, terms
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.tracing.program import FORK_INPUT, FREE_INPUT, GIVEN_INPUT, SLACK_INPUT, Op, Program
from kinematics_ros.ik.tracing.trace import Number, Tracer, apply, if_negative, maximum, minimum

_CHECKED_COLUMNS = {"pose": (0, 2, 3), "axis": (2, 3), "position": (3,), "orientation": (0, 2)}


class Inputs:
    """A tracer for one ring, with its input registers named."""

    def __init__(self, ring: Ring) -> None:
        self.tracer = Tracer(GIVEN_INPUT + len(ring.slides))
        registers = self.tracer.inputs
        self.target = [registers[0:4], registers[4:8], registers[8:12]]
        self.slack, self.free = registers[SLACK_INPUT], registers[FREE_INPUT]
        self.forks = registers[FORK_INPUT:GIVEN_INPUT]
        self.given = registers[GIVEN_INPUT:]
        self.values: dict[int, Value] = {}
        for variable in ring.unknowns:
            q = self.given[variable]
            if ring.slides[variable]:
                q = q / ring.arm.size
                self.values[variable] = (q * q, q)
            else:
                self.values[variable] = (apply(Op.COS, q), apply(Op.SIN, q))


class _Branch(NamedTuple):
    """The joints solved so far along one choice of roots.

    certainty: below -1 the branch has no real solution, and above 2 it has a regular one. From 1 to 2
        polishing will tell, and from -1 to 1 the branch is too near a singularity for that.
    hold: the least `Root.hold`. Where that is tiny, the branch is one point of a family, and the free
        joints have their given values.
    """

    values: Mapping[int, Value]
    forks: int = 0  # how many of the fork inputs have been used
    error: Number = 0.0  # a bound on the error of the joints solved so far
    certainty: Number = np.inf
    hold: Number = np.inf


class Compiler:
    """`track_errors` carries an error bound from step to step, for an inexact target or inexact equations."""

    def __init__(self, ring: Ring, steps: Sequence[Step], given: Collection[int], track_errors: bool) -> None:
        self.ring, self.steps, self.given, self.track_errors = ring, steps, given, track_errors
        self.leak = max((step.leak for step in steps), default=0.0)
        self.blurred = track_errors and self.leak > tolerances.NO_LEAK
        self.inputs = Inputs(ring)
        self.carrier = Carrier(ring, ring.goal(self.inputs.target))

    def for_one_target(self, most_forks: int, sampled: bool) -> tuple[Program, int]:
        """Per branch: the arm's variables, certainty and hold. Also, how many fork inputs it reads.

        A fork input's sign picks a root, so that rows run side by side take different branches.
        Where the given joints are `sampled`, every branch is a family.
        """
        outputs: list[Number] = []
        for branch in self._branches(self.inputs.free, most_forks):
            hold = branch.hold + (self.leak if tolerances.EXACT < self.leak <= tolerances.NO_LEAK else 0.0)
            outputs += [*self._positions(branch), branch.certainty, 0.0 if sampled else hold]
        return self.inputs.tracer.program(outputs), branch.forks

    def for_regular_targets(self) -> Program:
        """Per branch: the arm's variables, certainty, and the squared miss of the true FK.

        Each row is a target, with all its branches written out. Free joints are not handled.
        """
        outputs: list[Number] = []
        for branch in self._branches(None, 0):
            outputs += [*self._positions(branch), branch.certainty, self._squared_miss(branch)]
        return self.inputs.tracer.program(outputs)

    def _branches(self, threshold: Number, most_forks: int) -> list[_Branch]:
        branches = [_Branch({variable: self.inputs.values[variable] for variable in self.given})]
        for step in self.steps:
            free = Freedom(threshold, self.inputs.values[step.variable])
            branches = [grown for branch in branches for grown in self._grow(branch, step, free, most_forks)]
        return branches

    def _grow(self, branch: _Branch, step: Step, free: Freedom, most_forks: int) -> Iterator[_Branch]:
        noise = 3.0 * self.inputs.slack
        if self.track_errors:
            noise = self.inputs.slack + step.leak + step.sensitivity * branch.error
        doubt = tolerances.SAFETY * noise
        found = roots(self.ring, step, terms(self.carrier, step, branch.values), free, doubt * self.blurred)
        forks = branch.forks
        while len(found) > 1 and forks < most_forks:
            found = [_either(self.inputs.forks[forks], *pair) for pair in zip(found[::2], found[1::2])]
            forks += 1
        for root in found:
            certainty, hold = branch.certainty, branch.hold
            if not isinstance(root.gap, float):
                # The leak is measured on samples, so a root is given up only twice as far out as that.
                gap = maximum(root.gap, 0.5 * root.gap) if self.blurred else root.gap
                # The first trouble stands: later steps of a doubtful branch work from doubtful values.
                certainty = if_negative(certainty - 1.0, certainty, minimum(certainty, gap / doubt))
            if not isinstance(root.hold, float):
                hold = minimum(hold, if_negative(branch.certainty + 1.0, 1.0, root.hold))
            error = noise / (root.slope + noise)
            error = error if isinstance(branch.error, float) else maximum(branch.error, error)
            yield _Branch({**branch.values, step.variable: root.value}, forks, error, certainty, hold)

    def _positions(self, branch: _Branch) -> Iterator[Number]:
        arm = self.ring.arm
        for variable in range(arm.count):
            if variable in arm.locked:
                yield arm.locked[variable]
            elif variable in self.given or variable not in branch.values:
                yield self.inputs.given[variable]
            elif arm.slides[variable]:
                yield branch.values[variable][1] * arm.size
            else:
                yield apply(Op.ATAN2, *branch.values[variable][::-1])

    def _squared_miss(self, branch: _Branch) -> Number:
        """Carry the goal's frame through every joint and link: it must arrive at the last link's own."""
        last, total = 2 * self.ring.joints - 1, 0.0
        for column in _CHECKED_COLUMNS[self.ring.arm.task]:
            own = AXES_AND_ORIGIN[column]
            arrived = self.carrier.ahead(self.carrier.ahead(own, last, 0, {}), 0, last, branch.values)
            total = total + sum((a - b) * (a - b) for a, b in zip(arrived[:3], own))
        return total


def _either(fork: Number, first: Root, second: Root) -> Root:
    def pick(a: Number, b: Number) -> Number:
        return a if a is b else if_negative(fork, b, a)

    value = pick(first.value[0], second.value[0]), pick(first.value[1], second.value[1])
    return Root(value, *map(pick, first[1:], second[1:]))
