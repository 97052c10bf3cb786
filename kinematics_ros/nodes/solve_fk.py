"""From a SolveFK request to its reply."""

from typing import Any

import numpy as np

from kinematics_ros import Status
from kinematics_ros.mechanism import Mechanism
from kinematics_ros.model import Chain
from kinematics_ros.model.names import listing
from kinematics_ros.msg import AssemblyMode
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.frames import NotReadyError
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.mechanisms import refuse
from kinematics_ros.nodes.messages import pose_message, read_tool_field
from kinematics_ros.nodes.seed import mechanism_seed, read_joints, read_seed

AT_LIMIT = 1e-9  # a value this far past a limit is only rounded


def answer(arm: Arm, history: JointHistory, request: Any, response: Any, remarks: list[str]) -> None:
    """Fill in the response. What had to be assumed goes into `remarks`. Raises KinematicsError."""
    chain, mechanism = arm.chain(request.tip_link), arm.mechanism(request.tip_link)
    response.joint_names = (mechanism or chain).joint_names
    response.actuated = actuated = mechanism.actuated if mechanism else chain.joint_names
    given = read_joints(request.values, "values", arm.robot, actuated)
    seed, tool = read_seed(request.seed, arm.robot, mechanism or chain), read_tool_field(request.tool)
    known = history.latest | given
    if missing := [name for name in actuated if name not in known]:
        raise NotReadyError(f"neither values nor joint_states has given {listing(missing)}")
    remarks.append(history.staleness(name for name in actuated if name not in given))
    values = [known[name] for name in actuated]
    if mechanism:
        refuse({"tools": tool is not None})
        if passive := [name for name in mechanism.joint_names if name in given and name not in actuated]:
            remarks.append(f"the values of the passive joints {listing(passive)} serve only as a seed")
        start = mechanism_seed({name: given[name] for name in passive} | seed, mechanism, history, [])
        remarks.insert(0, _list_modes(mechanism, values, list(start.values()), request, response))
    else:
        start = history.latest | seed
        squares = [arm.weight(name) * (known[name] - start.get(name, known[name])) ** 2 for name in actuated]
        chain = chain if tool is None else chain._with_tool(tool)
        remarks.insert(0, _list_one(chain, values, float(np.sqrt(sum(squares))), request, response))


def _list_modes(
    mechanism: Mechanism, values: list[float], seed: list[float], request: Any, response: Any
) -> str:
    modes = mechanism.fk(values, seed, not request.ignore_limits, request.max_solutions or None)
    response.status, response.complete = int(modes.status), bool(modes.complete)
    columns = zip(modes.positions.tolist(), modes.poses, modes.distances.tolist(), modes.singular.tolist())
    response.modes = [
        AssemblyMode(positions=positions, pose=pose_message(pose), distance=distance, singular=singular)
        for positions, pose, distance, singular in columns
    ]
    return modes.message


def _list_one(chain: Chain, values: list[float], distance: float, request: Any, response: Any) -> str:
    excess = np.maximum(chain.lower - values, values - chain.upper)
    past = [
        f"{name} is {by:.4g} past its limit" for name, by in zip(chain.joint_names, excess) if by > AT_LIMIT
    ]
    response.complete = True
    if past and not request.ignore_limits:
        response.status = int(Status.OUT_OF_LIMITS)
        return f"{' and '.join(past)}. Ignore the limits to see the pose"
    response.status = int(Status.OK)
    response.modes = [AssemblyMode(positions=values, pose=pose_message(chain.fk(values)), distance=distance)]
    return "1 mode"
