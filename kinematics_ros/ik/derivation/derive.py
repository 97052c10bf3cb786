"""Derive a closed form: solve whichever joint some equation isolates, and repeat."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.derivation import steps
from kinematics_ros.ik.derivation.probe import Probe
from kinematics_ros.ik.derivation.steps import Kind, Step
from kinematics_ros.spatial.checks import Array, Indices

# How much an equation may leak, relative to its strength: rounding noise, rounded constants, calibration.
EXACT, ROUNDED, CALIBRATED, ROUGH = 1e-11, 3e-4, 0.04, 0.2
# One unknown at a time is cheaper than a quartic and names its branches, which is worth a little leak.
_LADDER = [(EXACT, 1), (ROUNDED, 1), (EXACT, 2), (ROUNDED, 2), (3e-3, 1), (CALIBRATED, 1), (ROUGH, 1)]
_WEAKEST = 1e-3  # an equation weaker than this would amplify errors too much
_WEAKEST_PAIR = 0.02  # a weak second equation is worse than trying both roots of the first
_STRONG_ENOUGH = 0.2
_FLAWLESS = 3e-11  # the error of an exact equation that is strong at every target
_MOST_COMPARED = 16  # equations whose pairs are all tried
# Ranks of a step: the fewer roots and the fewer digits lost, the better.
_ONE_ROOT, _NEXT_BEST, _HALF_TURN_APART, _TWO_ROOTS, _UNSTEADY, _QUARTIC, _UNUSABLE = range(7)


class _Choice(NamedTuple):
    rank: int
    error: float
    steps: tuple[Step, ...]


class _Way(NamedTuple):
    """A way to eliminate one of two unknowns. The arrays have an entry per pair of equations."""

    kind: Kind
    column: int
    scale: Array
    ranks: Array
    dependable: Array
    typical: Array


def derive(probe: Probe, given: Collection[int] = (), loosest: float = ROUGH) -> list[Step] | None:
    """The steps that solve every joint not `given`, or None if the equations never come apart."""
    ring = probe.ring
    found: list[Step] = []
    known = set(given)
    floor = EXACT
    while any(variable < ring.arm.count for variable in set(ring.unknowns) - known):
        unsolved = [variable for variable in ring.unknowns if variable not in known]
        search = _Search(probe, unsolved, inherited=max((step.leak for step in found), default=0.0))
        for level, unknowns in _LADDER:
            # A quartic's roots move too freely for a rough one to say which are real.
            allowed = level <= loosest and (unknowns == 1 or floor <= ROUNDED)
            choice = search.best(max(level, floor), unknowns) if allowed else None
            if choice:
                break
        else:
            return None
        floor = max(level, floor)  # once one step is approximate, exactness in the others buys nothing
        for step in choice.steps:
            found.append(_measured(probe, step, known, given))
            known.add(step.variable)
    return found


class _Search:
    """The equations on offer while a set of joints is unsolved."""

    def __init__(self, probe: Probe, unsolved: Sequence[int], inherited: float) -> None:
        self.probe, self.unsolved = probe, unsolved
        self.inherited = inherited  # after a leaky step, even an exact equation works from wrong values
        self._groups, self._usable = cache(self._find_groups), cache(self._find_usable)

    def best(self, level: float, unknowns: int) -> _Choice | None:
        arm = self.probe.ring.arm
        groups = [group for group, leak in self._groups(unknowns) if leak < 5 * level]
        choose = self._one_unknown if unknowns == 1 else self._two_unknowns
        for virtual in (False, True):  # a virtual joint is solved only to get at the real ones
            choices: list[_Choice] = []
            for group in (group for group in groups if (group[-1] >= arm.count) == virtual):
                choices += choose(group, level)
                if any(choice.rank == _ONE_ROOT and choice.error < _FLAWLESS for choice in choices):
                    break
            if choices:
                return min(choices, key=_preference)
        return None

    def _find_groups(self, unknowns: int) -> list[tuple[tuple[int, ...], float]]:
        arm = self.probe.ring.arm
        # Three virtual joints at the tool have singularities of their own, and are never needed.
        solvable = [v for v in self.unsolved if v < arm.count or arm.task in ("pose", "axis")]
        groups = list(combinations(solvable, unknowns))
        return list(zip(groups, self.probe.glance(groups, self.unsolved))) if groups else []

    def _find_usable(self, unknowns: tuple[int, ...]) -> tuple[Indices, Array, list[Array]]:
        """The equations that contain little else, their leaks, and their forms in each unknown."""
        absent = [variable for variable in self.unsolved if variable not in unknowns]
        leaks = self.probe.leaks(absent)
        chosen = np.flatnonzero(leaks < ROUGH)
        forms, misfits = zip(*(self.probe.forms(unknown, absent, chosen) for unknown in unknowns))
        leaks = np.max([leaks[chosen], *misfits], axis=0)
        if len(unknowns) == 2:
            leaks = np.maximum(leaks, self.probe.coupling(unknowns, absent, chosen))
        return chosen, leaks, list(forms)

    def _candidates(self, unknowns: tuple[int, ...], level: float) -> tuple[Indices, Array, list[Array]]:
        """The usable equations at this level, without repeats, best first."""
        chosen, leaks, forms = self._usable(unknowns)
        strength = np.max([_typical(np.hypot(a, b)) for a, b, _ in forms], axis=0)
        keep = np.flatnonzero((strength > _WEAKEST) & (leaks <= level * strength))
        errors = self._error(leaks[keep], np.minimum(strength[keep], _STRONG_ENOUGH), chosen[keep])
        keep = keep[np.argsort(errors, kind="stable")]
        # Equations that measure across the unknown's own axis come in pairs, which nothing may crowd out.
        across = self.probe.measured_across(unknowns[0])[chosen[keep]] >= 0
        fingerprints = np.round(np.abs(np.concatenate([form[:2, 0, keep] for form in forms])).T, 3)
        codes = fingerprints @ np.sqrt([2, 3, 5, 7])[: fingerprints.shape[1]]
        distinct = np.sort(np.unique(codes, return_index=True)[1])[:_MOST_COMPARED]
        keep = keep[sorted({*distinct, *np.flatnonzero(across)[:_MOST_COMPARED]})]
        return chosen[keep], leaks[keep], [form[..., keep] for form in forms]

    def _slope(self, form: Array | Sequence[Array], variable: int) -> Array:
        """At the true root. An equation that only ever touches zero has none, and is of no use."""
        ring = self.probe.ring
        du, dv = steps.tangent(
            ring.value(variable, self.probe.truth[:, variable, None]), ring.slides[variable]
        )
        return _typical(np.abs(form[0] * du + form[1] * dv))

    def _error(self, leak: Array, strength: Array, *chosen: Indices) -> Array:
        effort = sum(self.probe.effort[indices] for indices in chosen)
        return (
            (np.maximum(leak, 2 * self.inherited) + 1e-12) / np.maximum(strength, 1e-9) * (1 + 0.1 * effort)
        )

    def _one_unknown(self, group: tuple[int, ...], level: float) -> Iterator[_Choice]:
        (variable,) = group
        chosen, leaks, [(a, b, c)] = self._candidates(group, level)
        if not len(chosen):
            return
        slide = self.probe.ring.slides[variable]
        ranks, strength = _rank_forms(a, b, c, slide)
        slope = self._slope((a, b), variable)
        good = (slope > max(_WEAKEST, self.inherited / ROUGH)) & (leaks <= level * slope)
        if good.any():
            errors = self._error(leaks, strength, chosen)
            i = np.lexsort((errors, np.where(good, ranks, _UNUSABLE)))[0]
            step = Step(Kind.SINGLE, variable, self._equations(chosen[i]), leaks[i])
            yield _Choice(ranks[i], errors[i], (step,))
        if slide:
            return
        first, second = np.triu_indices(len(chosen), 1)
        det, norm = _determinants(a, b, first, second)
        weakest, leak = np.abs(det) / norm, np.maximum(leaks[first], leaks[second])
        # A determinant that changes sign would add singularities that the arm does not have.
        roundness = (2 * weakest / norm * (np.sign(det) == np.sign(det[0]))).min(axis=0)
        good = (roundness > 0.2) & (_typical(weakest) > _WEAKEST_PAIR) & (leak <= level * _typical(weakest))
        if good.any():
            # Best is one feature measured both ways across the axis: it fails only if it lies on the axis.
            measured = self.probe.measured_across(variable)[chosen]
            bearing = (measured[first] == measured[second]) & (measured[first] >= 0)
            ranks = np.where(good, np.where(bearing, _ONE_ROOT, _NEXT_BEST), _UNUSABLE)
            errors = self._error(leak, _dependable(weakest), chosen[first], chosen[second])
            i = np.lexsort((errors, ranks))[0]
            step = Step(Kind.UNIQUE, variable, self._equations(chosen[first[i]], chosen[second[i]]), leak[i])
            yield _Choice(ranks[i], errors[i], (step,))

    def _two_unknowns(self, pair: tuple[int, ...], level: float) -> Iterator[_Choice]:
        chosen, leaks, forms = self._candidates(pair, level)
        first, second = np.triu_indices(len(chosen), 1)
        if not len(first):
            return
        leak = np.maximum(leaks[first], leaks[second])
        for (variable, partner), (own, rows) in ((pair, forms), (pair[::-1], forms[::-1])):
            for way in self._eliminations(variable, partner, own, rows, leak):
                good = (way.typical > _WEAKEST) & (leak <= level * way.typical)
                if not good.any():
                    continue
                errors = self._error(leak, way.dependable, chosen[first], chosen[second])
                i = np.lexsort((errors, np.where(good, way.ranks, _UNUSABLE)))[0]
                equations = self._equations(chosen[first[i]], chosen[second[i]])
                found = [
                    Step(way.kind, variable, equations, leak[i], partner, way.column, float(way.scale[i]))
                ]
                if way.kind is Kind.CONIC:
                    found.append(Step(Kind.UNIQUE, partner, equations, leak[i]))
                yield _Choice(way.ranks[i], errors[i], tuple(found))

    def _eliminations(
        self, variable: int, partner: int, own: Array, rows: Array, leak: Array
    ) -> Iterator[_Way]:
        """The ways to be rid of `partner`, each rated for every pair of equations."""
        ring, truth = self.probe.ring, self.probe.truth
        slide, partner_slides = ring.slides[variable], ring.slides[partner]
        first, second = np.triu_indices(own.shape[-1], 1)
        det, norm = _determinants(rows[0], rows[1], first, second)
        weakest = np.abs(det) / norm
        zero, true = ring.value(partner, 0.0), ring.value(partner, truth[:, partner, None])
        own = own.copy()  # it was probed with the partner at its true value, and will be used with it at zero
        own[2] += rows[0] * (zero[0] - true[0]) + rows[1] * (zero[1] - true[1])
        own_forms, row_forms = (
            [(a[:, i], b[:, i], c[:, i]) for i in (first, second)] for a, b, c in (own, rows)
        )

        # Where the partner's coefficients are in proportion, a weighted difference cancels it.
        proportional = (weakest.max(axis=0) <= 2 * leak + 1e-12) & (_typical(norm) > _WEAKEST)
        scale = 1 / _typical(norm)
        for column in (0, 1):
            a, b, c = (
                scale * x
                for x in steps.eliminate_partner(Kind.COMBINED, own_forms, row_forms, column, partner_slides)
            )
            typical = np.where(proportional, self._slope((a, b), variable), 0.0)
            yield _Way(Kind.COMBINED, column, scale, *_rank_forms(a, b, c, slide), typical)

        found = steps.eliminate_partner(Kind.CONIC, own_forms, row_forms, 0, partner_slides)
        scale = 1 / np.sqrt(_typical(np.abs(det) * norm) + 1e-30)
        _, slope, _ = steps.conic_at(
            found, ring.value(variable, truth[:, variable, None]), slide, partner_slides
        )
        typical = np.minimum(_typical(np.abs(slope)) * scale**2, _typical(weakest))
        yield _Way(Kind.CONIC, 0, scale, np.full(len(first), _QUARTIC), _dependable(weakest), typical)

    def _equations(self, *indices: int) -> tuple[steps.Equation, ...]:
        return tuple(self.probe.equation(index) for index in indices)


def _preference(choice: _Choice) -> tuple[int, float, int]:
    """Between errors of one order of magnitude, the joint nearer the base goes first, as in the textbooks."""
    return choice.rank, round(np.log10(choice.error)), choice.steps[0].variable


def _typical(samples: Array) -> Array:
    return samples.mean(axis=0)


def _dependable(strengths: Array) -> Array:
    """High for an equation that is strong enough, and equally so at every sample."""
    least = strengths.min(axis=0)
    return np.minimum(least, _STRONG_ENOUGH) * least / (_typical(strengths) + 1e-30)


def _determinants(a: Array, b: Array, first: Indices, second: Indices) -> tuple[Array, Array]:
    """The determinant and the norm of the 2x2 matrix that each pair of equations makes."""
    squares = a * a + b * b
    det = a[:, first] * b[:, second] - b[:, first] * a[:, second]
    return det, np.sqrt(squares[:, first] + squares[:, second]) + 1e-30


def _rank_forms(a: Array, b: Array, c: Array, slide: bool) -> tuple[Array, Array]:
    """The rank of each single equation, and its least strength."""
    size = np.hypot(a, b)
    if slide:
        linear = np.abs(a).max(axis=0) < 1e-11
        steady = (np.sign(b) == np.sign(b[0])).all(axis=0)
        return np.where(linear, np.where(steady, _ONE_ROOT, _UNSTEADY), _NEXT_BEST), _dependable(size)
    # With no constant term the roots are half a turn apart: always real, and never double.
    return np.where(_typical(np.abs(c)) < 0.03 * _typical(size), _HALF_TURN_APART, _TWO_ROOTS), _dependable(
        size
    )


def _measured(probe: Probe, step: Step, known: Collection[int], given: Collection[int]) -> Step:
    """Fill in which of the step's terms are constant, and how it depends on earlier errors."""
    ring = probe.ring
    values = ring.values(probe.truth)
    carrier = probe.closed
    terms = steps.terms(carrier, step, {variable: values[variable] for variable in known})
    constants = [
        None if np.ptp(term) > 1e-14 else 0.0 if abs(np.mean(term)) < 1e-14 else float(np.mean(term))
        for term in terms
    ]
    nudge = 0.1  # large enough to show an effect of second order
    solved = [variable for variable in known if variable not in given]
    nudged = ring.values(probe.truth + nudge * np.eye(len(ring.slides))[solved, None])
    present = {
        variable: nudged[variable] for variable in (*known, step.variable, step.partner) if variable >= 0
    }
    exact = {variable: values[variable] for variable in present}
    changes = [
        np.abs(steps.residual(carrier, equation, present) - steps.residual(carrier, equation, exact)).max(
            initial=0.0
        )
        for equation in step.equations
    ]
    sensitivity = float(max(changes)) / nudge
    return replace(
        step,
        leak=float(step.leak),
        constants=tuple(constants),
        sensitivity=sensitivity * (sensitivity > 1e-6),
    )
