"""One four-bar, closed in every way that people write it."""

import numpy as np
import pytest
from descriptions import joint, urdf

import kinematics_ros as kin

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.KinematicsWarning")


def four_bar(*elements, links=""):
    """A 0.3 m crank, a 0.4 m rod and a 0.3 m rocker, 0.8 m apart: at zero the pin is at (0.4, 0.3)."""
    return urdf(
        f"base crank rod rocker {links}",
        joint("drive", "base", "crank", "continuous", limit=""),
        joint("knee", "crank", "rod", "continuous", xyz="0 0.3 0", limit=""),
        joint("pivot", "base", "rocker", "continuous", xyz="0.8 0 0", limit=""),
        *elements,
    )


def frames(first, second, lift=0.0):
    return [
        joint(f"{first}_at", "rod", first, "fixed", xyz=f"0.4 0 {lift}"),
        joint(f"{second}_at", "rocker", second, "fixed", xyz=f"-0.4 0.3 {lift}"),
    ]


CONSTRAINT = (
    '<constraint name="cut" type="revolute"><parent link="rod"/><parent_origin xyz="0.4 0 0"/>'
    '<parent_axis xyz="0 0 1"/><child link="rocker"/><child_origin xyz="-0.4 0.3 0"/></constraint>'
)
LOOP = (
    '<loop name="cut" type="revolute"><predecessor link="rod"><origin xyz="0.4 0 0"/></predecessor>'
    '<successor link="rocker"><origin xyz="-0.4 0.3 0"/></successor><axis xyz="0 0 1"/></loop>'
)
LOOP_JOINT = (
    '<loop_joint name="cut" type="continuous"><axis xyz="0 0 1"/>'
    '<link1 link="rod" xyz="0.4 0 0"/><link2 link="rocker" xyz="-0.4 0.3 0"/></loop_joint>'
)
SDF = '<gazebo><joint name="cut" type="{}"><parent> rod </parent><child>rocker</child>{}</joint></gazebo>'
TURNED = '<pose degrees="true">-0.4 0.3 0 90 0 0</pose>'
TAGS = {
    "constraint": CONSTRAINT,
    "spherical constraint": CONSTRAINT.replace("revolute", "spherical_joint"),
    "universal constraint": CONSTRAINT.replace("revolute", "universal"),
    "URDF+": LOOP,
    "ACDC4Robot": LOOP.replace("link=", "name=").replace("successor", "sucessor"),
    "loop_joint": LOOP_JOINT,
    "link1 twice": LOOP_JOINT.replace("link2", "link1").replace("continuous", "spherical"),
    "Drake": '<drake:ball_constraint><drake:ball_constraint_body_A name="rod"/>'
    '<drake:ball_constraint_p_AP value="0.4 0 0"/><drake:ball_constraint_body_B name="rocker"/>'
    '<drake:ball_constraint_p_BQ value="-0.4 0.3 0"/></drake:ball_constraint>',
    "SDF": SDF.format("revolute", "<pose>-0.4 0.3 0 0 0 0</pose>"),
    "SDF ball": SDF.format("ball", '<pose relative_to="rod">0.4 0 0 0 0 0</pose>'),
    "SDF axis in the joint": SDF.format("revolute", TURNED + "<axis><xyz>0 1 0</xyz></axis>"),
    "SDF expressed_in": SDF.format(
        "revolute", TURNED + '<axis><xyz expressed_in="__model__">0 0 1</xyz></axis>'
    ),
    "SDF model frame": SDF.format(
        "revolute", TURNED + "<axis><xyz>0 0 1</xyz><use_parent_model_frame>1</use_parent_model_frame></axis>"
    ),
    "SDF universal": SDF.format(
        "universal", TURNED + "<axis><xyz>1 0 0</xyz></axis><axis2><xyz>0 1 0</xyz></axis2>"
    ),
}
PIN = joint("pin_at", "rocker", "pin", "fixed", xyz="-0.4 0.3 0")
SECOND_PARENT = joint("cut", "rod", "pin", "continuous", xyz="0.4 0 0", limit="")
HALF = joint("wrist", "rod", "half", "continuous", xyz="0.4 0 0", limit="")
CLOSING = "closing_a_1", "closing_a_2"
DESCRIPTIONS = {
    "second parent": four_bar(PIN, SECOND_PARENT, links="pin"),
    "second parent, first in the file": four_bar(SECOND_PARENT, PIN, links="pin"),
    "default namespace": four_bar(LOOP_JOINT).replace("<robot ", '<robot xmlns="http://drake.mit.edu" '),
    "closing frames": four_bar(
        *frames(*CLOSING),
        *frames(*(f"{name}_z" for name in CLOSING), 0.1),
        links="closing_a_1 closing_a_2 closing_a_1_z closing_a_2_z",
    ),
    "DetachableJoint": four_bar(
        HALF,
        '<gazebo><plugin name="gz::sim::systems::DetachableJoint"><parent_link>rocker</parent_link>'
        "<child_model>test</child_model><child_link>half</child_link></plugin></gazebo>",
        links="half",
    ),
}


def assert_is_the_four_bar(robot):
    """With the crank along x, the pin is 0.4 m from (0.3, 0) and 0.5 m from (0.8, 0)."""
    modes = kin.Mechanism(robot, tip="rod", actuated=["drive"]).fk([-np.pi / 2])
    pins = sorted((modes.poses @ [0.4, 0, 0, 1])[:, :2].tolist(), key=lambda pin: pin[1])
    np.testing.assert_allclose(pins, [[0.46, -np.sqrt(0.1344)], [0.46, np.sqrt(0.1344)]], atol=1e-9)


@pytest.fixture
def beside(tmp_path):
    def load(side, description=None, encoding="utf-8"):
        (tmp_path / "loops").write_text(side, encoding=encoding)
        return kin.parse_urdf(description or four_bar(), loops=tmp_path / "loops")

    return load


@pytest.mark.parametrize("tag", TAGS.values(), ids=TAGS)
def test_a_tag_closes_the_loop_in_the_description_or_beside_it(tag, beside):
    assert_is_the_four_bar(kin.parse_urdf(four_bar(tag)))
    assert_is_the_four_bar(beside(f"<robot>{tag}</robot>"))


@pytest.mark.parametrize("text", DESCRIPTIONS.values(), ids=DESCRIPTIONS)
def test_other_conventions_close_it_and_leave_a_tree_for_ros(text):
    robot = kin.parse_urdf(text)
    assert_is_the_four_bar(robot)
    assert_is_the_four_bar(kin.parse_urdf(robot.urdf))
    assert robot.urdf.count('<child link="pin"') <= 1 and robot.urdf.count("\n") == text.count("\n")


def test_a_side_file_may_be_one_element_in_any_encoding(beside):
    assert_is_the_four_bar(beside(CONSTRAINT, encoding="utf-16"))
    assert_is_the_four_bar(beside(SECOND_PARENT, four_bar(PIN, links="pin")))


def test_plain_closing_frames_are_a_ball_until_a_side_file_says_more(beside):
    text = four_bar(*frames(*CLOSING), links=" ".join(CLOSING))
    with pytest.warns(kin.KinematicsWarning, match="what kind of joint closes 'closing_a'"):
        assert_is_the_four_bar(kin.parse_urdf(text))
    assert len(beside("closed_loop: [[closing_a_1, closing_a_2]]\ntype: [3d]", text).loops) == 1


def test_gepettos_yaml_names_links_or_joints_and_may_replace_joints(beside):
    text = four_bar(HALF, PIN, links="half pin")
    welded = beside("closed_loop: [[wrist, pin]]\ntype: [6d]\nname_mot: [pivot]", text)
    assert_is_the_four_bar(welded)
    assert kin.Mechanism(welded, tip="rod").actuated == ["pivot"]
    balled = beside(
        "closed_loop: [[half, pin]]\ntype: [6d]\njoint_name: [wrist]\njoint_type: [SPHERICAL]", text
    )
    assert {"wrist/x", "wrist/y", "wrist/z"} < set(balled.joint_names)
    assert_is_the_four_bar(balled)


def test_a_sliding_cut_keeps_its_limits():
    limit = '<limit lower="0" upper="1" effort="1" velocity="1"/>'
    slot = joint("slot", "rocker", "rod", "prismatic", axis="-0.8 0.3 0", limit=limit)
    assert len(kin.Mechanism(kin.parse_urdf(four_bar(slot)), tip="rod", actuated=["drive"]).fk([0.5])) == 1
    mechanism = kin.Mechanism(kin.parse_urdf(four_bar(slot)), tip="rod", actuated=["drive"])
    assert len(mechanism.fk([0.5], respect_limits=False)) == 2
    assert mechanism.fk([np.pi / 2]).status is kin.Status.OUT_OF_LIMITS  # 1.1 m along the slot


def control(plugin, **commands):
    joints = (
        f'<joint name="{name}"><command_interface name="{kind}"/></joint>' for name, kind in commands.items()
    )
    return f"<ros2_control><hardware><plugin>{plugin}</plugin></hardware>{''.join(joints)}</ros2_control>"


def transmission(*names):
    return "".join(f'<transmission><joint name="{name}"/></transmission>' for name in names)


@pytest.mark.parametrize(
    "marks, expected",
    [
        (transmission("pivot") + control("real", knee="position"), "pivot"),
        (transmission("drive", "knee", "pivot") + control("real", knee="position"), "knee"),
        (
            control("mock_components", drive="position", knee="position") + control("real", pivot="position"),
            "pivot",
        ),
        (control("mock_components", drive="position", knee="effort"), "knee"),
        ('<passive_joint name="drive"/><passive_joint name="knee"/>', "pivot"),
    ],
)
def test_the_most_trusted_mark_that_fits_tells_the_actuator(marks, expected, beside):
    for robot in kin.parse_urdf(four_bar(LOOP, marks)), beside(f"<robot>{marks}</robot>", four_bar(LOOP)):
        assert kin.Mechanism(robot, tip="rod").actuated == [expected]


def test_an_explicit_list_is_not_overruled_and_names_are_the_last_resort():
    def actuated(text):
        return kin.Mechanism(kin.parse_urdf(text), tip="rod").actuated

    marked = four_bar(LOOP, transmission("knee")).replace('"knee" type', '"knee" independent="false" type')
    with pytest.raises(kin.InvalidInputError, match="needs 1 actuated joint, but independent gives 2"):
        actuated(marked)
    assert actuated(marked.replace('"drive" type', '"drive" independent="false" type')) == ["pivot"]
    assert actuated(four_bar(LOOP).replace('"knee"', '"motor"')) == ["motor"]
    assert actuated(four_bar(LOOP).replace('"knee"', '"free1"').replace('"drive"', '"passive"')) == ["pivot"]
    with pytest.raises(kin.InvalidInputError, match=r"does not say which.*'drive', 'knee', 'pivot'"):
        actuated(four_bar(LOOP))


FAULTS = {
    "did you mean 'rocker'": LOOP.replace('"rocker"', '"rockr"'),
    "joins 'rod' to itself": LOOP.replace('"rocker"', '"rod"'),
    "type 'gearbox' not found": SDF.format("gearbox", ""),
    "has a comma": CONSTRAINT.replace("0.4 0 0", "0,4 0 0"),
    "the axis is zero": LOOP_JOINT.replace("0 0 1", "0 0 0"),
    "needs exactly 6 numbers": SDF.format("ball", "<pose>1 2 3</pose>"),
    "springs hold no exact relation": "<drake:linear_bushing_rpy/>",
    "MuJoCo's closures are not read": "<mujoco><equality><connect/></equality></mujoco>",
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_closure_that_cannot_be_modelled_is_never_dropped_in_silence(message, beside):
    with pytest.warns(kin.KinematicsWarning, match=f"line 6: .*{message}.*left open"):
        assert kin.parse_urdf(four_bar(FAULTS[message])).loops == []
    with pytest.raises(kin.DescriptionError, match=message):
        beside(f"<robot>{FAULTS[message]}</robot>")


@pytest.mark.parametrize(
    "side, message",
    [
        ("<robot/>", "states no loop"),
        (f"<robot>{LOOP}<constrant/></robot>", "did you mean 'constraint'"),
        ("closed_loop: [[rod, rockr]]\ntype: [3d]", "line 1: .*did you mean 'rocker'"),
        ("closed_loop: [[rod, rocker]]\ntype: []", "expected 1 values"),
        ("closed_loop: [[rod, rocker]]\ntype: [3d]\nname_mot: [driv]", "did you mean 'drive'"),
        ("", "empty"),
    ],
)
def test_a_faulty_side_file_is_refused(side, message, beside):
    with pytest.raises(kin.DescriptionError, match=message):
        beside(side)


def test_gazebo_joints_that_close_nothing_are_passed_over():
    bolt = (
        '<gazebo><joint name="bolt" type="fixed"><parent>world</parent><child>base</child></joint></gazebo>'
    )
    grasp = '<gazebo><plugin name="DetachableJoint"><child_link>box</child_link></plugin></gazebo>'
    assert kin.parse_urdf(four_bar(bolt, grasp)).loops == []
