"""The roots of each kind of step, written once and traced into the plan's program."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from kinematics_ros.ik.derivation.ring import Ring, Value
from kinematics_ros.ik.derivation.steps import Kind, Step, conic, conic_at
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.tracing.program import Op
from kinematics_ros.ik.tracing.trace import Number, apply, if_negative, maximum, sqrt

_TINY = 1e-150  # keeps 0 / 0 out of the branches that have no root
PHASE = 0.7390851332151607  # half-angle tangents start here, so that no round angle is at infinity


class Root(NamedTuple):
    """Where an equation has no real root, `value` is the joint value that comes nearest."""

    value: Value
    gap: Number  # how much the equation must change to gain or lose this root; negative if it is not real
    slope: Number  # how fast the equation changes with the joint
    hold: Number  # the most that any value of the joint could miss by: near zero, the joint is free


class Freedom(NamedTuple):
    """What a joint does when its equation vanishes."""

    threshold: Number  # None where that cannot happen, or does not matter
    value: Value

    def choose(self, hold: Number, if_free: Number, otherwise: Number) -> Number:
        if self.threshold is None or isinstance(hold, float):
            return otherwise
        return if_negative(hold - self.threshold, if_free, otherwise)


def roots(ring: Ring, step: Step, terms: Sequence[Number], free: Freedom, blur: Number) -> list[Root]:
    """`blur` is how far the equation may be from the true arm's, or zero if it is exact."""
    slide = ring.slides[step.variable]
    if step.kind is Kind.UNIQUE:
        return [_unique(*terms, slide=slide, free=free)]  # type: ignore[misc]
    if step.kind is Kind.CONIC:
        return _conic(terms, slide, ring.slides[step.partner], free)
    a, b, c = terms
    return _polynomial(a, b, c, free) if slide else _harmonic(a, b, c, free, blur, step.leak)


def is_zero(term: Number) -> bool:
    return isinstance(term, float) and term == 0


def _harmonic(a: Number, b: Number, c: Number, free: Freedom, blur: Number, leak: float) -> list[Root]:
    """a cos q + b sin q + c = 0 has (cos q, sin q) = (-a c -+ b s, -b c +- a s) / r^2, s^2 = r^2 - c^2."""
    r = sqrt(a * a + b * b)
    gap, hold = r - abs(c), r + abs(c)
    if is_zero(c):
        a, b, r = (
            free.choose(hold, free.value[1], a),
            free.choose(hold, -free.value[0], b),
            free.choose(hold, 1.0, r),
        )
        return [Root((-sign * b / r, sign * a / r), gap, gap, hold) for sign in (1.0, -1.0)]
    s = slope = if_negative(
        gap - tolerances.DOUBLE_ROOT - min(leak, tolerances.NO_LEAK), 0.0, sqrt(gap * hold)
    )
    if not is_zero(blur):
        # At a plain fold, start well to either side: Newton's method then finds both true roots, if any.
        fold = maximum(abs(gap) - 2.0 * blur, 50.0 * blur - r)
        s = if_negative(fold, sqrt(6.0 * (r * blur)), s)
        gap, slope = if_negative(fold, 1.5 * blur, gap), if_negative(fold, s / (6 * tolerances.SAFETY), slope)
    # Dividing by this, and not by r^2, keeps the value on the circle where the roots are not real.
    scale = 1.0 / (r * (maximum(r, abs(c)) if is_zero(blur) else sqrt(c * c + s * s)) + _TINY)
    a, b = a * scale, b * scale
    found = []
    for sign in (1.0, -1.0):
        cos, sin = -(a * c) - sign * (b * s), sign * (a * s) - b * c
        if not isinstance(r, float):
            cos, sin = (
                free.choose(hold, sign * free.value[0], cos),
                free.choose(hold, sign * free.value[1], sin),
            )
        found.append(Root((cos, sin), gap, slope, r if isinstance(r, float) else hold))
    return found


def _polynomial(a: Number, b: Number, c: Number, free: Freedom) -> list[Root]:
    """a q^2 + b q + c = 0."""
    if is_zero(a):
        # Where b vanishes, the root is anywhere or at infinity. The FK check tells which.
        q = free.choose(abs(b), free.value[1], -c * (b / (b * b + _TINY)))
        return [Root((q * q, q), abs(b), abs(b), abs(b))]
    hold = abs(a) if isinstance(a, float) else abs(a) + abs(b) + abs(c)
    discriminant = b * b - 4.0 * (a * c)
    gap = discriminant / (4.0 * abs(a) + _TINY)
    s = if_negative(gap - tolerances.DOUBLE_ROOT, 0.0, sqrt(discriminant))
    half = 0.5 * a / (a * a + _TINY)
    values = [free.choose(hold, free.value[1], (sign * s - b) * half) for sign in (1.0, -1.0)]
    return [Root((q * q, q), gap, s, hold) for q in values]


def _unique(u: Number, v: Number, det: Number, size: Number, slide: bool, free: Freedom) -> Root:
    """Two equations that are linear in the joint's Value give it as (u, v) / det."""
    weakest = abs(det) / (sqrt(size) + _TINY)
    if slide:
        q = free.choose(weakest, free.value[1], v * (det / (det * det + _TINY)))
        return Root((q * q, q), weakest, weakest, weakest)
    cos, sin = free.choose(weakest, free.value[0], u * det), free.choose(weakest, free.value[1], v * det)
    scale = 1.0 / (sqrt(cos * cos + sin * sin) + _TINY)
    return Root((cos * scale, sin * scale), weakest, weakest, weakest)


def _conic(terms: Sequence[Number], slide: bool, partner_slides: bool, free: Freedom) -> list[Root]:
    """The partner's Value lies on its conic: a quartic in q, or in t = tan((q - PHASE) / 2)."""
    cos, sin = math.cos(PHASE), math.sin(PHASE)
    # The Value's two parts and the constant 1, each as coefficients of t^2, t and 1.
    basis = (
        ((1, 0, 0), (0, 1, 0), (0, 0, 1))
        if slide
        else ((-cos, -2 * sin, cos), (-sin, 2 * cos, sin), (1, 0, 1))
    )
    forms = (terms[:3], terms[3:6], (0.0, 0.0, terms[6]))
    high, middle, low = ([a * p + b * q + c * w for a, b, c in forms] for p, q, w in zip(*basis))
    quartic = [
        conic(high, high, partner_slides),
        2.0 * conic(high, middle, partner_slides),
        2.0 * conic(high, low, partner_slides) + conic(middle, middle, partner_slides),
        2.0 * conic(middle, low, partner_slides),
        conic(low, low, partner_slides),
    ]
    if is_zero(quartic[0]) and is_zero(quartic[1]):
        return _polynomial(quartic[2], quartic[3], quartic[4], free)
    hold = sum(abs(coefficient) for coefficient in quartic)
    # A vanishing lead sends one root far away; the floor keeps it finite.
    size = maximum(abs(quartic[0]), 1e-12 * hold + _TINY)
    monic = [coefficient / if_negative(quartic[0], -size, size) for coefficient in quartic[1:]]
    found = []
    for index in range(4):
        t = apply(Op.QUARTIC_ROOT, *monic, factor=float(index))
        u, v, w = (p * (t * t) + q * t + r for p, q, r in basis)
        value = (free.choose(hold, free.value[0], u / w), free.choose(hold, free.value[1], v / w))
        miss, slope, curvature = (abs(x) for x in conic_at(terms, value, slide, partner_slides))
        gap = if_negative(miss - 1e-10, slope * slope / (slope + 2.0 * curvature + _TINY), -miss)
        found.append(Root(value, gap, slope, hold))
    return found
