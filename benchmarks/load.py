"""The nodes under load, on this host only. Every run is bounded in count and time.

source scripts/environment.sh && python3 benchmarks/load.py [requests | rate | exit]
"""

import argparse
import json
import math
import signal
import struct
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage

import kinematics_ros as kin
from kinematics_ros.nodes.deadline import exit_within
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.srv import SolveIK

sys.path.append(str(Path(__file__).parents[1] / "scripts"))
from sandbox import PATIENCE, Sandbox

ROBOT = "puma560"
CHAIN = kin.load_robot(ROBOT).chain()
CLIENTS = 4
LONGEST_RUN = 900  # seconds
Status = SolveIK.Response


def spoil(request, serial):
    """Break one field, and return the status that it deserves. No name comes twice, to try the caches."""
    faults = [
        (request.target.pose.position, "x", math.nan),
        (request.target.pose, "orientation", type(request.target.pose.orientation)(w=0.0)),
        (request, "tip_link", f"link_{serial}"),
        (request, "task", f"task_{serial}"),
        (request, "weights", [-1.0] * 6),
        (request, "locked_joints", [f"joint_{serial}"]),
        (request.seed, "position", [0.0]),
        (request.target.header, "frame_id", f"frame_{serial}"),
    ]
    part, field, value = faults[serial % len(faults)]
    setattr(part, field, value)
    return Status.UNKNOWN_FRAME if field == "frame_id" else Status.INVALID_REQUEST


def is_right(reply, q):
    """Every solution reaches the target within the limits, and the first is the seed that made it."""
    found = np.array([solution.positions for solution in reply.solutions])
    return bool(
        reply.status == Status.OK
        and np.abs(found[0] - q).max() < 1e-4
        and np.abs(CHAIN.fk(found) - CHAIN.fk(q)).max() < 1e-6
        and ((CHAIN.lower <= found) & (found <= CHAIN.upper)).all()
    )


def be_client(ros, index, count):
    client, random, tally = ros.connect(SolveIK, "solve_ik"), np.random.default_rng(index), Counter()
    for serial in range(count):
        q = random.uniform(CHAIN.lower, CHAIN.upper)
        request = SolveIK.Request(seed=JointState(name=CHAIN.joint_names, position=q.tolist()))
        request.target.pose = pose_message(CHAIN.fk(q))
        if serial % 3 == 0:
            request.weights = random.uniform(1, 5, 6).tolist()
        refusal = spoil(request, serial // 10 + index * count) if serial % 10 == 9 else None
        try:
            reply = ros.call(client, request)
        except TimeoutError:
            break  # this one and the rest count as lost
        right = reply.status == refusal and not reply.solutions if refusal else is_right(reply, q)
        tally.update(answered=1, malformed=int(bool(refusal)), wrong=int(not right))
    print(json.dumps(tally))


def resident_mb(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def last_line(process):
    assert process.returncode == 0, process.output
    return json.loads(process.output.splitlines()[-1])


def requests(arguments):
    """Requests from four clients at once, one in ten malformed."""
    share, memory, start = arguments.count // CLIENTS, [], time.monotonic()
    with Sandbox() as ros:
        server = ros.start("ik_node", robot=ROBOT, tf_timeout=0)
        ros.connect(SolveIK, "solve_ik")
        clients = [ros.run(sys.executable, __file__, "--client", str(i), str(share)) for i in range(CLIENTS)]
        while any(client.poll() is None for client in clients):
            if time.monotonic() - start > LONGEST_RUN:
                raise TimeoutError("the clients have not finished")
            memory.append(resident_mb(server))
            time.sleep(0.2)
        tally = sum((Counter(last_line(client)) for client in clients), Counter())
    warm = memory[len(memory) // 2 if share < 10_000 else len(memory) // 10]  # a short run is half start-up
    return {
        **{name: tally[name] for name in ("answered", "malformed", "wrong")},
        "lost": share * CLIENTS - tally["answered"],
        "seconds": round(time.monotonic() - start, 1),
        "memory_warm_mb": round(warm, 1),
        "memory_growth_mb": round(memory[-1] - warm, 1),
    }


def be_driver(ros, hz, count):
    publisher, heard = ros.publisher(JointState, "joint_states"), ros.listen(TFMessage, "/tf")
    state = JointState(name=CHAIN.joint_names, position=[0.1] * 6)
    state.header.stamp.sec = 1  # marks those that only prove the way open
    ros.wait_for(lambda: publisher.publish(state) or heard, "TF")
    ros.node.destroy_subscription(next(iter(ros.node.subscriptions)))
    start = time.monotonic()
    for serial in range(count):
        time.sleep(max(0, start + serial / hz - time.monotonic()))
        state.header.stamp = ros.node.get_clock().now().to_msg()
        publisher.publish(state)
    print(json.dumps(round(count / (time.monotonic() - start))))


def rate(arguments):
    """joint_states at a steady rate: how many reach /tf, and how long after their stamp they are sent."""
    count, lags = round(arguments.hz * arguments.seconds), []

    def on_tf(data, info):  # raw, so that this listener is not what falls behind
        seconds, nanoseconds = struct.unpack_from("<iI", data, 8)
        if seconds > 1:
            lags.append((info["source_timestamp"] - seconds * 10**9 - nanoseconds) / 1e6)

    with Sandbox() as ros:
        ros.start("fk_node", robot=ROBOT)
        ros.node.create_subscription(TFMessage, "/tf", on_tf, 1000, raw=True)
        ros.wait_for(lambda: ros.node.count_publishers(f"{ros.namespace}/tf"), "fk_node")
        driver = ros.run(sys.executable, __file__, "--driver", str(arguments.hz), str(count))
        ros.wait_for(lambda: driver.poll() is not None, "the driver", LONGEST_RUN)
        ros.spin_for(0.5)
        return {
            "sent_hz": last_line(driver),
            "sent": count,
            "published": len(lags),
            "lag_median_ms": round(np.median(lags), 2),
            "lag_p99_ms": round(np.percentile(lags, 99), 2),
            "lag_max_ms": round(max(lags), 2),
        }


def exit_times(_):
    """Seconds from a signal to the exit of the slowest of the three nodes, while they work."""
    figures = {}
    for number in (signal.SIGINT, signal.SIGTERM):
        with Sandbox() as ros:
            nodes = [ros.start(name, robot=ROBOT) for name in ("fk_node", "ik_node", "demo_node")]
            ros.connect(SolveIK, "solve_ik")
            ros.wait_for(ros.listen(TFMessage, "/tf").copy, "TF")
            start = time.monotonic()
            for node in nodes:
                node.send_signal(number)
            assert [node.wait(PATIENCE) for node in nodes] == [0, 0, 0]
            figures[f"{number.name}_seconds"] = round(time.monotonic() - start, 2)
    return figures


RUNS = {"requests": requests, "rate": rate, "exit": exit_times}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", nargs="?", choices=RUNS, help="one of them (all)")
    parser.add_argument("--count", type=int, default=100_000, help="of requests (100000)")
    parser.add_argument("--hz", type=int, default=1000, help="of joint_states (1000)")
    parser.add_argument("--seconds", type=float, default=20, help="of joint_states (20)")
    parser.add_argument("--json", action="store_true")
    for role in ("--client", "--driver"):
        parser.add_argument(role, type=int, nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.client or arguments.driver:
        with Sandbox(nested=True) as ros:
            (be_client if arguments.client else be_driver)(ros, *(arguments.client or arguments.driver))
            exit_within(5, 0)  # clients that leave together can hang in DDS
    else:
        for name in [arguments.run] if arguments.run else RUNS:
            figures = RUNS[name](arguments)
            table = "".join(f"\n  {key:20}{value}" for key, value in figures.items())
            print(json.dumps(figures) if arguments.json else RUNS[name].__doc__ + table)


if __name__ == "__main__":
    main()
