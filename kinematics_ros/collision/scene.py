"""A robot among obstacles."""

import copy
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.collision.bodies import Body
from kinematics_ros.collision.bounds import MAX_PAIRS
from kinematics_ros.collision.layout import Layout
from kinematics_ros.collision.obstacle import Obstacle, Obstacles, read_obstacles
from kinematics_ros.collision.pairs import ALWAYS_TOUCHING, Ignored, LinkPairs
from kinematics_ros.collision.skeleton import Skeleton, resting_positions
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.srdf import Srdf, read_srdf
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.arguments import UNCHANGED
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.closure import unsupported
from kinematics_ros.model.names import not_found
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array, Indices, finite_array

_FEW_OBSTACLES = 6  # the kernel tries this many one by one
_LAID_OUT = ("_layout", "_touching", "_parts")


class Clearance(NamedTuple):
    """The least distance, and the two bodies that have it. For (N, n) joint values, N of each."""

    distance: Any  # metres, whatever the margin: 0 in contact, and infinite if there is no pair to check
    bodies: Any  # two names, or None


class Scene:
    """What a chain can collide with. A scene never changes, and threads may share it.

    Args:
        robot, chain: a chain and the robot that it is from. All of the robot's links count.
        obstacles: Obstacles, and work cells: Robots whose root stands at this robot's.
        srdf: a file, or its text, that says which links not to check against each other.
        margin: the metres to keep from obstacles. It does not apply to the robot and what it holds.
        positions: the joints off the chain, by name; by default zero, clamped into their limits.

    Raises InvalidInputError for a bad argument, and DescriptionError for a mesh that cannot be read or a
    robot without collision shapes.
    """

    def __init__(
        self,
        robot: Robot,
        chain: Chain,
        obstacles: Obstacles = (),
        srdf: str | os.PathLike[str] | None = None,
        margin: float = 0.0,
        positions: Mapping[str, float] | None = None,
    ) -> None:
        check_chain(robot, chain)
        self._robot, self._chain = robot, chain
        self._obstacles, self._margin = read_obstacles(obstacles), read_margin(margin)
        self._stand(positions)
        self._links = LinkPairs(robot, chain, Srdf() if srdf is None else read_srdf(srdf, robot))
        self._pair_up()
        self._lay_out()
        if self._margin:
            self._check_room()

    @property
    def chain(self) -> Chain:
        return self._chain

    @property
    def obstacles(self) -> tuple[Obstacle, ...]:
        """As given, but with a work cell as one obstacle for each of its shapes."""
        return self._obstacles

    @property
    def margin(self) -> float:
        return self._margin

    @property
    def ignored(self) -> list[Ignored]:
        """(link, link, reason) for each two links with shapes that are never checked against each other."""
        return [*self._links.ignored, *self._ignored_held]

    def collides(self, q: ArrayLike) -> Any:
        """Whether any two bodies touch, or come within the margin: (n,) -> bool, or (N, n) -> (N,)."""
        pair = self._touching(q)  # type: ignore[arg-type]
        return (self._touching(self._rows(q)) if pair is None else pair) >= 0

    def clearance(self, q: ArrayLike, only: str | None = None) -> Clearance:
        """The least distance between two bodies. `only` narrows the pairs to `self` or `obstacles`."""
        layout = self._layout if only is None else self._part(only)
        pair, distance = layout.checker.nearest(q) or layout.checker.nearest(self._rows(q))  # type: ignore[arg-type]
        if isinstance(pair, int):
            return Clearance(distance, layout.names(pair) if pair >= 0 else None)
        return Clearance(distance, [layout.names(each) if each >= 0 else None for each in pair.tolist()])

    def replace(
        self,
        *,
        obstacles: Obstacles = UNCHANGED,
        positions: Mapping[str, float] | None = UNCHANGED,
        margin: float = UNCHANGED,
    ) -> "Scene":
        """A scene with these in place of the present ones. It shares the robot's meshes and pairs."""
        other = copy.copy(self)
        if margin is not UNCHANGED:
            other._margin = read_margin(margin)
        if positions is not UNCHANGED:
            other._stand(positions)
        if obstacles is not UNCHANGED:
            other._obstacles = read_obstacles(obstacles)
            other._pair_up()
        other._lay_out()
        return other

    def __repr__(self) -> str:
        count = len(self._obstacles)
        return f"<Scene of {self._robot.name!r} with {count} obstacle{'s' * (count != 1)}>"

    def __copy__(self) -> "Scene":
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def __getstate__(self) -> dict[str, Any]:
        """All but the kernel's objects. The meshes go along, since their files may be out of reach later."""
        return {name: value for name, value in vars(self).items() if name not in _LAID_OUT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._lay_out()

    def _stand(self, positions: Mapping[str, float] | None) -> None:
        self._positions = resting_positions(self._robot)
        if positions is not None:
            self._positions |= self._robot._read_positions(positions)
        self._skeleton = Skeleton(self._robot, self._chain.base, self._chain.joint_names, self._positions)

    def _pair_up(self) -> None:
        """Bodies that the chain moves against each other, of which one at least is the robot's or held."""
        own, carriers = self._links.bodies, self._skeleton.carriers
        self._bodies = [*own, *map(self._body_of, self._obstacles)]
        joints = np.array([carriers[body.link] for body in self._bodies])
        # What a link holds without the chain moving it is in the way like any other obstacle.
        carried = np.array([True] * len(own) + [each.link is not None for each in self._obstacles])
        carried[len(own) :] &= joints[len(own) :] > 0
        ours, theirs = np.flatnonzero(carried), np.flatnonzero(~carried)
        held = ours[len(own) :]
        if len(ours) * (len(theirs) + len(held)) > MAX_PAIRS:
            raise InvalidInputError(f"the scene has more than the limit of {MAX_PAIRS:,} pairs of shapes")

        def moving_pairs(firsts: Indices, seconds: Indices) -> Indices:
            rows, columns = np.nonzero(joints[firsts, None] != joints[seconds])
            return np.column_stack([firsts[rows], seconds[columns]])

        places = np.reshape([self._bodies[index].origin[:3, 3] for index in theirs.tolist()], (-1, 3))
        # The hand comes first: it is the likeliest to hit something.
        self._obstacle_pairs = moving_pairs(ours[::-1], theirs[_nearby_together(places)])
        grips = moving_pairs(ours, held)
        self._self_pairs = np.vstack(
            [self._without_stuck(grips[grips[:, 0] < grips[:, 1]]), self._links.pairs]
        )

    def _without_stuck(self, pairs: Indices) -> Indices:
        """Drop a held part's pairs that always touch.

        It may reach over its link's joint and always touch the neighbour, as links do.
        """
        links = [body.link for body in self._bodies]
        near = np.flatnonzero([self._links.are_neighbours(links[a], links[b]) for a, b in pairs.tolist()])
        stuck, names = self._links.always_touching(self._bodies, pairs[near])
        self._ignored_held = [(*pair, ALWAYS_TOUCHING) for pair in names]
        return np.delete(pairs, near[stuck], axis=0)

    def _body_of(self, obstacle: Obstacle) -> Body:
        link = obstacle.link
        if link is None:
            link = self._robot.root if obstacle._in_cell else self._chain.base
        elif link not in self._skeleton.carriers:
            raise InvalidInputError(
                f"obstacle {obstacle.name!r:.100}: {not_found('link', link, self._robot.link_names)}"
            )
        return Body(obstacle.name, link, obstacle._origin, obstacle._geometry)

    def _lay_out(self) -> None:
        pairs = np.vstack([self._obstacle_pairs, self._self_pairs])
        margins = np.where(np.arange(len(pairs)) < len(self._obstacle_pairs), self._margin, 0.0)
        self._layout = Layout(self._skeleton, self._bodies, pairs, margins)
        self._touching = self._layout.checker.touching
        self._parts: dict[str, Layout] = {}

    def _check_room(self) -> None:
        """Warn if no sample keeps the margin.

        A shoulder that turns just above the floor is within a usual margin wherever the arm stands.
        """
        variables = list(self._robot._variables)
        samples = self._links.samples[:, [variables.index(name) for name in self._chain.joint_names]]
        if all(self.collides(rows).all() for rows in np.split(samples, [4, 32])):
            distances, bodies = self.clearance(samples, only="obstacles")
            best = distances.argmax()
            if 0 < distances[best] <= self._margin:
                warn(
                    f"none of {len(samples):,} random configurations keeps the margin of {self._margin:g} m: "
                    f"at best, {' and '.join(map(repr, bodies[best]))} are {distances[best]:.3g} m apart"
                )

    def _part(self, only: str) -> Layout:
        border = len(self._obstacle_pairs)
        rows = {"obstacles": slice(border), "self": slice(border, None)}
        if not isinstance(only, str) or only not in rows:
            raise InvalidInputError(f"only must be 'self', 'obstacles' or None, got {only!r:.80}")
        if only not in self._parts:
            self._parts[only] = self._layout.part(rows[only])
        return self._parts[only]

    def _rows(self, q: ArrayLike) -> Array:
        values = self._chain._configurations(q)
        if values.ndim > 2:
            raise InvalidInputError(f"q must have shape (n,) or (N, n), got {values.shape}")
        if np.abs(values).max(initial=0) > MAX_MAGNITUDE:
            raise InvalidInputError(f"q is beyond the limit of +-{MAX_MAGNITUDE:g}")
        return np.array(values, order="C")


def read_margin(margin: float) -> float:
    value = float(finite_array(margin, "margin", ()))
    if not 0 <= value <= MAX_MAGNITUDE:
        raise InvalidInputError(f"margin must be from 0 to {MAX_MAGNITUDE:g} metres, got {value:g}")
    return value


def _nearby_together(points: Array) -> Indices:
    """An order in which each half of the points, each half of that, and so on, lie close together."""
    if len(points) <= _FEW_OBSTACLES:
        return np.arange(len(points))
    order = points[:, np.ptp(points, axis=0).argmax()].argsort(kind="stable")
    halves = np.split(order, [len(order) // 2])
    return np.concatenate([half[_nearby_together(points[half])] for half in halves])


def check_chain(robot: Robot, chain: Chain) -> None:
    if hasattr(chain, "mobility"):
        raise unsupported("collisions")
    if not isinstance(robot, Robot) or not isinstance(chain, Chain):
        raise InvalidInputError(
            f"Scene takes a Robot and a Chain, got {type(robot).__name__} and {type(chain).__name__}"
        )
    for joint, _ in chain._steps:
        own = robot._joints.get(joint.name)
        if (
            own is None
            or (own.parent, own.child) != (joint.parent, joint.child)
            or (own.origin != joint.origin).any()
        ):
            raise InvalidInputError(
                f"the chain is not from {robot.name!r}: see its joint {joint.name!r:.100}"
            )
    if robot._loops_on(chain._steps):  # its other branches would be left hanging
        raise unsupported("collisions")
    for link in (chain.base, chain.tip):
        robot._known_link(link)
