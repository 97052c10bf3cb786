"""Follow the roots of one system of quadrics to those of another. kernel/mechanism/track.h repeats `track`.

There are d quadrics in d + 1 homogeneous unknowns, so that even a root at infinity is in range. The system
is  s gamma start + (1 - s) target,  and s goes from 1 to 0. With gamma off the real line, two paths
cannot meet before the end, except by an accident of probability zero.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinematics_ros.kernel import native
from kinematics_ros.spatial.checks import Array

Roots = NDArray[np.complex128]  # (k, d + 1), each of unit length


class Care(NamedTuple):
    """How paths are followed."""

    gamma: complex
    error: float  # the error of prediction that each step aims at
    leeway: float = 10.0  # a step is refused if its error is this many times that
    converged: float = 1e-9  # Newton's second correction must be this small,
    contraction: float = 0.05  # or this share of its first
    shortest: float = 1e-12  # a path that needs a shorter step has met a singular root
    steps: int = 600


# Each attempt takes another route, in shorter steps.
ATTEMPTS = (Care(0.2 + 0.98j, 1e-3), Care(-0.5 + 0.87j, 3e-5), Care(0.7 + 0.71j, 1e-6))
_END = 1e-4  # a path that stops with less than this to go has stopped at a singular root of the target
_LATE = 0.02  # with less than this to go,
_ESCAPED = 0.01  # a path has run off if its finite part is this small: two hundred leg lengths away
_REGULAR = 1e-7  # the weakest singular value of a root that is simple and alone
_CLEARLY_REGULAR = 1e-5  # two paths that end at a root this strong cannot both belong there
_TWINS = 1e-13  # of 1 - |cosine| between two roots


def follow(start: Array, target: Array, roots: Roots, finite: Array) -> tuple[Roots, Array, bool]:
    """The ends of the paths, the s at which each stopped, and whether every path is accounted for.

    Special targets have fewer roots. The other paths run off to where `z @ finite` is zero, and stall early.
    """
    ends, stops = [], []
    for care in ATTEMPTS:
        end, stop = track(start, target, roots, care)
        escaped = (stop < _LATE) & (np.linalg.norm(end @ finite, axis=1) < _ESCAPED)
        if ((stop < _END) | escaped).all() and not _jumped(target, end[stop == 0]):
            return end, stop, True
        ends.append(end)
        stops.append(stop)
    return np.concatenate(ends), np.concatenate(stops), False


def regular_roots(system: Array) -> Roots:
    """Of a system in general position, from the 2^d roots of z[i]^2 = z[0]^2."""
    count = len(system)
    simple = np.array([np.diag(row) for row in np.eye(count + 1)[1:] - np.eye(count + 1)[0]]) / np.sqrt(2)
    corners = np.array([(1, *signs) for signs in product((1, -1), repeat=count)], complex) / np.sqrt(
        count + 1
    )
    ends, stops = track(simple, system, corners, ATTEMPTS[1])
    ends = ends[stops == 0]
    ends = ends[_strengths(system, ends) > _REGULAR]
    return ends[~repeats(ends, _TWINS)]


def repeats(roots: NDArray, within: float) -> NDArray[np.bool_]:
    """Which roots are the same as an earlier one."""
    return np.tril(np.abs(roots @ roots.conj().T) > 1 - within, -1).any(axis=1)


def track_in_numpy(start: Array, target: Array, roots: Roots, care: Care) -> tuple[Roots, Array]:
    """Predict by a Runge-Kutta step, and correct by two of Newton's. Returns the ends, and their s."""

    def move(z: Roots, s: Array, correcting: bool) -> Roots:
        """Newton's correction, or else the tangent as s falls. Both are square to z."""
        first, second = care.gamma * np.einsum("eij,kj->kei", start, z), np.einsum("eij,kj->kei", target, z)
        half_slopes = second + s[:, None, None] * (first - second)
        side = (-half_slopes if correcting else first - second) @ z[..., None] / 2
        matrix = np.concatenate([half_slopes, z.conj()[:, None]], axis=1) + 1e-300 * np.eye(z.shape[1])
        return np.linalg.solve(matrix, np.pad(side, ((0, 0), (0, 1), (0, 0))))[..., 0]

    ends, stops, strides = roots.copy(), np.ones(len(roots)), np.full(len(roots), 0.05)
    for _ in range(care.steps):
        going = np.flatnonzero((stops > 0) & (strides >= care.shortest))
        if not len(going):
            break
        z, s = ends[going], stops[going]
        h = np.minimum(strides[going], s)
        slope, total = np.zeros_like(z), np.zeros_like(z)
        for part, weight in (0, 1), (0.5, 2), (0.5, 2), (1, 1):
            slope = move(z + (part * h)[:, None] * slope, s - part * h, False)
            total += weight * slope
        z, sizes = z + h[:, None] / 6 * total, []
        for _ in range(2):
            correction = move(z, s - h, True)
            z = z + correction
            sizes.append(np.linalg.norm(correction, axis=1))
        # At the end nothing follows to mend a rough root, so only full convergence will do.
        settled = (sizes[1] < care.converged) | ((h < s) & (sizes[1] < care.contraction * sizes[0]))
        good = (sizes[0] < care.leeway * care.error) & settled
        growth = np.clip(0.9 * (care.error / (sizes[0] + 1e-300)) ** 0.25, 0.5, 2.5)
        strides[going] = h * np.where(good, growth, 0.5)
        ends[going[good]] = (z / np.linalg.norm(z, axis=1, keepdims=True))[good]
        stops[going[good]] = (s - h)[good]
    return ends, stops


def track(start: Array, target: Array, roots: Roots, care: Care) -> tuple[Roots, Array]:
    if native is None:
        return track_in_numpy(start, target, roots, care)
    return native.track(start, target, roots, *care)


def _jumped(system: Array, ends: Roots) -> bool:
    """Two paths came to one simple root, so one of them has left its own."""
    twins = ends[repeats(ends, _TWINS)]
    return bool(len(twins) and _strengths(system, twins).max() > _CLEARLY_REGULAR)


def _strengths(system: Array, roots: Roots) -> Array:
    if not len(roots):
        return np.zeros(0)
    return np.linalg.svd(np.einsum("eij,kj->kei", system, roots), compute_uv=False)[:, -1]
