from xml.sax.saxutils import quoteattr

import numpy as np
import pytest
import yaml
from descriptions import ARM, BUNDLED_ARMS, joint, mimic, random_arm, urdf

import kinematics_ros as kin
from kinematics_ros.formats.dh_export import dh_yaml


@pytest.fixture
def assert_round_trip(save, assert_same_chain):
    def check(chain):
        assert_same_chain(kin.load_robot(save("table.yaml", dh_yaml(chain))).chain(), chain, 1e-9)

    return check


def test_the_puma_gives_back_its_published_table():
    table = yaml.safe_load(dh_yaml(kin.load_robot("puma560").chain(), name="puma"))
    assert table["name"] == "puma"
    assert not {"base", "tool"} & set(table)
    assert {key: [row[key] for row in table["joints"]] for key in ("a", "alpha", "d", "theta")} == {
        "a": [0, 0.4318, 0.0203, 0, 0, 0],
        "alpha": [90, 0, -90, 90, -90, 0],
        "d": [0.67183, 0, 0.15005, 0.4318, 0, 0],
        "theta": [0] * 6,
    }


@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_bundled_robots_round_trip_in_both_directions(name, assert_round_trip):
    robot = kin.load_robot(name)
    assert_round_trip(robot.chain())
    assert_round_trip(robot.chain("tool0", "base_link"))


@pytest.mark.parametrize("size", [0.01, 1, 50])
@pytest.mark.parametrize("seed", range(8))
def test_general_chains_round_trip(seed, size, assert_round_trip):
    kinds = np.random.default_rng(seed).choice(["revolute", "continuous", "prismatic", "fixed"], seed)
    assert_round_trip(kin.parse_urdf(random_arm(seed, [*kinds, "revolute"], size)).chain())


@pytest.mark.parametrize("axis", ["0 0 1", "0 0 -1"])
@pytest.mark.parametrize("offset", ["0.4 0.1 0.2", "0 0 0.2", "1e-11 0 0"])
@pytest.mark.parametrize("tilt", [0, 1e-15, 1e-12, 1e-9, 4e-6, 1e-3, 0.04, 0.06])
def test_nearly_parallel_axes_round_trip(tilt, offset, axis, assert_round_trip):
    second = joint("k", "b", "c", xyz=offset, rpy=f"{tilt / 3} {tilt} 0.3", axis=axis)
    tool = joint("t", "c", "tool0", "fixed", xyz="0.3 0 0", rpy=f"0 {tilt} 0")
    assert_round_trip(kin.parse_urdf(urdf("a b c tool0", joint("j", "a", "b"), second, tool)).chain())


def geared(multiplier):
    return kin.parse_urdf(
        urdf(
            "base motor a b c",
            joint("motor", "base", "motor", limit='<limit lower="-0.5" upper="1"/>'),
            joint("a", "base", "a", axis="0 1 0", more=mimic("motor", multiplier, 0.2)),
            joint("b", "a", "b", "prismatic", xyz="1 0 0", more=mimic("c", 0.25, 0.1)),
            joint("c", "b", "c", xyz="0 1 0"),
        )
    )


def test_mimic_joints_round_trip_with_leaders_on_and_off_the_chain(assert_round_trip):
    assert_round_trip(geared(-1).chain(tip="c"))
    assert_round_trip(geared(3).chain("motor", "c"))


def test_gearing_to_a_joint_off_the_chain_is_refused():
    with pytest.raises(kin.InvalidInputError, match="'a': it is geared to 'motor'"):
        dh_yaml(geared(3).chain(tip="c"))


def test_a_chain_that_does_not_move_is_refused():
    with pytest.raises(kin.InvalidInputError, match="no joint moves"):
        dh_yaml(kin.parse_urdf(ARM).chain("fore", "tool0"))


@pytest.mark.parametrize("name", ["a: b, #c", "1", "épaule 肘", "*x"])
def test_awkward_names_round_trip(name, assert_round_trip):
    assert_round_trip(kin.parse_urdf(ARM.replace("shoulder", name)).chain())


@pytest.mark.parametrize("name", ["=1+1", "on", "null", "1e3", "a: b, #c", "*x", 'ü "x" 😀'])
def test_a_name_stays_text_for_any_yaml_reader(name, save):
    text = dh_yaml(kin.parse_urdf(ARM.replace('"elbow"', quoteattr(name))).chain(), name)
    assert yaml.safe_load(text)["name"] == yaml.safe_load(text)["joints"][1]["name"] == name
    assert kin.load_robot(save("arm.yaml", text)).joint_names[1] == name
