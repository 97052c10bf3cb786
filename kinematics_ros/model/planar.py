"""A planar joint as two slides and a turn, so that nothing else needs to know of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kinematics_ros.model.joint import Joint
from kinematics_ros.spatial.checks import unit_vector


def split_planar(joints: Sequence[Joint]) -> list[Joint]:
    """The joints, with JOINT/x, JOINT/y and JOINT/theta in place of each planar one, as in MoveIt.

    The two links between them take the slides' names. A joint stays whole if those names are in use.
    """
    taken = {name for joint in joints for name in (joint.name, joint.parent, joint.child)}
    split = []
    for joint in joints:
        parts = _parts(joint) if joint.kind == "planar" else []
        split += parts if parts and taken.isdisjoint(part.name for part in parts) else [joint]
    return split


def _parts(joint: Joint) -> list[Joint]:
    # The axis is the plane's normal. For z the slides run along x and y; for x, y and z; for y, z and x.
    normal = joint.axis
    after = np.eye(3)[(np.abs(normal).argmax() + 1) % 3]
    first = unit_vector(after - (after @ normal) * normal, "axis", 3)
    x, y, theta = (f"{joint.name}/{part}" for part in ("x", "y", "theta"))
    slide = replace(joint, kind="prismatic", part_of=joint.name)
    return [
        replace(slide, name=x, child=x, axis=first),
        replace(slide, name=y, parent=x, child=y, origin=np.eye(4), axis=np.cross(normal, first)),
        replace(slide, name=theta, kind="continuous", parent=y, origin=np.eye(4)),
    ]
