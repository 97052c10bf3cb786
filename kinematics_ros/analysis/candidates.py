"""The configurations that a path may take at each waypoint.

At most waypoints these are simply the solver's solutions. At a singular pose, and everywhere for a
redundant chain, the solutions form families, of which the solver returns the points nearest its seed.
There the candidates are the points that continue the path from behind, those that lead into the path
ahead, and blends that move from one to the other.
"""

from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np

from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.spatial.checks import Array

_CHUNK = 128  # waypoints solved between reports of progress
_MOST_TRACKS = 16  # bounds the solves at a waypoint, to three times this
_ON_FAMILY = 1e-4  # a Jacobian with a direction this weak may have a self-motion
_SAME = 1e-7
PASSES = 4  # over the waypoints: solve, follow forwards, follow backwards, blend


class Candidates:
    """`layers[i]` is (k, n) for waypoint i. The list ends at the first layer that is empty."""

    def __init__(
        self, space: JointSpace, poses: Array, seed: Array, limited: bool, advance: Callable[[int], None]
    ) -> None:
        self._space, self._poses, self._seed, self._limited, self._advance = (
            space,
            poses,
            seed,
            limited,
            advance,
        )
        self.layers: list[Array] = []
        sampled = self._solve_all()
        self.exhaustive = not any(sampled)
        for on_family, group in groupby(range(len(sampled)), sampled.__getitem__):
            run = list(group)
            if on_family and not self._sample_families(run):
                return
            if not on_family:
                advance((PASSES - 1) * len(run))

    def _solve_all(self) -> list[bool]:
        """Fill the layers, and say of each whether there may be more solutions than it lists."""
        space, sampled = self._space, []
        for first in range(0, len(self._poses), _CHUNK):
            poses = self._poses[first : first + _CHUNK]
            batch = space.solver.solve_batch(poses, self._seed, self._limited, threads=1)
            self._advance(len(poses))
            listed = np.arange(batch.distances.shape[1]) < batch.counts[:, None]
            open_ended = ~batch.complete
            if space.freedom and not open_ended.all():
                weak = space.weakest_strengths(batch.positions[listed]) < _ON_FAMILY
                open_ended[np.nonzero(listed)[0][weak]] = True
            for q, count, more in zip(batch.positions, batch.counts.tolist(), open_ended.tolist()):
                self.layers.append(q[:count])
                sampled.append(more)
                if not count and not more:
                    return sampled
        return sampled

    def _sample_families(self, run: list[int]) -> bool:
        """Add to the layers of these consecutive waypoints. False if one of them stays empty."""
        layers, first, last = self.layers, run[0], run[-1]
        forwards = self._follow(run, layers[first - 1] if first else np.vstack([self._seed, layers[0]]))
        run = run[: len(forwards)]
        ahead = layers[last + 1] if run[-1] == last and last + 1 < len(layers) else layers[run[-1]]
        backwards = self._follow(run[::-1], ahead)[::-1] if len(forwards[-1]) else []
        blends = [forwards[0][:0]] * len(run)
        if len(backwards) == len(run) and len(backwards[0]):
            blends = self._blend(run, forwards, backwards)
        else:
            backwards = blends
        for index, *found in zip(run, forwards, backwards, blends):
            layers[index] = self._distinct(np.vstack([*found, layers[index]]))
        if not len(layers[run[-1]]):
            del layers[run[-1] + 1 :]
        return bool(len(layers[run[-1]]))

    def _follow(self, run: Sequence[int], starts: Array) -> list[Array]:
        """From each start, take the nearest solution at each waypoint in turn, up to one that has none."""
        tracks, followed = starts[:_MOST_TRACKS], []
        for index in run:
            tracks = self._nearest(index, tracks)
            if not len(tracks):
                tracks = self.layers[index][:_MOST_TRACKS]
            followed.append(tracks)
            if not len(tracks):
                break
        return followed

    def _blend(self, run: list[int], forwards: list[Array], backwards: list[Array]) -> list[Array]:
        """Tracks that start like a forward one and end like a backward one, sharing the difference evenly."""
        space, blends = self._space, []
        for step, (index, behind, ahead) in enumerate(zip(run, forwards, backwards)):
            gaps = space.short_way(ahead[None] - behind[:, None])
            seeds = (behind[:, None] + gaps * (step + 1) / (len(run) + 1)).reshape(-1, gaps.shape[-1])
            # A pair on one family has a midpoint on it too, or at least nearer than other pairs have.
            middles = (behind[:, None] + gaps / 2).reshape(seeds.shape)
            drift = np.abs(
                np.einsum(
                    "kij,kj->ki", space.unitless_jacobian(middles), gaps.reshape(seeds.shape) / space.units
                )
            )
            order = np.argsort(drift.max(axis=1), kind="stable")
            order = order[space.largest(gaps).ravel()[order] > _SAME]
            blends.append(self._nearest(index, seeds[order[:_MOST_TRACKS]]))
        return blends

    def _nearest(self, index: int, seeds: Array) -> Array:
        solve, pose = self._space.solver.solve, self._poses[index]
        found = [solve(pose, seed, self._limited, max_solutions=1).positions for seed in seeds]
        self._advance(1)
        return self._distinct(np.vstack([seeds[:0], *found]))

    def _distinct(self, q: Array) -> Array:
        same = self._space.largest(self._space.short_way(q[None] - q[:, None])) < _SAME
        return q[~np.tril(same, -1).any(axis=1)]
