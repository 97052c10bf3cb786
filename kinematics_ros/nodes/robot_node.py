"""What the three nodes share: a robot, and parameters that are checked before they apply."""

import concurrent.futures
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.subscription import Subscription
from rclpy.task import Future
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from kinematics_ros.errors import InvalidInputError, KinematicsError
from kinematics_ros.model import Robot
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.parameters import FIELDS, ROBOT_PARAMETERS, ROBOT_SOURCES, Parameters, checked

WARNING_INTERVAL = 5.0  # seconds between repeats of a throttled warning
PAUSE_SECONDS = 0.01  # between looks at something that a callback waits for, such as a frame
T = TypeVar("T")


class RobotNode(Node):
    """A subclass creates its publishers, calls `start`, and implements `configure`."""

    def __init__(self, name: str, parameter_names: Iterable[str]) -> None:
        super().__init__(name)
        self.robot: Robot | None = None
        self.steady_clock = Clock(clock_type=ClockType.STEADY_TIME)  # simulated time may stand still
        self._declared = (*ROBOT_PARAMETERS, *parameter_names)
        self.settings = Parameters(**{name: checked(name, self._declare(name)) for name in self._declared})
        self._heard: str | None = None  # the description that came by topic
        self._next_warning: dict[str, float] = {}

    def configure(self, robot: Robot, settings: Parameters) -> None:
        """Switch to this robot and these settings, or raise KinematicsError and change nothing."""
        raise NotImplementedError

    def start(self, *, listen_for_description: bool) -> None:
        """Load the robot that the parameters name. With none, wait for the topic or raise."""
        self._apply(self.settings.load(), self.settings)
        self.add_on_set_parameters_callback(self._on_parameters)
        if self.robot is not None:
            return
        if not listen_for_description:
            raise InvalidInputError("no robot: set the parameter robot or robot_description")
        topic = self.create_subscription(String, "robot_description", self._on_description, qos.LATCHED)
        self.get_logger().info(f"waiting for a robot on {topic.topic_name}")

    def listen_to_joint_states(self, callback: Callable[[JointState], None]) -> None:
        self.ignore_qos_events(
            self.create_subscription(JointState, "joint_states", callback, qos.JOINT_STATES)
        )

    def ignore_qos_events(self, subscription: Subscription) -> None:
        """Drop the handlers of QoS events.

        The executor would poll for them at every wake, which slows each callback of the node.

        A publisher whose QoS does not match still gets its own warning.
        """
        while subscription.event_handlers:  # one left in this list would break destroy_subscription
            self.remove_waitable(subscription.event_handlers.pop())

    def now(self) -> int:
        """The node's time in nanoseconds."""
        return self.get_clock().now().nanoseconds

    async def pause(self) -> None:
        """Let the executor run other callbacks for a moment."""
        over = Future(executor=self.executor)
        timer = self.create_timer(PAUSE_SECONDS, lambda: over.set_result(None), clock=self.steady_clock)
        try:
            await over
        finally:
            self.destroy_timer(timer)

    async def outcome(self, work: concurrent.futures.Future[T]) -> T:
        """The result of another thread's work. Other callbacks run meanwhile."""
        while not work.done():
            await self.pause()
        return work.result()

    def warn_throttled(self, subject: str, message: str) -> None:
        """rclpy's own throttle inspects the stack on every call, which is too slow for 1 kHz."""
        now = time.monotonic()
        if now >= self._next_warning.get(subject, now):
            self._next_warning[subject] = now + WARNING_INTERVAL
            self.get_logger().warning(f"{subject}: {message}")

    def _declare(self, name: str) -> object:
        """The value that the user gave, or None. Our own checks type it, and take 50 for 50.0."""
        about = FIELDS[name].metadata
        descriptor = ParameterDescriptor(description=about["description"], dynamic_typing=True)
        given = self.declare_parameter(name, None, descriptor).value
        if given is None and about["shown"] is not None:
            self.set_parameters([Parameter(name, value=about["shown"])])
        return given

    def _apply(self, robot: Robot | None, settings: Parameters) -> None:
        if robot is not None:
            self.configure(robot, settings)
        self.robot, self.settings = robot, settings

    def _on_parameters(self, parameters: list[Parameter]) -> SetParametersResult:
        try:
            changes = {p.name: checked(p.name, p.value) for p in parameters if p.name in self._declared}
            if changes:
                settings = replace(self.settings, **changes)
                self._apply(self._robot_after(changes, settings), settings)
        except KinematicsError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _robot_after(self, changed: Iterable[str], settings: Parameters) -> Robot | None:
        sources = set(changed).intersection(ROBOT_SOURCES)
        if not sources:
            return self.robot
        if settings.robot_description and "robot_description" not in sources and sources != {"loops"}:
            raise InvalidInputError("robot_description is set and takes the place of robot; change that one")
        if _names_a_robot(self.settings) and not _names_a_robot(settings):
            raise InvalidInputError("robot and robot_description cannot both become empty")
        return settings.load(self._heard)

    def _on_description(self, message: String) -> None:
        if _names_a_robot(self.settings):
            return  # a parameter has named the robot since
        try:
            self._apply(self.settings.load(message.data), self.settings)
            self._heard = message.data
        except KinematicsError as error:
            kept = "; keeping the previous robot" if self.robot else ""
            self.get_logger().error(f"refused a robot_description{kept}: {error}")


def _names_a_robot(settings: Parameters) -> bool:
    return bool(settings.robot or settings.robot_description)
