"""Turn ordinary Python arithmetic into a Program, folding constants and sharing repeated work.

A traced value stays a symbolic sum for as long as it can. That is what lets the arm's zeros and
right angles vanish, and lets two branches that differ only in sign share their instructions.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kinematics_ros.ik.tracing.program import OPERATIONS, Op, Program

Number = Any  # a float, an array of samples or a Traced: the same formulas serve all three
Terms = dict[tuple[int, int], float]  # the coefficient of each product of two nodes
ONE, ZERO = 0, 1  # the first two nodes


class Traced:
    __slots__ = ("terms", "tracer")
    __array_ufunc__ = None  # make NumPy scalars defer to the operators below

    def __init__(self, tracer: "Tracer", terms: Terms) -> None:
        self.tracer, self.terms = tracer, terms

    def __add__(self, other: Number) -> Number:
        if not isinstance(other, Traced) and other == 0:
            return self
        terms = dict(self.terms)
        for key, coefficient in (other.terms if isinstance(other, Traced) else {(ONE, ONE): other}).items():
            total = terms.pop(key, 0.0) + coefficient
            if abs(total) > 1e-15 * abs(coefficient):
                terms[key] = total
        if len(terms) == ((ONE, ONE) in terms):
            return terms.get((ONE, ONE), 0.0)
        return Traced(self.tracer, terms)

    def __mul__(self, other: Number) -> Number:
        if isinstance(other, Traced):
            (scale, a), (other_scale, b) = self.tracer.scaled_node(self), self.tracer.scaled_node(other)
            return Traced(self.tracer, {(a, b) if a < b else (b, a): scale * other_scale})
        if other == 0:
            return 0.0
        return self if other == 1 else Traced(self.tracer, {k: c * other for k, c in self.terms.items()})

    def __truediv__(self, other: Number) -> Number:
        return self * reciprocal(other)

    def __rtruediv__(self, other: Number) -> Number:
        return other * reciprocal(self)

    def __neg__(self) -> Number:
        return self * -1.0

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __abs__(self) -> Number:
        scale, node = self.tracer.scaled_node(self)
        return abs(scale) * apply(Op.ABS, self.tracer.value(node))

    __radd__, __rmul__ = __add__, __mul__


def apply(op: Op, *operands: Number, factor: float = 0.0) -> Number:
    """Record an operation, or carry it out if no operand is traced."""
    tracer = next((x.tracer for x in operands if isinstance(x, Traced)), None)
    if tracer is None:
        result = OPERATIONS[op](factor, *operands, *[0.0] * (4 - len(operands)))
        return result if np.ndim(result) else float(result)
    return tracer.value(tracer.emit(op, factor, *map(tracer.node, operands)))


def reciprocal(x: Number) -> Number:
    if not isinstance(x, Traced):
        return 1.0 / x
    scale, node = x.tracer.scaled_node(x)
    return apply(Op.DIVIDE, 1.0, x.tracer.value(node)) * (1.0 / scale)


def sqrt(x: Number) -> Number:
    return apply(Op.SQRT, x)


def minimum(a: Number, b: Number) -> Number:
    if isinstance(a, float) and a == np.inf:
        return b
    return apply(Op.MIN, a, b)


def maximum(a: Number, b: Number) -> Number:
    return apply(Op.MAX, a, b)


def if_negative(test: Number, then: Number, otherwise: Number) -> Number:
    if isinstance(test, float):
        return then if test < 0 else otherwise
    return apply(Op.IF_NEGATIVE, test, then, otherwise)


class Tracer:
    """Numbers every distinct constant, input and operation once."""

    def __init__(self, inputs: int) -> None:
        self._nodes: dict[tuple, int] = {("constant", 1.0): ONE, ("constant", 0.0): ZERO}
        self._sums: dict[tuple, tuple[float, int]] = {}
        self.inputs = [self.value(self._number(("input", i))) for i in range(inputs)]

    def value(self, node: int) -> Traced:
        return Traced(self, {(ONE, node): 1.0})

    def emit(self, op: Op, factor: float, *operands: int) -> int:
        return self._number((op, factor, *operands, *[ZERO] * (4 - len(operands))))

    def node(self, x: Number) -> int:
        """The node that holds exactly x."""
        if not isinstance(x, Traced):
            return self._number(("constant", float(x)))
        scale, node = self.scaled_node(x, unscaled=True)
        return node if scale == 1 else self.emit(Op.MULTIPLY_ADD, scale, ONE, node, ZERO)

    def scaled_node(self, x: Traced, unscaled: bool = False) -> tuple[float, int]:
        """x as scale * node, so that multiples of one sum share a node."""
        terms = sorted(x.terms.items())
        (a, b), lead = terms[0]
        if len(terms) == 1 and a == ONE:
            return lead, b
        if abs(lead) < 1e-6:  # dividing by a guard term would overflow
            lead = max([coefficient for _, coefficient in terms], key=abs)
        key = tuple([(product, coefficient / lead) for product, coefficient in terms])
        if key not in self._sums:
            self._sums[key] = (1 / lead, self._add_up(terms)) if unscaled else (1.0, self._add_up(key))
        scale, node = self._sums[key]
        return (1.0 if abs(lead * scale - 1) < 3e-16 else lead * scale), node

    def program(self, outputs: Sequence[Number]) -> Program:
        """Keep what the outputs need, order it, and assign registers."""
        results = [self.node(x) for x in outputs]
        nodes = list(self._nodes)
        needed = set(results)
        for node in reversed(range(len(nodes))):
            if node in needed:
                needed.update(nodes[node][2:])
        inputs = [node for node, (kind, *_) in enumerate(nodes) if kind == "input"]
        constants = [node for node in sorted(needed) if nodes[node][0] == "constant"]
        depth = dict.fromkeys(inputs + constants, 0)
        for node in sorted(needed - depth.keys()):
            depth[node] = 1 + max([depth[operand] for operand in nodes[node][2:]])
        # Independent instructions side by side keep the processor's pipeline full.
        order = sorted((node for node in needed if depth[node]), key=lambda n: (depth[n], nodes[n][0], n))

        register = {node: i for i, node in enumerate(inputs + constants)}
        last_use = {operand: node for node in order for operand in nodes[node][2:] if depth[operand]}
        for node in results:
            last_use.pop(node, None)
        used, spare, code = len(register), [], []
        for node in order:
            op, _, *operands = nodes[node]
            spare += [register[x] for x in dict.fromkeys(operands) if last_use.get(x) == node]
            if not spare:
                spare.append(used)
                used += 1
            register[node] = spare.pop()
            code.append([op, register[node], *(register[x] for x in operands)])
        return Program(
            inputs=len(inputs),
            constants=np.array([nodes[node][1] for node in constants], float),
            registers=used,
            code=np.array(code, np.intp).reshape(-1, 6),
            factors=np.array([nodes[node][1] for node in order], float),
            outputs=np.array([register[node] for node in results], np.intp),
        )

    def _number(self, node: tuple) -> int:
        return self._nodes.setdefault(node, len(self._nodes))

    def _add_up(self, terms: Sequence[tuple[tuple[int, int], float]]) -> int:
        total = ZERO
        for (a, b), coefficient in terms:
            if b == ONE:
                total = self.node(coefficient)
            elif a == ONE and coefficient == 1 and total == ZERO:
                total = b
            else:
                total = self.emit(Op.MULTIPLY_ADD, coefficient, a, b, total)
        return total
