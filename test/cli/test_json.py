"""The keys that scripts read. Add to these lists; never change or remove an entry."""

import pytest

SHARED = "robot base tip joint_names angle_unit"
KEYS = {
    "robots": "robots",
    "info scara": f"{SHARED} joint_types lower upper velocity_limits weights task degrees_of_freedom "
    "redundant structure derivation",
    "fk planar_2r 0.3 0.9": f"{SHARED} xyz rpy quat zyz matrix manipulability lost_directions",
    "ik planar_2r --xyz 1.2 1.2 0": f"{SHARED} task results",
    "path planar_2r --xyz 1.2 1.2 0 --xyz 1.2 1 0": f"{SHARED} task status message complete failed_at travel "
    "approach times positions",
    "workspace planar_2r --resolution 5": f"{SHARED} task complete points reachable dexterous "
    "dexterity counts",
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
