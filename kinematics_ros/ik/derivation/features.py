"""The points and planes that equations are made of."""

from itertools import accumulate

import numpy as np

from kinematics_ros.ik.derivation.ring import Feature, Ring, plane, point

_PARALLEL = 0.05  # below this sine, the common normal's place is ill defined
_MEETING = 0.03  # axes nearer than this may be meant to meet


def find_features(ring: Ring) -> list[Feature]:
    """Each joint's axis, two directions across it, and its points nearest the other axes, in link order."""
    frames = list(accumulate(ring.links[1:-1], np.matmul, initial=np.eye(4)))
    turning = [joint for joint in range(ring.joints) if not ring.prismatic[joint]]
    features = _across(0, "the base")
    for joint, frame in enumerate(frames):
        virtual = ring.variables[joint] >= ring.arm.count
        axis = "the tool's axis" if virtual else f"the axis of {ring.names[ring.variables[joint]]}"
        features += [Feature(joint + 1, plane((0.0, 0.0, 1.0)), axis), *_across(joint + 1, axis)]
        if ring.prismatic[joint]:
            if joint + 1 == ring.joints:
                features.append(Feature(joint + 1, point((0.0, 0.0, 0.0)), "a point on the last link"))
            continue
        heights: dict[float, str] = {}
        for other in sorted(turning, key=lambda other: abs(other - joint - 0.1)):  # neighbours give the names
            relative = frame[:3, :3].T @ (frames[other][:3, 2:] - np.outer(frame[:3, 3], [0, 1]))
            (dx, px), (dy, py), (dz, pz) = relative.tolist()
            sine_squared = dx * dx + dy * dy
            if sine_squared < _PARALLEL**2:
                continue
            meets = (px * dy - py * dx) ** 2 < _MEETING**2 * sine_squared
            neighbour = abs(turning.index(other) - turning.index(joint)) == 1
            height = pz - dz * (px * dx + py * dy) / sine_squared
            if (meets or neighbour) and all(abs(height - known) > 1e-13 for known in heights):
                pair = " and ".join(ring.names[ring.variables[i]] for i in sorted((joint, other)))
                name = (
                    f"the crossing of {pair}" if meets and abs(other - joint) == 1 else f"a point on {axis}"
                )
                heights[height if abs(height) > 2e-15 else 0.0] = name
        heights.setdefault(0.0, f"a point on {axis}")
        for height, name in heights.items():
            name = "the tool point" if virtual and height == 0 else name
            features.append(Feature(joint + 1, point((0.0, 0.0, height)), name))
    return features


def _across(link: int, what: str) -> list[Feature]:
    return [
        Feature(link, plane((1.0, 0.0, 0.0)), f"one direction across {what}", helper=True),
        Feature(link, plane((0.0, 1.0, 0.0)), f"the other direction across {what}", helper=True),
    ]
