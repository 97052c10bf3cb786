"""The nodes' parameters in a launch: a given argument beats `params_file`, which beats a default."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kinematics_ros.nodes.params_file import Sections, read_sections, values_for

NODES = ("fk_node", "ik_node", "demo_node")
ROBOT_DETAILS = ("xacro_args", "loops", "actuated")  # what else makes a robot the one that it is
# The launch arguments that are the parameters of the same names.
ROBOT_ARGUMENTS = ("robot", *ROBOT_DETAILS, "frame_prefix")
ARM_ARGUMENTS = (*ROBOT_ARGUMENTS, "base_link", "tip_link", "task")
GIVEN_SIM_TIME = "kinematics_ros.use_sim_time"  # the argument as it was before its default applied
_ROBOT = ("robot", "robot_description")


class LaunchSettings:
    """`given` holds the launch configurations; one that is empty was not given. Raises InvalidInputError.

    Attributes:
        file: the `params_file`, if any.
    """

    def __init__(self, given: Mapping[str, str]) -> None:
        self._given = {name: value for name, value in given.items() if value}
        self.file = Path(given["params_file"]).expanduser() if "params_file" in self._given else None
        self._sections: Sections = read_sections(self.file) if self.file else {}

    def from_file(self, node: str) -> dict[str, Any]:
        namespace = self._given.get("namespace", "")
        pushed = "" if namespace.startswith("/") else self._given.get("ros_namespace", "")
        parts = filter(None, f"{pushed}/{namespace}/{node}".split("/"))
        return values_for(self._sections, "/" + "/".join(parts))

    def overrides(self, node: str, default_robot: str) -> dict[str, Any]:
        """The arguments that were given, and whatever the node would lack of its robot."""
        arguments = ROBOT_ARGUMENTS if node == "fk_node" else ARM_ARGUMENTS
        values: dict[str, Any] = {name: self._given[name] for name in arguments if name in self._given}
        if GIVEN_SIM_TIME in self._given:
            values["use_sim_time"] = self._given[GIVEN_SIM_TIME].lower() == "true"
        own, sources = self.from_file(node), list(map(self.from_file, NODES))
        if "robot" in values:
            values["robot_description"] = ""  # or one in the file would take its place
        else:
            # A robot that the file gives to one node is the robot of them all, but for those given another.
            robot = next(filter(None, map(_robot_of, [own, *sources])), {})
            sources = [other for other in sources if _robot_of(other) in ({}, robot)]
            if default_robot and not _robot_of(own):
                values |= robot or {"robot": default_robot}
        details = {name: other[name] for other in sources for name in ROBOT_DETAILS if name in other}
        return {name: value for name, value in details.items() if name not in own} | values

    def as_file(self, overrides: dict[str, Any]) -> dict[str, Any]:
        """A parameter file that wins when it is given after `file`.

        rclpy applies sections in the order in which they first appear, in whichever file. Only within one
        section does a later file win, so the overrides go into all of them.
        """
        return {pattern: {"ros__parameters": overrides} for pattern in ["/**", *self._sections]}


def _robot_of(parameters: dict[str, Any]) -> dict[str, Any]:
    return {name: parameters[name] for name in _ROBOT if parameters.get(name)}
