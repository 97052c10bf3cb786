"""From a DH table to a URDF whose links are base_link, link1, link2, ... and tool0."""

import math

import numpy as np

from kinematics_ros.formats.dh_table import Table
from kinematics_ros.formats.sketch import sketch_arm
from kinematics_ros.formats.urdf_writer import write_urdf
from kinematics_ros.model.joint import Joint
from kinematics_ros.spatial.checks import Array

_Z = np.array([0.0, 0.0, 1.0])


def table_urdf(table: Table) -> str:
    """The table as URDF text, with visuals."""
    joints, routes = table_joints(table)
    return write_urdf(table.name, joints, sketch_arm(joints, routes))


def table_joints(table: Table) -> tuple[list[Joint], list[list[Array]]]:
    """The joints, each moving about or along its z axis, and the route to each.

    A route holds the corners passed in the parent link, from that link's origin to the joint's.
    """
    joints, routes = [], []
    parent, pending = "base_link", [table.base]
    for number, row in enumerate(table.rows, start=1):
        before, after = row.factors(table.modified)
        origin, route = _follow(pending + before)
        kind = "continuous" if row.kind == "revolute" and row.limits is None else row.kind
        lower, upper = row.limits or (-math.inf, math.inf)
        child = f"link{number}"
        mimic = row.leader, row.multiplier, row.offset
        joints.append(Joint(row.name, kind, parent, child, origin, _Z, lower, upper, row.velocity, *mimic))
        routes.append(route)
        parent, pending = child, after
    origin, route = _follow([*pending, table.tool])
    name, taken = "tool0_joint", {row.name for row in table.rows}
    while name in taken:
        name += "_"
    return [*joints, Joint(name, "fixed", parent, "tool0", origin, _Z)], [*routes, route]


def _follow(factors: list[Array]) -> tuple[Array, list[Array]]:
    pose, corners = np.eye(4), [np.zeros(3)]
    for factor in factors:
        pose = pose @ factor
        if factor[:3, 3].any():
            corners.append(pose[:3, 3])
    return pose, corners
