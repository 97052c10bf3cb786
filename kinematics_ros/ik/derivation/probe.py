"""Find out by experiment which joints each equation really contains."""

from collections.abc import Collection, Sequence
from itertools import accumulate

import numpy as np

from kinematics_ros.ik.derivation.features import find_features
from kinematics_ros.ik.derivation.ring import Carrier, Ring
from kinematics_ros.ik.derivation.steps import Equation, form_from_samples
from kinematics_ros.spatial.checks import Array, Indices

SAMPLES = 16
_GLANCE = 3


def random_configurations(ring: Ring, count: int, seed: int) -> Array:
    """(count, variables), in units of the arm's size. Limits play no part in a derivation."""
    q = np.random.default_rng(seed).uniform(-1, 1, (count, len(ring.slides)))
    return np.where(ring.slides, np.sign(q) * 0.15 + 0.6 * q, np.pi * q)


class Probe:
    """Evaluates every equation at once, on rings that random configurations close."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.features = find_features(ring)
        links = np.array([feature.link for feature in self.features])
        self._first, self._second = np.nonzero(links[:, None] < links)
        local = np.array([feature.element[:4] for feature in self.features])
        self._is_point = local[:, 3]
        self._local = [local[links == link].T for link in range(ring.joints + 1)]
        self._link_of = links
        self.truth, self._elsewhere = random_configurations(ring, 2 * SAMPLES, seed=1).reshape(2, SAMPLES, -1)
        self._goals = self._frames(self.truth)[-1]
        self.closed = Carrier.closed_by(ring, ring.values(self.truth))
        # For choosing between equals: directions make shorter formulas than points, and axes than helpers.
        efforts = np.array([0.5 * feature.is_point + 0.2 * feature.helper for feature in self.features])
        self.effort = efforts[self._first] + efforts[self._second] + np.linspace(0, 0.01, len(self._first))

    def equation(self, index: int) -> Equation:
        return Equation(self.features[self._first[index]], self.features[self._second[index]])

    def measured_across(self, variable: int) -> Indices:
        """(equations,): the feature that is measured across this variable's axis, or -1 if none is."""
        link = self.ring.variables.index(variable) + 1
        across = np.array([feature.helper and feature.link == link for feature in self.features])
        return np.select([across[self._first], across[self._second]], [self._second, self._first], -1)

    def glance(self, groups: Sequence[tuple[int, ...]], unsolved: Collection[int]) -> Array:
        """(groups,): roughly the least relative leak at which each group of unknowns has equations enough."""
        trials = np.tile(self.truth[:_GLANCE], (2 * len(groups[0]), len(groups), 1, 1))
        for row, group in enumerate(groups):
            others = [variable for variable in unsolved if variable not in group]
            for trial, moved in zip(trials, (others, list(group), list(group[:1]), list(group[1:]))):
                trial[row][:, moved] = self._elsewhere[:_GLANCE, moved]
        absent, together, *alone = self._residuals(trials, slice(None))
        leak = np.abs(absent) + (np.abs(together - sum(alone)) if alone else 0.0)
        strength = np.abs(together).max(axis=1)
        relative = np.where(strength > 1e-5, leak.max(axis=1) / (strength + 1e-30), np.inf)
        return np.sort(relative, axis=1)[:, len(groups[0]) - 1]

    def leaks(self, absent: Collection[int]) -> Array:
        """(equations,): how far each equation is from holding when the absent joints are wrong."""
        trials = np.array([self.truth, self.truth])
        trials[0][:, list(absent)] = 0.0
        trials[1][:, list(absent)] = self._elsewhere[:, list(absent)]
        return np.abs(self._residuals(trials, slice(None))).max(axis=(0, 1))

    def forms(self, unknown: int, absent: Collection[int], chosen: Indices) -> tuple[Array, Array]:
        """(3, samples, chosen): the coefficients in one unknown. Also how badly each form fits."""
        slide = self.ring.slides[unknown]
        trials = np.tile(self.truth, (4, 1, 1))
        trials[..., list(absent)] = 0.0
        trials[:3, :, unknown] = np.array([1, -1, 0] if slide else [0, np.pi, np.pi / 2])[:, None]
        trials[3, :, unknown] = self._elsewhere[:, unknown]
        samples = self._residuals(trials, chosen)
        a, b, c = form_from_samples(list(samples), slide)
        u, v = self.ring.value(unknown, self._elsewhere[:, unknown, None])
        # A joint that drives followers can appear in higher harmonics, which no form describes.
        return np.array([a, b, c]), np.abs(a * u + b * v + c - samples[3]).max(axis=0)

    def coupling(self, pair: Sequence[int], absent: Collection[int], chosen: Indices) -> Array:
        """(chosen,): how far each equation is from a sum of one term in each of two unknowns."""
        trials = np.tile(self.truth, (4, 1, 1))
        trials[..., list(absent)] = 0.0
        trials[1::2, :, pair[0]] = self._elsewhere[:, pair[0]]
        trials[2:, :, pair[1]] = self._elsewhere[:, pair[1]]
        neither, first, second, both = self._residuals(trials, chosen)
        return np.abs(both - first - second + neither).max(axis=0)

    def _frames(self, q: Array) -> list[Array]:
        ring = self.ring
        values = np.moveaxis(q[..., ring.variables] * ring.multipliers, -1, 0)
        slides = np.reshape(ring.prismatic, (-1,) + (1,) * (q.ndim - 1))
        angles = np.where(slides, 0.0, values)
        motions = np.tile(np.eye(4), (*values.shape, 1, 1))
        motions[..., 0, 0] = motions[..., 1, 1] = np.cos(angles)
        motions[..., 1, 0] = np.sin(angles)
        motions[..., 0, 1] = -motions[..., 1, 0]
        motions[..., 2, 3] = np.where(slides, values, 0.0)
        stages = [motions[0], *(link @ motion for link, motion in zip(ring.links[1:-1], motions[1:]))]
        return [np.broadcast_to(np.eye(4), motions[0].shape), *accumulate(stages, np.matmul)]

    def _residuals(self, q: Array, chosen: Indices | slice) -> Array:
        frames = self._frames(q)
        # Each feature is placed twice: from the base by the joints, and from the goal by the joints after it.
        from_base = np.concatenate([frame @ local for frame, local in zip(frames, self._local)], axis=-1)
        origins = np.stack([frame[..., 3] for frame in frames], axis=-1)[..., self._link_of]
        closing = self._goals[: q.shape[-2]] @ np.linalg.inv(frames[-1])
        near, far = self._lifted(from_base, origins), self._lifted(closing @ from_base, closing @ origins)
        gaps = (near - far)[..., [0, 1, 2, 4, 3], :] * np.array([1, 1, 1, -1, -1])[:, None]
        return (np.swapaxes(near, -1, -2) @ gaps)[..., self._first[chosen], self._second[chosen]]

    def _lifted(self, features: Array, origins: Array) -> Array:
        x = features[..., :3, :]
        last = (x * np.where(self._is_point, x / 2, origins[..., :3, :])).sum(axis=-2, keepdims=True)
        return np.concatenate([features, last], axis=-2)
