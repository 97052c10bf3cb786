"""Closed chains in the terminal."""

import csv
from pathlib import Path

import numpy as np
import pytest
from descriptions import joint, mimic, urdf

import kinematics_ros as kin

LEGS = "0.68 0.70 0.66 0.72 0.64 0.69"
PIN = (
    '<loop name="pin" type="revolute"><predecessor link="rod"><origin xyz="0.3 0 0"/></predecessor>'
    '<successor link="rocker"><origin xyz="0.2 0 0"/></successor><axis xyz="0 0 1"/></loop>'
)
FOUR_BAR = "tree.urdf --loops pin.xml --tip rocker --actuated a"


@pytest.fixture(autouse=True)
def files(kinematics):
    """A four-bar linkage as an open tree, with its closure beside it; and as the gripper of an arm."""
    free = {"kind": "continuous", "limit": ""}
    bars = [
        joint("a", "base", "crank", **free),
        joint("b", "crank", "rod", xyz="0.1 0 0", **free),
        joint("c", "base", "rocker", xyz="0.3 0 0", **free),
    ]
    Path("tree.urdf").write_text(urdf("base crank rod rocker", *bars))
    Path("pin.xml").write_text(PIN)
    wrist = joint("wrist", "arm", "base", xyz="1 0 0")
    Path("gripper.urdf").write_text(urdf("arm base crank rod rocker", wrist, *bars, PIN))


def test_fk_lists_every_assembly_mode(kinematics):
    answer = kinematics(f"fk stewart {LEGS} --json").json
    assert (answer["status"], answer["complete"], len(answer["modes"])) == ("OK", True, 8)
    assert answer["modes"][0]["xyz"] == pytest.approx([-0.022152, -0.049912, 0.614011], abs=1e-6)
    assert len(answer["modes"][0]["positions"]) == len(answer["joint_names"]) > len(answer["actuated"])
    assert "--json gives the 15 passive joints too" in kinematics("ik stewart --xyz 0 0 0.6 --rpy 0 0 0").out
    out = kinematics("fk slider_crank 60 --degrees").out
    assert "2 modes" in out and out.index(" 0.337228") < out.index("-0.237228")


def test_a_printed_mode_can_be_pasted_into_ik(kinematics):
    pose = kinematics("fk planar_3rpr 1.498 1.538 1.2 --degrees").out.splitlines()[-1].split()[1:7]
    answer = kinematics("ik planar_3rpr --xyz {} {} {} --rpy {} {} {} --degrees --json".format(*pose)).json
    values = dict(zip(answer["joint_names"], answer["results"][0]["solutions"][0]["positions"]))
    assert [values[name] for name in answer["actuated"]] == pytest.approx([1.498, 1.538, 1.2], abs=1e-5)


def test_fk_takes_a_seed_and_a_count(kinematics):
    last = kinematics("fk slider_crank 60 --degrees --json").json["modes"][-1]
    seed = " ".join(map(str, last["positions"]))
    (mode,) = kinematics(f"fk slider_crank 60 --seed {seed} --max-solutions 1 --degrees --json").json["modes"]
    assert mode["xyz"] == pytest.approx(last["xyz"]) and mode["distance"] < 1e-9


def test_values_that_cannot_be_assembled_are_no_solution(kinematics):
    ran = kinematics("fk planar_3rpr 0.2 0.2 2.9 --ignore-limits --plot modes.png")
    assert ran.status == 1 and "UNREACHABLE" in ran.out and not Path("modes.png").exists()


@pytest.mark.parametrize(("seed", "first"), [("20 160", [19.35, 160.65]), ("120 60", [123.78, 56.22])])
def test_ik_lists_every_working_mode_from_a_seed_of_the_actuators(kinematics, seed, first):
    ran = kinematics(f"ik five_bar --xyz 0 0.3 0 --seed {seed} --degrees --output modes.csv")
    rows = list(csv.DictReader(Path("modes.csv").read_text().splitlines()))
    assert ran.status == 0 and len(rows) == 4
    assert [float(rows[0][f"{side}_motor (deg)"]) for side in ("left", "right")] == pytest.approx(
        first, abs=0.01
    )


def test_a_point_that_only_the_open_chain_reaches_is_out_of_reach(kinematics):
    ran = kinematics("ik five_bar --xyz -0.45 0.1 0")
    assert ran.status == 1 and "UNREACHABLE" in ran.out


def test_part_of_a_target_is_not_dropped_in_silence(kinematics):
    line = "ik five_bar --xyz 0 0.3 0 --xyz 0 0.31 0 --rpy 1 0 0"
    assert "only the target's position" in kinematics(line).out
    assert "only the target's position" in kinematics(f"{line} --output modes.csv").err
    assert kinematics(f"{line} --task pose").status == 1


@pytest.mark.parametrize("line", ["fk five_bar 2 1", "ik five_bar --xyz 0 0.3 0", "fk planar_2r 0 1"])
def test_a_plot_is_written_and_never_over_another(kinematics, line):
    assert kinematics(f"{line} --plot a.svg").status == 0 and "<image" in Path("a.svg").read_text()
    assert "a.svg exists" in kinematics(f"{line} --plot a.svg").err


def test_a_side_file_and_actuators_make_a_tree_a_mechanism(kinematics):
    modes = kinematics(f"fk tree.urdf 0 {FOUR_BAR.removeprefix('tree.urdf')} --json").json["modes"]
    assert sorted(mode["rpy"][2] for mode in modes) == pytest.approx([-np.arccos(1 / 8), np.arccos(1 / 8)])


@pytest.mark.parametrize("names", ["right_motor left_motor", "right_motor,left_motor"])
def test_actuated_gives_the_order_of_the_values(kinematics, names):
    swapped = kinematics(f"fk five_bar 1 2 --actuated {names} --json").json
    assert swapped["modes"][0]["xyz"] == pytest.approx(
        kinematics("fk five_bar 2 1 --json").json["modes"][0]["xyz"]
    )


def test_info_gives_the_textbook_count_beside_the_true_one(kinematics):
    report = kinematics("info stewart --json").json["mobility"]
    assert [report[key] for key in ("links", "joints", "freedoms", "textbook", "mobility")] == [
        19,
        24,
        36,
        6,
        6,
    ]
    out = kinematics("info stewart").out
    assert out.count("universal joint:") == out.count("ball joint:") == 6 and out.count("Mobility: 6") == 1


def test_info_names_the_joints_of_an_open_chain_too(kinematics):
    slide = joint("nut", "b", "c", "prismatic", more=mimic("turn", 0.001))
    Path("screw.urdf").write_text(urdf("a b c", joint("turn", "a", "b"), slide))
    assert "screw: turn, nut\n" in (out := kinematics("info screw.urdf").out) and "Mobility: 1" in out


@pytest.mark.parametrize(("flags", "lack"), [("", "name the tip"), ("--tip rocker", "with --actuated")])
def test_info_gives_the_mobility_before_the_tip_or_the_actuators_are_named(kinematics, flags, lack):
    ran = kinematics(f"info tree.urdf --loops pin.xml {flags}")
    assert ran.status == 0 and "Mobility: 1" in ran.out and lack in ran.err


def test_an_arm_below_a_looped_gripper_is_an_open_chain(kinematics):
    ran = kinematics("path gripper.urdf --tip base --rpy 0 0 0 --rpy 0 0 1 --xyz 1 0 0")
    assert (ran.status, ran.err) == (0, "")
    assert "--loops has no effect" in kinematics("fk gripper.urdf 0 --tip base --loops pin.xml").err
    assert "do not bear on this chain: 'pin'" in kinematics("info gripper.urdf --tip base").out


def test_robots_lists_the_mechanisms_by_their_actuators(kinematics):
    ran = kinematics("robots --json")
    robots = {robot["name"]: (robot["joints"], len(robot.get("loops", []))) for robot in ran.json["robots"]}
    assert (robots["stewart"], robots["five_bar"], robots["scara"]) == (("PPPPPP", 5), ("RR", 1), ("PRRR", 0))
    assert ran.err == ""


def test_convert_drops_no_loop_in_silence(kinematics):
    assert "reads the open tree" in kinematics("convert five_bar --output copy.urdf").err
    assert kin.load_robot("copy.urdf").loops == kin.load_robot("five_bar").loops
    assert "keep giving it as --loops" in kinematics("convert tree.urdf --loops pin.xml --to urdf").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("path five_bar --xyz 0 0.3 0 --xyz 0 0.2 0", "paths are not available for a mechanism"),
        (f"workspace {FOUR_BAR}", "workspace maps are not available for a mechanism"),
        ("ik five_bar --xyz 0 0.3 0 --floor 0", "collision checks are not available"),
        ("fk five_bar 2 1 --collisions avoid", "collision checks are not available"),
        ("fk five_bar 2 1 --tool 0 0 1", "--tool are not available"),
        ("ik five_bar --xyz 0 0.3 0 --position-tolerance 1", "--position-tolerance are not available"),
        ("info five_bar --limit left_motor=0:1", "--limit are not available"),
        ("convert five_bar", "a DH table cannot hold a closed loop"),
        ("convert five_bar --to urdf --actuated left_motor", "not written into a URDF"),
        ("fk five_bar 1 2 3", "fk needs 2 values ('left_motor', 'right_motor')"),
        ("fk five_bar 1 2 --seed 1", "--seed, unless it gives all 4 joints, needs 2 values"),
        ("fk five_bar 1 --actuated left_motor", "mobility 2"),
        ("info five_bar --actuated left_motor", "mobility 2"),
        ("fk tree.urdf 0 --loops pin.xml --tip rocker", "with --actuated; the candidates are"),
        ("fk tree.urdf 0 --tip rocker --actuated c", "no loop touches the chain"),
        ("info tree.urdf --loops gone.xml", "gone.xml: cannot be read"),
        ("info tree.urdf --loops pin.xml --tip roker", "did you mean 'rocker'"),
    ],
)
def test_what_a_mechanism_cannot_do_is_refused(kinematics, line, words):
    ran = kinematics(line)
    assert (ran.status, ran.out) == (2, "") and words in ran.err
