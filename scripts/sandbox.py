"""Nodes as child processes that cannot reach a real robot: for the demo, the tests and the benchmarks.

They stay on this host, in a DDS domain that no other sandbox has. A robot may still use that domain, so
every topic and service, TF included, also lies under a random namespace.
"""

import os
import random
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import rclpy
import yaml
from ament_index_python.packages import get_package_prefix, get_package_share_path
from rclpy.client import Client
from rclpy.executors import SingleThreadedExecutor
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future

from kinematics_ros.nodes.qos import SERVICES

PATIENCE = 30.0  # seconds
RETRY_SECONDS = 0.2
DOMAINS = range(20, 100)  # the low ones are the likeliest to be in real use
GLOBAL_TOPICS = ("/tf", "/tf_static", "/clock", "/rosout", "/parameter_events")  # no namespace moves these
NAMESPACE_VARIABLE = "KINEMATICS_SANDBOX"


class Process(subprocess.Popen[bytes]):
    """A child whose output goes to a file."""

    def __init__(self, command: Sequence[str], environment: Mapping[str, str], log: Path) -> None:
        self._log = log
        with log.open("wb") as output:
            super().__init__(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                env=environment,
                start_new_session=True,
            )

    @property
    def output(self) -> str:
        return self._log.read_text(errors="replace")

    def stop(self) -> None:
        """Interrupt it, and then kill whatever is left of it and of its own children."""
        if self.poll() is None:
            self.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                self.wait(5)
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)
        self.wait()


class Sandbox(ExitStack):
    """A context manager. `node` is this process's own node in the domain; every wait has a timeout.

    Give it relative names, or those of GLOBAL_TOPICS. A program that it runs gets inside by taking
    `ros_args()` on its command line, or with `Sandbox(nested=True)`.
    """

    def __init__(self, nested: bool = False) -> None:
        super().__init__()
        self.processes: list[Process] = []
        self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="kinematics_ros-")))
        if not nested:
            self._isolate()
        self.namespace = os.environ[NAMESPACE_VARIABLE]
        self.environment = {**os.environ, "PYTHONUNBUFFERED": "1"}
        context = rclpy.Context()
        rclpy.init(args=self.ros_args(), context=context, signal_handler_options=SignalHandlerOptions.NO)
        self.callback(context.try_shutdown)
        self.node = rclpy.create_node("sandbox", context=context, start_parameter_services=False)
        self.callback(self.node.destroy_node)
        self.executor = SingleThreadedExecutor(context=context)
        self.executor.add_node(self.node)
        self.callback(self.executor.shutdown)

    def ros_args(self, namespace: str = "") -> list[str]:
        """The arguments that put a node in the sandbox, or in a namespace within it."""
        rules = [f"__ns:={self.namespace}/{namespace}".rstrip("/")]
        rules += [f"{topic}:={self.namespace}{topic}" for topic in GLOBAL_TOPICS]
        return ["--ros-args", *(word for rule in rules for word in ("-r", rule))]

    def run(self, *command: str) -> Process:
        process = Process(command, self.environment, self._folder / f"{len(self.processes)}.log")
        self.processes.append(process)
        self.callback(process.stop)
        return process

    def start(
        self, executable: str, namespace: str = "", files: Sequence[Path] = (), **parameters: object
    ) -> Process:
        """Start one of the package's installed nodes, with these parameters over those of `files`."""
        file = self._folder / f"{len(self.processes)}.yaml"
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": parameters}}))
        program = Path(get_package_prefix("kinematics_ros"), "lib", "kinematics_ros", executable)
        files = [*files, file] if parameters else files
        arguments = [word for each in files for word in ("--params-file", str(each))]
        return self.run(sys.executable, str(program), *self.ros_args(namespace), *arguments)

    def launch(self, file: str, *arguments: str) -> Process:
        """Run one of the package's launch files with `ros2 launch`."""
        return self.run(
            *("ros2", "launch", str(Path(__file__).with_name("confined.launch.py"))),
            f"file:={get_package_share_path('kinematics_ros') / 'launch' / file}",
            f"under:={self.namespace}",
            f"global_topics:={' '.join(GLOBAL_TOPICS)}",
            *arguments,
        )

    def wait_for(self, condition: Callable[[], Any], what: str, timeout: float = PATIENCE) -> Any:
        """Spin until `condition` returns something true, and return that.

        Raises TimeoutError; at once, if a process ends with an error.
        """
        deadline = time.monotonic() + timeout
        while not (result := condition()):
            failed = any((process.poll() or 0) > 0 for process in self.processes)
            if (failed and not condition()) or time.monotonic() > deadline:
                why = "a process failed during the wait" if failed else f"waited {timeout:g} s"
                raise TimeoutError(f"{why} for {what}\n" + "".join(each.output for each in self.processes))
            self.executor.spin_once(timeout_sec=0.05)
        return result

    def spin_for(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self.executor.spin_once(timeout_sec=left)

    def publisher(
        self, message_type: type, topic: str, readers: int = 1, qos: QoSProfile | int = 100
    ) -> Publisher:
        """A publisher, once that many subscriptions have matched it."""
        publisher = self.node.create_publisher(message_type, topic, qos)
        self.wait_for(lambda: publisher.get_subscription_count() >= readers, f"{readers} readers of {topic}")
        return publisher

    def listen(self, message_type: type, topic: str, qos: QoSProfile | int = 100) -> list[Any]:
        """A list that grows with the topic's messages while the sandbox waits."""
        messages: list[Any] = []
        self.node.create_subscription(message_type, topic, messages.append, qos)
        return messages

    def connect(self, service_type: Any, name: str) -> Client:
        """A client that has had a reply, to an empty request: DDS drops them until both sides have met."""
        client = self.node.create_client(service_type, name, qos_profile=SERVICES)

        replies: list[Future] = []
        next_try = 0.0

        def answers() -> bool:
            nonlocal next_try
            if client.service_is_ready() and time.monotonic() >= next_try:
                replies.append(client.call_async(service_type.Request()))
                next_try = time.monotonic() + RETRY_SECONDS
            return any(reply.done() for reply in replies)

        self.wait_for(answers, f"the service {name}")
        return client

    def call(self, client: Client, request: object, timeout: float = PATIENCE) -> Any:
        future = client.call_async(request)
        self.wait_for(future.done, f"a reply from {client.srv_name}", timeout)
        return future.result()

    def _isolate(self) -> None:
        self.callback(_replace_environment, dict(os.environ))
        for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"):
            os.environ.pop(name, None)
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
        if os.environ.get("ROS_DISTRO") == "humble":
            os.environ["ROS_LOCALHOST_ONLY"] = "1"
        os.environ["ROS_DOMAIN_ID"] = str(self._claim_domain())
        os.environ[NAMESPACE_VARIABLE] = f"/sandbox_{secrets.token_hex(4)}"
        os.environ["ROS_LOG_DIR"] = str(self._folder)

    def _claim_domain(self) -> int:
        """Holding a socket's name keeps other sandboxes out, and ends with the process."""
        claim = self.enter_context(socket.socket(socket.AF_UNIX))
        for domain in random.SystemRandom().sample(DOMAINS, len(DOMAINS)):
            with suppress(OSError):
                claim.bind(f"\0kinematics_ros-domain-{domain}")
                return domain
        raise RuntimeError("every DDS domain for sandboxes is taken")


def _replace_environment(variables: Mapping[str, str]) -> None:
    os.environ.clear()
    os.environ.update(variables)
