"""Run a node as a process: outlive a callback that fails, and leave promptly when told to."""

import gc
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.logging import get_logger
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from kinematics_ros.errors import KinematicsError
from kinematics_ros.nodes.deadline import exit_within

SIGNALS = (signal.SIGINT, signal.SIGTERM)
GRACE_SECONDS = 1  # how long a callback under way, and then the clean-up, may delay the exit
SWITCH_SECONDS = 0.0005  # how long a thread that plans a path or reads a mesh may keep a callback waiting


class _Executor(SingleThreadedExecutor):
    """An executor that sets up one full wait per message, not two.

    rclpy wakes itself after every callback, and so waits twice for each message.
    Setting up a wait on all of a node's topics and services costs more than our callbacks do. Here every
    other wait is on no node at all, and uses up that wake.
    """

    _waits_on_nothing = False

    def get_nodes(self) -> list[Node]:
        self._waits_on_nothing = not self._waits_on_nothing
        if self._waits_on_nothing:
            self.wake()  # or it would wait for ever, had there been no callback
            return []
        return super().get_nodes()


def run(name: str, make_node: Callable[[str], Node]) -> int:
    """Spin until SIGINT or SIGTERM. Returns the exit status: 0, or 2 for a bad parameter."""
    signals = _catch_signals()
    warnings.showwarning = lambda message, *_, **__: get_logger(name).warning(str(message))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    executor = _Executor()  # first, since one that a shutdown cuts short prints a traceback
    threading.Thread(target=_stop_on, args=[signals], daemon=True).start()
    try:
        node = make_node(name)
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.freeze()  # a full collection of all that was imported would stall TF for tens of milliseconds
        _spin(executor, node)
        node.destroy_node()
    except KinematicsError as error:
        get_logger(name).fatal(str(error))
        exit_within(GRACE_SECONDS, 2)
        return 2
    except Exception:
        if rclpy.ok():  # or else a signal took the context away in mid-call
            exit_within(GRACE_SECONDS, 1)
            raise
    finally:
        for number in SIGNALS:  # or a second one would kill the interpreter as it shuts down
            signal.signal(number, signal.SIG_IGN)
        rclpy.try_shutdown()
    return 0


def _spin(executor: SingleThreadedExecutor, node: Node) -> None:
    executor.add_node(node)
    while rclpy.ok():
        try:
            executor.spin()
        except Exception:
            # Some releases raise when a client has died before its reply. A dead node would be worse.
            if rclpy.ok():
                node.get_logger().error(traceback.format_exc(), throttle_duration_sec=5.0)


def _catch_signals() -> int:
    """Returns a pipe that gets a byte for each signal."""
    heard, tell = os.pipe()
    os.set_blocking(tell, False)
    signal.set_wakeup_fd(tell)
    for number in SIGNALS:
        signal.signal(number, lambda *_: None)
    return heard


def _stop_on(signals: int) -> None:
    """A thread of its own hears the signal, because the main one may be deep in a wait or a callback.

    rclpy's handlers wake the executor before they shut down, so an idle node can go back to sleep for ever.
    """
    os.read(signals, 1)
    exit_within(GRACE_SECONDS, 0)
    rclpy.try_shutdown()
