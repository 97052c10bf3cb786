"""Start the nodes, call /solve_ik, move to the nearest solution and read the tool back from /tf."""

import argparse
import signal
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from sandbox import Sandbox
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.messages import pose_message, read_pose
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial import rpy_from_rotation
from kinematics_ros.spatial.checks import Array
from kinematics_ros.srv import SolveFK, SolveIK


def numbers(values: Iterable[float]) -> str:
    return " ".join(f"{round(value, 4) + 0.0:8.4f}" for value in values)


def describe(pose: Array) -> str:
    return f"xyz {numbers(pose[:3, 3])}   rpy {numbers(rpy_from_rotation(pose))}"


def pose_from_tf(messages: list[TFMessage], root: str, link: str) -> Array | None:
    """The pose of `link` in `root`, or None while a transform on the way is missing."""
    above = {t.child_frame_id: t for message in messages for t in message.transforms}
    pose = np.eye(4)
    while link != root:
        if link not in above:
            return None
        step = above[link].transform
        pose, link = read_pose(step.translation, step.rotation, link) @ pose, above[link].header.frame_id
    return pose


def ask(ros: Sandbox, service: type, name: str, request: object) -> Any:
    reply = ros.call(ros.connect(service, name), request)
    if reply.status != reply.OK:
        sys.exit(f"/{name} failed with status {reply.status}: {reply.message}")
    return reply


def solve(ros: Sandbox, tip: str, target: Array, home: JointState, driven: list[str]) -> JointState:
    """The nearest solution, as a state of the joints in `driven`."""
    request = SolveIK.Request(tip_link=tip, seed=home)
    request.target.pose = pose_message(target)
    reply = ask(ros, SolveIK, "solve_ik", request)
    rows = [[each.positions[reply.joint_names.index(name)] for name in driven] for each in reply.solutions]
    print(f"\n/solve_ik, nearest to the home pose first ({', '.join(driven)}):")
    for rank, (row, solution) in enumerate(zip(rows, reply.solutions), 1):
        print(f"{rank:3} {numbers(row)}   distance {solution.distance:6.3f}   {solution.branch}".rstrip())
    return JointState(name=driven, position=rows[0])


def list_assembly_modes(ros: Sandbox, tip: str, state: JointState, home: JointState) -> None:
    reply = ask(ros, SolveFK, "solve_fk", SolveFK.Request(tip_link=tip, values=state, seed=home))
    print("\n/solve_fk, the assembly modes with the actuators of solution 1:")
    for rank, mode in enumerate(reply.modes, 1):
        print(f"{rank:3}       {describe(read_pose(mode.pose.position, mode.pose.orientation, 'mode'))}")


def read_back(ros: Sandbox, robot: kin.Robot, chain: kin.Chain, state: JointState) -> Array:
    static, moving = ros.listen(TFMessage, "/tf_static", qos.LATCHED), ros.listen(TFMessage, "/tf")
    publisher = ros.publisher(JointState, "joint_states")
    ros.node.create_timer(0.05, lambda: publisher.publish(state))

    def tool() -> Array | None:
        return pose_from_tf(static + moving, robot.root, chain.tip)

    ros.wait_for(lambda: tool() is not None, "the tool's pose on /tf")
    return tool()


def task_error(task: str, target: Array, reached: Array) -> float:
    """The largest difference among the entries that the task is about."""
    columns = {"position": [3], "axis": [2, 3], "orientation": [0, 1, 2]}.get(task, [0, 1, 2, 3])
    return np.abs(target - reached)[:3, columns].max()


def chain_target(chain: kin.Chain, home: Array) -> Array:
    margin = np.minimum((chain.upper - chain.lower) / 10, 0.3)
    return chain.fk(np.clip(home + margin, chain.lower + margin, chain.upper - margin))


def mechanism_target(mechanism: kin.Mechanism) -> Array:
    """Each actuator moves by a different amount, and by less if the loops would not close."""
    motors = [mechanism.joint_names.index(name) for name in mechanism.actuated]
    start, lower, upper = mechanism.home[motors], mechanism.lower[motors], mechanism.upper[motors]
    step = np.minimum((upper - lower) / 10, 0.3) * np.cos(np.arange(len(motors)))
    for share in (1, -1, 0.1, -0.1, 0):
        values = np.clip(start + share * step, lower, upper)
        if moved := mechanism.assemble(values):
            return moved.poses[0]
    sys.exit(moved.message)


def demonstrate(source: str, tip: str) -> int:
    robot = kin.load_robot(source)
    arm = Arm(robot, Parameters(tip_link=tip))
    chain, mechanism = arm.chain(""), arm.mechanism()
    names = (mechanism or chain).joint_names
    home = JointState(name=names, position=[arm.home[name] for name in names])
    target = mechanism_target(mechanism) if mechanism else chain_target(chain, np.array(home.position))
    print(f"{robot.name}: {arm.task} of {chain.tip} in {chain.base}, in metres and radians")
    print(f"target    {describe(target)}")
    with Sandbox() as ros:
        ros.start("fk_node", robot=source)
        ros.start("ik_node", robot=source, tip_link=chain.tip)
        state = solve(ros, chain.tip, target, home, mechanism.actuated if mechanism else names)
        if mechanism:
            list_assembly_modes(ros, chain.tip, state, home)
        reached = read_back(ros, robot, chain, state)
    error = task_error(arm.task, target, reached)
    print(f"\nSolution 1 sent to /joint_states, and the tool read back:\nfrom /tf  {describe(reached)}")
    print(f"The {arm.task} differs from the target by {error:.1e}.")
    return 0 if error < 2e-6 else 1


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("robot", nargs="?", default="puma560", help="a bundled name or a file (puma560)")
    parser.add_argument("--tip", default="", help="the tip link (tool0, else the only leaf)")
    arguments = parser.parse_args()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):  # leave by way of the clean-up
        signal.signal(number, lambda caught, _: sys.exit(128 + caught))
    try:
        return demonstrate(arguments.robot, arguments.tip)
    except (kin.KinematicsError, TimeoutError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, kin.KinematicsError) else 1


if __name__ == "__main__":
    sys.exit(main())
