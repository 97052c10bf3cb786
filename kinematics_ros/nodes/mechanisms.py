"""A robot's mechanisms with a node's settings: what takes a solver's place where a loop touches the chain."""

import copy
from collections.abc import Mapping
from dataclasses import replace

from kinematics_ros.ik.problem.tolerances import DEFAULT
from kinematics_ros.mechanism import Mechanism
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.chain import variables_of
from kinematics_ros.model.closure import Drives, unsupported
from kinematics_ros.nodes.parameters import Parameters


def joints_of(robot: Robot, chain: Chain) -> list[str]:
    """The chain's joint names, or its mechanism's."""
    loops = [step for cut in robot._loops_on(chain._steps) for step in robot._path(*cut.links)]
    moved = variables_of([*chain._steps, *loops])
    return [name for name in robot._variables if name in moved] if loops else chain.joint_names


def make_mechanism(
    robot: Robot, chain: Chain, actuated: tuple[str, ...], task: str, weights: list[float]
) -> Mechanism:
    """`actuated` speaks of the whole robot, and need name only joints on loops. Raises KinematicsError."""
    if actuated:
        robot = copy.copy(robot)
        robot._loops = replace(
            robot._loops, drives=(Drives("actuated", actuated, True), *robot._loops.drives)
        )
    return Mechanism(robot, chain.base, chain.tip, None, task or None, weights)


def refuse_settings(settings: Parameters, has_tool: bool, has_limits: bool) -> None:
    tolerances = {settings.position_tolerance, settings.orientation_tolerance} - {None, DEFAULT}
    refuse(
        {
            "tools (the parameter tool)": has_tool,
            "limits and soft_limits": has_limits or settings.soft_limits,
            "position_tolerance and orientation_tolerance": tolerances,
        }
    )


def refuse(features: Mapping[str, object]) -> None:
    """Raises InvalidInputError for the first of these features of open chains that is asked for."""
    for what, asked in features.items():
        if asked:
            raise unsupported(what)
