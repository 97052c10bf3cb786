"""The round trip of /solve_ik, beside a do-nothing rclpy service that sends a reply of the same size.

source scripts/environment.sh && python3 benchmarks/service.py
"""

import argparse
import json
import sys
import time
from pathlib import Path

import numpy as np
import rclpy
from sensor_msgs.msg import JointState

import kinematics_ros as kin
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.srv import SolveIK

sys.path.append(str(Path(__file__).parents[1] / "scripts"))
from sandbox import PATIENCE, Sandbox

ROBOT = "puma560"
CALLS_PER_ROUND = 100


def make_requests(chain):
    """Seeded requests that each have eight solutions, and the configurations that made them."""
    configurations = np.random.default_rng(0).uniform(chain.lower, chain.upper, (CALLS_PER_ROUND, 6))
    requests = []
    for q in configurations:
        seed = JointState(name=chain.joint_names, position=(q + 1e-4).tolist())
        requests.append(SolveIK.Request(seed=seed, ignore_limits=True))
        requests[-1].target.pose = pose_message(chain.fk(q))
    return requests, configurations


def serve_nothing(chain):
    """Answer every request with one ready-made reply, which is a real one of ik_node's."""
    with Sandbox(nested=True) as ros:
        reply = ros.call(ros.connect(SolveIK, "solve_ik"), make_requests(chain)[0][0])
    rclpy.init()
    node = rclpy.create_node("do_nothing")
    node.create_service(SolveIK, "do_nothing", lambda *_: reply)
    rclpy.spin(node)


def timed_call(ros, client, request):
    start = time.perf_counter()
    future = client.call_async(request)
    while not future.done():
        ros.executor.spin_once()  # a timeout here would build a timer for each call, and pad both sides
        if time.perf_counter() - start > PATIENCE:
            raise TimeoutError(f"no reply from {client.srv_name}")
    return time.perf_counter() - start, future.result()


def measure(chain, rounds):
    requests, configurations = make_requests(chain)
    with Sandbox() as ros:
        ros.start("ik_node", robot=ROBOT)
        ros.run(sys.executable, __file__, "--serve-nothing", *ros.ros_args())
        clients = {name: ros.connect(SolveIK, name) for name in ("solve_ik", "do_nothing")}
        ros.node.create_timer(1.0, lambda: None)  # wakes a wait whose reply never comes
        seconds = {name: [] for name in clients}
        for _ in range(rounds + 1):
            for name, client in clients.items():
                times, replies = zip(*(timed_call(ros, client, request) for request in requests))
                seconds[name].append(times)
                found = np.array([[s.positions for s in reply.solutions] for reply in replies])
                assert found.shape == (CALLS_PER_ROUND, 8, 6)
                if name == "solve_ik":
                    np.testing.assert_allclose(found[:, 0], configurations, atol=1e-6)
    ours, nothing = (1e6 * np.array(seconds[name][1:]) for name in clients)  # the first round warms up
    return {
        "calls": ours.size,
        "solve_ik_median_us": round(np.median(ours)),
        "do_nothing_median_us": round(np.median(nothing)),
        "ratio": round(np.median(ours) / np.median(nothing), 3),
        "solve_ik_p99_us": round(np.percentile(ours, 99)),
        "do_nothing_p99_us": round(np.percentile(nothing, 99)),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=50, help=f"of {CALLS_PER_ROUND} calls to each (50)")
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--serve-nothing", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args(rclpy.utilities.remove_ros_args()[1:])
    chain = kin.load_robot(ROBOT).chain()
    if arguments.serve_nothing:
        serve_nothing(chain)
        return
    figures = measure(chain, arguments.rounds)
    print(json.dumps(figures) if arguments.json else "\n".join(f"{k:24}{v}" for k, v in figures.items()))


if __name__ == "__main__":
    main()
