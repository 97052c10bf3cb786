import csv
import re
from pathlib import Path

import numpy as np
import pytest
from descriptions import ARM, random_arm, words

import kinematics_ros as kin
from kinematics_ros.spatial import rpy_from_rotation

PUMA = kin.load_robot("puma560").chain()


def solutions(ran, target=0):
    return np.array([found["positions"] for found in ran.json["results"][target]["solutions"]])


def rows(name):
    return list(csv.reader(Path(name).read_text().splitlines()))


def test_robots_lists_every_bundled_one(kinematics):
    robots = kinematics("robots --json").json["robots"]
    assert [robot["name"] for robot in robots] == kin.bundled_robots()
    assert {"name": "stanford", "joints": "RRPRRR", "task": "pose"} in robots


def test_info_converts_angles_but_not_lengths(kinematics):
    info = kinematics("info stanford --degrees --json").json
    np.testing.assert_allclose(info["upper"], [170, 170, 1.27, 170, 90, 170])
    assert info["degrees_of_freedom"] == 6 and "closed form" in info["derivation"]


def test_info_counts_the_freedom_that_a_lock_leaves(kinematics):
    assert kinematics("info planar_3r --task position --json").json["redundant"]
    assert not kinematics("info planar_3r --task position --lock joint3=1 --json").json["redundant"]


def test_a_part_of_a_bundled_robot_has_plain_weights(kinematics):
    assert kinematics("info puma560 --tip link3 --json").json["weights"] == [1, 1, 1]


def test_xacro_arguments_reach_the_file(kinematics):
    head = '<robot name="test" xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:arg name="h" default="1"/>'
    Path("my arm.xacro").write_text(
        ARM.replace('<robot name="test">', head).replace("0 0 0.5", "0 0 $(arg h)")
    )
    assert kinematics("fk 'my arm.xacro' 0 0 --xacro-arg h:=7 --json").json["xyz"] == pytest.approx([1, 0, 7])


def test_fk_takes_negative_numbers_in_any_form(kinematics):
    ran = kinematics("fk puma560 --json -1e-1 -.5 -1 0 -2E-1 -0")
    np.testing.assert_allclose(ran.json["matrix"], PUMA.fk([-0.1, -0.5, -1, 0, -0.2, 0]), atol=1e-15)


@pytest.mark.parametrize("line", ["fk puma560 0 45 0 0 0 0", "ik puma560 --xyz 0.5 0 1 --rpy 0 90 0"])
def test_forgetting_degrees_gets_a_hint(kinematics, line):
    assert "is --degrees missing?" in kinematics(line).err


@pytest.mark.parametrize("form", ["rpy", "quat", "zyz"])
@pytest.mark.parametrize(
    "robot, q", [("puma560", [10, 20, -60, 30, 40, 50]), ("nao_left_arm", [40, 20, -60, -50, 10])]
)
def test_what_fk_prints_can_be_pasted_into_ik(kinematics, robot, q, form):
    printed = kinematics(f"fk {robot} {words(q)} --degrees").out
    xyz, turn = (re.search(rf"^{name} \(.*\)(.*)", printed, re.MULTILINE)[1] for name in ("xyz", form))
    ran = kinematics(f"ik {robot} --xyz {xyz} --{form} {turn} --seed {words(q)} --degrees --json")
    np.testing.assert_allclose(solutions(ran)[0], q, atol=1e-3)


@pytest.mark.parametrize("degrees", [False, True])
def test_each_piece_of_advice_works_when_pasted(kinematics, degrees):
    pose = kin.load_robot("nao_left_arm").chain().fk([0.8, 0.4, -1.0, -0.9, 0.3])
    rpy = rpy_from_rotation(pose).round(2) * (180 / np.pi if degrees else 1)
    line = (
        f"ik nao_left_arm --xyz {words(pose[:3, 3].round(3))} --rpy {words(rpy)} --json"
        + " --degrees" * degrees
    )
    missed = kinematics(line)
    advice = missed.json["results"][0]["message"].partition("solved with ")[2].split(", or with ")
    assert missed.status == 1 and "-tolerance" in advice[0] and "--task" in advice[1]
    assert [kinematics(f"{line} {flags}").status for flags in advice] == [0, 0]


def test_limits_are_named_in_the_users_unit_and_can_be_ignored(kinematics):
    line = "ik puma560 --base link3 --rpy 20 0 0 --degrees"
    stopped = kinematics(line)
    assert stopped.status == 1
    assert re.search(
        r"OUT_OF_LIMITS.* -?110 deg, (9\.99\d|10) (deg )?past.*--ignore-limits", " ".join(stopped.out.split())
    )
    assert kinematics(f"{line} --ignore-limits").status == 0


def test_a_lock_is_in_degrees_too(kinematics):
    ran = kinematics("ik planar_3r --xyz 1 0.5 0 --lock joint3=30 --degrees --json")
    np.testing.assert_allclose(solutions(ran)[:, 2], [30, 30])


def test_turns_and_the_most_solutions(kinematics):
    line = "ik puma560 --xyz 0.5 0.1 0.9 --rpy 0 1.5708 0 --json"
    counts = [
        len(solutions(kinematics(f"{line} {flags}"))) for flags in ("--max-solutions 1", "", "--all-turns")
    ]
    assert 1 == counts[0] < counts[1] < counts[2]


def test_an_orientation_that_the_robots_task_ignores_is_mentioned(kinematics):
    assert "--task pose" in kinematics("ik planar_2r --xyz 1 1 0 --rpy 0 0 1").err


def test_a_csv_with_one_miss_gives_the_rest_and_status_1(kinematics):
    Path("poses.csv").write_text("x,y,z\n1.8,1.8,0\n\n1.2,1.2,0\n")
    ran = kinematics("ik planar_2r --csv poses.csv --output out.csv")
    assert ran.status == 1 and "line 2: UNREACHABLE" in ran.out and "1 of 2 targets" in ran.out
    header, first, _ = rows("out.csv")
    assert header[:3] == ["target", "rank", "joint1 (rad)"]
    np.testing.assert_allclose(np.array(first[:4], float), [2, 1, 0.3448250998, 0.9342217267])


def test_only_the_first_hundred_misses_are_explained(kinematics):
    Path("poses.csv").write_text("x,y,z\n" + "5,0,0\n" * 101 + "1,1,0\n")
    results = kinematics("ik planar_2r --csv poses.csv --json").json["results"]
    assert [result["status"] for result in results[99:]] == ["UNREACHABLE", None, "OK"]


@pytest.mark.parametrize(
    "flag, name, start", [("--output", "a.csv", b"target"), ("--plot", "a.png", b"\x89PNG")]
)
def test_a_file_is_overwritten_only_by_force(kinematics, flag, name, start):
    Path(name).write_bytes(b"mine")
    line = f"ik planar_2r --xyz 1 1 0 {flag} {name}"
    assert (kinematics(line).status, Path(name).read_bytes()) == (2, b"mine")
    assert kinematics(f"{line} --force").status == 0 and Path(name).read_bytes().startswith(start)
    assert [path.name for path in Path().iterdir()] == [name]


def test_a_path_is_written_with_its_times(kinematics):
    line = (
        "path planar_2r --xyz 1.5 0 0 --xyz 1.5 0.5 0 --step 0.1 --tool-speed 0.1 --degrees --output path.csv"
    )
    assert kinematics(line).status == 0
    table = np.array(rows("path.csv")[1:], float)
    np.testing.assert_allclose(table[:, 0], np.arange(6))
    reached = kin.load_robot("planar_2r").chain().fk(np.radians(table[:, 1:]))
    np.testing.assert_allclose(reached[:, 1, 3], np.arange(6) / 10, atol=1e-9)


def test_a_failed_path_is_located_and_drawn_but_not_written(kinematics):
    Path("seam.csv").write_text("x,y,z\n1,0,0\n1.05,0,0\n2.05,0,0\n")
    ran = kinematics("path planar_2r --csv seam.csv --step 0.1 --output path.csv --plot path.svg")
    assert ran.status == 1 and "Waypoint 10 is between line 3 and line 4, at 1.9500 0.0000 0.0000" in ran.out
    assert Path("path.svg").exists() and not Path("path.csv").exists()


def test_waypoints_can_be_taken_as_given(kinematics):
    line = "path planar_2r --xyz 1.9 0 0 --xyz 0 1.9 0 --as-given --degrees --json"
    assert kinematics(line).json["status"] == "DISCONTINUOUS"
    np.testing.assert_allclose(
        kinematics(f"{line} --max-joint-step 91").json["positions"], [[0, 0], [90, 0]], atol=1e-4
    )


def test_the_workspace_is_the_same_in_json_and_csv(kinematics):
    found = kinematics("workspace planar_3r --task position --resolution 9 --json --output map.csv").json
    table = np.array(rows("map.csv")[1:], float)
    np.testing.assert_allclose(table[:, :3], np.reshape(found["points"], (-1, 3)), atol=1e-9)
    assert table[:, 3].tolist() == np.ravel(found["reachable"]).tolist()
    assert (found["counts"][4][5], table[4 * 9 + 5, 6]) == (None, np.inf)


def test_an_empty_slice_is_status_1(kinematics):
    assert kinematics("workspace planar_2r --offset 1 --resolution 5 --plot empty.png").status == 1


def test_five_joints_are_mapped_by_the_tools_direction(kinematics):
    assert kinematics("workspace nao_left_arm --resolution 5 --json").json["task"] == "axis"


def test_convert_keeps_fk_both_ways(kinematics):
    Path("arm.urdf").write_text(random_arm(3, ["revolute", "prismatic", "revolute", "revolute"]))
    Path("table.yaml").write_text(kinematics("convert arm.urdf").out)
    Path("again.urdf").write_text(kinematics("convert table.yaml").out)
    q = np.random.default_rng(0).uniform(-2, 2, (50, 4))
    first, *others = (kin.load_robot(name).chain().fk(q) for name in ("arm.urdf", "table.yaml", "again.urdf"))
    np.testing.assert_allclose(others, [first, first], rtol=0, atol=1e-9)
    assert "<visual>" in Path("again.urdf").read_text()


@pytest.mark.parametrize(
    "line", ["workspace arm.urdf --resolution 3", "path arm.urdf --xyz 1 0 0 --xyz 1 0.1 0"]
)
def test_names_that_look_like_formulas_can_be_plotted(kinematics, line):
    urdf = kin.load_robot("planar_2r").urdf
    Path("arm.urdf").write_text(urdf.replace("joint1", r"$\x$").replace("planar_2r", r"$\y$"))
    assert kinematics(f"{line} --plot plot.png").err == "" and Path("plot.png").exists()
