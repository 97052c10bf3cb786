"""Run a node as a process: outlive a callback that fails, and leave promptly when told to."""

import os
import signal
import traceback
import warnings
from collections.abc import Callable

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.logging import get_logger
from rclpy.node import Node

from kinematics_ros.errors import KinematicsError

GRACE_SECONDS = 1.0  # how long a callback under way may delay the exit


def run(name: str, make_node: Callable[[str], Node]) -> int:
    """Spin until SIGINT or SIGTERM. Returns the exit status: 0, or 2 for a bad parameter."""
    _exit_soon_after_a_signal()
    warnings.showwarning = lambda message, *_, **__: get_logger(name).warning(str(message))
    rclpy.init()
    try:
        node = make_node(name)
        _spin(node)
        node.destroy_node()
    except KinematicsError as error:
        get_logger(name).fatal(str(error))
        return 2
    except Exception:
        if rclpy.ok():  # or else a signal took the context away in mid-call
            raise
    finally:
        rclpy.try_shutdown()
    return 0


def _spin(node: Node) -> None:
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    while rclpy.ok():
        try:
            executor.spin()
        except Exception:
            # Some releases raise when a client has died before its reply. A dead node would be worse.
            if rclpy.ok():
                node.get_logger().error(traceback.format_exc(), throttle_duration_sec=5.0)


def _exit_soon_after_a_signal() -> None:
    """rclpy's own handlers, installed over these, shut the context down and then call them."""

    def start_countdown(*_: object) -> None:
        if not signal.getitimer(signal.ITIMER_REAL)[0]:
            signal.setitimer(signal.ITIMER_REAL, GRACE_SECONDS)

    signal.signal(signal.SIGALRM, lambda *_: os._exit(0))
    signal.signal(signal.SIGINT, start_countdown)
    signal.signal(signal.SIGTERM, start_countdown)
