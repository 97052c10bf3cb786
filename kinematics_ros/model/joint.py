"""One joint of a robot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial.checks import Array
from kinematics_ros.spatial.rotations import turn_about

MOVING_KINDS = ("revolute", "continuous", "prismatic")
FREE_KINDS = ("floating", "planar")  # more than one degree of freedom; see planar.py
KINDS = (*MOVING_KINDS, "fixed", *FREE_KINDS)


@dataclass(frozen=True, eq=False)
class Joint:
    """A URDF joint, in metres and radians. Limits that are unset are infinite."""

    name: str
    kind: str  # one of KINDS
    parent: str
    child: str
    origin: Array  # (4, 4) the child's pose in the parent at value 0
    axis: Array  # (3,) unit vector in the child's frame
    lower: float = -math.inf
    upper: float = math.inf
    velocity: float = math.inf
    # A mimic joint's value is multiplier * (the leader's value) + offset.
    leader: str | None = None  # None unless it mimics; in a Robot, always an independent joint
    multiplier: float = 1.0
    offset: float = 0.0
    missing_leader: str | None = None  # it mimics a joint that does not exist, so no chain may use it
    soft_lower: float = -math.inf  # from <safety_controller>
    soft_upper: float = math.inf
    part_of: str | None = None  # the planar joint, or the cut, that it is one motion of

    @property
    def moves(self) -> bool:
        """Whether it has one degree of freedom, be it its own or a leader's."""
        return self.kind in MOVING_KINDS

    @property
    def hides_child(self) -> bool:
        """Whether its child is no link of the description, but lies inside a planar joint."""
        return self.part_of is not None and self.kind == "prismatic"

    @property
    def variable(self) -> str:
        """The name of the independent joint that drives it: its leader's, or its own."""
        return self.leader or self.name

    def value(self, positions: Mapping[str, float]) -> float:
        """Its own value, given those of the independent joints. A missing one counts as 0."""
        return self.multiplier * positions.get(self.variable, 0.0) + self.offset

    def parent_from_child(self, value: float) -> Array:
        """The child's pose in the parent when this joint itself stands at `value`."""
        if not math.isfinite(value):
            raise InvalidInputError(f"the position of joint {self.name!r} must be finite, got {value}")
        motion = np.eye(4)
        if self.kind == "prismatic":
            motion[:3, 3] = value * self.axis
        elif self.moves:
            motion[:3, :3] = turn_about(self.axis, value)
        return self.origin @ motion
