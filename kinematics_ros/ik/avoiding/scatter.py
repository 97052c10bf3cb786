"""Free solutions near the seed where the self-motion has several parameters, and so no curve to follow.

Scatter solutions round the blocked ones until some are free, and then round the seed in case a nearer region
is free too. Let the nearest few creep towards the seed, feeling their way along whatever stops them. The same
request always draws the same numbers.
"""

import numpy as np

from kinematics_ros.ik.avoiding.family import FREE, Family
from kinematics_ros.spatial.checks import Array

_SCATTERS = (128, 512, 1024)  # tried in turn, until one finds a free solution
_SECOND_LOOKS, _SECOND_SCATTER = 2, 256  # from starts as far from the seed as the best so far
_MOST_KEPT, _MOST_ROUNDS, _TRIALS = 4, 40, 12  # how many creep, for how long, and with how wide a fan
# In radians, or as a share of the arm's size.
_NEAREST_THROW, _FARTHEST_THROW = 0.05, 2.5
_APART = 0.3  # starts that are closer would end in one place
_FIRST_STRIDE, _LAST_STRIDE = 0.3, 1e-3


def nearest_free_by_search(family: Family, blocked: Array, free: Array) -> Array:
    """`free` holds the free solutions that are known already."""
    random, units = np.random.default_rng(0), family.arm.units
    for count in _SCATTERS:
        throws = np.geomspace(_NEAREST_THROW, _FARTHEST_THROW, count)[:, None] * units
        starts = np.resize(blocked, throws.shape) + throws * random.normal(size=throws.shape)
        q, labels = family.project(starts)
        free = np.vstack([free, family.nearest_turns(q[labels == FREE])])
        if len(free):
            break
    else:
        return free
    for _ in range(_SECOND_LOOKS):
        reach = family.distance(free).min()
        directions = _unit(random.normal(size=(_SECOND_SCATTER, len(units))))
        starts = family.seed + reach * directions / np.sqrt(family.core.objective.efforts)
        q, labels = family.project(starts, within=reach + _APART)
        free = np.vstack([free, family.nearest_turns(q[labels == FREE])])
    found = _creep(family, _nearest_apart(family, free), random)
    away = family.project(found + _LAST_STRIDE * _unit(found - family.seed))[0] - found
    return family.stood_back(found, away)


def _nearest_apart(family: Family, q: Array) -> Array:
    q, kept = q[family.distance(q).argsort()], list[Array]()
    while len(q) and len(kept) < _MOST_KEPT:
        kept.append(q[0])
        q = q[family.arm.apart(q, q[0]) > _APART]
    return np.array(kept)


def _creep(family: Family, q: Array, random: np.random.Generator) -> Array:
    """Each tries a fan of steps: towards the seed, on as it last went, and at random. It takes the best."""
    units, n = family.arm.units, q.shape[1]
    strides, headings = np.full(len(q), _FIRST_STRIDE), np.zeros_like(q)
    for _ in range(_MOST_ROUNDS):
        going = np.flatnonzero(strides > _LAST_STRIDE)
        if not len(going):
            break
        here = q[going]
        shares = random.random((3, len(going), _TRIALS, 1))
        steps = (
            shares[0] * _unit((family.seed - here) / units)[:, None]
            + shares[1] * headings[going, None]
            + shares[2] * _unit(random.normal(size=(len(going), _TRIALS, n)))
        )
        guesses = (here[:, None] + strides[going, None, None] * steps * units).reshape(-1, n)
        trials, labels = family.project(guesses, within=family.distance(here).repeat(_TRIALS))
        distances = np.where(labels == FREE, family.distance(trials), np.inf).reshape(len(going), _TRIALS)
        best = trials[np.arange(len(going)) * _TRIALS + distances.argmin(axis=1)]
        nearer = np.isfinite(distances.min(axis=1))
        q[going[nearer]], headings[going[nearer]] = best[nearer], _unit((best - here) / units)[nearer]
        strides[going] *= np.where(nearer, 1.1, 0.4)
    return q


def _unit(vectors: Array) -> Array:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-300)
