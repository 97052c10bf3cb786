from pathlib import Path

import numpy as np
import pytest
from descriptions import joint, urdf

TARGET = "--xyz 0.5 0 0.05 --seed 0.1 0"


def box(link, centre, size):
    shape = f'<origin xyz="{centre}"/><geometry><box size="{size}"/></geometry>'
    return f'<link name="{link}"><collision>{shape}</collision></link>'


@pytest.fixture(autouse=True)
def files(kinematics):
    """An arm in the xz plane whose nearest answer dips below z = 0, and two work cells."""
    Path("arm.urdf").write_text(
        urdf(
            "base tool0",
            box("upper", "0.15 0 0", "0.3 0.04 0.04"),
            box("fore", "0.2 0 0", "0.4 0.04 0.04"),
            joint("shoulder", "base", "upper", xyz="0 0 0.1", axis="0 1 0"),
            joint("elbow", "upper", "fore", xyz="0.3 0 0", axis="0 1 0"),
            joint("end", "fore", "tool0", "fixed", xyz="0.4 0 0"),
        )
    )
    Path("table.urdf").write_text(urdf("", box("table", "0 0 -0.25", "2 2 0.5")))
    Path("shelf.urdf").write_text(urdf("", box("shelf", "0.7 0 0.3", "0.3 1 0.002")))


@pytest.mark.parametrize(("flags", "body"), [("--floor 0", "floor"), ("--scene table.urdf", "table")])
def test_ik_lists_the_blocked_solutions_apart(kinematics, flags, body):
    result = kinematics(f"ik arm.urdf {TARGET} {flags} --json").json["results"][0]
    (free,), (blocked,) = result["solutions"], result["blocked"]
    assert free["positions"] == pytest.approx([-0.8210, 1.5604], abs=1e-4)
    assert set(blocked) == {"positions", "distance", "branch", "bodies"} and body in blocked["bodies"]
    ran = kinematics(f"ik arm.urdf {TARGET} {flags} --output free.csv")
    assert f"blocked: {' and '.join(blocked['bodies'])}" in ran.out
    assert len(Path("free.csv").read_text().splitlines()) == 2


def test_collisions_can_be_ignored(kinematics):
    assert "2 solutions" in kinematics(f"ik arm.urdf {TARGET} --floor 0 --collisions ignore").out


def test_a_margin_that_blocks_every_solution_is_no_solution(kinematics):
    ran = kinematics(f"ik arm.urdf {TARGET} --floor -0.01 --margin 0.06")
    assert ran.status == 1 and "IN_COLLISION" in ran.out and ran.out.count("blocked:") == 2


def test_a_path_stays_free_and_says_whether_its_start_can_be_reached(kinematics):
    line = "path arm.urdf --xyz 0.5 0 0.05 --xyz 0.6 0 0.05 --floor 0"
    answer = kinematics(f"{line} --seed -1 1 --json").json
    assert answer["approach_clear"] is True and max(q[0] for q in answer["positions"]) < 0
    assert kinematics(f"{line} --seed 1 0 --json").json["approach_clear"] is False


def test_a_path_cannot_step_over_a_thin_shelf(kinematics):
    ran = kinematics(
        "path arm.urdf --xyz 0.6 0 0.15 --xyz 0.55 0 0.45 --scene shelf.urdf --as-given --max-joint-step 1"
    )
    assert ran.status == 1 and "IN_COLLISION" in ran.out and "shelf" in ran.out


def test_the_workspace_ends_at_the_floor(kinematics):
    line = "workspace arm.urdf --task position --plane xz --offset 0 --resolution 15 --json"
    lowest = [
        np.array(found["points"])[np.array(found["reachable"])][:, 2].min()
        for found in (kinematics(line).json, kinematics(f"{line} --floor 0").json)
    ]
    assert lowest[0] < 0 < lowest[1]


def test_fk_gives_the_clearance(kinematics):
    answer = kinematics("fk arm.urdf -0.1 0 --scene shelf.urdf --json").json
    assert sorted(answer["clearance"]["bodies"]) == ["fore", "shelf"] and answer["collides"] is False
    assert answer["clearance"]["distance"] == pytest.approx(0.199 - 0.069883 - 0.0199, abs=1e-5)
    assert "Clearance: 0.08 m" in (out := kinematics("fk arm.urdf 0 0 --floor 0 --margin 0.1").out)
    assert "within the margin" in out
    assert "In collision: " in kinematics("fk arm.urdf 1 0 --floor 0").out
    assert "no two bodies can touch" in kinematics("fk arm.urdf 1 0 --collisions avoid").out


def test_fk_gives_the_obstacles_clearance_where_two_links_are_nearer(kinematics):
    out = kinematics("fk puma560 0 0 0 0 0 0 --floor -1").out
    assert "Clearance: 0.0" in out and "From the obstacles: 1." in out


def test_info_gives_the_pairs_left_out(kinematics):
    assert kinematics("info arm.urdf --collisions avoid --json").json["ignored_pairs"] == [
        ["upper", "fore", "neighbours"]
    ]
    assert "upper  fore  neighbours" in kinematics("info arm.urdf --collisions avoid").out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--scene gone.urdf", "gone.urdf: cannot be read"),
        ("--scene ''", "the file's name is empty"),
        ("--floor 0 --srdf gone.srdf", "gone.srdf"),
        ("--floor 0 --margin -1", "margin must be from 0"),
        ("--scene table.urdf --scene shelf.urdf", "given twice"),
    ],
)
def test_a_scene_that_cannot_be_made_is_an_error(kinematics, flags, words):
    ran = kinematics(f"ik arm.urdf {TARGET} {flags}")
    assert (ran.status, ran.out) == (2, "") and words in ran.err


def test_a_margin_without_obstacles_is_not_dropped_in_silence(kinematics):
    assert "no effect" in kinematics(f"ik arm.urdf {TARGET} --margin 0.1").err
