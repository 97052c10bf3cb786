"""ik_node: serves solve_ik and solve_path."""

import traceback
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any

import numpy as np
from rclpy.callback_groups import ReentrantCallbackGroup
from sensor_msgs.msg import JointState
from std_msgs.msg import Header

from kinematics_ros import IKResult, IKSolver, Scene
from kinematics_ros.errors import InvalidInputError, KinematicsError
from kinematics_ros.model import Robot
from kinematics_ros.msg import BlockedSolution, IKSolution
from kinematics_ros.nodes import paths, qos
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.frames import Frames, NotReadyError, UnknownFrameError
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.marker_solids import NOT_SOLID
from kinematics_ros.nodes.messages import read_pose, read_positions, read_stamp, read_tool_field
from kinematics_ros.nodes.obstacles import Obstacles
from kinematics_ros.nodes.parameters import IK_PARAMETERS, Parameters
from kinematics_ros.nodes.problem import Problem
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run
from kinematics_ros.nodes.seed import complete_seed, locked_at, other_joints, read_seed
from kinematics_ros.srv import SolveIK, SolvePath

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
        self._spare_solutions: list[IKSolution] = []
        self._path_thread, self._paths_under_way = ThreadPoolExecutor(1), 0
        self.start(listen_for_description=True)
        self.listen_to_joint_states(self._on_joint_states)
        self._serve(SolveIK, "solve_ik", self._solve_ik)
        self._serve(SolvePath, "solve_path", self._solve_path)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        arm = Arm(robot, settings)
        try:
            chain = arm.chain("")
            self.get_logger().info(f"{robot.name}: {arm.task} of {chain.tip!r} in {chain.base!r}")
        except InvalidInputError as error:
            if self._arm is not None and self._arm.has_tip:
                raise  # requests that work today would stop working
            self.get_logger().warning(f"each request must give its tip_link: {error}")
        self._arm = arm
        self._history.track(robot)
        self._frames.forget_robots()

    def _on_joint_states(self, state: JointState) -> None:
        try:
            positions = read_positions(state, self._history)
            self._history.record(positions, read_stamp(state.header.stamp))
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

    async def _problem(self, request: Any, header: Header, remarks: list[str]) -> Problem:
        arm = self._arm
        if arm is None:
            raise NotReadyError("no robot yet: set the parameter robot, or publish robot_description")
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

    async def _scene(
        self, request: Any, arm: Arm, given: dict[str, float], remarks: list[str]
    ) -> Scene | None:
        solid = any(marker.type not in NOT_SOLID for marker in request.obstacles)
        if not arm.scenes.avoids(request.collisions, solid or self._obstacles.any()):
            if request.obstacles:
                remarks.append("collisions are ignored, and so are the request's markers")
            return None
        markers = await self._obstacles.of_request(request.obstacles, arm.robot, arm.base, given, remarks)
        markers += self._obstacles.current(arm.robot, arm.base, remarks)
        chain = arm.chain(request.tip_link)
        return arm.scenes.scene(chain, markers, other_joints(given, arm.robot, chain, self._history, remarks))

    async def _solve_ik(self, request: Any, response: Any, remarks: list[str]) -> None:
        target = read_pose(request.target.pose.position, request.target.pose.orientation, "target")
        problem = await self._problem(request, request.target.header, remarks)
        result = problem.solver.solve(
            problem.in_base(target),
            seed=problem.seed,
            respect_limits=not request.ignore_limits,
            all_turns=request.all_turns,
            max_solutions=request.max_solutions or None,
        )
        remarks.insert(0, result.message)
        response.status, response.complete = int(result.status), bool(result.complete)
        response.joint_names = problem.solver.chain.joint_names
        response.solutions = self._solution_messages(result)
        if problem.solver.scene is not None:
            response.obstacle_count = len(problem.solver.scene.obstacles)
            response.blocked = [
                BlockedSolution(
                    positions=each.positions.tolist(),
                    distance=each.distance,
                    branch=each.branch,
                    bodies=each.bodies,
                )
                for each in result.blocked
            ]

    def _solution_messages(self, result: IKResult) -> list[IKSolution]:
        """Refills the same messages for each reply, which is sent before the next request is taken up."""
        count = len(result.positions)
        self._spare_solutions += [IKSolution() for _ in range(len(self._spare_solutions), count)]
        columns = zip(
            self._spare_solutions,
            result.positions.tolist(),
            result.distances.tolist(),
            result.branches,
            result.singular.tolist(),
            result.position_errors.tolist(),
            result.orientation_errors.tolist(),
        )
        for message, positions, distance, branch, singular, position_error, orientation_error in columns:
            message.positions, message.distance, message.branch = positions, distance, branch
            message.singular = singular
            message.position_error, message.orientation_error = position_error, orientation_error
        return self._spare_solutions[:count]

    async def _solve_path(self, request: Any, response: Any, remarks: list[str]) -> None:
        waypoints = paths.read_waypoints(request.waypoints)
        problem = await self._problem(request, request.waypoints.header, remarks)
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
