"""Hear every MarkerArray of a topic, in order, and let a large one hold up no other callback."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.serialization import deserialize_message
from visualization_msgs.msg import MarkerArray

from kinematics_ros.nodes import qos
from kinematics_ros.nodes.robot_node import RobotNode

LARGE = 5000  # bytes: about twenty markers, which rclpy decodes in a millisecond or two


def listen_to_markers(node: RobotNode, topic: str, callback: Callable[[MarkerArray], None]) -> None:
    """Call `callback` with each message of the topic, through two subscriptions.

    No one subscription hears both a plain publisher and what a latched one sent earlier.
    A message that comes by both reaches `callback` twice, to the same effect.
    """
    decoder = ThreadPoolExecutor(1)

    @lru_cache(maxsize=2)
    def decode_aside(data: bytes) -> Future[MarkerArray]:
        return decoder.submit(deserialize_message, data, MarkerArray)

    async def on_data(data: bytes) -> None:
        large = len(data) > LARGE
        callback(await node.outcome(decode_aside(data)) if large else deserialize_message(data, MarkerArray))

    for profile in (qos.OBSTACLES, qos.LATCHED_OBSTACLES):
        group = MutuallyExclusiveCallbackGroup()  # the next message waits for this one, and nothing else does
        node.ignore_qos_events(
            node.create_subscription(MarkerArray, topic, on_data, profile, callback_group=group, raw=True)
        )
