"""ik_node: serves solve_ik, solve_fk and solve_path."""

import traceback
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any

import numpy as np
from rclpy.callback_groups import ReentrantCallbackGroup
from sensor_msgs.msg import JointState
from std_msgs.msg import Header

from kinematics_ros import IKSolver, Scene
from kinematics_ros.errors import InvalidInputError, KinematicsError
from kinematics_ros.mechanism import Mechanism
from kinematics_ros.model import Robot
from kinematics_ros.nodes import paths, qos, solve_fk
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.frames import Frames, NotReadyError, UnknownFrameError
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.marker_solids import NOT_SOLID
from kinematics_ros.nodes.mechanisms import refuse
from kinematics_ros.nodes.messages import read_pose, read_positions, read_stamp, read_tool_field
from kinematics_ros.nodes.obstacles import Obstacles
from kinematics_ros.nodes.parameters import IK_PARAMETERS, Parameters
from kinematics_ros.nodes.passive_joints import passive_joints
from kinematics_ros.nodes.problem import Problem
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run
from kinematics_ros.nodes.seed import complete_seed, locked_at, mechanism_seed, other_joints, read_seed
from kinematics_ros.nodes.solutions import Replies
from kinematics_ros.spatial.checks import Array
from kinematics_ros.srv import SolveFK, SolveIK, SolvePath

MOST_PATHS_UNDER_WAY = 4

# A handler fills in the response, and adds to the remarks that become its message.
Handler = Callable[[Any, Any, list[str]], Awaitable[None]]


class IKNode(RobotNode):
    def __init__(self, name: str) -> None:
        super().__init__(name, IK_PARAMETERS)
        self._arm: Arm | None = None
        self._history = JointHistory(self.now)
        self._frames = Frames(self, self._history)
        self._obstacles = Obstacles(self, self._frames)
        self._replies = Replies()
        self._path_thread, self._paths_under_way = ThreadPoolExecutor(1), 0
        self.start(listen_for_description=True)
        self.listen_to_joint_states(self._on_joint_states)
        self._serve(SolveIK, "solve_ik", self._solve_ik)
        self._serve(SolveFK, "solve_fk", self._solve_fk)
        self._serve(SolvePath, "solve_path", self._solve_path)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        passive, arm = passive_joints(robot, settings.actuated), Arm(robot, settings)
        if arm.fault is None:
            chain = arm.chain("")
            self.get_logger().info(f"{robot.name}: {arm.task} of {chain.tip!r} in {chain.base!r}")
        elif self._arm is not None and self._arm.fault is None:
            raise arm.fault  # refuse the change, since requests that work now would stop working
        else:
            self.get_logger().warning(f"requests that give no other tip_link will be refused: {arm.fault}")
        self._arm, self._passive = arm, passive
        self._history.track(robot)
        self._frames.forget_robots()

    def _on_joint_states(self, state: JointState) -> None:
        try:
            positions, stamp = read_positions(state, self._history), read_stamp(state.header.stamp)
            if positions:
                self._passive.add_to(positions)  # fk_node warns of a loop that stays open
                self._history.record(positions, stamp)
        except InvalidInputError as error:
            self.warn_throttled("dropped joint_states", str(error))

    def _serve(self, service_type: type, name: str, handler: Handler) -> None:
        async def answer(request: Any, response: Any) -> Any:
            remarks: list[str] = []
            try:
                await handler(request, response, remarks)
            except Exception as error:
                response = type(response)(status=self._status_of(error))
                remarks = [str(error) if isinstance(error, KinematicsError) else f"internal error: {error!r}"]
            response.message = "; ".join(filter(None, dict.fromkeys(remarks)))
            return response

        # Reentrant, so that a request which waits for TF holds up no other.
        group = ReentrantCallbackGroup()
        self.create_service(service_type, name, answer, qos_profile=qos.SERVICES, callback_group=group)

    def _status_of(self, error: Exception) -> int:
        if isinstance(error, UnknownFrameError):
            return SolveIK.Response.UNKNOWN_FRAME
        if isinstance(error, NotReadyError):
            return SolveIK.Response.NOT_READY
        if isinstance(error, KinematicsError):
            return SolveIK.Response.INVALID_REQUEST
        self.warn_throttled("internal error", traceback.format_exc())
        return SolveIK.Response.NOT_FOUND

    def _ready_arm(self) -> Arm:
        if self._arm is None:
            raise NotReadyError("no robot yet: set the parameter robot, or publish robot_description")
        return self._arm

    async def _problem(self, request: Any, arm: Arm, header: Header, remarks: list[str]) -> Problem:
        chain = arm.chain(request.tip_link)
        given = read_seed(request.seed, arm.robot, chain)
        base_from_frame = await self._frames.base_from(header, arm.robot, arm.base, given, remarks)
        seed = complete_seed(given, chain, self._history, remarks)
        solver = arm.solver(
            request.tip_link,
            request.task,
            request.weights,
            locked_at(request.locked_joints, seed),
            request.position_tolerance,
            request.orientation_tolerance,
            read_tool_field(request.tool),
        )
        if request.collisions or request.obstacles or arm.scenes.by_default or self._obstacles.any():
            solver = _among(solver, await self._scene(request, arm, given, remarks))
        return Problem(solver, np.array(list(seed.values())), base_from_frame)

    def _avoids(self, request: Any, arm: Arm) -> bool:
        solid = any(marker.type not in NOT_SOLID for marker in request.obstacles)
        return arm.scenes.avoids(request.collisions, solid or self._obstacles.any())

    async def _scene(
        self, request: Any, arm: Arm, given: dict[str, float], remarks: list[str]
    ) -> Scene | None:
        if not self._avoids(request, arm):
            if request.obstacles:
                remarks.append("collisions are ignored, and so are the request's markers")
            return None
        markers = await self._obstacles.of_request(request.obstacles, arm.robot, arm.base, given, remarks)
        markers += self._obstacles.current(arm.robot, arm.base, remarks)
        chain = arm.chain(request.tip_link)
        return arm.scenes.scene(chain, markers, other_joints(given, arm.robot, chain, self._history, remarks))

    async def _solve_ik(self, request: Any, response: Any, remarks: list[str]) -> None:
        target = read_pose(request.target.pose.position, request.target.pose.orientation, "target")
        arm = self._ready_arm()
        if mechanism := arm.mechanism(request.tip_link, request.task, request.weights):
            await self._solve_mechanism(arm, mechanism, target, request, response, remarks)
            return
        problem = await self._problem(request, arm, request.target.header, remarks)
        result = problem.solver.solve(
            problem.in_base(target),
            seed=problem.seed,
            respect_limits=not request.ignore_limits,
            all_turns=request.all_turns,
            max_solutions=request.max_solutions or None,
        )
        remarks.insert(0, result.message)
        self._replies.of_solver(problem.solver, result, response)

    async def _solve_mechanism(
        self, arm: Arm, mechanism: Mechanism, target: Array, request: Any, response: Any, remarks: list[str]
    ) -> None:
        refuse(
            {
                "tools": read_tool_field(request.tool) is not None,
                "locked_joints": request.locked_joints,
                "whole-turn copies (all_turns)": request.all_turns,
                "tolerances": request.position_tolerance or request.orientation_tolerance,
                "collision checks (set collisions to ignore)": self._avoids(request, arm),
            }
        )
        given = read_seed(request.seed, arm.robot, mechanism)
        seed = mechanism_seed(given, mechanism, self._history, remarks)
        assumed = given | seed if given.keys() >= set(mechanism.actuated) else given
        frame = await self._frames.base_from(request.target.header, arm.robot, arm.base, assumed, remarks)
        target = target if frame is None else frame @ target
        modes = mechanism.ik(
            target, list(seed.values()), not request.ignore_limits, request.max_solutions or None
        )
        remarks.insert(0, modes.message)
        self._replies.of_mechanism(mechanism, target, modes, response)

    async def _solve_fk(self, request: Any, response: Any, remarks: list[str]) -> None:
        solve_fk.answer(self._ready_arm(), self._history, request, response, remarks)

    async def _solve_path(self, request: Any, response: Any, remarks: list[str]) -> None:
        waypoints, arm = paths.read_waypoints(request.waypoints), self._ready_arm()
        refuse({"paths": arm.has_loops(request.tip_link)})
        problem = await self._problem(request, arm, request.waypoints.header, remarks)
        if self._paths_under_way >= MOST_PATHS_UNDER_WAY:
            raise NotReadyError(f"busy with {MOST_PATHS_UNDER_WAY} other paths; ask again later")
        # A path can take seconds, and joint_states, TF and solve_ik must go on meanwhile.
        work = self._path_thread.submit(paths.plan, problem, waypoints, request, response)
        self._paths_under_way += 1
        try:
            remarks.insert(0, await self.outcome(work))
        finally:
            self._paths_under_way -= 1


@lru_cache(maxsize=8)
def _among(solver: IKSolver, scene: Scene | None) -> IKSolver:
    return solver if scene is None else solver.replace(scene=scene)


def main() -> int:
    return run("ik_node", IKNode)
