"""The attributes, numbers and origins of a URDF's elements, with errors that name the line."""

import re
from dataclasses import dataclass

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.xml_tree import Element, children
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial import rotation_from_quaternion_xyzw, rotation_from_rpy
from kinematics_ros.spatial.checks import Array

# The versions of URDF, each named for what it added.
ORIGINAL, QUATERNIONS, STRICT_LIMITS = (1, 0), (1, 1), (1, 2)

# Stricter than float(), which takes "1_0" and digits of any script.
_NUMBER = re.compile(r"[+-]?(([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|inf|infinity)", re.IGNORECASE)
_VERSION = re.compile(r"\s*([0-9]{1,9})\.([0-9]{1,9})\s*")


def read_version(robot: Element, where: str) -> tuple[int, int]:
    """The version of URDF that <robot> declares. Raises DescriptionError for an unknown one."""
    text = robot.get("version", "1.0")
    match = _VERSION.fullmatch(text)
    if not match or not ORIGINAL <= (version := (int(match[1]), int(match[2]))) <= STRICT_LIMITS:
        raise DescriptionError(
            f"{where}, line {robot.line}: <robot version={text!r:.40}> is not a version of URDF; "
            "write 1.0, 1.1 or 1.2, or leave it out"
        )
    return version


@dataclass(frozen=True)
class Place:
    """A link or a joint. Its methods read `at`, which is that element or one inside it."""

    element: Element
    where: str
    version: tuple[int, int] = ORIGINAL

    def describe(self, at: Element) -> str:
        name = self.element.get("name")
        return f"{self.where}, line {at.line}: {self.element.tag}" + (f" {name!r:.100}" if name else "")

    def error(self, at: Element, problem: str) -> DescriptionError:
        return DescriptionError(f"{self.describe(at)}: {problem}")

    def attribute(self, at: Element, name: str) -> str:
        """A required attribute."""
        value = at.get(name, "")
        if not value.strip():
            raise self.error(at, f'<{at.tag}> needs {name}="..."')
        if "${" in value or "$(" in value:
            raise self.error(
                at, f"{name}={value!r:.100} is unexpanded xacro; load it as a .xacro file, or run xacro first"
            )
        return value

    def child(self, tag: str, at: Element | None = None) -> Element | None:
        found = children(self.element if at is None else at, tag)
        if any(other.attrib != found[0].attrib for other in found):
            warn(f"{self.describe(found[1])} has more than one <{tag}>; using the first, as ROS does")
        return found[0] if found else None

    def numbers(self, at: Element, name: str, count: int = 1, most: float = MAX_MAGNITUDE) -> list[float]:
        """A required attribute that holds `count` numbers."""
        text = self.attribute(at, name)
        words = text.split(maxsplit=count)
        shown = f"<{at.tag} {name}={text!r:.100}>"
        if "," in text:
            raise self.error(at, f"{shown} has a comma; write decimal points, and spaces between numbers")
        for word in words[:count]:
            if not _NUMBER.fullmatch(word):
                raise self.error(at, f"{shown}: {word!r:.40} is not a number; write one such as -0.25")
            if abs(float(word)) > most:
                raise self.error(at, f"{shown} is beyond the limit of +-{most:g}")
        if len(words) != count:
            raise self.error(at, f"{shown} needs exactly {count} number{'s' * (count > 1)}")
        return [float(word) for word in words]

    def origin(self, at: Element | None = None) -> Array:
        """The 4x4 pose that the <origin> inside gives, which is the identity if there is none."""
        pose, origin = np.eye(4), self.child("origin", at)
        if origin is None:
            return pose
        if "xyz" in origin.attrib:
            pose[:3, 3] = self.numbers(origin, "xyz", 3)
        if "quat_xyzw" in origin.attrib and self.version >= QUATERNIONS:
            quaternion = self.numbers(origin, "quat_xyzw", 4)
            if not any(quaternion):
                raise self.error(origin, 'quat_xyzw is zero, which is no rotation; the identity is "0 0 0 1"')
            pose[:3, :3] = rotation_from_quaternion_xyzw(quaternion)
        elif "rpy" in origin.attrib:
            pose[:3, :3] = rotation_from_rpy(self.numbers(origin, "rpy", 3))
        return pose
