"""YAML read as text with line numbers.

YAML's own typing would read `045` as octal, `1e-3` as a string and `no` as false, and would keep
the last of two equal keys in silence.
"""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import yaml

from kinematics_ros.errors import DescriptionError
from kinematics_ros.model.bounds import MAX_YAML_DEPTH, MAX_YAML_VALUES
from kinematics_ros.model.names import not_found


@dataclass(frozen=True)
class Node:
    """A value in a YAML file. Each method raises DescriptionError if it is of another form."""

    node: yaml.Node
    where: str
    label: str = "the file"

    def error(self, problem: str) -> DescriptionError:
        return DescriptionError(
            f"{self.where}, line {self.node.start_mark.line + 1}: {self.label}: {problem}"
        )

    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode) or not self.node.value.strip():
            raise self.error("expected one value")
        if self.node.tag.startswith("!"):
            raise self.error(f"the tag {self.node.tag:.40} is not understood; remove it")
        return unicodedata.normalize("NFC", self.node.value.strip())  # é has two spellings

    def choice(self, choices: Collection[str]) -> str:
        word = self.text().lower()
        if word not in choices:
            raise self.error(not_found("value", word, choices))
        return word

    def items(self, count: int | None = None) -> list["Node"]:
        if not isinstance(self.node, yaml.SequenceNode):
            raise self.error("expected a list, in [brackets] or with a dash before each item")
        if count not in (None, len(self.node.value)):
            raise self.error(f"expected {count} values, got {len(self.node.value)}")
        return [Node(item, self.where, self.label) for item in self.node.value]

    def fields(self, keys: Collection[str], required: Collection[str] = ()) -> dict[str, "Node"]:
        """The entries of a mapping, by lower-case key."""
        if not isinstance(self.node, yaml.MappingNode):
            raise self.error(f"expected `key: value` entries, with keys from: {', '.join(keys)}")
        fields: dict[str, Node] = {}
        for key_node, value in self.node.value:
            place = Node(key_node, self.where, self.label)
            key = place.text().lower()
            if key[0].isdigit():  # {a: 0,43} has the keys "a" and "43"
                raise place.error(f"stray {key!r:.40}; if it follows a decimal comma, write a point")
            if key not in keys:
                raise place.error(not_found("key", key, keys))
            if key in fields:
                raise place.error(f"{key!r} is given twice; keep one")
            fields[key] = Node(value, self.where, key)
        for key in required:
            if key not in fields:
                raise self.error(f"{key!r} is missing; add it")
        return fields


class _BoundedLoader(yaml.BaseLoader):
    """Stops early, since PyYAML slows down with depth and recurses without limit."""

    depth = values = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth, self.values = self.depth + 1, self.values + 1
        if self.depth > MAX_YAML_DEPTH:
            raise yaml.YAMLError(f"it is nested deeper than the limit of {MAX_YAML_DEPTH}")
        if self.values > MAX_YAML_VALUES:
            raise yaml.YAMLError(f"it has more than the limit of {MAX_YAML_VALUES:,} values")
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


def parse_yaml(text: str, where: str) -> Node:
    """The top of the one document in `text`. Aliases stay references, so they cannot blow up."""
    try:
        # YAML forbids tabs, but editors insert them, and they mean no more than spaces do.
        node = yaml.compose(text.expandtabs(2).replace("\xa0", " "), _BoundedLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = " ".join(filter(None, (error.context, error.problem)))
        raise DescriptionError(f"{where}{line}: not valid YAML: {problem:.200}") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise DescriptionError(f"{where}: cannot be read as YAML: {str(error).splitlines()[0]}") from None
    if node is None:
        raise DescriptionError(f"{where}: the file is empty")
    return Node(node, where)


def check_version(top: Node, supported: str) -> None:
    """Refuse a later format before its new keys can cause a more puzzling message."""
    entries = top.node.value if isinstance(top.node, yaml.MappingNode) else []
    for key, value in entries:
        version = Node(value, top.where, "version")
        if isinstance(key.value, str) and key.value.lower() == "version" and version.text() != supported:
            raise version.error(
                f"this release reads version {supported}, not {version.text():.20}; upgrade it"
            )
