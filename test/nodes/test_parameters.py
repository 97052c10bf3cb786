import math

import numpy as np
import pytest
from ament_index_python.packages import get_package_share_path
from ros_helpers import RIG, Q, Status, joint, positions, puma_state, request, set_parameter, start_ik, urdf

from kinematics_ros.spatial import transform


@pytest.fixture(scope="module")
def solve(shared_ros):
    return start_ik(shared_ros, robot="puma560", tip_link="tool0")


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("robot", "puma56", "did you mean 'puma560'"),
        ("robot", "", "cannot both become empty"),
        ("robot", 560, "must be a string"),
        ("robot_description", "<robot", "URDF text"),
        ("robot_description", RIG.replace("tool0", "hand"), "'tool0' not found"),
        ("xacro_args", "size", "name:=value"),
        ("base_link", "bass_link", "did you mean 'base_link'"),
        ("tip_link", "tol0", "did you mean 'tool0'"),
        ("tool", [0.1, 0.2], "X Y Z"),
        ("limits", ["joint1=1"], "JOINT=LOWER:UPPER"),
        ("limits", ["elbow=0:1"], "'elbow' not found"),
        ("limits", "joint1=0:1", "list of strings"),
        ("task", "poze", "poze"),
        ("weights", [1.0, 2.0], "needs 6 values"),
        ("weights", [-1.0] * 6, "weights"),
        ("weights", "heavy", "list of numbers"),
        ("position_tolerance", math.nan, "finite"),
        ("orientation_tolerance", -1.0, "negative"),
        ("tf_timeout", 1000, "at most 10 s"),
        ("frame_prefix", "/left", "slash"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_change_is_refused_with_its_reason_and_changes_nothing(shared_ros, solve, name, value, cause):
    before = solve(request())
    result = set_parameter(shared_ros, "ik_node", name, value)
    assert not result.successful
    assert cause in result.reason
    assert solve(request()) == before


def test_changes_apply_and_whole_numbers_count_as_floats(ros):
    solve = start_ik(ros, robot="puma560", weights=[1] * 6)
    assert solve(request(seed=puma_state(Q + 0.01))).solutions[0].distance == pytest.approx(0.01 * 6**0.5)
    assert set_parameter(ros, "ik_node", "weights", [4] * 6).successful
    assert solve(request(seed=puma_state(Q + 0.01))).solutions[0].distance == pytest.approx(0.02 * 6**0.5)


def test_robot_cannot_change_unnoticed_behind_a_description(ros):
    start_ik(ros, robot_description=RIG)
    assert "robot_description is set" in set_parameter(ros, "ik_node", "robot", "scara").reason


@pytest.mark.parametrize(
    ("node", "parameters", "cause"),
    [
        ("fk_node", {}, "no robot"),
        ("fk_node", {"robot": "scara", "publish_frequency": -1}, "publish_frequency must not be negative"),
        ("ik_node", {"robot": "missing.urdf"}, "missing.urdf"),
        ("demo_node", {"robot": "scara", "home": [0.0]}, "home needs 4 values"),
    ],
)
def test_a_bad_parameter_at_start_ends_the_node_with_one_message(ros, node, parameters, cause):
    process = ros.start(node, **parameters)
    assert process.wait(30) == 2
    assert cause in process.output


def test_a_xacro_file_gets_its_arguments(ros, tmp_path):
    text = urdf(joint("slide", "prismatic", "world", "tool0", xyz="0 0 $(arg height)"))
    file = tmp_path / "my lift.xacro"
    file.write_text(text.replace("<robot ", '<robot xmlns:xacro="http://www.ros.org/wiki/xacro" '))
    reply = start_ik(ros, robot=str(file), xacro_args="height:=0.25")(request(transform(None, [0, 0, 1])))
    assert reply.status == Status.OK
    np.testing.assert_allclose(positions(reply), [[0.75]])


def test_the_bundled_files_are_installed_for_other_packages():
    share = get_package_share_path("kinematics_ros")
    wanted = ["urdf/puma560.urdf", "config/puma560.yaml", "config/demo.rviz", "launch/demo.launch.py"]
    assert [name for name in wanted if not (share / name).is_file()] == []
