import json
import signal
import subprocess
import sys

import pytest
from ros_helpers import PUMA, ROOT, TARGET, TF, Q, Status, caller, request, start_ik
from sandbox import Sandbox
from sensor_msgs.msg import JointState

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings

NODES = ["fk_node", "ik_node", "demo_node"]
HOME = PUMA.fk(robot_settings("puma560").home)
IMPATIENT_CLIENT = """
import os, rclpy
from kinematics_ros.srv import SolveIK
rclpy.init()
client = rclpy.create_node("impatient").create_client(SolveIK, "solve_ik")
assert client.wait_for_service(30)
for tip in ["link4", "link5", "tool0"]:  # each needs a new solver, so the replies come too late
    client.call_async(SolveIK.Request(tip_link=tip, task="position"))
os.kill(os.getpid(), 9)
"""
# PyDLL keeps the GIL through the call, as rclpy does while DDS cleans up.
NODE_THAT_HANGS_AS_IT_LEAVES = """
import atexit, ctypes, sys
from rclpy.node import Node
from kinematics_ros import KinematicsError
from kinematics_ros.nodes.runtime import run

def hang():
    while True:
        ctypes.PyDLL(None).sleep(60)

def make_node(name):
    node = Node(name)
    if sys.argv[1] == "in_destroy_node":
        node.destroy_node = hang
    atexit.register(hang)
    if failure := {"after_a_bad_parameter": KinematicsError, "after_a_bug": ValueError}.get(sys.argv[1]):
        raise failure("the cause")
    print("spinning")
    return node

sys.exit(run("stuck", make_node))
"""
NODE_THAT_IS_SIGNALLED_AS_IT_STARTS = """
import signal, sys, time
from rclpy.node import Node
from kinematics_ros.nodes.runtime import run

def make_node(name):
    node = Node(name)
    signal.raise_signal(signal.SIGTERM)
    while node.context.ok():
        time.sleep(0.01)
    return node

sys.exit(run("brief", make_node))
"""


def wait_until_all_work(ros, namespace="", prefix="", home=HOME):
    """The tool is at home in TF, and ik_node has the robot and knows that it stands there."""
    tf, solve = TF(ros), caller(ros, namespace)
    ros.wait_for(lambda: tf.shows(f"{prefix}tool0", f"{prefix}base_link", home), "TF")
    ros.wait_for(lambda: any(s.distance < 1e-9 for s in solve(request(home)).solutions), "the current state")


# Each node comes first once and last once, and each pair meets both ways round.
@pytest.mark.parametrize("order", [NODES[i:] + NODES[:i] for i in range(3)], ids="-".join)
def test_nodes_start_in_any_order(ros, order):
    for name in order:
        process = ros.start(name, **({} if name == "ik_node" else {"robot": "puma560"}))
        ros.wait_for(lambda process=process: "[INFO]" in process.output, name)
    wait_until_all_work(ros)


def test_service_resumes_after_each_node_is_killed_and_restarted(ros):
    settings = {"fk_node": {"robot": "puma560"}, "ik_node": {}, "demo_node": {"robot": "puma560"}}
    processes = {name: ros.start(name, **settings[name]) for name in settings}
    wait_until_all_work(ros)
    for name, process in processes.items():
        process.kill()
        process.wait(30)
        ros.start(name, **settings[name])
        wait_until_all_work(ros)


def test_a_client_that_dies_in_mid_call_harms_no_one(ros):
    solve = start_ik(ros, robot="puma560")
    for _ in range(3):
        assert ros.run(sys.executable, "-c", IMPATIENT_CLIENT, *ros.ros_args()).wait(60) == -signal.SIGKILL
        assert solve(request()).status == Status.OK


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_busy_nodes_cleanly(ros, number):
    processes = [ros.start(name, robot="puma560") for name in NODES]
    wait_until_all_work(ros)
    for process in processes * 2:  # under a launch file, Ctrl-C arrives twice
        process.send_signal(number)
    assert [process.wait(10) for process in processes] == [0, 0, 0]
    assert not any("ERROR" in process.output or "Exception" in process.output for process in processes)


def test_a_signal_wakes_nodes_that_have_nothing_to_do(ros):
    processes = [ros.start("fk_node", f"cell{index}", robot="scara") for index in range(6)]
    ros.wait_for(lambda: all("[INFO]" in process.output for process in processes), "the nodes")
    ros.spin_for(0.5)
    for process in processes:
        process.terminate()
    assert [process.wait(10) for process in processes] == [0] * 6


def test_a_signal_just_before_a_node_spins_ends_it_in_silence(ros):
    process = ros.run(sys.executable, "-c", NODE_THAT_IS_SIGNALLED_AS_IT_STARTS, *ros.ros_args())
    assert (process.wait(30), process.output) == (0, "")


@pytest.mark.parametrize(
    ("when", "status"),
    [("in_destroy_node", 0), ("at_exit", 0), ("after_a_bad_parameter", 2), ("after_a_bug", 1)],
)
def test_a_clean_up_that_hangs_does_not_keep_a_node_alive(when, status):
    with Sandbox() as ros:  # not the fixture, which forbids the bug's traceback
        process = ros.run(sys.executable, "-c", NODE_THAT_HANGS_AS_IT_LEAVES, when, *ros.ros_args())
        if status == 0:
            ros.wait_for(lambda: "spinning" in process.output, "the node")
            process.terminate()
        assert process.wait(30) == status
        assert status == 0 or "the cause" in process.output


def test_two_robots_run_side_by_side(ros):
    robots = {"left": "puma560", "right": "stanford"}
    for side, robot in robots.items():
        ros.start("fk_node", side, robot=robot, frame_prefix=f"{side}/")
        ros.start("ik_node", side, frame_prefix=f"{side}/", tf_timeout=0)
        ros.start("demo_node", side, robot=robot, frame_prefix=f"{side}/")
    for side, robot in robots.items():
        wait_until_all_work(
            ros, side, f"{side}/", kin.load_robot(robot).chain().fk(robot_settings(robot).home)
        )
    solve = caller(ros, "left")
    assert (
        solve(request(TARGET, "left/base_link", seed=JointState(position=Q.tolist()))).solutions[0].distance
        < 1e-9
    )
    assert solve(request(TARGET, "right/base_link")).status == Status.UNKNOWN_FRAME


def benchmark(script, *arguments):
    command = [sys.executable, ROOT / "benchmarks" / script, *arguments, "--json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, timeout=300, check=True).stdout)


def test_four_clients_lose_nothing_and_get_nothing_wrong():
    figures = benchmark("load.py", "requests", "--count", "2000")
    assert (figures["answered"], figures["malformed"], figures["lost"], figures["wrong"]) == (2000, 200, 0, 0)
    assert figures["memory_growth_mb"] < 5


def test_the_rate_and_round_trip_benchmarks_run():
    assert benchmark("load.py", "rate", "--hz", "100", "--seconds", "1")["published"] > 0
    assert benchmark("fk_node.py", "--hz", "100", "--seconds", "0.5")["ratio"] > 0
    assert benchmark("service.py", "--rounds", "1")["calls"] == 100
