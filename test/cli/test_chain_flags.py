"""Tools, limits and aimed axes, as they are typed."""

import csv
from pathlib import Path

import numpy as np
import pytest
from descriptions import joint, urdf

import kinematics_ros as kin

SOFT = '<safety_controller k_velocity="1" soft_lower_limit="-0.25" soft_upper_limit="1.5"/>'


def save_arm(elbow="elbow"):
    Path("arm.urdf").write_text(
        urdf(
            "base a b tool0",
            joint("shoulder", "base", "a"),
            joint(elbow, "a", "b", xyz="1 0 0", limit='<limit lower="-0.5" upper="2"/>', more=SOFT),
            joint("end", "b", "tool0", "fixed", xyz="1 0 0"),
        )
    )


def test_a_flag_may_be_repeated_with_the_same_value(kinematics):
    assert kinematics("info puma560 --tip link3 --tip link3 --json").json["tip"] == "link3"


def test_fk_and_ik_mean_the_tool(kinematics):
    tool = "--tool 0.1 -0.2 0 0 0 90 --degrees --json"
    pose = kinematics(f"fk planar_2r 0 0 {tool}").json
    np.testing.assert_allclose([*pose["xyz"], *pose["rpy"]], [2, -0.2, 0, 0, 0, 90], atol=1e-12)
    solutions = kinematics(f"ik planar_2r --xyz 2 -0.2 0 {tool}").json["results"][0]["solutions"]
    np.testing.assert_allclose(solutions[0]["positions"], [0, 0], atol=1e-7)


def test_a_converted_table_keeps_the_tool_and_the_limits(kinematics):
    kinematics("convert planar_2r --tool 0.1 0 0 --limit joint2=0:90 --degrees --output arm.yaml")
    chain = kin.load_robot("arm.yaml").chain()
    assert (chain.fk([0, 0])[0, 3], chain.upper[1]) == pytest.approx((2, np.pi / 2))


def test_a_converted_table_does_not_lose_soft_limits_in_silence(kinematics):
    save_arm()
    assert "holds no soft limits" in kinematics("convert arm.urdf").err
    assert kinematics("convert arm.urdf --soft-limits --output arm.yaml").err == ""
    assert kin.load_robot("arm.yaml").chain().upper[1] == pytest.approx(1.5)


def test_limits_are_typed_in_each_joints_unit(kinematics):
    shown = kinematics("info planar_rp --limit joint1=-90:inf --limit joint2=0.1:0.5 --degrees --json").json
    assert (shown["lower"], shown["upper"]) == (pytest.approx([-90, 0.1]), [None, 0.5])


@pytest.mark.parametrize("flag", ["--tool 0 0 0.1 0 0 90", "--limit joint1=-90:90", "--limit joint1=-inf:45"])
def test_degrees_typed_as_radians_are_queried(kinematics, flag):
    assert "is --degrees missing?" in kinematics(f"fk planar_2r 0 0 {flag}").err
    assert kinematics(f"fk planar_2r 0 0 {flag} --degrees").err == ""


def test_limits_of_two_turns_are_not_queried(kinematics):
    assert kinematics("fk planar_2r 0 0 --limit joint1=-7:7 --limit joint2=-inf:inf").err == ""


def test_an_answer_past_a_soft_limit_is_remarked_on_or_left_out(kinematics):
    save_arm()
    ran = kinematics("ik arm.urdf --xyz 1 1 0 --degrees")
    said = " ".join(ran.out.split())
    assert ran.status == 0 and "elbow at 90 deg, past its soft limit of 85.94 (use --soft-limits" in said
    assert "OUT_OF_LIMITS" in kinematics("ik arm.urdf --xyz 1 1 0 --soft-limits").out
    assert "soft" not in kinematics("ik arm.urdf --xyz 1 1 0 --limit elbow=0:3 --soft-limits").out
    assert "elbow between -0.25 and 1.5" in kinematics("info arm.urdf").out


@pytest.mark.parametrize(
    "line",
    [
        "fk arm.urdf 0 1.6",
        "path arm.urdf --xyz 1.5 1 0 --xyz 1 1 0",
        "ik arm.urdf --xyz 1.5 1 0 --xyz 1 1 0 --output joints.csv",
    ],
)
def test_no_command_passes_a_soft_limit_in_silence(kinematics, line):
    save_arm()
    ran = kinematics(line)
    assert ran.status == 0 and "soft limit" in ran.out + ran.err


@pytest.mark.parametrize(("task", "column", "rpy"), [("axis_x", 0, "0 90 0"), ("axis_y", 1, "-90 0 0")])
def test_any_axis_of_the_tool_can_point_down(kinematics, task, column, rpy):
    ran = kinematics(f"ik puma560 --xyz 0.5 0.1 0.6 --rpy {rpy} --task {task} --degrees --json")
    poses = (
        kin.load_robot("puma560")
        .chain()
        .fk(np.radians([solution["positions"] for solution in ran.json["results"][0]["solutions"]]))
    )
    assert np.abs(poses[:, :3, column] - [0, 0, -1]).max() < 1e-6


@pytest.mark.parametrize("name", ["=1+1", "+x", "-2+3", "@SUM(A1)", " =x"])
@pytest.mark.parametrize("command", ["ik", "path"])
def test_a_name_is_never_a_formula(kinematics, name, command):
    save_arm(name)
    kinematics(f"{command} arm.urdf --xyz 1.5 -1 0 --xyz 1.5 -1.01 0 --output out.csv")
    header, first, *_ = csv.reader(Path("out.csv").read_text().splitlines())
    assert f"'{name} (rad)" in header and min(map(float, first[1:4])) < 0


def test_a_joint_with_an_equals_sign_in_its_name_can_be_named(kinematics):
    save_arm("=1+1")
    assert kinematics("info arm.urdf --lock =1+1=0.5 --limit =1+1=0:1 --json").json["upper"] == [2, 1]


def test_a_name_cannot_steer_the_terminal(kinematics):
    save_arm("a&#155;2J")
    assert "a 2J" in (out := kinematics("info arm.urdf").out) and "\x9b" not in out


def test_convert_writes_what_urdfdom_reads(kinematics):
    Path("arm.urdf").write_text(urdf("a b", joint("j", "a", "b", limit="")))
    assert 'type="continuous"' in kinematics("convert arm.urdf --to urdf").out
