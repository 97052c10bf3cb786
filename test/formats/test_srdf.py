import os

import pytest
from scenes import description, planar_arm

import kinematics_ros as kin

ARM = planar_arm(1, 1, 1.5, 1)
DISABLE = '<disable_collisions link1="l3" link2="l1" reason="Never"/>'
ENABLE = '<enable_collisions link1="l1" link2="l3"/>'
EXEMPT = '<disable_default_collisions link="l1"/>'


def disabled(srdf):
    scene = kin.Scene(ARM, ARM.chain(), srdf=srdf)
    pairs = [f"{first} {second}" for first, second, reason in scene.ignored if "SRDF" in reason]
    assert scene.collides([0, 2.5, 2.5, 0]) == ("l1 l3" not in pairs)
    return pairs


@pytest.mark.parametrize(
    "rules, expected",
    [
        ([], []),
        (['<group name="arm"><link name="l1"/></group>', f"<!-- {DISABLE} -->"], []),
        ([DISABLE], ["l1 l3"]),
        ([EXEMPT], ["l1 l3", "l1 l4"]),
        ([ENABLE, EXEMPT], ["l1 l4"]),
        ([DISABLE, ENABLE, EXEMPT], ["l1 l3", "l1 l4"]),
    ],
)
def test_the_rules_rank_as_in_moveit_whatever_their_order(rules, expected):
    assert disabled(description(*rules)) == disabled(description(*rules[::-1])) == expected


def test_neighbours_are_checked_if_the_srdf_enables_them():
    srdf = description('<enable_collisions link1="l1" link2="l2"/>')
    arm = planar_arm(1, 1)
    assert [kin.Scene(arm, arm.chain(), srdf=each).collides([0, 3.1]) for each in (None, srdf)] == [
        False,
        True,
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "arm.srdf").write_text('\r\n<?xml version="1.0"?>' + description(DISABLE), encoding)
    assert disabled(tmp_path / "arm.srdf") == ["l1 l3"]


def test_a_xacro_file_is_expanded(tmp_path):
    text = (
        '<robot name="test" xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:property name="n" value="3"/>'
        '<disable_collisions link1="l1" link2="l${n}"/></robot>'
    )
    (tmp_path / "arm.srdf.xacro").write_text(text)
    assert disabled(tmp_path / "arm.srdf.xacro") == ["l1 l3"]
    with pytest.raises(kin.DescriptionError, match="xacro elements"):
        disabled(text)


def test_unknown_links_get_a_warning_and_the_rest_applies():
    with pytest.warns(kin.KinematicsWarning, match="'elbow'.*no such links"):
        assert disabled(description(DISABLE, '<disable_collisions link1="l1" link2="elbow"/>')) == ["l1 l3"]


@pytest.mark.parametrize(
    "source, cause",
    [
        (ARM.urdf, "not an SRDF"),
        ("<launch/>", "not an SRDF"),
        ("<robot>\n<disable_collisions link1='l1'/></robot>", "line 2: <disable_collisions> needs link2="),
        ("<robot>", "not valid XML"),
        ('<!DOCTYPE robot [<!ENTITY a "l1">]><robot/>', "entities"),
        ("missing.srdf", "missing.srdf: cannot be read"),
        (os.devnull, "not a regular file"),
    ],
    ids=range(7),
)
def test_what_is_not_an_srdf_is_refused(source, cause):
    with pytest.raises(kin.DescriptionError, match=cause):
        disabled(source)
