"""The keys that scripts read. Add to these lists; never change or remove an entry."""

import pytest

SHARED = "robot base tip joint_names angle_unit"
KEYS = {
    "robots": "robots",
    "info scara": f"{SHARED} joint_types lower upper velocity_limits weights task degrees_of_freedom "
    "redundant structure derivation mobility",
    "fk planar_2r 0.3 0.9": f"{SHARED} xyz rpy quat zyz matrix manipulability lost_directions",
    "ik planar_2r --xyz 1.2 1.2 0": f"{SHARED} task results",
    "path planar_2r --xyz 1.2 1.2 0 --xyz 1.2 1 0": f"{SHARED} task status message complete failed_at travel "
    "approach times positions",
    "workspace planar_2r --resolution 5": f"{SHARED} task complete points reachable dexterous "
    "dexterity counts",
    "info five_bar": f"{SHARED} actuated joint_types lower upper velocity_limits weights task "
    "derivation mobility",
    "fk five_bar 2 1": f"{SHARED} actuated status message complete modes",
    "ik five_bar --xyz 0 0.3 0": f"{SHARED} actuated task results",
}
WITH_A_SCENE = {
    "info scara": "ignored_pairs",
    "fk planar_2r 0.3 0.9": "clearance collides",
    "path planar_2r --xyz 1.2 1.2 0 --xyz 1.2 1 0": "approach_clear",
}


@pytest.mark.parametrize("command", KEYS)
def test_each_command_keeps_its_keys(kinematics, command):
    assert set(kinematics(f"{command} --json").json) == set(KEYS[command].split())


def test_nested_objects_keep_their_keys(kinematics):
    assert set(kinematics("robots --json").json["robots"][0]) == {"name", "joints", "task"}
    result = kinematics("ik planar_2r --xyz 1.2 1.2 0 --json").json["results"][0]
    assert set(result) == {"target", "status", "message", "complete", "solutions"}
    of_a_solution = {"positions", "distance", "branch", "singular", "position_error", "orientation_error"}
    assert set(result["solutions"][0]) == of_a_solution


@pytest.mark.parametrize("command", WITH_A_SCENE)
def test_a_scene_adds_its_keys(kinematics, command):
    keys = set(kinematics(f"{command} --floor -1 --json").json)
    assert keys == set(f"{KEYS[command]} {WITH_A_SCENE[command]}".split())


def test_the_objects_of_a_scene_keep_their_keys(kinematics):
    assert set(kinematics("fk planar_2r 0 1 --floor -1 --json").json["clearance"]) == {"distance", "bodies"}
    result = kinematics("ik planar_2r --xyz 1.2 1.2 0 --floor 1 --json").json["results"][0]
    assert set(result["blocked"][0]) == {"positions", "distance", "branch", "bodies"}


def test_the_objects_of_a_mechanism_keep_their_keys(kinematics):
    mode = kinematics("fk five_bar 2 1 --json").json["modes"][0]
    assert set(mode) == {"positions", "distance", "singular", "xyz", "rpy", "quat", "zyz", "matrix"}
    solution = kinematics("ik five_bar --xyz 0 0.3 0 --json").json["results"][0]["solutions"][0]
    assert set(solution) == {"positions", "distance", "branch", "singular"}
    report = kinematics("info five_bar --json").json["mobility"]
    counts = "links joints freedoms couplings textbook mobility idle redundant"
    assert set(report) == {"pairs", "loops", "actuated", "space", *counts.split()}
    assert set(report["pairs"]) == {"hinge", "slide", "screw", "universal", "ball"}
