"""scripts/demo and the examples that need ROS."""

import re
import subprocess
import sys

import pytest
from ros_helpers import PUMA, ROOT, TF, caller, needs
from sandbox import Sandbox

from kinematics_ros.formats.settings import robot_settings


def demo(*arguments):
    command = [sys.executable, ROOT / "scripts" / "demo.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("robot", ["puma560", "planar_2r", "spherical_wrist", "nao_left_arm"])
def test_the_demo_prints_solutions_and_the_tool_from_tf(robot):
    run = demo(robot)
    assert run.returncode == 0, run.stderr
    assert "\n  1 " in run.stdout
    assert "from /tf  xyz" in run.stdout


def test_the_demo_of_a_mechanism_also_lists_its_assembly_modes():
    run = demo("stewart")
    assert run.returncode == 0, run.stderr
    assert "(leg1, leg2, leg3, leg4, leg5, leg6)" in run.stdout
    assert len(re.findall(r"^ +\d+ +xyz", run.stdout, re.MULTILINE)) == 8


def test_the_demo_fails_on_an_unknown_robot():
    run = demo("puma56")
    assert run.returncode == 2
    assert "did you mean 'puma560'" in run.stderr


def test_a_sandbox_leaves_no_process_behind_when_its_block_fails():
    with pytest.raises(TimeoutError), Sandbox() as ros:
        process = ros.start("fk_node", robot="scara")
        ros.wait_for(lambda: False, "nothing", timeout=1)
    assert process.poll() is not None


@pytest.mark.parametrize("launched", [False, pytest.param(True, marks=needs("ros2launch"))])
def test_no_topic_or_service_of_a_sandbox_has_a_name_that_a_real_robot_could_use(ros, launched):
    if launched:
        ros.launch("demo.launch.py", "rviz:=false", "use_sim_time:=true")
    else:
        for node in ("fk_node", "ik_node", "demo_node"):
            ros.start(node, robot="scara", use_sim_time=True)
    caller(ros)
    ros.wait_for(TF(ros).moving.copy, "TF")
    names = [
        name for name, _ in ros.node.get_topic_names_and_types() + ros.node.get_service_names_and_types()
    ]
    assert f"{ros.namespace}/clock" in names
    assert [name for name in names if not name.startswith(f"{ros.namespace}/")] == []


def example(ros, name):
    process = ros.run(sys.executable, str(ROOT / "examples" / name), *ros.ros_args())
    assert process.wait(60) == 0, process.output
    return process.output


def test_the_service_client_example_prints_ranked_solutions(ros):
    ros.start("ik_node", robot="puma560")
    lines = example(ros, "service_client.py").splitlines()
    assert [line.split()[0] for line in lines if "distance" in line][:2] == ["1", "2"]


@needs("tf2_ros")
def test_the_tf2_example_finds_the_tool(ros):
    for node in ("fk_node", "demo_node"):
        ros.start(node, robot="puma560")
    printed = re.search(r"tool0 is at \((.*)\)", example(ros, "tf2_lookup.py"))[1]
    home = PUMA.fk(robot_settings("puma560").home)[:3, 3]
    assert [float(value) for value in printed.split(",")] == pytest.approx(home, abs=1e-4)
