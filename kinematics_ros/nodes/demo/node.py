"""demo_node: a pretend robot that jumps to the nearest solution of a target, and draws the others."""

from collections.abc import Callable
from functools import partial

from geometry_msgs.msg import Pose, PoseStamped
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from sensor_msgs.msg import JointState
from visualization_msgs.msg import MarkerArray

from kinematics_ros import IKSolver
from kinematics_ros.errors import KinematicsError
from kinematics_ros.model import Robot
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.demo.extent import Extent
from kinematics_ros.nodes.demo.handle import Handle
from kinematics_ros.nodes.demo.markers import GREEN, RED, Painter
from kinematics_ros.nodes.frames import Frames
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.messages import pose_message, read_pose
from kinematics_ros.nodes.parameters import IK_PARAMETERS, Parameters
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run
from kinematics_ros.spatial.checks import Array

RATE = 30.0  # Hz, of joint_states and at most of the markers
MOST_DRAWN = 16
# RViz drags in single precision, so a planar arm's handle drifts out of its plane by about this much.
HANDLE_TOLERANCE = 1e-4


class DemoNode(RobotNode):
    def __init__(self, name: str) -> None:
        super().__init__(name, [*IK_PARAMETERS, "home"])
        self._joint_states = self.create_publisher(JointState, "joint_states", 10)
        self._markers = self.create_publisher(MarkerArray, "ik_solutions", qos.LATCHED)
        self._history = JointHistory(self.now)
        self._frames = Frames(self, self._history)
        self._pending_drawing: Callable[[], MarkerArray] | None = None
        self._solutions: list[dict[str, float]] = []  # of the present target, nearest first
        self._handle: Handle | None = None
        try:
            self._handle = Handle(self, self._on_drag, self._on_release, self._on_choice)
        except ImportError as error:
            self.get_logger().warning(f"{error}, so there is no handle to drag; following ik_target only")
        self.start(listen_for_description=False)
        group = MutuallyExclusiveCallbackGroup()  # its own, so that a wait for TF does not stop the timer
        self.create_subscription(PoseStamped, "ik_target", self._on_target, 1, callback_group=group)
        self.create_timer(1 / RATE, self._on_tick, clock=self.steady_clock)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        arm = Arm(robot, settings)
        chain = arm.chain("")
        extent = Extent(chain)
        handle_solver = arm.solver(
            task=settings.task or _draggable_task(arm.task, len(chain.joint_names), extent),
            position_tolerance=max(settings.position_tolerance or 0, HANDLE_TOLERANCE * extent.radius),
            orientation_tolerance=max(settings.orientation_tolerance or 0, HANDLE_TOLERANCE),
        )
        self._frame = settings.frame_prefix + chain.base
        self._arm, self._chain, self._extent, self._handle_solver = arm, chain, extent, handle_solver
        self._painter = Painter(robot, chain, self._frame, extent.radius)
        self._history.track(robot)
        self._frames.forget_robots()
        self._stand_at(arm.home)
        self.get_logger().info(f"{robot.name}: at home; the handle sets the {handle_solver.task}")

    async def _on_target(self, message: PoseStamped) -> None:
        arm, remarks = self._arm, list[str]()
        try:
            target = read_pose(message.pose.position, message.pose.orientation, "pose")
            base_from_frame = await self._frames.base_from(message.header, arm.robot, arm.base, {}, remarks)
        except KinematicsError as error:
            self.warn_throttled("dropped ik_target", str(error))
            return
        if arm is not self._arm:
            return  # the robot changed during the wait
        if self._handle:
            self._handle.let_go()
        remarks.append(
            self._reach(target if base_from_frame is None else base_from_frame @ target, arm.solver())
        )
        if any(remarks):
            self.warn_throttled("ik_target", "; ".join(filter(None, remarks)))

    def _on_drag(self, pose: Pose) -> None:
        try:
            self._reach(read_pose(pose.position, pose.orientation, "pose"), self._handle_solver)
        except KinematicsError as error:
            self.warn_throttled("dropped the handle's feedback", str(error))

    def _on_release(self) -> None:
        if self._solutions:
            self._target = self._tool()  # what the task leaves free has moved, so line the handle up again
        self._show_handle()

    def _on_choice(self, rank: int) -> None:
        if rank <= len(self._solutions):
            self._stand_at(self._solutions[rank - 1] if rank else self._arm.home)

    def _stand_at(self, positions: dict[str, float]) -> None:
        self._positions = positions
        self._reach(self._tool(), self._handle_solver, move=False)

    def _reach(self, target: Array, solver: IKSolver, move: bool = True) -> str:
        """Go to the nearest solution, or stay put and return why."""
        names = self._chain.joint_names
        seed = [self._positions[name] for name in names]
        result = solver.solve(target, seed=seed, max_solutions=MOST_DRAWN)
        self._target = target
        self._solutions = [{**self._positions, **dict(zip(names, q))} for q in result.positions.tolist()]
        self._labels = [f"{rank} {branch}".strip() for rank, branch in enumerate(result.branches, 1)]
        if self._solutions:
            self._positions = self._solutions[0] if move else self._positions
            self._pending_drawing = partial(self._painter.solutions, target, self._solutions, self._labels)
        else:
            self._pending_drawing = partial(self._painter.failure, target, result.message)
        self._publish_joint_states()
        self._show_handle()
        return "" if self._solutions else result.message

    def _tool(self) -> Array:
        return self._chain.fk([self._positions[name] for name in self._chain.joint_names])

    def _show_handle(self) -> None:
        if self._handle:
            colour, task = GREEN if self._solutions else RED, self._handle_solver.task
            self._handle.show(
                self._frame, pose_message(self._target), task, self._extent, colour, self._labels
            )

    def _on_tick(self) -> None:
        self._publish_joint_states()
        # Drawing costs far more than solving, so of a burst of targets only the last is drawn.
        draw, self._pending_drawing = self._pending_drawing, None
        if draw:
            self._markers.publish(draw())

    def _publish_joint_states(self) -> None:
        now = self.get_clock().now()
        state = JointState(name=list(self._positions), position=list(self._positions.values()))
        state.header.stamp = now.to_msg()
        self._joint_states.publish(state)
        self._history.record(self._positions, now.nanoseconds)


def _draggable_task(task: str, joints: int, extent: Extent) -> str:
    """With more handles than joints, as on a five-joint arm, nearly every drag would be out of reach."""
    if task != "pose" or joints >= extent.slides.sum() + extent.turns.sum():
        return task
    return "axis" if joints >= 5 else "position"


def main() -> int:
    return run("demo_node", DemoNode)
