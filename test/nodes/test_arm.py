import itertools

import pytest
from ros_helpers import PUMA, joint, urdf

import kinematics_ros as kin
from kinematics_ros.nodes.arm import CACHE_SIZE, Arm
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial import transform


def test_solvers_are_reused_until_too_many_others_have_been_asked_for():
    arm = Arm(kin.load_robot("puma560"), Parameters())
    first = arm.solver()
    assert arm.solver() is first
    with_tool = {"task": "axis", "tool": transform(None, [0, 0.1, 0])}
    assert arm.solver(**with_tool) is arm.solver(**with_tool)
    subsets = (names for size in (3, 4) for names in itertools.combinations(PUMA.joint_names, size))
    for names in itertools.islice(subsets, CACHE_SIZE):
        arm.solver(locked=dict.fromkeys(names, 0.5))
    assert arm.solver() is not first


@pytest.mark.parametrize(("robot", "kind"), [("puma560", kin.IKSolver), ("slider_crank", kin.Mechanism)])
def test_what_will_serve_the_requests_is_prepared_before_them(monkeypatch, robot, kind):
    prepared, prepare = [], kind.prepare
    monkeypatch.setattr(kind, "prepare", lambda self: prepared.append(self) or prepare(self))
    arm = Arm(kin.load_robot(robot), Parameters())
    assert (arm.mechanism() or arm.solver()) in prepared


def test_a_margin_that_the_floor_leaves_no_room_for_is_named_at_the_start():
    with pytest.warns(kin.KinematicsWarning, match="keeps the margin of 2 m: .* and 'floor'"):
        Arm(kin.load_robot("puma560"), Parameters(floor=-1.0, margin=2.0))


def test_reversed_limits_off_the_chain_do_no_harm():
    finger = joint("finger", "prismatic", "world", "pad").replace('lower="-3"', 'lower="4"')
    with pytest.warns(kin.KinematicsWarning, match="reversed"):
        robot = kin.parse_urdf(urdf(joint("lift", "prismatic", "world", "tool0"), finger))
    assert Arm(robot, Parameters(limits=("lift=1:2",))).home == {"lift": 1.0, "finger": 0.0}


def test_a_robot_that_only_shares_a_bundled_name_does_not_get_its_settings():
    bundled = kin.load_robot("planar_2r")
    assert Arm(kin.parse_urdf(bundled.urdf + "<!-- a copy -->"), Parameters()).task == "position"
    assert Arm(kin.parse_urdf(bundled.urdf.replace("0.9", "0.8")), Parameters()).task == "pose"
