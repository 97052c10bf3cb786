"""A plan as plain data: straight-line arithmetic on numbered registers, and the Python that runs it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from kinematics_ros.spatial.checks import Array, Indices

# A plan's inputs: the target's top three rows, two tolerances, two forks, then one value per variable.
SLACK_INPUT, FREE_INPUT, FORK_INPUT, GIVEN_INPUT = 12, 13, 14, 16


class Op(IntEnum):
    """The kernel's `enum Op` has the same order."""

    MULTIPLY_ADD = 0  # factor * a * b + c
    DIVIDE = 1
    SQRT = 2  # of zero where a is negative
    ABS = 3
    MIN = 4
    MAX = 5
    IF_NEGATIVE = 6  # b if a < 0, else c
    ATAN2 = 7
    COS = 8
    SIN = 9
    QUARTIC_ROOT = 10  # real part of root number `factor`, ascending, of x^4 + a x^3 + b x^2 + c x + d


def _quartic_root(factor: float, *coefficients: Array) -> Array:
    top_row = -np.stack(np.broadcast_arrays(*coefficients), axis=-1)
    companion = np.tile(np.eye(4, k=-1), (*top_row.shape[:-1], 1, 1))
    companion[..., 0, :] = np.where(np.isfinite(top_row), top_row, 0.0)
    return np.sort(np.linalg.eigvals(companion).real, axis=-1)[..., int(factor)]


OPERATIONS: dict[int, Callable[..., Any]] = {
    Op.MULTIPLY_ADD: lambda factor, a, b, c, d: factor * a * b + c,
    Op.DIVIDE: lambda factor, a, b, c, d: np.divide(a, b),
    Op.SQRT: lambda factor, a, b, c, d: np.sqrt(np.maximum(a, 0.0)),
    Op.ABS: lambda factor, a, b, c, d: np.abs(a),
    Op.MIN: lambda factor, a, b, c, d: np.minimum(a, b),
    Op.MAX: lambda factor, a, b, c, d: np.maximum(a, b),
    Op.IF_NEGATIVE: lambda factor, a, b, c, d: np.where(a < 0, b, c),
    Op.ATAN2: lambda factor, a, b, c, d: np.arctan2(a, b),
    Op.COS: lambda factor, a, b, c, d: np.cos(a),
    Op.SIN: lambda factor, a, b, c, d: np.sin(a),
    Op.QUARTIC_ROOT: _quartic_root,
}


@dataclass(frozen=True, eq=False)
class Program:
    """The registers hold the inputs, then the constants, then working values."""

    inputs: int
    constants: Array
    registers: int
    code: Indices  # (k, 6): operation, destination, and the operands a, b, c and d
    factors: Array  # (k,)
    outputs: Indices

    def run(self, inputs: Array) -> Array:
        """(N, inputs) -> (N, outputs)."""
        registers: list = [*inputs.T, *self.constants.tolist()]
        registers += [0.0] * (self.registers - len(registers))
        with np.errstate(all="ignore"):  # branches with no real root may overflow; FK rejects them later
            for operation, factor, destination, a, b, c, d in self._instructions:
                registers[destination] = operation(
                    factor, registers[a], registers[b], registers[c], registers[d]
                )
        outputs = np.empty((len(inputs), len(self.outputs)))
        for column, register in enumerate(self.outputs):
            outputs[:, column] = registers[register]
        return outputs

    @cached_property
    def _instructions(self) -> list[tuple]:
        return [
            (OPERATIONS[op], k, *rest) for (op, *rest), k in zip(self.code.tolist(), self.factors.tolist())
        ]
