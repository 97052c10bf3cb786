"""A chain, a task and the locked joints, reduced to the arrays that the solver works on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.model import Chain
from kinematics_ros.model.bounds import MAX_TRAVEL
from kinematics_ros.model.forward import tip_pose
from kinematics_ros.model.screws import Screws
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array, Flags, Indices

KINDS = ("pose", "position", "axis", "orientation")  # in the order of the kernel's `enum Task`
AIMS = {"axis_x": 0, "axis_y": 1, "axis": 2}  # the column of the tool's rotation that each task fixes
TASKS = (*KINDS, "axis_x", "axis_y")
TURN = 2 * math.pi
_HALF_TURN_BIAS = 1e-12  # settles the tie at half a turn, which rounding would otherwise decide


@dataclass(frozen=True, eq=False)
class Arm:
    """tip(q) = links[0] Z_1 links[1] ... Z_m links[m], where each Z turns about or slides along z.

    A locked variable stays in q, drives no joint, and has both bounds at its value.
    """

    names: tuple[str, ...]  # (n,) the variables
    task: str  # one of KINDS
    links: Array  # (m + 1, 4, 4)
    prismatic: Flags  # (m,)
    variables: Indices  # (m,) the variable that drives each joint
    multipliers: Array  # (m,)
    slides: Flags  # (n,) the variable is a length
    locked: Mapping[int, float]
    size: float  # the length that counts as much as one radian
    periods: Array  # (n,) the change that restores the pose, or 0
    lower: Array  # (2, n): row 0 ignores the joint limits and row 1 respects them
    upper: Array
    aim: int = 2  # the tool's axis that an `axis` task points: x, y or z
    overhang: float = 0.0  # the length, in sizes, of a tool that `size` leaves out

    @property
    def count(self) -> int:
        return len(self.names)

    @property
    def task_index(self) -> int:
        return KINDS.index(self.task)

    @cached_property
    def units(self) -> Array:
        return np.where(self.slides, self.size, 1.0)

    @cached_property
    def unlocked(self) -> list[int]:
        return [i for i in range(self.count) if i not in self.locked]

    @cached_property
    def sample_span(self) -> Array:
        """(2, n): the width of the range that is worth sampling, with the rows of `lower`."""
        widths = np.maximum(self.upper - self.lower, 0.0)
        aperiodic = np.where(widths[1] < MAX_TRAVEL, np.maximum(widths[1], self.units), TURN * self.units)
        return np.minimum(widths, np.where(self.periods > 0, self.periods, aperiodic))

    @property
    def locked_outside_limits(self) -> bool:
        return bool((self.lower[1] > self.upper[1]).any())

    def clip(self, q: Array, limited: bool) -> Array:
        return np.clip(q, self.lower[int(limited)], self.upper[int(limited)])

    def spread(self, fractions: Array, seed: Array, limited: bool) -> Array:
        """Move `seed` by fractions of the sampled range, wrapping round inside it."""
        lower, upper, span = (
            self.lower[int(limited)],
            self.upper[int(limited)],
            self.sample_span[int(limited)],
        )
        centre = np.clip(seed, lower, upper)
        start = np.clip(centre - span / 2, lower, upper - span)
        values = centre + fractions * span
        return np.where(values > start + span, values - span, values)

    def nearest_turn(
        self, q: Array, seed: Array, limited: bool, slack: float, grace: float = 0.0
    ) -> tuple[Array, Array]:
        """Move joints by whole periods to the value within bounds nearest the seed.

        A value counts as within them up to `slack` past one, and up to `grace` if the seed is close by.
        Returns the values, and how far each is still outside its bounds.
        """
        lower, upper = self.lower[int(limited)], self.upper[int(limited)]
        centre = np.clip(seed, lower, upper)
        turns = np.round((centre - q) / np.where(self.periods > 0, self.periods, np.inf) + _HALF_TURN_BIAS)
        near = q + turns * self.periods
        other = near + np.where(near > centre, -self.periods, self.periods)
        near_excess, other_excess = (np.maximum(lower - x, x - upper) / self.units for x in (near, other))
        leeway = np.where(np.abs(near - centre) < tolerances.NEAR_TRAVEL, max(slack, grace), slack)
        swap = (near_excess > leeway) & (other_excess < near_excess)
        return np.where(swap, other, near), np.maximum(np.where(swap, other_excess, near_excess), 0.0)

    def difference(self, a: Array, b: Array) -> Array:
        """a - b, the short way round."""
        turns = np.round((a - b) / np.where(self.periods > 0, self.periods, np.inf) + _HALF_TURN_BIAS)
        return a - b - turns * self.periods

    def apart(self, a: Array, b: Array) -> Array:
        return np.abs(self.difference(a, b) / self.units).max(axis=-1)

    @cached_property
    def reach(self) -> Array:
        """(2,): the link lengths and the slides' travel added up, with the rows of `lower`."""
        if self.task == "orientation":
            return np.full(2, np.inf)
        extent = np.maximum(np.abs(self.lower), np.abs(self.upper))[:, self.variables]
        travel = (extent * np.abs(self.multipliers))[:, self.prismatic].sum(axis=1)
        return np.linalg.norm(self.links[1:, :3, 3], axis=1).sum() + travel

    def beyond_reach(self, target: Array, limited: bool) -> float:
        """A lower bound in metres on the miss, from the link lengths alone. Not positive if none is known."""
        return float(np.linalg.norm(target[:3, 3] - self.links[0, :3, 3]) - self.reach[int(limited)])


def make_arm(chain: Chain, task: str, locked: Mapping[int, float]) -> Arm:
    screws = _fold(chain._screws, locked, len(chain.lower))
    links = _links(screws)
    count = len(chain.lower)
    lower, upper = (
        np.array([np.full(count, -np.inf), chain.lower]),
        np.array([np.full(count, np.inf), chain.upper]),
    )
    for variable, value in locked.items():  # a value outside the limits leaves row 1 an empty range
        lower[:, variable] = np.maximum(lower[:, variable], value)
        upper[:, variable] = np.minimum(upper[:, variable], value)
    periods = [0.0 if chain.prismatic[i] or i in locked else _period(screws, i) for i in range(count)]
    return Arm(
        names=tuple(chain.joint_names),
        task="axis" if task in AIMS else task,
        aim=AIMS.get(task, 2),
        links=links,
        prismatic=screws.prismatic,
        variables=screws.variables,
        multipliers=screws.multipliers,
        slides=chain.prismatic,
        locked=dict(locked),
        size=_size(links, (chain.upper - chain.lower)[screws.variables[screws.prismatic]]),
        periods=np.array(periods),
        lower=lower,
        upper=upper,
    )


def _fold(screws: Screws, locked: Mapping[int, float], count: int) -> Screws:
    """Make the locked joints part of the links."""
    q = np.array([locked.get(i, 0.0) for i in range(count)])
    kept = np.flatnonzero(~np.isin(screws.variables, list(locked)) & (screws.multipliers != 0))
    folded = _part(screws, kept, tip_pose(screws, q) if locked else screws.home)
    for row, joint in enumerate(kept if locked else []):
        motion = tip_pose(_part(screws, np.arange(joint), np.eye(4)), q)
        folded.directions[row] = motion[:3, :3] @ folded.directions[row]
        folded.points[row] = motion[:3, :3] @ folded.points[row] + motion[:3, 3]
    return folded


def _part(screws: Screws, joints: Indices, home: Array) -> Screws:
    return Screws(
        screws.directions[joints],
        screws.points[joints],
        screws.prismatic[joints],
        screws.variables[joints],
        screws.multipliers[joints],
        home,
    )


def _links(screws: Screws) -> Array:
    """Put a frame on each axis, placed as in a DH table so that the links are short and mostly zeros."""
    joints = range(len(screws.variables))
    origins = np.zeros((len(joints), 3))
    origin = screws.home[:3, 3]
    for joint in [*reversed(joints), *joints]:  # in from the tip, then out again along the shortest way
        if not screws.prismatic[joint]:
            direction, point = screws.directions[joint], screws.points[joint]
            origin = point + direction * (direction @ (origin - point))
        origins[joint] = origin
    frames = [np.eye(4)]
    for joint in joints:
        z = screws.directions[joint]
        choices = [*frames[-1][:3, :2].T]
        if joint + 1 in joints:
            offset = origins[joint + 1] - origins[joint]
            choices = [
                np.cross(z, screws.directions[joint + 1]),
                offset / (np.linalg.norm(offset) + 1e-6),
                *choices,
            ]
        x = next(x for x in (choice - z * (z @ choice) for choice in choices) if x @ x > 1e-4)
        x = x - z * (z @ x)
        x /= np.linalg.norm(x)
        frames.append(np.vstack([np.column_stack([x, np.cross(z, x), z, origins[joint]]), [0, 0, 0, 1]]))
    return np.array([invert(a) @ b for a, b in zip(frames, [*frames[1:], screws.home])])


def _size(links: Array, travels: Array) -> float:
    lengths = np.linalg.norm(links[1:, :3, 3], axis=1)
    travel = travels[travels < MAX_TRAVEL].max(initial=0.0)
    # A long rail must not make the arm on it look like a point.
    size = lengths.sum() + (min(travel, 3 * lengths.sum()) if lengths.sum() > 0.01 * travel else travel)
    return float(size) if size > 1e-4 else 1.0


def _period(screws: Screws, variable: int) -> float:
    """The fewest whole turns of a variable that turn each of its followers by whole turns too."""
    driven = screws.variables == variable
    ratios = [Fraction(multiplier).limit_denominator(16) for multiplier in screws.multipliers[driven]]
    if screws.prismatic[driven].any() or not np.allclose(
        np.array(ratios, float), screws.multipliers[driven], rtol=0, atol=1e-14
    ):
        return 0.0
    return TURN * math.lcm(*(ratio.denominator for ratio in ratios))
