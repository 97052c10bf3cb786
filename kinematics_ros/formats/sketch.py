"""Draw a serial arm from its joints alone, as a textbook would: bars, hubs and slides."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.model.bounds import MAX_TRAVEL
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial import rotation_y, rotation_z, transform
from kinematics_ros.spatial.checks import Array

_BAR_RADIUS = 0.035  # at the base, as a share of the arm's length
_TAPER = 0.55  # the radius at the tool, as a share of that at the base


def cylinder(start: ArrayLike, end: ArrayLike, radius: float, material: str) -> Shape:
    """A cylinder between two points."""
    x, y, z = step = np.subtract(end, start)
    aim = rotation_z(np.arctan2(y, x)) @ rotation_y(np.arctan2(np.hypot(x, y), z))
    size = np.array([2 * radius, 2 * radius, np.linalg.norm(step)])
    return Shape("cylinder", transform(aim, np.add(start, end) / 2), size, material=material)


def sphere(centre: ArrayLike, radius: float, material: str) -> Shape:
    return Shape("sphere", transform(translation=centre), np.full(3, 2 * radius), material=material)


def box(centre: ArrayLike, size: ArrayLike, material: str) -> Shape:
    return Shape("box", transform(translation=centre), np.array(size, float), material=material)


def sketch_arm(joints: list[Joint], routes: list[list[Array]]) -> dict[str, list[Shape]]:
    """Shapes for each link, which stay joined wherever the joints stand within their limits.

    The joints run from base to tool and move about or along z. `routes` holds, for each joint, the
    corners in its parent link from that link's origin to the joint's.
    """
    length = sum(float(np.linalg.norm(np.diff(route, axis=0), axis=1).sum()) for route in routes)
    # An endless slide is drawn as long as the rest of the arm.
    named = {joint.name: joint for joint in joints}
    strokes = {j.name: _stroke(j, named[j.variable], length or 1.0) for j in joints if j.kind == "prismatic"}
    length += sum(high - low for low, high in strokes.values()) / 2
    radii = np.linspace(1, _TAPER, len(joints)) * _BAR_RADIUS * (length or 1.0)
    visuals: dict[str, list[Shape]] = {joints[0].parent: [_foot(joints[0], routes[0], radii[0])]}
    pose, turn_axes = np.eye(4), set[tuple[float, ...]]()
    for number, (joint, route, radius) in enumerate(zip(joints, routes, radii, strict=True)):
        parent, child = visuals[joint.parent], visuals.setdefault(joint.child, [])
        colour = "light" if number % 2 else "accent"
        parent += [cylinder(start, end, radius, colour) for start, end in pairwise(route)]
        parent += [sphere(corner, radius, colour) for corner in route[1:-1]]
        pose = pose @ joint.origin
        axis = tuple(np.abs(pose[:3, 2]).round(2))
        if joint.kind == "prismatic":
            # A slide that carries most of the arm and is never tilted is a rail; any other is a boom.
            is_rail = 2 * number < len(joints) - 1 and turn_axes <= {axis}
            fixed, moving = (_rail if is_rail else _boom)(*strokes[joint.name], radius)
            parent.append(replace(fixed, origin=joint.origin @ fixed.origin))
            child.append(moving)
        elif joint.moves:
            turn_axes.add(axis)
            child.append(cylinder((0, 0, -1.7 * radius), (0, 0, 1.7 * radius), 1.35 * radius, "dark"))
        elif joint is joints[-1]:
            child.append(sphere((0, 0, 0), 1.25 * radius, "tool"))
        else:
            child.append(sphere((0, 0, 0), radius, colour))
    return visuals


def _stroke(joint: Joint, driver: Joint, fallback: float) -> tuple[float, float]:
    """The range to draw, which takes in the joint's origin."""
    low = driver.lower if driver.lower > -MAX_TRAVEL else -fallback
    high = driver.upper if driver.upper < MAX_TRAVEL else fallback
    ends = [0.0, *(joint.multiplier * value + joint.offset for value in (low, high))]
    return min(ends), max(ends)


def _rail(low: float, high: float, radius: float) -> tuple[Shape, Shape]:
    rail = box((0, 0, (low + high) / 2), (2.1 * radius, 2.1 * radius, high - low + 4 * radius), "steel")
    return rail, box((0, 0, 0), (3 * radius, 3 * radius, 3.2 * radius), "dark")


def _boom(low: float, high: float, radius: float) -> tuple[Shape, Shape]:
    sleeve = box((0, 0, 0), (2.4 * radius, 2.4 * radius, 4.5 * radius), "accent")
    boom = box(
        (0, 0, -(low + high) / 2 - radius), (1.5 * radius, 1.5 * radius, high - low + 2 * radius), "steel"
    )
    return sleeve, boom


def _foot(first: Joint, route: list[Array], radius: float) -> Shape:
    """A plate under the base. It lies lower where the first joint stands right on it."""
    top = -0.8 * radius if len(route) == 1 and first.moves else 0.0
    return cylinder((0, 0, top - radius), (0, 0, top), 3.2 * radius, "dark")
