import math

import pytest
from descriptions import ARM, LIMIT, joint, mimic, urdf, versioned

import kinematics_ros as kin

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.errors.KinematicsWarning")

HARMLESS = {
    "gazebo with an unbound prefix": '<gazebo reference="base"><sensor:camera a="${b}"/><joint/></gazebo>',
    "old transmission": '<transmission name="t"><joint name="shoulder"/></transmission>',
    "ros2_control": '<ros2_control name="c"><joint name="elbow"><state/></joint></ros2_control>',
    "unnamed material": "<material><texture/></material>",
    "leftover property": '<xacro:property name="width" value="2"/>',
    "commented-out joint": f"<!-- {joint('old', 'base', 'gone')} -->",
    "ruled comment": "<!------ wrist -- ------>",
    "comment marker in CDATA": "<note><![CDATA[ <!-- & ]]></note>",
    "bare ampersand": '<note by="R&D"/>',
}
RESPELT = {
    "breaks in a vector": ("0.25 0 0", "\n\t0.25\t0\r\n  0 "),
    "other numerals": ("0.25 0 0", "+2.5E-1 -0. .0"),
    "long axis": ('"0 1 0"', '"0 7 0"'),
    "zero axis on a fixed joint": (
        '0.75 0 0" rpy="0 0 0"/><axis xyz="0 0 1"',
        '0.75 0 0"/><axis xyz="0 0 0"',
    ),
    "no effort": (' effort="1"', ""),
    "namespace and version": ("<robot", '<robot xmlns="http://www.ros.org" version="1.1"'),
    "doctype": ("<robot", "<!DOCTYPE robot><robot"),
    "blank lines first": ("<robot", '\n\n  <?xml version="1.0" encoding="UTF-8"?>\n<robot'),
    "licence first": ("<robot", '<!-- Licence -->\n<?xml version="1.0"?>\n<robot'),
    "odd visuals": (
        '<link name="fore"/>',
        '<link name="fore"><visual><geometry><mesh filename="package://gone/a.stl"/></geometry></visual>'
        "<collision><geometry><capsule/></geometry></collision><inertial/></link>",
    ),
}


def one_joint(kind="revolute", **parts):
    return urdf("a b", joint("j", "a", "b", kind, **parts))


BROKEN_JOINTS = {
    "zero axis": (one_joint(axis="0 0 0"), "the axis is zero; give a direction"),
    "NaN": (one_joint(xyz="0 nan 0"), "'nan' is not a number"),
    "NaN limit": (one_joint(limit='<limit lower="NaN" upper="1"/>'), "'NaN' is not a number"),
    "infinity": (one_joint(rpy="inf 0 0"), "beyond the limit"),
    "overflow": (one_joint(xyz="1e308 0 0"), "beyond the limit"),
    "underscore": (one_joint(xyz="1_0 0 0"), "'1_0' is not a number"),
    "decimal comma": (one_joint(xyz="0,5 0 0"), "has a comma; write decimal points"),
    "two numbers": (one_joint(xyz="1 2"), "needs exactly 3 numbers"),
    "four numbers": (one_joint(xyz="1 2 3 4"), "needs exactly 3 numbers"),
    "reversed limits": (
        one_joint(limit='<limit lower="1" upper="-1"/>'),
        "reversed (lower 1 > upper -1); swap",
    ),
    "limits out of reach": (one_joint(limit='<limit lower="inf" upper="inf"/>'), "allow no value"),
    "expression": (one_joint(xyz="0 0 ${height}"), "unexpanded xacro; load it as a .xacro file"),
    "misspelt type": (one_joint("revolut"), "did you mean 'revolute'"),
    "no parent": (one_joint().replace('<parent link="a"/>', ""), 'add <parent link="..."/>'),
    "no leader": (one_joint(more="<mimic/>"), '<mimic> needs joint="..."'),
}
BROKEN_FILES = {
    "empty": (" \n", "empty"),
    "cut short": (ARM[:-30], "line 5: not valid XML inside <joint>"),
    "unclosed comment": (ARM + "<!-- ", "not valid XML"),
    "SDF": ("<sdf><model/></sdf>", "the top element is <sdf>"),
    "duplicate link": (
        urdf("a", '<link name="a"/>'),
        "line 3: link 'a': duplicate name, first used on line 2",
    ),
    "duplicate joint": (ARM.replace('"elbow"', '"shoulder"'), "line 4: joint 'shoulder': duplicate name"),
    "nameless link": (urdf("a", "<link/>"), 'line 3: link: <link> needs name="..."'),
    "expression in a name": (urdf("${prefix}base"), "unexpanded xacro"),
    "only macros": (urdf("world", "<xacro:arm/>"), "line 3: <xacro:arm> is unexpanded"),
    "entity": ('<!DOCTYPE robot [<!ENTITY a "aa">]>' + ARM, "entities and DTDs are not read"),
    "external DTD": ('<!DOCTYPE robot SYSTEM "robot.dtd">' + ARM, "entities and DTDs are not read"),
    "undefined entity": (ARM.replace("0.25", "0.2&five;"), "undefined entity"),
}


@pytest.mark.parametrize("element", HARMLESS.values(), ids=HARMLESS)
def test_what_kinematics_does_not_need_is_skipped_in_silence(element, assert_same_chain, capfd):
    robot = kin.parse_urdf(ARM.replace("<joint", element + "<joint", 1))
    assert_same_chain(robot.chain(), kin.parse_urdf(ARM).chain())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("old", "new"), RESPELT.values(), ids=RESPELT)
def test_other_spellings_give_the_same_chain(old, new, assert_same_chain):
    assert old in ARM
    robot = kin.parse_urdf(ARM.replace(old, new))
    assert_same_chain(robot.chain(), kin.parse_urdf(ARM).chain())
    assert kin.parse_urdf(robot.urdf).urdf == robot.urdf


def test_missing_parts_take_the_defaults_of_urdf(assert_same_chain):
    bare = '<joint name="{}" type="continuous"><parent link="{}"/><child link="{}"/>{}</joint>'.format
    short = urdf("a b c", bare("j", "a", "b", ""), bare("k", "b", "c", '<origin/><mimic joint="j"/>'))
    full = urdf(
        "a b c",
        joint("j", "a", "b", "continuous", axis="1 0 0", limit=""),
        joint("k", "b", "c", "continuous", axis="1 0 0", more=mimic("j", 1, 0)),
    )
    assert_same_chain(kin.parse_urdf(short).chain(), kin.parse_urdf(full).chain())


def test_a_continuous_joint_keeps_only_its_velocity_limit():
    chain = kin.parse_urdf(one_joint("continuous")).chain()
    assert (chain.lower[0], chain.upper[0], chain.velocity_limits[0]) == (-math.inf, math.inf, 3)


@pytest.mark.parametrize("kind", ["revolute", "prismatic"])
@pytest.mark.parametrize("limit", ['<limit lower="0" upper="0" effort="0" velocity="0"/>', "<limit/>", ""])
def test_unset_limits_are_infinite_with_a_warning_at_the_callers_line(kind, limit):
    with pytest.warns(kin.KinematicsWarning, match="limits of 'j' are missing or both 0") as caught:
        chain = kin.parse_urdf(one_joint(kind, limit=limit)).chain()
    assert (chain.lower[0], chain.upper[0], chain.velocity_limits[0]) == (-math.inf, math.inf, math.inf)
    assert caught[0].filename == __file__


def test_a_followers_own_limits_are_not_read():
    follower = joint("k", "b", "c", limit='<limit lower="1" upper="-1"/>', more=mimic("j"))
    chain = kin.parse_urdf(urdf("a b c", joint("j", "a", "b"), follower)).chain()
    assert (chain.lower.tolist(), chain.upper.tolist()) == ([-2], [2])


def test_two_different_limits_warn_and_the_first_counts():
    with pytest.warns(kin.KinematicsWarning, match="more than one <limit>"):
        chain = kin.parse_urdf(one_joint(limit=LIMIT + '<limit lower="0" upper="1"/>')).chain()
    assert chain.upper[0] == 2


def test_a_macro_call_beside_real_joints_warns():
    with pytest.warns(kin.KinematicsWarning, match="ignoring <xacro:gripper>"):
        kin.parse_urdf(ARM.replace("</robot>", "<xacro:gripper/></robot>"))


@pytest.mark.parametrize(("text", "message"), BROKEN_JOINTS.values(), ids=BROKEN_JOINTS)
def test_a_broken_joint_is_named_with_its_line_and_the_mend(text, message, save, refusal):
    refused = refusal(save("arm.urdf", text))
    assert "line 3: joint 'j': " in refused
    assert message in refused


@pytest.mark.parametrize(("text", "message"), BROKEN_FILES.values(), ids=BROKEN_FILES)
def test_a_broken_file_is_refused_with_its_cause(text, message, save, refusal):
    assert message in refusal(save("arm.urdf", text))


def test_mending_a_file_keeps_its_line_numbers(save, refusal):
    text = '\n<!-- a --\n b -->\n<?xml version="1.0"\n?>\n' + one_joint(axis="0 0 0")
    assert "line 8: joint 'j'" in refusal(save("arm.urdf", text))


def test_text_that_is_not_unicode_is_refused():
    with pytest.raises(kin.DescriptionError, match="not valid Unicode"):
        kin.parse_urdf(ARM.replace("fore", "\udce9"))


QUARTER_TURN = 'quat_xyzw="0 0 2 2"'


def turned(version, origin=QUARTER_TURN):
    text = urdf("a b c", joint("j", "a", "b", xyz="0 0 1"), joint("k", "b", "c", "fixed", xyz="1 0 0"))
    return versioned(text.replace('rpy="0 0 0"', origin, 1), version)


@pytest.mark.parametrize("version", ["1.1", "1.2"])
def test_a_quaternion_turns_an_origin(version):
    assert kin.parse_urdf(turned(version)).chain().fk([0])[:3, 3] == pytest.approx([0, 1, 1])


@pytest.mark.parametrize("version", [None, "1.0"])
def test_the_first_version_ignores_quaternions_with_a_warning(version):
    with pytest.warns(kin.KinematicsWarning, match=r'line 3.*ignoring quat_xyzw.*version="1.1"'):
        robot = kin.parse_urdf(turned(version, QUARTER_TURN + ' rpy="0 0 3.141592653589793"'))
    assert robot.chain().fk([0])[:3, 3] == pytest.approx([-1, 0, 1])


def strict(limit, kind="revolute"):
    return versioned(one_joint(kind, limit=f"<limit {limit}/>"), "1.2")


CONTRADICTIONS = {
    "two orientations": (turned("1.1", QUARTER_TURN + ' rpy="0 0 0"'), "both rpy and quat_xyzw"),
    "two orientations of a mass": (
        versioned(
            urdf("", f'<link name="a"><inertial><origin rpy="0 0 0" {QUARTER_TURN}/></inertial></link>')
        ),
        "line 3: link 'a': <origin> has both",
    ),
    "short quaternion": (turned("1.1", 'quat_xyzw="0 0 1"'), "needs exactly 4 numbers"),
    "zero quaternion": (turned("1.1", 'quat_xyzw="0 0 0 0"'), "no rotation"),
    "one limit": (strict('upper="1"'), "needs both lower and upper"),
    "negative velocity": (strict('lower="0" upper="1" velocity="-1"'), "velocity cannot be negative"),
    "negative jerk": (strict('jerk="-1"', "continuous"), "jerk cannot be negative"),
    "reversed limits that are not used": (strict('lower="1" upper="0"', "continuous"), "reversed"),
    **{
        f"version {v}": (versioned(ARM, v), "not a version") for v in ("1", "1.3", "1.10", "0.9", "1.0.0", "")
    },
}


@pytest.mark.parametrize(("text", "message"), CONTRADICTIONS.values(), ids=CONTRADICTIONS)
def test_what_urdfdom_finds_contradictory_is_refused(text, message, save, refusal):
    assert message in refusal(save("arm.urdf", text))


def test_a_missing_limit_is_zero_before_version_1_2_and_a_missing_velocity_is_none():
    assert kin.parse_urdf(one_joint(limit='<limit upper="1"/>')).chain().lower[0] == 0
    assert kin.parse_urdf(strict('lower="0" upper="1" jerk="3"')).chain().velocity_limits[0] == math.inf


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("rpy=", "ryp=", "attribute 'ryp' not found"),
        ("rpy=", "quat_wxyz=", "did you mean 'quat_xyzw'"),
        ("lower=", "Lower=", "did you mean 'lower'"),
        ("<origin", "<orgin", "did you mean <origin>"),
        ('<axis xyz="0 0 1"', "<axis", "<axis> has no xyz"),
        ("<axis", '<safety_controller soft_lower_limit="low"/><axis', "Ignoring its soft limits"),
    ],
)
def test_what_might_have_been_meant_to_move_a_joint_is_not_dropped_in_silence(old, new, message):
    with pytest.warns(kin.KinematicsWarning, match=f"line 3: joint 'j'.*{message}"):
        kin.parse_urdf(one_joint().replace(old, new))


def test_reversed_limits_on_a_branch_spoil_only_the_chains_through_it():
    needle = joint("k", "a", "needle", limit='<limit lower="1" upper="-1"/>')
    with pytest.warns(kin.KinematicsWarning, match="line 4: joint 'k': the limits are reversed"):
        robot = kin.parse_urdf(urdf("a b needle", joint("j", "a", "b"), needle))
    assert robot.chain(tip="b").joint_names == ["j"]
    assert robot.chain(tip="needle", limits={"k": (-1, 1)}).upper[0] == 1
    with pytest.raises(kin.DescriptionError, match="limits of joint 'k' are reversed"):
        robot.chain(tip="needle")
