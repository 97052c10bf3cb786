"""Which joints a description says are actuated. Effort limits say nothing: exporters fill them in."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from kinematics_ros.formats.xml_tree import Element, children
from kinematics_ros.model.closure import Drives
from kinematics_ros.model.robot import Robot

_MOCK = re.compile(r"mock|fake", re.IGNORECASE)


def read_drives(tops: list[Element], robot: Robot) -> list[Drives]:
    """Each list of actuated joints that these <robot> elements imply, the most trusted first."""

    def found(tag: str) -> list[Element]:
        return [element for top in tops for element in children(top, tag)]

    def joints_in(holders: list[Element]) -> list[Element]:
        return [joint for holder in holders for joint in children(holder, "joint")]

    def commanded(blocks: list[Element], kinds: str = ".*") -> list[str]:
        return _names(
            joint
            for joint in joints_in(blocks)
            if any(re.fullmatch(kinds, name) for name in _names(children(joint, "command_interface")))
        )

    dependent = (joint for joint in found("joint") if joint.get("independent", "").lower() in ("false", "0"))
    blocks = found("ros2_control")
    real = [block for block in blocks if not _MOCK.search(block.findtext("hardware/plugin") or "")]
    opinions = [
        ("independent", _all_but(robot, _names(dependent))),
        ("<transmission>", _names(joints_in(found("transmission")))),
        # Passive joints are sometimes commanded too, for display: through mock hardware, and by position.
        ("<ros2_control>", commanded(real)),
        ("<ros2_control>", commanded(blocks)),
        ("<ros2_control>", commanded(blocks, "effort|velocity")),
        ("<passive_joint>", _all_but(robot, _names(found("passive_joint")))),
    ]
    return [Drives(source, tuple(names), source == "independent") for source, names in opinions if names]


def drives_by_name(robot: Robot) -> list[Drives]:
    """The last resort: motor1 is driven, and passive1 or free1 is not."""
    motors = [name for name in robot._variables if name.lower().startswith("mot")]
    passive = [name for name in robot._variables if name.lower().startswith(("passive", "free"))]
    return [
        Drives("the joints' names", tuple(names)) for names in (motors, _all_but(robot, passive)) if names
    ]


def initial_values(top: Element) -> dict[str, float]:
    """The positions at which <ros2_control> starts the joints."""
    values = {}
    for joint in top.iterfind("ros2_control/joint"):
        text = joint.findtext("state_interface[@name='position']/param[@name='initial_value']")
        with suppress(ValueError):  # it is only where the search for home begins
            if math.isfinite(value := float(text or "")):
                values[joint.get("name", "")] = value
    return values


def _all_but(robot: Robot, passive: list[str]) -> list[str]:
    excluded = set(passive)
    return [name for name in robot._variables if name not in excluded] if passive else []


def _names(elements: Iterable[Element]) -> list[str]:
    return list(dict.fromkeys(element.get("name", "") for element in elements))
