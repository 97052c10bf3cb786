"""fk_node's processor time per message, beside an rclpy node that only relays a ready-made message.

source scripts/environment.sh && python3 benchmarks/fk_node.py [--robot stewart --hz 500]

They hear the same joint states in turn, a second at a time, so that neither waits for a core that the
other has. The relay sends one of fk_node's own messages.
A mechanism is sent only its actuated joints.
"""

import argparse
import json
import math
import sys
import time
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import rclpy
from rclpy.publisher import Publisher
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.nodes.robot_node import RobotNode

sys.path.append(str(Path(__file__).parents[1] / "scripts"))
from sandbox import PATIENCE, Process, Sandbox

SWAY = 0.02  # of each joint about its home, in radians or metres
MOST_QUEUED = 5000  # Fast DDS keeps no more for a reader, whatever its depth


def relay() -> None:
    rclpy.init()
    node, heard = rclpy.create_node("relay"), rclpy.Future()
    listener = node.create_subscription(TFMessage, "/tf", heard.set_result, 1)
    rclpy.spin_until_future_complete(node, heard, timeout_sec=PATIENCE)
    node.destroy_subscription(listener)
    message, publisher = heard.result(), node.create_publisher(TFMessage, "relayed", qos.TF)
    states = node.create_subscription(
        JointState, "to_relay", lambda _: publisher.publish(message), qos.JOINT_STATES
    )
    RobotNode.ignore_qos_events(node, states)  # as fk_node does, or the relay would be the slower for it
    rclpy.spin(node)


def processor_seconds(process: Process) -> float:
    """Of all its threads, DDS's included."""
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def measure(robot: str, hz: int, seconds: float) -> dict[str, float]:
    arm = Arm(kin.load_robot(robot), Parameters())
    mechanism = arm.mechanism()
    home = {name: arm.home[name] for name in (mechanism.actuated if mechanism else arm.home)}
    state, count = JointState(name=list(home)), min(round(hz * seconds), MOST_QUEUED)
    by_size = {}  # one of fk_node's messages of each length
    with Sandbox() as ros:
        nodes = {
            "/tf": ros.start("fk_node", robot=robot),
            "relayed": ros.run(sys.executable, __file__, "--relay", *ros.ros_args()),
        }
        heard = {topic: [] for topic in nodes}
        publishers = [ros.publisher(JointState, topic, readers=0) for topic in ("joint_states", "to_relay")]
        for topic in nodes:  # raw and deep, so that they can wait until the run is over
            ros.node.create_subscription(TFMessage, topic, heard[topic].append, count + 1000, raw=True)

        def send(now: float, to: Sequence[Publisher]) -> None:
            state.header.stamp = ros.node.get_clock().now().to_msg()
            state.position = [q + SWAY * math.sin(3 * now + i) for i, q in enumerate(home.values())]
            for publisher in to:
                publisher.publish(state)

        def drain() -> Iterator[int]:
            while any(heard.values()):
                by_size.update((len(data), data) for data in heard["/tf"])
                for messages in heard.values():
                    yield len(messages)
                    messages.clear()
                ros.spin_for(0.5)

        ros.wait_for(lambda: send(0, publishers) or ros.spin_for(0.05) or all(heard.values()), "both nodes")
        list(drain())
        before, elapsed = [processor_seconds(node) for node in nodes.values()], 0.0
        for first, publisher in product(range(0, count, hz), publishers):
            start = time.monotonic()
            for serial in range(first, min(first + hz, count)):
                time.sleep(max(0, start + (serial - first) / hz - time.monotonic()))
                send(serial / hz, [publisher])
            elapsed += (time.monotonic() - start) / len(publishers)
        ros.spin_for(0.5)
        counts = list(drain())
        spent = [processor_seconds(node) - earlier for node, earlier in zip(nodes.values(), before)]
    fewest = min(len(deserialize_message(data, TFMessage).transforms) for data in by_size.values())
    assert fewest >= len(arm.home), "fk_node left some joints out"
    published = sum(counts[0::2]), sum(counts[1::2])
    ours, relayed = (1e6 * total / messages for total, messages in zip(spent, published))
    return {
        "sent_hz": round(count / elapsed),
        "sent": count,
        "published": published[0],
        "fk_node_us": round(ours),
        "relay_us": round(relayed),
        "ratio": round(ours / relayed, 2),
        "fk_node_percent_of_a_core": round(100 * spent[0] / elapsed),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robot", default="puma560", help="(puma560)")
    parser.add_argument("--hz", type=int, default=1000, help="of joint_states (1000)")
    parser.add_argument(
        "--seconds", type=float, default=10, help=f"of joint_states, up to {MOST_QUEUED} messages (10)"
    )
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--relay", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args(rclpy.utilities.remove_ros_args()[1:])
    if arguments.relay:
        relay()
        return
    figures = measure(arguments.robot, arguments.hz, arguments.seconds)
    print(json.dumps(figures) if arguments.json else "\n".join(f"{k:28}{v}" for k, v in figures.items()))


if __name__ == "__main__":
    main()
