"""Raghavan-Roth elimination: every solution of a six-joint ring, from one eigenproblem.

Carry one joint's axis round the ring both ways, through three joints one way and two the other.
Fifteen products of that line's point and direction are linear in each joint's Value. Six
combinations of them cancel the two; doubled dialytically, those are a 12 x 12 matrix, quadratic in
the half-angle tangent of one of the three, that is singular exactly at the solutions.
This file chooses and compiles the cut; solving/eliminate.py finds a target's roots with it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.derivation.compile import Inputs
from kinematics_ros.ik.derivation.probe import Probe
from kinematics_ros.ik.derivation.ring import Carrier, Element, Ring, Value, plane, point
from kinematics_ros.ik.derivation.roots import PHASE
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.tracing.program import GIVEN_INPUT, Program
from kinematics_ros.ik.tracing.trace import Number
from kinematics_ros.spatial.checks import Array, Indices

_GRID = np.array(list(product(range(3), repeat=3)))
_SAMPLED = (np.array([-2.0, 0.0, 2.0]) * np.pi / 3, np.array([-1.0, 0.0, 1.0]))  # for a turn, and for a slide
_TRIALS = 6
WELL_CONDITIONED = 1e-6  # below this a cut may lose roots, though it still gives good starts
_EXCELLENT, _ROOMY = 3e-4, 1e-3  # a condition, and a gap between eigenvalues, that end the search
_WORST_CONDITION = 1e-9
_LINE = (point((0.0, 0.0, 0.0)), plane((0.0, 0.0, 1.0)))


class Cut(NamedTuple):
    """Which joints play which part. Special geometry makes most cuts degenerate, but seldom all."""

    axis: int  # the joint whose axis is carried
    kept: tuple[int, ...]  # the three joints that remain; the first is the eigenvalue
    cancelled: tuple[int, ...]
    condition: float  # a root's error is about rounding over this


class Spectrum(NamedTuple):
    """A pencil's finite eigenvalues, as angles."""

    angles: Array
    off_axis: Array  # their imaginary parts, likewise
    blur: float  # how far a double one may be off; a simple one is off by less than the square


@dataclass(frozen=True, eq=False)
class Elimination:
    """A cut as plain data."""

    program: Program  # puts out the 15 products through the kept joints, then through the cancelled ones
    samples: Array  # (27, variables): the joint values at which to run it
    interpolation: Array  # (27, 27): from those samples to coefficients of half-angle tangents
    variables: Indices  # (3,) the kept ones
    scales: Array  # (3,) the arm's size for a slide, 0 for a turn
    phase: float = PHASE


def good_cuts(probe: Probe) -> Iterator[Cut]:
    """The cuts that work for this ring: an excellent one as soon as it is found, else the best first."""
    others = []
    for cut, matrices in _cuts(probe):
        if cut.condition > _EXCELLENT and _crowded_trials(probe.ring, cut, matrices, _ROOMY) == 0:
            yield cut
        elif cut.condition > _WORST_CONDITION:
            others.append((cut, matrices))
    others.sort(key=lambda pair: -pair[0].condition)
    crowding: list[int] = []
    for cut, matrices in others:
        if cut.condition > WELL_CONDITIONED and min(crowding, default=_TRIALS) > 1:  # one may be chance
            crowding.append(_crowded_trials(probe.ring, cut, matrices, tolerances.CLOSE_ROOTS))
    if crowding:
        yield others.pop(int(np.argmin(crowding)))[0]
    yield from (cut for cut, _ in others)


def _cuts(probe: Probe) -> Iterator[tuple[Cut, Array]]:
    """Each cut, with its pencils for a few targets whose solution is known."""
    ring, truth = probe.ring, probe.truth[:_TRIALS]
    goal = [[np.broadcast_to(x, len(probe.truth))[:_TRIALS, None] for x in row] for row in probe.closed.goal]
    for axis, kept, cancelled in _splits(ring):
        samples, interpolation = _sampling(ring, kept, cancelled)
        table = np.empty((_TRIALS, 27, 30))
        for column, entry in enumerate(_products(Carrier(ring, goal), axis, kept, ring.values(samples))):
            table[..., column] = entry
        coefficients = _six_equations(table, interpolation)
        for order in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
            matrices = _dialytic(coefficients.transpose(0, 1, *(2 + i for i in order)))
            hidden = ring.variables[kept[order[0]]]
            angle = (2 * np.arctan(truth[:, hidden]) if ring.slides[hidden] else truth[:, hidden]) - PHASE
            yield Cut(axis, tuple(kept[i] for i in order), cancelled, _condition(matrices, angle)), matrices


def _crowded_trials(ring: Ring, cut: Cut, matrices: Array, gap: float) -> int:
    """Special geometry can add roots that no solution has, or give two solutions nearly the same one."""
    crowded = 0
    for trial in matrices:
        angles, off_axis, blur = spectrum(trial, ring.prismatic[cut.kept[0]])
        strays = (off_axis > 0) & (off_axis <= max(blur, gap))
        neighbours = np.diff(np.sort(angles[off_axis == 0])) <= gap
        crowded += bool(blur > tolerances.MOST_BLUR or strays.any() or neighbours.any())
    return crowded


def compile_cut(ring: Ring, cut: Cut) -> Elimination:
    inputs = Inputs(ring)
    products = _products(Carrier(ring, ring.goal(inputs.target)), cut.axis, cut.kept, inputs.values)
    samples, interpolation = _sampling(ring, cut.kept, cut.cancelled)
    units = np.where(ring.slides, ring.arm.size, 1.0)
    variables = np.array([ring.variables[joint] for joint in cut.kept])
    scales = np.where(ring.slides, ring.arm.size, 0.0)[variables]
    return Elimination(inputs.tracer.program(products), samples * units, interpolation, variables, scales)


def pencil(elimination: Elimination, target: Array) -> Array:
    """(3, 12, 12): the coefficients of 1, t and t^2."""
    inputs = np.zeros((27, elimination.program.inputs))
    inputs[:, :12], inputs[:, GIVEN_INPUT:] = target[:3].ravel(), elimination.samples
    return _dialytic(_six_equations(elimination.program.run(inputs)[None], elimination.interpolation))[0]


def spectrum(matrices: Array, slide: bool) -> Spectrum:
    """`slide`: the eigenvalue is a length, which can be infinite."""
    try:
        lower_rows = -np.linalg.solve(matrices[2], np.hstack([matrices[0], matrices[1]]))
        roots = np.linalg.eigvals(np.vstack([np.eye(12, 24, k=12), lower_rows]))
    except np.linalg.LinAlgError:
        return Spectrum(np.zeros(0), np.zeros(0), np.inf)
    angles = 2 * np.arctan(roots.real)
    finite = np.abs(np.tan((angles + PHASE) / 2)) * slide < tolerances.FARTHEST_SLIDE
    return Spectrum(
        angles[finite], off_axis_of(roots[finite]), tolerances.ROOT_BLUR * np.linalg.cond(matrices[2])
    )


def off_axis_of(tangents: Array) -> Array:
    return 2 * tangents.imag / (1 + np.abs(tangents) ** 2)


def matrix_at(matrices: Array, angles: Array) -> Array:
    return (_half_angle_powers(angles)[..., None, None] * matrices).sum(axis=-3)


def _splits(ring: Ring) -> Iterator[tuple[int, tuple[int, ...], tuple[int, ...]]]:
    for axis in (4, 1, 0, 5, 2, 3):  # the first two cancel the joints beside the target, which seldom fails
        if not ring.prismatic[axis]:  # a slide would move the line's point
            others = tuple((axis + i) % 6 for i in range(1, 6))
            yield axis, others[:3], others[3:]
            yield axis, others[2:], others[:2]


def _products(
    carrier: Carrier, axis: int, kept: tuple[int, ...], values: Mapping[int, Value]
) -> list[Number]:
    kept_ahead = (axis + 1) % 6 in kept
    meeting = 2 * ((axis + (3 if kept_ahead else 2)) % 6) + 1
    ahead = _fifteen(*(carrier.ahead(element, 2 * axis + 1, meeting, values) for element in _LINE))
    back = _fifteen(*(carrier.back(element, 2 * axis, meeting, values) for element in _LINE))
    return ahead + back if kept_ahead else back + ahead


def _fifteen(origin: Element, direction: Element) -> list[Number]:
    """1, p, l, p.p, p.l, p x l and (p.p) l - 2 (p.l) p, on which a rigid motion acts linearly."""
    p, d, pp, pd = origin[:3], direction[:3], 2.0 * origin[4], direction[4]
    cross = [p[i - 2] * d[i - 1] - p[i - 1] * d[i - 2] for i in range(3)]
    return [1.0, *p, *d, pp, pd, *cross, *(pp * d[i] - 2.0 * (pd * p[i]) for i in range(3))]


def _sampling(ring: Ring, kept: tuple[int, ...], cancelled: tuple[int, ...]) -> tuple[Array, Array]:
    """Three values of each joint fix a function that is linear in its Value."""
    samples = np.zeros((27, len(ring.slides)))
    for joint, column in zip((*kept, *cancelled), (0, 1, 2, 1, 2)):
        samples[:, ring.variables[joint]] = _SAMPLED[ring.prismatic[joint]][_GRID[:, column]]
    return samples, _interpolation(*(ring.prismatic[joint] for joint in kept))


@cache
def _interpolation(*slides: bool) -> Array:
    maps = []
    for slide in slides:
        values = _SAMPLED[slide]
        angles = (2 * np.arctan(values) if slide else values) - PHASE
        maps.append(np.linalg.inv(_half_angle_powers(angles)) / (1 + slide * values**2))
    return reduce(np.kron, maps)


def _half_angle_powers(angles: Array) -> Array:
    """1, t and t^2, times the squared cosine that keeps them finite."""
    cos, sin = np.cos(angles / 2), np.sin(angles / 2)
    return np.stack([cos * cos, cos * sin, sin * sin], axis=-1)


def _six_equations(table: Array, interpolation: Array) -> Array:
    """(N, 27, 30) -> (N, 6, 3, 3, 3)."""
    # One at a time, because the NumPy 1.21 of ROS 2 Humble has no stacked QR.
    cancelling = np.array([np.linalg.qr(rows[:9, 15:].T, mode="complete")[0][:, 9:] for rows in table])
    return np.swapaxes(interpolation @ table[..., :15] @ cancelling, 1, 2).reshape(-1, 6, 3, 3, 3)


def _dialytic(coefficients: Array) -> Array:
    """(N, 6, 3, 3, 3) -> (N, 3, 12, 12): the six equations, and the same times the second tangent."""
    rows = np.swapaxes(coefficients, 1, 2).reshape(-1, 3, 6, 9)
    matrices = np.zeros((len(rows), 3, 12, 12))
    matrices[..., :6, :9] = matrices[..., 6:, 3:] = rows
    return matrices


def _condition(matrices: Array, angles: Array) -> float:
    """At a known root the matrix must lose one rank, no more, and regain it on either side."""
    at_root = np.linalg.svd(matrix_at(matrices, angles), compute_uv=False)
    beside = np.linalg.svd(matrix_at(matrices, angles + 0.01), compute_uv=False)
    return float(np.sort(np.minimum(at_root[:, -2], beside[:, -1] / 0.01) / (at_root[:, 0] + 1e-300))[1])
