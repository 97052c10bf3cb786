"""Trace a derivation, every branch of it, into one program."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik import tolerances
from kinematics_ros.ik.loop import Carrier, Loop, Value
from kinematics_ros.ik.program import FREE_INPUT, GIVEN_INPUT, SLACK_INPUT, Op, Program
from kinematics_ros.ik.roots import Freedom, roots
from kinematics_ros.ik.steps import Step, terms
from kinematics_ros.ik.trace import Number, Tracer, apply, if_negative, maximum, minimum


class Inputs:
    """A tracer for one loop, with its input registers named."""

    def __init__(self, loop: Loop) -> None:
        self.tracer = Tracer(GIVEN_INPUT + len(loop.slides))
        registers = self.tracer.inputs
        self.target = [registers[0:4], registers[4:8], registers[8:12]]
        self.slack, self.free = registers[SLACK_INPUT], registers[FREE_INPUT]
        self.given = registers[GIVEN_INPUT:]
        self.values: dict[int, Value] = {}
        for variable in loop.unknowns:
            q = self.given[variable]
            if loop.slides[variable]:
                q = q / loop.arm.size
                self.values[variable] = (q * q, q)
            else:
                self.values[variable] = (apply(Op.COS, q), apply(Op.SIN, q))


class _Branch(NamedTuple):
    values: Mapping[int, Value]
    error: Number  # a bound on the error of the joints solved so far
    clearance: Number
    hold: Number


def compile_steps(loop: Loop, steps: Sequence[Step], given: Collection[int], sampled: bool, track_errors: bool) -> Program:
    """For each branch, the program puts out the arm's variables, then `clearance`, then `hold`.

    clearance: below -1 the branch has no real solution, above 1 it has a regular one, and in between
        it is too near a singularity to tell.
    hold: the least `Root.hold`. Where that is tiny, or the given joints are `sampled`, the branch is
        one point of a family, and the free joints have their given values.

    `track_errors` carries an error bound from step to step, for when the target or the equations are inexact.
    """
    inputs = Inputs(loop)
    carrier = Carrier(loop, loop.goal(inputs.target))

    def grow(branch: _Branch, remaining: Sequence[Step]) -> Iterator[_Branch]:
        if not remaining:
            yield branch
            return
        step = remaining[0]
        noise = inputs.slack + step.leak + step.sensitivity * branch.error if track_errors else 3.0 * inputs.slack
        free = Freedom(inputs.free, inputs.values[step.variable])
        for root in roots(loop, step, terms(carrier, step, branch.values), free):
            clearance, hold = branch.clearance, branch.hold
            if not isinstance(root.gap, float):
                # The first trouble stands: later steps of a doubtful branch work from doubtful values.
                clearance = if_negative(clearance - 1.0, clearance, root.gap / (tolerances.MARGIN * noise))
            if not isinstance(root.hold, float):
                alive = if_negative(branch.clearance + 1.0, 1.0, root.hold)
                hold = minimum(hold, alive)
            error = noise / (root.slope + noise)
            error = error if isinstance(branch.error, float) else maximum(branch.error, error)
            yield from grow(_Branch({**branch.values, step.variable: root.value}, error, clearance, hold), remaining[1:])

    arm, outputs = loop.arm, []
    for branch in grow(_Branch({variable: inputs.values[variable] for variable in given}, 0.0, np.inf, np.inf), steps):
        for variable in range(arm.count):
            if variable in arm.locked:
                outputs.append(arm.locked[variable])
            elif variable in given or variable not in branch.values:
                outputs.append(inputs.given[variable])
            elif arm.slides[variable]:
                outputs.append(branch.values[variable][1] * arm.size)
            else:
                outputs.append(apply(Op.ATAN2, *branch.values[variable][::-1]))
        outputs += [branch.clearance, 0.0 if sampled else branch.hold]
    return inputs.tracer.program(outputs)
