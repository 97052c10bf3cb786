"""Which of a launch's settings wins. These need no launch_ros, so they run on the wheels too."""

import json

import pytest
from rcl_interfaces.srv import GetParameters

import kinematics_ros as kin
from kinematics_ros.nodes.launch_settings import LaunchSettings


@pytest.fixture
def launch(tmp_path):
    def settings(sections, **given):
        tree = {pattern: {"ros__parameters": values} for pattern, values in sections.items()}
        (tmp_path / "mine.yaml").write_text(json.dumps(tree))
        return LaunchSettings({"params_file": str(tmp_path / "mine.yaml"), **given})

    return settings


SCARA = {"robot": "scara"}
LOOPS = {"loops": "loops.xml", "actuated": ["a"]}
STANFORD = {"robot": "stanford", "robot_description": ""}


@pytest.mark.parametrize(
    ("sections", "given", "fk_node", "ik_node"),
    [
        ({}, {"robot": ""}, {"robot": "puma560"}, {"robot": "puma560"}),
        ({"ik_node": SCARA}, {}, SCARA, SCARA),
        ({"ik_node": SCARA}, {"robot": "stanford"}, STANFORD, STANFORD),
        ({"/**": {"robot_description": "<robot/>"}}, {"robot": "stanford"}, STANFORD, STANFORD),
        ({"ik_node": LOOPS}, {"robot": "stanford"}, STANFORD | LOOPS, STANFORD | LOOPS),
        ({"/**": SCARA, "fk_node": LOOPS}, {}, SCARA | LOOPS, SCARA | LOOPS),
        ({"fk_node": {"robot": "gantry"}, "ik_node": SCARA | LOOPS}, {}, {"robot": "gantry"}, SCARA | LOOPS),
        ({"/cell/ik_node": SCARA}, {"namespace": "cell", "task": "axis"}, SCARA, SCARA | {"task": "axis"}),
    ],
)
def test_the_nodes_hold_one_robot_unless_the_file_gives_each_its_own(
    launch, sections, given, fk_node, ik_node
):
    chosen = launch(sections, **given)
    held = [chosen.from_file(node) | chosen.overrides(node, "puma560") for node in ("fk_node", "ik_node")]
    assert held == [fk_node, ik_node]


def test_rclpy_lets_the_overrides_win_over_a_section_for_the_node(ros, launch, tmp_path):
    chosen = launch({"/**": {"task": "axis"}, f"{ros.namespace}/ik_node": SCARA}, robot="stanford")
    (tmp_path / "over.yaml").write_text(json.dumps(chosen.as_file(chosen.overrides("ik_node", ""))))
    ros.start("ik_node", files=[chosen.file, tmp_path / "over.yaml"])
    client = ros.connect(GetParameters, "ik_node/get_parameters")
    values = ros.call(client, GetParameters.Request(names=["robot", "task"])).values
    assert [value.string_value for value in values] == ["stanford", "axis"]


def test_a_params_file_that_does_not_exist_is_an_error(tmp_path):
    with pytest.raises(kin.InvalidInputError, match=r"params_file .*none\.yaml"):
        LaunchSettings({"params_file": str(tmp_path / "none.yaml")})
