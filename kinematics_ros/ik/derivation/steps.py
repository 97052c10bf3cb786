"""One step of a derivation: the equations that it uses, and their coefficients."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from kinematics_ros.ik.derivation.ring import Carrier, Feature, Value, product
from kinematics_ros.ik.tracing.trace import Number

Form = tuple[Number, Number, Number]  # (a, b, c) of a u + b v + c, where (u, v) is a joint's Value

TURN_SAMPLES: tuple[Value, ...] = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0))
SLIDE_SAMPLES: tuple[Value, ...] = ((1.0, 1.0), (1.0, -1.0), (0.0, 0.0))


class Equation(NamedTuple):
    """The product of two features is the same through the joints between them as round through the target."""

    first: Feature
    second: Feature


class Kind(Enum):
    SINGLE = auto()  # one equation in one unknown
    UNIQUE = auto()  # two equations in one revolute unknown
    COMBINED = auto()  # two equations whose weighted difference cancels a second unknown
    CONIC = auto()  # two equations that give the second unknown's Value, which must lie on its conic


@dataclass(frozen=True)
class Step:
    kind: Kind
    variable: int
    equations: tuple[Equation, ...]
    leak: float  # the most that the equations are off by, because they ignore nearly absent joints
    partner: int = -1  # the second unknown
    column: int = 0  # COMBINED: which of the partner's coefficients weighs the equations
    scale: float = 1.0  # brings the result to the size of an error in one equation
    constants: tuple[float | None, ...] = ()  # the terms that no target changes
    sensitivity: float = 0.0  # how much an error in an earlier joint upsets the equations


def form_from_samples(samples: Sequence[Number], slide: bool) -> Form:
    """The form that takes these values at TURN_SAMPLES or SLIDE_SAMPLES."""
    mean, half_difference = 0.5 * (samples[0] + samples[1]), 0.5 * (samples[0] - samples[1])
    if slide:
        return mean - samples[2], half_difference, samples[2]
    return half_difference, samples[2] - mean, mean


def residual(carrier: Carrier, equation: Equation, values: Mapping[int, Value], unknown: int = -1) -> Number:
    first, second = equation
    return _side(carrier, first, second, values, unknown) - _side(carrier, second, first, values, unknown)


def _side(carrier: Carrier, a: Feature, b: Feature, values: Mapping[int, Value], unknown: int) -> Number:
    # Meeting at the unknown joint leaves both journeys the same for every value of it.
    stages = [
        s
        for s in carrier.stages(a.place, b.place)
        if s % 2 == 0 and carrier.ring.variables[s // 2] == unknown
    ]
    traveller = max(a, b, key=lambda feature: (feature.is_point, not feature.helper, feature.link))
    meeting = stages[0] if stages else b.place if traveller is a else a.place
    return product(
        carrier.ahead(a.element, a.place, meeting, values), carrier.back(b.element, b.place, meeting, values)
    )


def form(carrier: Carrier, equation: Equation, values: Mapping[int, Value], unknown: int) -> Form:
    slide = carrier.ring.slides[unknown]
    samples = SLIDE_SAMPLES if slide else TURN_SAMPLES
    return form_from_samples(
        [residual(carrier, equation, {**values, unknown: x}, unknown) for x in samples], slide
    )


def terms(carrier: Carrier, step: Step, values: Mapping[int, Value]) -> list[Number]:
    """What the step's roots are computed from, given the joints solved before it.

    SINGLE, COMBINED: a form that is zero at the roots.
    UNIQUE: (u, v, det, size), where (cos, sin) = (u, v) / det and size is the matrix's squared norm.
    CONIC: the forms u and v, then det, where the partner's Value is (u, v) / det.
    """
    own = [form(carrier, equation, values, step.variable) for equation in step.equations]
    if step.kind is Kind.SINGLE:
        found = list(own[0])
    elif step.kind is Kind.UNIQUE:
        (a, b, e), (c, d, f) = own
        found = [b * f - d * e, c * e - a * f, a * d - b * c, (a * a + b * b) + (c * c + d * d)]
    else:
        rows = [form(carrier, equation, values, step.partner) for equation in step.equations]
        found = eliminate_partner(step.kind, own, rows, step.column, carrier.ring.slides[step.partner])
        found = [step.scale * term for term in found]
    constants = step.constants or [None] * len(found)
    return [term if constant is None else constant for term, constant in zip(found, constants)]


def eliminate_partner(
    kind: Kind, own: Sequence[Form], rows: Sequence[Form], column: int, slide: bool
) -> list[Number]:
    """Combine two equations, each given as its form in one unknown with the other at zero."""
    (a, b, _), (c, d, _) = rows
    first, second = list(own[0]), list(own[1])
    if not slide:  # at zero, the partner's cosine term was counted in the constant
        first[2], second[2] = first[2] - a, second[2] - c
    u = [b * y - d * x for x, y in zip(first, second)]
    v = [c * x - a * y for x, y in zip(first, second)]
    if kind is Kind.COMBINED:
        return u if column else v
    return [*u, *v, a * d - b * c]


def conic(x: Sequence[Number], y: Sequence[Number], slide: bool) -> Number:
    """The bilinear form that vanishes on (u, v, det) when (u, v) / det is a joint's Value."""
    if slide:
        return x[1] * y[1] - 0.5 * (x[0] * y[2] + x[2] * y[0])
    return x[0] * y[0] + x[1] * y[1] - x[2] * y[2]


def tangent(value: Value, slide: bool) -> Value:
    """The derivative of a Value with respect to its joint."""
    return (2 * value[1], 1.0) if slide else (-value[1], value[0])


def conic_at(found: Sequence[Number], value: Value, slide: bool, partner_slides: bool) -> Form:
    """A CONIC step's function, and its first and second derivatives, at one value of the unknown."""
    bend = (2.0, 0.0) if slide else (-value[0], -value[1])
    x, dx, ddx = (
        (found[0] * p + found[1] * q + found[2] * w, found[3] * p + found[4] * q + found[5] * w, found[6] * w)
        for (p, q), w in ((value, 1.0), (tangent(value, slide), 0.0), (bend, 0.0))
    )
    curvature = 2 * (conic(dx, dx, partner_slides) + conic(x, ddx, partner_slides))
    return conic(x, x, partner_slides), 2 * conic(x, dx, partner_slides), curvature
