"""What an SRDF says about which links to check against each other."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.formats.text import read_text, tidy
from kinematics_ros.formats.xacro_runner import expand_xacro
from kinematics_ros.formats.xml_tree import Element, children, parse_xml, well_formed
from kinematics_ros.model.names import listing
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.warn import warn

_RULES = {
    "disable_default_collisions": ("link",),
    "enable_collisions": ("link1", "link2"),
    "disable_collisions": ("link1", "link2"),
}


@dataclass(frozen=True, eq=False)
class Srdf:
    exempt: set[str] = field(default_factory=set)  # links that are checked only in `enabled` pairs
    enabled: set[frozenset[str]] = field(default_factory=set)
    disabled: set[frozenset[str]] = field(default_factory=set)

    def verdict(self, first: str, second: str) -> bool | None:
        """Whether to check this pair, or None if the SRDF does not say. The rules rank as in MoveIt."""
        pair = frozenset((first, second))
        if pair in self.disabled:
            return False
        if pair in self.enabled:
            return True
        return False if pair & self.exempt else None


def read_srdf(source: str | os.PathLike[str], robot: Robot) -> Srdf:
    """From a file, a xacro file or XML text. Raises DescriptionError, and warns of unknown links."""
    text, where = _text_of(source)
    top = parse_xml(well_formed(text), where)
    if top.tag != "robot" or children(top, "link"):
        raise DescriptionError(f"{where}: not an SRDF, which is a <robot> with <disable_collisions> in it")
    if any(child.tag.startswith("xacro:") for child in children(top)):
        raise DescriptionError(
            f"{where}: it holds xacro elements; give it as a file whose name ends in .xacro"
        )
    exempt, enabled, disabled = (
        {_links(element, names, where) for element in children(top, tag)} for tag, names in _RULES.items()
    )
    if unknown := sorted(set().union(*exempt, *enabled, *disabled) - set(robot.link_names)):
        warn(f"{where}: ignoring what it says of {listing(unknown)}: {robot.name!r} has no such links")
    return Srdf(set().union(*exempt), enabled, disabled)


def _text_of(source: str | os.PathLike[str]) -> tuple[str, str]:
    if not isinstance(source, str | os.PathLike):
        raise InvalidInputError(f"srdf must be a path or XML text, got {type(source).__name__}")
    if isinstance(source, str) and tidy(source).lstrip().startswith("<"):
        return tidy(source), "SRDF text"
    path = Path(os.path.expanduser(source))
    if os.path.exists(path) and not os.path.isfile(path):
        raise DescriptionError(f"{path}: not a regular file")
    if path.suffix.lower() == ".xacro":
        return expand_xacro(path, None, needs_links=False), str(path)
    return read_text(path), str(path)


def _links(element: Element, attributes: tuple[str, ...], where: str) -> frozenset[str]:
    for attribute in attributes:
        if attribute not in element.attrib:
            raise DescriptionError(f"{where}, line {element.line}: <{element.tag}> needs {attribute}=")
    return frozenset(element.attrib[attribute].strip() for attribute in attributes)
