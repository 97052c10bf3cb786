"""demo_node: a pretend robot that jumps to the nearest solution of a target, and draws the others."""

import time
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from geometry_msgs.msg import Pose, PoseStamped
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from sensor_msgs.msg import JointState
from visualization_msgs.msg import MarkerArray

from kinematics_ros import Obstacle
from kinematics_ros.errors import KinematicsError
from kinematics_ros.model import Robot
from kinematics_ros.model.names import listing
from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.demo.camera import Camera
from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.handle import Handle, axis_controls, grip, marker_server
from kinematics_ros.nodes.demo.markers import Painter
from kinematics_ros.nodes.demo.outcome import Positions
from kinematics_ros.nodes.demo.props import Props
from kinematics_ros.nodes.demo.puppet import make_puppet
from kinematics_ros.nodes.frames import Frames
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.messages import read_pose
from kinematics_ros.nodes.obstacles import Obstacles
from kinematics_ros.nodes.parameters import IK_PARAMETERS, Parameters
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.nodes.runtime import run
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

RATE = 30.0  # Hz, of joint_states and at most of the markers


class DemoNode(RobotNode):
    def __init__(self, name: str) -> None:
        super().__init__(name, [*IK_PARAMETERS, "home", "obstacles"])
        self._joint_states = self.create_publisher(JointState, "joint_states", 10)
        self._markers = self.create_publisher(MarkerArray, "ik_solutions", qos.LATCHED)
        self._history = JointHistory(self.now)
        self._frames = Frames(self, self._history)
        self._obstacles = Obstacles(self, self._frames)
        self._next_drawing = 0.0
        self.start(listen_for_description=False)
        group = MutuallyExclusiveCallbackGroup()  # its own, so that a wait for TF does not stop the timer
        self.create_subscription(PoseStamped, "ik_target", self._on_target, 1, callback_group=group)
        self.create_timer(1 / RATE, self._on_tick, clock=self.steady_clock)

    @cached_property
    def _server(self) -> Any:
        """Made once there is a handle to show: RViz complains of a server that is slow to answer."""
        try:
            return marker_server(self)
        except ImportError as error:
            self.get_logger().warning(f"{error}, so there is no handle to drag; following ik_target only")
            return None

    @cached_property
    def _handle(self) -> Handle | None:
        return self._server and Handle(
            self._server, "target", self._on_drag, self._on_release, self._on_choice
        )

    @cached_property
    def _props(self) -> Props:
        return Props(self, self._server)

    def configure(self, robot: Robot, settings: Parameters) -> None:
        puppet = make_puppet(robot, settings)
        figure = Figure(robot, puppet.base, puppet.motions.reach)
        self._puppet, self._camera = puppet, Camera(puppet, figure)
        self._frame = settings.frame_prefix + puppet.base
        self._painter = Painter(figure, self._camera, self._frame)
        self._platform = figure.shapes_on(puppet.platform, puppet.home, puppet.tool(puppet.home))
        self._history.track(robot)
        self._frames.forget_robots()
        self._avoided: list[Obstacle] = []
        self._stand_at(puppet.home)
        if settings.obstacles:
            solutions = [puppet.home, *(solution.positions for solution in self._outcome.ghosts)]
            self._props.set_out(figure, self._camera, self._frame, solutions, puppet.motions.reach)
        else:
            self._props.clear_away()
        self.get_logger().info(f"{robot.name}: at home; the handle sets the {puppet.task}")
        if figure.missing and robot is not self.robot:
            missing = listing(list(dict.fromkeys(figure.missing)))
            self.get_logger().warning(f"drawing bars for the links whose meshes are missing: {missing}")

    async def _on_target(self, message: PoseStamped) -> None:
        puppet, remarks = self._puppet, list[str]()
        try:
            target = read_pose(message.pose.position, message.pose.orientation, "pose")
            base_from_frame = await self._frames.base_from(
                message.header, puppet.robot, puppet.base, {}, remarks
            )
        except KinematicsError as error:
            self.warn_throttled("dropped ik_target", str(error))
            return
        if puppet is not self._puppet:
            return  # the robot changed during the wait
        self._reach(target if base_from_frame is None else base_from_frame @ target, by_handle=False)
        self._show_handle()
        if not self._outcome.free:
            remarks.append(self._outcome.reason)
        if any(remarks):
            self.warn_throttled("ik_target", "; ".join(filter(None, remarks)))

    def _on_drag(self, pose: Pose) -> None:
        try:
            self._reach(read_pose(pose.position, pose.orientation, "pose"), by_handle=True)
        except KinematicsError as error:
            self.warn_throttled("dropped the handle's feedback", str(error))

    def _on_release(self) -> None:
        if self._outcome.free:  # what the task leaves free has moved, so line the handle up again
            self._stand_at(self._positions)
        else:
            self._show_handle()

    def _on_choice(self, rank: int) -> None:
        if rank <= len(self._outcome.free):
            self._stand_at(self._outcome.free[rank - 1].positions if rank else self._puppet.home)

    def _stand_at(self, positions: Positions) -> None:
        self._positions = positions
        self._reach(self._puppet.tool(positions), by_handle=True, move=False)
        self._show_handle()

    def _reach(self, target: Array, by_handle: bool, move: bool = True) -> None:
        """Go to the nearest free solution, if any. Without `move`, only to get out of a collision."""
        self._outcome, self._by_handle = self._puppet.reach(target, self._positions, by_handle), by_handle
        if self._outcome.free and (move or self._outcome.blocked):
            self._positions = self._outcome.free[0].positions
        self._drawn = False
        self._publish_joint_states()

    def _show_handle(self) -> None:
        if self._handle:
            ball, motions = self._camera.ball, self._puppet.motions
            turn = transform(self._outcome.target[:3, :3])  # RViz does not turn a grip with its handle
            platform = [replace(shape, origin=turn @ shape.origin) for shape in self._platform]
            shapes = [Shape("sphere", np.eye(4), np.full(3, ball)), *platform]
            controls = [grip("ball", shapes, motions), *axis_controls(motions)]
            self._handle.show(
                self._frame, self._outcome.target, self._camera.handle, controls, self._outcome.menu
            )

    def _watch_obstacles(self) -> None:
        """They also expire and move with their frames, so no message marks every change."""
        remarks: list[str] = []
        try:
            markers = self._obstacles.current(self._puppet.robot, self._puppet.base, remarks)
            if markers != self._avoided:
                self._avoided = markers
                self._puppet.avoid(markers)
                self._reach(self._outcome.target, self._by_handle)
        except KinematicsError as error:
            remarks.append(f"not avoided: {error}")
        if remarks:
            self.warn_throttled("obstacles", "; ".join(remarks))

    def _on_tick(self) -> None:
        self._watch_obstacles()
        # RViz is slow to rebuild a handle, and would fall behind the mouse if it had to during a drag.
        handle = self._handle
        if handle and handle.menu != self._outcome.menu and not (handle.held or self._props.held):
            self._show_handle()
        self._publish_joint_states()
        # Drawing costs far more than solving. It gets at most half of the time, or drags would lag.
        start = time.monotonic()
        if not self._drawn and start >= self._next_drawing:
            self._drawn = True
            self._markers.publish(self._painter.draw(self._outcome, self._positions, self._props.outline()))
            self._next_drawing = start + 2 * (time.monotonic() - start)

    def _publish_joint_states(self) -> None:
        now = self.get_clock().now()
        state = JointState(name=list(self._positions), position=list(self._positions.values()))
        state.header.stamp = now.to_msg()
        self._joint_states.publish(state)
        self._history.record(self._positions, now.nanoseconds)


def main() -> int:
    return run("demo_node", DemoNode)
