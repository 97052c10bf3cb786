"""The standard DH table of any chain, as YAML that `load_robot` reads back."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import yaml

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.dh_table import PARAMETERS, VERSION, Row
from kinematics_ros.formats.urdf_writer import ENDLESS
from kinematics_ros.model.chain import Chain
from kinematics_ros.spatial import (
    compose,
    invert,
    rotation_x,
    rotation_y,
    rotation_z,
    rpy_from_rotation,
    transform,
)
from kinematics_ros.spatial.checks import Array

# The common normal of two axes at a small angle lies about (their distance / the angle) away, where
# it means nothing and costs digits. Below this sine, Hayati's beta takes its place.
_NEARLY_PARALLEL = 0.05
_NOISE = 1e-12  # metres or radians; parameters are written to 12 decimals


def dh_yaml(chain: Chain, name: str | None = None) -> str:
    """The chain as a table with the same joint names, limits and FK, in metres and degrees.

    Raises InvalidInputError if the chain has no moving joint, or is driven from outside in a way
    that a table cannot express.
    """
    rows, directions = _bare_rows(chain)
    base, rows, tool = _fit(rows, directions, chain._screws.points, chain._screws.home)
    lines = [
        f"# The chain from {json.dumps(chain.base)} (here base_link) to {json.dumps(chain.tip)} (here tool0)."
    ]
    if any(row.beta for row in rows):
        lines.append(
            "# beta turns about y after alpha: it tilts an axis that is not quite parallel to the last."
        )
    lines += [f"version: {VERSION}", *([f"name: {_quoted(name)}"] if name else [])]
    lines += [
        "convention: standard",
        "length_unit: m",
        "angle_unit: deg",
        *_pose_lines("base", base),
        "joints:",
    ]
    lines += [f"  - {{{_row_text(row)}}}" for row in rows]
    return "\n".join(lines + _pose_lines("tool", tool)) + "\n"


def _bare_rows(chain: Chain) -> tuple[list[Row], Array]:
    """A row without geometry for each moving joint, and the direction of its z axis."""
    joints = [step.joint for step in chain._steps if step.joint.moves]
    if not joints:
        raise InvalidInputError(
            f"no joint moves between {chain.base!r} and {chain.tip!r}, so there is no table"
        )
    directions = chain._screws.directions.copy()
    placed = {joint.name for joint in joints}
    rows = []
    for i, (joint, variable) in enumerate(zip(joints, chain._screws.variables, strict=True)):
        kind = "prismatic" if joint.kind == "prismatic" else "revolute"
        own = chain._variables[variable]
        if joint.leader in placed:
            # The offset is already part of the geometry.
            rows.append(Row(joint.name, kind, leader=joint.leader, multiplier=joint.multiplier))
            continue
        # A follower can stand in for a leader off the chain, if it moves just as far.
        if abs(joint.multiplier) != 1 or (own.kind == "prismatic") != (kind == "prismatic"):
            raise InvalidInputError(
                f"a DH table cannot express joint {joint.name!r}: it is geared to {own.name!r}, "
                "which is not on the chain; choose a base and a tip that leave it out"
            )
        directions[i] *= joint.multiplier
        placed.add(own.name)
        limits = (max(own.lower, -ENDLESS), min(own.upper, ENDLESS))
        limited = math.isfinite(own.lower) or math.isfinite(own.upper)
        rows.append(Row(own.name, kind, limits=limits if limited else None, velocity=own.velocity))
    return rows, directions


def _fit(rows: list[Row], directions: Array, points: Array, home: Array) -> tuple[Array, list[Row], Array]:
    """Lay frame i - 1 on the axis of joint i, and the last frame on the tip's z axis.

    Each row is fitted in the frame that the rows before it really give, so errors do not add up.
    """
    alpha, beta = _tilt(directions[0])
    nearest = points[0] - (points[0] @ directions[0]) * directions[0]
    frame = base = transform(rotation_x(alpha) @ rotation_y(beta), nearest)
    fitted = []
    for i, row in enumerate(rows, start=1):
        local = invert(frame)
        if i < len(rows):
            row = _reach(row, local[:3, :3] @ directions[i], local[:3, :3] @ points[i] + local[:3, 3])
        else:
            tip = local @ home
            row = _reach(row, tip[:3, 2], tip[:3, 3], tip[2, 3], math.atan2(tip[1, 0], tip[0, 0]))
        before, after = row.factors()
        frame = compose(frame, *before, *after)
        fitted.append(row)
    return base, fitted, invert(frame) @ home


def _reach(row: Row, direction: Array, point: Array, free_d: float = 0.0, free_theta: float = 0.0) -> Row:
    """The parameters that take the z axis onto the line through `point` along `direction`.

    Parallel lines leave d open, and coincident ones theta too; those take the `free_` values.
    """
    if math.hypot(*direction[:2]) < _NEARLY_PARALLEL:
        x, y, _ = point + direction * (free_d - point[2]) / direction[2]
        a = math.hypot(x, y)
        theta = math.atan2(y, x) if a > _NOISE else free_theta
        alpha, beta = _tilt(rotation_z(-theta) @ direction)
        return replace(row, a=a, alpha=alpha, d=free_d, theta=theta, beta=beta if abs(beta) > _NOISE else 0.0)
    # The common normal is the new x axis. Point it so that a > 0 or, where the lines meet, so that
    # theta is small.
    normal = np.array([-direction[1], direction[0], 0.0])
    a = float(normal @ point)
    if (a if abs(a) > _NOISE else normal[0] + _NOISE * normal[1]) < 0:
        normal = -normal
    theta = math.atan2(normal[1], normal[0])
    (_, dy, dz), (a, y, z) = rotation_z(-theta) @ direction, rotation_z(-theta) @ point
    return replace(row, a=a, alpha=math.atan2(-dy, dz), d=z - y * dz / dy, theta=theta)


def _tilt(direction: Array) -> tuple[float, float]:
    """The angles for which Rx(alpha) Ry(beta) turns z onto `direction`."""
    x, y, z = direction
    across = math.hypot(y, z)
    return math.atan2(-y, z) if across > _NOISE else 0.0, math.atan2(x, across)


def _row_text(row: Row) -> str:
    dimension = "length" if row.kind == "prismatic" else "angle"
    parts = [f"name: {_quoted(row.name)}", f"type: {row.kind}"]
    for key, kind in PARAMETERS.items():
        if key != "beta" or row.beta:
            parts.append(f"{key}: {_number(getattr(row, key), kind)}")
    if row.limits:
        parts.append(f"limits: [{', '.join(_number(limit, dimension) for limit in row.limits)}]")
    if _NOISE < row.velocity < ENDLESS:
        parts.append(f"velocity: {_number(row.velocity, dimension)}")
    if row.leader:
        parts.append(f"mimic: {{joint: {_quoted(row.leader)}, multiplier: {row.multiplier!r}}}")
    return ", ".join(parts)


def _pose_lines(key: str, pose: Array) -> list[str]:
    xyz = ", ".join(_number(value, "length") for value in pose[:3, 3])
    rpy = ", ".join(_number(value, "angle") for value in rpy_from_rotation(pose))
    return [] if xyz == rpy == "0, 0, 0" else [f"{key}: {{xyz: [{xyz}], rpy: [{rpy}]}}"]


def _number(value: float, dimension: str) -> str:
    value = math.degrees(value) if dimension == "angle" else value
    return repr(round(float(value), 12) + 0.0).removesuffix(".0")


def _quoted(name: str) -> str:
    """As text for any YAML reader, to which a bare `on` or `null` is no name."""
    if re.fullmatch(r"[^\W\d][\w./-]*", name) and yaml.safe_load(name) == name:
        return name
    return yaml.safe_dump(name, default_style='"', allow_unicode=True, width=math.inf).strip()
