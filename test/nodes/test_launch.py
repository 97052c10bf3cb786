import signal

import numpy as np
import pytest
from rcl_interfaces.srv import GetParameters
from rclpy.parameter import parameter_value_to_python
from rclpy.time import Time
from ros_helpers import (
    PUMA,
    RIG,
    TARGET,
    TF,
    Q,
    Status,
    caller,
    matrix,
    needs,
    puma_state,
    repeat_until,
    request,
)
from sensor_msgs.msg import JointState

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.spatial import transform

pytestmark = [needs("launch_ros"), needs("ros2launch")]


def parameter(ros, node, name):
    client = ros.connect(GetParameters, f"{node}/get_parameters")
    return parameter_value_to_python(ros.call(client, GetParameters.Request(names=[name])).values[0])


@needs("tf2_ros")
def test_tf2_agrees_with_the_library_and_nothing_publishes_joint_states(ros):
    import tf2_ros

    process, solve = ros.launch("kinematics.launch.py", "robot:=puma560"), caller(ros)
    assert solve(request()).status == Status.OK
    assert ros.node.count_publishers("joint_states") == 0

    buffer, states = tf2_ros.Buffer(), ros.publisher(JointState, "joint_states", readers=2)
    listener = tf2_ros.TransformListener(buffer, ros.node)
    frames = ("base_link", "tool0", Time())
    repeat_until(ros, lambda: states.publish(puma_state(Q)), lambda: buffer.can_transform(*frames), "TF")
    found = buffer.lookup_transform(*frames).transform
    np.testing.assert_allclose(matrix(found.translation, found.rotation), TARGET, atol=1e-9, rtol=0)
    listener.unregister()

    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 0
    assert process.output.count("process has finished cleanly") == 2


def test_a_user_s_file_runs_in_a_namespace_with_its_parameters(ros, tmp_path):
    (tmp_path / "my rig.urdf").write_text(RIG)
    (tmp_path / "rig.yaml").write_text("/**: {ros__parameters: {task: position, base_link: world}}")
    files = [f"robot:={tmp_path}/my rig.urdf", f"params_file:={tmp_path}/rig.yaml"]
    ros.launch("kinematics.launch.py", *files, "namespace:=cell", "base_link:=stand", "use_sim_time:=true")
    position = kin.parse_urdf(RIG).chain("stand").fk([1, 0.5, 0.2])[:3, 3]
    reply = caller(ros, "cell")(request(transform(None, position), seed=JointState(position=[1.0, 0.5, 0.2])))
    assert reply.solutions[0].distance < 1e-9
    assert all(parameter(ros, f"cell/{node}", "use_sim_time") for node in ("fk_node", "ik_node"))


@pytest.mark.parametrize(
    ("arguments", "robot", "use_sim_time"),
    [([], "scara", [False, True]), (["robot:=stanford", "use_sim_time:=false"], "stanford", [False, False])],
)
def test_an_argument_that_was_given_wins_in_every_node_and_a_default_in_none(
    ros, tmp_path, arguments, robot, use_sim_time
):
    (tmp_path / "mine.yaml").write_text(
        f"""
        /**: {{ros__parameters: {{publish_frequency: 5}}}}
        {ros.namespace}:
          ik_node: {{ros__parameters: {{robot: scara, use_sim_time: true, position_tolerance: 1e-3}}}}
        """
    )
    ros.launch("kinematics.launch.py", f"params_file:={tmp_path}/mine.yaml", *arguments)
    assert [parameter(ros, node, "robot") for node in ("fk_node", "ik_node")] == [robot, robot]
    assert [parameter(ros, node, "use_sim_time") for node in ("fk_node", "ik_node")] == use_sim_time
    assert parameter(ros, "ik_node", "position_tolerance") == 1e-3


def test_both_nodes_get_the_loops_and_a_parameter_typed_as_an_argument_is_not_dropped_in_silence(
    ros, tmp_path
):
    (tmp_path / "loops.xml").write_text('<robot><passive_joint name="crank"/></robot>')
    (tmp_path / "mine.yaml").write_text(f"/**/ik_node: {{ros__parameters: {{loops: {tmp_path}/loops.xml}}}}")
    arguments = ["robot:=slider_crank", "actuated:=crank", f"params_file:={tmp_path}/mine.yaml", "floor:=0"]
    process = ros.launch("kinematics.launch.py", *arguments)
    for name, value in {"loops": f"{tmp_path}/loops.xml", "actuated": "crank"}.items():
        assert [parameter(ros, node, name) for node in ("fk_node", "ik_node")] == [value, value]
    assert "ignoring floor" in process.output


@pytest.mark.parametrize(("text", "cause"), [(None, "No such file"), ("robot: scara", "ros__parameters")])
def test_a_params_file_that_cannot_be_used_is_an_error(ros, tmp_path, text, cause):
    if text:
        (tmp_path / "mine.yaml").write_text(text)
    process = ros.launch("kinematics.launch.py", f"params_file:={tmp_path}/mine.yaml")
    assert process.wait(60) != 0
    assert "mine.yaml" in process.output
    assert cause in process.output
    assert "process started" not in process.output


def test_without_fk_node_the_robot_comes_from_the_topic(ros):
    process, solve = ros.launch("kinematics.launch.py", "fk:=false"), caller(ros)
    assert solve(request()).status == Status.NOT_READY
    assert "fk_node" not in process.output
    ros.start("fk_node", robot="puma560")
    ros.wait_for(lambda: solve(request()).joint_names == PUMA.joint_names, "the robot")


@pytest.mark.parametrize("robot", ["puma560", "nao_left_arm"])
def test_the_demo_stands_at_home_with_tf_for_every_link(ros, robot):
    ros.launch("demo.launch.py", f"robot:={robot}", "rviz:=false", "namespace:=a", "frame_prefix:=a/")
    tf, model = TF(ros), kin.load_robot(robot)
    links = model.link_poses(dict(zip(model.chain().joint_names, robot_settings(robot).home)))
    ros.wait_for(lambda: all(tf.shows(f"a/{link}", "a/base_link", links[link]) for link in links), "TF")
    assert caller(ros, "a")(request(links["tool0"], "a/base_link")).status == Status.OK
