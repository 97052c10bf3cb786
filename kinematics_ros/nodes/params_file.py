"""A ROS parameter file, as far as a launch file must understand it to overrule it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from kinematics_ros.errors import InvalidInputError

# Each section's pattern of node names, such as "/**" or "/cell/ik_node", and its parameters; in file order.
Sections = dict[str, dict[str, Any]]


def read_sections(path: Path) -> Sections:
    """Raises InvalidInputError."""
    try:
        return dict(_sections(yaml.safe_load(path.read_bytes()), ()))
    except (OSError, yaml.YAMLError, InvalidInputError, RecursionError) as error:
        raise InvalidInputError(f"params_file {path}: {error}") from None


def values_for(sections: Sections, node: str) -> dict[str, Any]:
    """What the file gives the node with this full name. As in rclpy, a later section wins."""
    wildcards = {"**": r"(/\w+)*", "*": r"/\w+"}
    values: dict[str, Any] = {}
    for pattern, parameters in sections.items():
        parts = pattern.strip("/").split("/")
        if re.fullmatch("".join(wildcards.get(part, "/" + re.escape(part)) for part in parts), node):
            values |= parameters
    return values


def _sections(tree: object, keys: tuple[str, ...]) -> Iterator[tuple[str, dict[str, Any]]]:
    """A namespace may be written as nested keys."""
    if not isinstance(tree, dict):
        raise InvalidInputError("parameters must stand under a node's name, and then ros__parameters")
    for key, below in tree.items():
        if key == "ros__parameters" and keys and isinstance(below, dict):
            yield "/".join(keys), below
        else:
            yield from _sections(below, (*keys, str(key)))
