"""A Denavit-Hartenberg table, and the YAML file that holds one."""

import math
import sys
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from kinematics_ros.formats.quantities import UNITS, Units
from kinematics_ros.formats.yaml_nodes import Node, check_version, parse_yaml
from kinematics_ros.model.bounds import MAX_CHAIN_JOINTS
from kinematics_ros.model.names import not_found
from kinematics_ros.spatial import rotation_from_rpy, rotation_x, rotation_y, rotation_z, transform
from kinematics_ros.spatial.checks import Array

VERSION = "1"
PARAMETERS = {"a": "length", "alpha": "angle", "d": "length", "theta": "angle", "beta": "angle"}
_TABLE_KEYS = ("version", "name", "convention", "length_unit", "angle_unit", "base", "tool", "joints")
_ROW_KEYS = ("name", "type", *PARAMETERS, "offset", "limits", "velocity", "mimic")


@dataclass(frozen=True)
class Row:
    """One joint, in metres and radians. Its value adds to `theta`, or to `d` if it is prismatic."""

    name: str
    kind: str = "revolute"  # or "prismatic" or "fixed"
    a: float = 0.0
    alpha: float = 0.0
    d: float = 0.0
    theta: float = 0.0
    beta: float = 0.0  # Hayati's tilt about y, for axes that are nearly parallel
    limits: tuple[float, float] | None = None
    velocity: float = math.inf
    leader: str | None = None
    multiplier: float = 1.0
    offset: float = 0.0

    def factors(self, modified: bool = False) -> tuple[list[Array], list[Array]]:
        """The row's elementary transforms before and after the joint's motion about or along z.

        Standard: Rz(theta) Tz(d) Tx(a) Rx(alpha) Ry(beta).
        Modified: Tx(a) Rx(alpha) Ry(beta) Tz(d) Rz(theta).
        """
        turn, rise = transform(rotation_z(self.theta)), transform(translation=(0, 0, self.d))
        across = transform(rotation_x(self.alpha) @ rotation_y(self.beta), (self.a, 0, 0))
        if modified:
            return [across, rise, turn], []
        return ([turn, rise], [across]) if self.kind == "prismatic" else ([turn], [rise, across])


@dataclass(frozen=True, eq=False)
class Table:
    """tool0 in base_link = base * (the rows in order) * tool."""

    name: str
    modified: bool
    rows: list[Row]
    base: Array
    tool: Array


def read_table(text: str, where: str, default_name: str) -> Table:
    """Read the YAML of a table. Raises DescriptionError with `where`, the line and the fix."""
    top = parse_yaml(text, where)
    check_version(top, VERSION)
    fields = top.fields(_TABLE_KEYS, required=("joints",))
    if "convention" not in fields:
        raise top.error("the table is ambiguous; add `convention: standard`, or `modified` for Craig's")
    modified = fields["convention"].choice(("standard", "modified")) == "modified"
    units = Units(
        {kind: fields[f"{kind}_unit"].choice(UNITS[kind]) for kind in UNITS if f"{kind}_unit" in fields}
    )
    nodes = fields["joints"].items()
    if not 0 < len(nodes) <= MAX_CHAIN_JOINTS:
        raise fields["joints"].error(f"{len(nodes):,} rows, but the limit is 1 to {MAX_CHAIN_JOINTS:,}")
    rows: dict[str, Row] = {}
    for number, node in enumerate(nodes, start=1):
        row = _read_row(replace(node, label=f"row {number}"), f"joint{number}", units)
        if row.name in rows:
            raise node.error(f"duplicate name {row.name!r:.100}; rename one")
        rows[row.name] = row
    for node, row in zip(nodes, rows.values(), strict=True):
        if row.leader is not None and row.leader not in rows:
            raise node.error("mimic: " + not_found("joint", row.leader, rows))
    name = _read_name(fields["name"]) if "name" in fields else default_name
    base, tool = (_read_pose(fields[key], units) if key in fields else np.eye(4) for key in ("base", "tool"))
    return Table(name, modified, list(rows.values()), base, tool)


def _read_row(node: Node, default_name: str, units: Units) -> Row:
    fields = node.fields(_ROW_KEYS)
    kind = fields["type"].choice(("revolute", "prismatic", "fixed")) if "type" in fields else "revolute"
    a, alpha, d, theta, beta = (
        units.read(fields[key], dimension) if key in fields else 0.0 for key, dimension in PARAMETERS.items()
    )
    row = Row(
        _read_name(fields["name"]) if "name" in fields else default_name, kind, a, alpha, d, theta, beta
    )
    for key in ("limits", "velocity", "mimic"):
        if kind == "fixed" and key in fields:
            raise fields[key].error("a fixed row does not move; remove this, or change its type")
    dimension = "length" if kind == "prismatic" else "angle"
    if "offset" in fields and (offset := units.read(fields["offset"], dimension)):
        row = _with_offset(row, offset, fields["offset"])
    if "limits" in fields:
        lower, upper = (units.read(item, dimension, sys.float_info.max) for item in fields["limits"].items(2))
        if lower > upper:
            raise fields["limits"].error("they are reversed; write [lower, upper]")
        row = replace(row, limits=(lower, upper))
    if "velocity" in fields:
        row = replace(row, velocity=units.read(fields["velocity"], dimension, sys.float_info.max))
        if row.velocity <= 0:
            raise fields["velocity"].error("it must be positive; leave it out for no limit")
    if "mimic" in fields:
        mimic = fields["mimic"].fields(("joint", "multiplier", "offset"), required=("joint",))
        row = replace(
            row,
            leader=mimic["joint"].text(),
            multiplier=units.read(mimic["multiplier"], "ratio") if "multiplier" in mimic else 1.0,
            offset=units.read(mimic["offset"], dimension) if "offset" in mimic else 0.0,
        )
    return row


def _with_offset(row: Row, offset: float, node: Node) -> Row:
    """`offset` is the Robotics Toolbox's name for the constant part of the joint's variable."""
    if row.kind == "fixed":
        raise node.error("a fixed row has no variable to offset; write this as theta or d")
    variable = "d" if row.kind == "prismatic" else "theta"
    if getattr(row, variable):
        raise node.error(f"in a {row.kind} row this is another name for {variable}; keep one of the two")
    return replace(row, d=offset) if variable == "d" else replace(row, theta=offset)


def _read_name(node: Node) -> str:
    name = node.text()
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise node.error(f"{name!r:.100} holds a line break or a control character; remove it")
    return name


def _read_pose(node: Node, units: Units) -> Array:
    fields = node.fields(("xyz", "rpy"))
    xyz, rpy = (
        [units.read(item, dimension) for item in fields[key].items(3)] if key in fields else [0.0] * 3
        for key, dimension in (("xyz", "length"), ("rpy", "angle"))
    )
    return transform(rotation_from_rpy(rpy), xyz)
