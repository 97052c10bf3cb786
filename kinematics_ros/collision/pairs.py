"""Which of a robot's links are checked against each other, and why the rest are not."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from kinematics_ros.collision.bodies import Body, link_bodies, warn_of_bare_links
from kinematics_ros.collision.bounds import MAX_PAIRS
from kinematics_ros.collision.layout import Layout
from kinematics_ros.collision.skeleton import Skeleton
from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.srdf import Srdf
from kinematics_ros.model import Chain, Robot
from kinematics_ros.spatial.checks import Array, Flags, Indices

ALWAYS_TOUCHING = "always touching"
_SAMPLES = 1000

Ignored = tuple[str, str, str]


class LinkPairs:
    """The robot's own part of a scene, which no obstacle and no joint off the chain changes.

    Attributes:
        bodies: the robot's collision shapes.
        pairs: (P, 2) indices of those to check.
        ignored: (link, link, reason) for every other two links that have shapes.
        samples: random values of all the robot's independent joints.
    """

    def __init__(self, robot: Robot, chain: Chain, srdf: Srdf) -> None:
        self.bodies = link_bodies(robot)
        if len(self.bodies) ** 2 > 2 * MAX_PAIRS:
            raise DescriptionError(
                f"{robot._source}: its {len(self.bodies):,} collision shapes make more than the limit of "
                f"{MAX_PAIRS:,} pairs"
            )
        self._moved = Skeleton(robot, chain.base, chain.joint_names, {}).carriers
        # With every joint moving, links that share a carrier are joined by fixed joints.
        self._whole = Skeleton(robot, robot.root, list(robot._variables), {})
        self.samples = _sample(robot)
        self._check_cover(robot)
        links = list(dict.fromkeys(body.link for body in self.bodies))
        reasons = {pair: self._reason(*pair, srdf) for pair in combinations(links, 2)}
        pairs = np.reshape(
            [
                (i, j)
                for (i, a), (j, b) in combinations(enumerate(self.bodies), 2)
                if a.link != b.link and not reasons[a.link, b.link]
            ],
            (-1, 2),
        ).astype(np.intp)
        stuck, names = self.always_touching(self.bodies, pairs)
        reasons.update(dict.fromkeys(names, ALWAYS_TOUCHING))
        self.pairs = pairs[~stuck]
        self.ignored: list[Ignored] = [(*pair, reason) for pair, reason in reasons.items() if reason]

    def are_neighbours(self, first: str, second: str) -> bool:
        """One moving joint lies between them, and otherwise only fixed ones."""
        inner, outer = sorted(self._whole.carriers[link] for link in (first, second))
        return inner != outer and self._whole.parents[outer - 1] == inner

    def always_touching(self, bodies: Sequence[Body], pairs: Indices) -> tuple[Flags, list[tuple[str, str]]]:
        """Which `pairs` are between two links or parts that touch in every sample; and the names of those."""
        everything = Layout(self._whole, bodies, pairs, np.zeros(len(pairs)))
        named = np.unique([body.name for body in bodies], return_inverse=True)[1][pairs]
        stuck, open_rows, names = np.zeros(len(pairs), bool), np.arange(len(pairs)), []
        while (found := everything.part(open_rows).checker.touching(self.samples[0])) >= 0:
            alike = (named[open_rows] == named[open_rows[found]]).all(axis=1)
            suspects, open_rows = open_rows[alike], open_rows[~alike]
            touching = everything.part(suspects).checker.touching
            if all((touching(rows) >= 0).all() for rows in np.split(self.samples, [4, 32])):
                stuck[suspects] = True
                names.append(everything.names(suspects[0]))
        return stuck, names

    def _reason(self, first: str, second: str, srdf: Srdf) -> str:
        verdict = srdf.verdict(first, second)
        if self._whole.carriers[first] == self._whole.carriers[second]:
            return "fixed to each other"
        if not verdict and self.are_neighbours(first, second):
            return "neighbours"
        if verdict is False:
            return "disabled by the SRDF"
        return "not moved against each other by the chain" * (self._moved[first] == self._moved[second])

    def _check_cover(self, robot: Robot) -> None:
        if not any(self._moved[body.link] for body in self.bodies):
            raise DescriptionError(
                f"{robot._source}: no link that the chain moves has a <collision> shape, so collisions "
                "cannot be checked; add some"
            )
        groups = self._whole.carriers
        solid = {groups[body.link] for body in self.bodies}
        warn_of_bare_links(robot, (link for link in robot.link_names if groups[link] not in solid))


def _sample(robot: Robot) -> Array:
    """Random values of every joint, within its limits or else 2 pi of zero. The same at each call."""
    limits = np.reshape([(joint.lower, joint.upper) for joint in robot._variables.values()], (-1, 2)).T
    rest = np.clip(0.0, *limits)
    lower, upper = np.maximum(limits[0], rest - 2 * np.pi), np.minimum(limits[1], rest + 2 * np.pi)
    return lower + (upper - lower) * np.random.default_rng(0).random((_SAMPLES, len(rest)))
