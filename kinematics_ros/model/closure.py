"""What a description says beyond its tree: the cuts that close loops, and which joints are driven."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial.checks import Array, unit_vector

# The motions that each kind of cut allows, in order: slides along x, y and z, then turns about them.
MOTIONS = ("x", "y", "z", "rx", "ry", "rz")
FREEDOMS: dict[str, tuple[str, ...]] = {
    "weld": (),
    "hinge": ("rz",),
    "slide": ("z",),
    "universal": ("rx", "ry"),
    "ball": ("rx", "ry", "rz"),
    "planar": ("x", "y", "rz"),
}


@dataclass(frozen=True, eq=False)
class Closure:
    """A joint that was cut to leave a tree: a frame on each of two links, which differ by its motions."""

    name: str
    kind: str  # a key of FREEDOMS
    links: tuple[str, str]
    frames: tuple[Array, Array]  # (4, 4), each in its own link's frame
    lower: float = -math.inf  # of a hinge or a slide
    upper: float = math.inf


@dataclass(frozen=True, eq=False)
class Coupling:
    """Gears or a belt. From the common ancestor, `ratio` times the sum of the joint values on the way to
    the first link equals that sum on the way to the second."""

    name: str
    links: tuple[str, str]
    ratio: float


Loop = Closure | Coupling


class Drives(NamedTuple):
    """Which joints are actuated, according to one source, such as the <transmission>s."""

    source: str  # for messages
    joints: tuple[str, ...]
    explicit: bool = False  # it was written for this purpose, so no other may overrule it


@dataclass(frozen=True, eq=False)
class Loops:
    cuts: tuple[Loop, ...] = ()
    drives: tuple[Drives, ...] = ()  # the most trusted first
    initial: Mapping[str, float] = field(default_factory=dict)  # the joint values that the robot starts at


def unsupported(what: str) -> InvalidInputError:
    """The refusal of something, in the plural, that only open chains have."""
    return InvalidInputError(
        f"{what} are not available for a mechanism with closed loops, only for an open chain; "
        "a Mechanism offers fk, assemble and ik"
    )


def frame_along(z: Array, x: Array | None = None) -> Array:
    """A 4x4 rotation with this z axis, and an x axis as near `x` as can be."""
    z = unit_vector(z, "axis", 3)
    x = np.eye(3)[np.abs(z).argmin()] if x is None else x
    x = unit_vector(x - z * (z @ x), "axis", 3)
    frame = np.eye(4)
    frame[:3, :3] = np.column_stack([x, np.cross(z, x), z])
    return frame
