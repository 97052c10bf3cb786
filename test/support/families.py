"""A judge of `complete` at singular targets, where solutions come in curves and surfaces."""

import arms
import numpy as np

STRIDE = 0.2  # families that come within two of these are taken for one


def extension(chain, q):
    """Of the longest slide. A family of slides has no end, so the judge looks at a stretch of it."""
    return np.abs(q[:, chain.prismatic]).max(axis=1, initial=0)


def thinned(chain, known, candidates):
    """`known`, and then those candidates that are not close to an earlier point."""
    for q in candidates:
        if arms.apart(chain, known, q).min(initial=np.inf) > STRIDE / 2:
            known = np.vstack([known, q])
    return known


def flood(chain, task, target, starts, rng):
    """Points about a stride apart, all over the families that pass through the starts."""
    points = frontier = thinned(chain, starts[:0], starts)
    while len(frontier):
        q = np.repeat(frontier, 8, axis=0)
        _, strengths, directions = np.linalg.svd(arms.slopes(chain, task, q), full_matrices=False)
        steps = np.einsum("ij,ijk->ik", rng.normal(size=strengths.shape) * (strengths < 1e-4), directions)
        steps *= STRIDE / (np.abs(steps).max(axis=1, keepdims=True) + 1e-300)
        reached = arms.descend(chain, task, target, q + steps, np.geomspace(1e-6, 1e-11, 14), tolerance=1e-7)
        known, points = len(points), thinned(chain, points, reached[extension(chain, reached) < 5])
        frontier = points[known:]
    return points


def joined_to(chain, points, starts):
    """The starts, and the points that short hops lead to from them."""
    joined = frontier = starts
    while len(frontier):
        near = (arms.apart(chain, points[:, None], frontier) < 2 * STRIDE).any(axis=1)
        frontier, points = points[near], points[~near]
        joined = np.vstack([joined, frontier])
    return joined


def unlisted(chain, task, target, listed, rng):
    """Solutions, found by restarts, that are neither in the list nor on a family that has a point in it."""
    roots = arms.roots_by_restarts(chain, task, target, rng)
    if not len(roots) or not len(listed):
        return roots
    regular = arms.is_regular(chain, task, roots, weakest=3e-5)
    lost = roots[regular & (arms.apart(chain, roots[:, None], listed).min(axis=1) > 1e-4)]
    points = strays = roots[~regular & (extension(chain, roots) < 3)]
    for _ in range(4):  # where families cross, a flood can stall by chance
        points = flood(chain, task, target, points, rng)
        strays = strays[
            arms.apart(chain, strays[:, None], joined_to(chain, points, listed)).min(axis=1) > STRIDE
        ]
        if not len(strays):
            break
    return np.vstack([lost, strays])
