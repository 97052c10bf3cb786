import numpy as np
import pytest
from descriptions import BUNDLED_ARMS
from ros_helpers import RIG, joint, urdf

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.nodes.demo.puppet import make_puppet
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial import transform

ARMS = BUNDLED_ARMS


def puppet_of(robot, **parameters):
    settings = Parameters(**parameters)
    return make_puppet(robot, settings)


def as_a_stranger(name):
    """Under another name, a bundled robot has no config file."""
    return kin.parse_urdf(kin.load_robot(name).urdf.replace(f'"{name}"', '"mine"'))


def assert_starts_well(robot, puppet):
    chain = robot.chain()
    home = np.array([puppet.home[name] for name in chain.joint_names])
    lower, upper = np.maximum(chain.lower, home - np.pi), np.minimum(chain.upper, home + np.pi)
    assert (np.minimum(home - lower, upper - home) > 0.1 * (upper - lower)).all()
    assert len(puppet.motions) >= min(len(home), 3)
    for direction in (*puppet.motions.slides, *-puppet.motions.slides):
        standing = puppet.home
        for share in np.linspace(0.01, 0.1, 10):
            target = transform(None, share * puppet.motions.reach * direction) @ chain.fk(home)
            nearest = puppet.reach(target, standing, True).free[0].positions
            assert max(abs(nearest[name] - standing[name]) for name in standing) < 0.2
            standing = nearest


@pytest.mark.parametrize("name", ARMS)
def test_a_bundled_arm_starts_at_its_own_home_free_of_itself_and_follows_a_drag(name):
    robot = kin.load_robot(name)
    puppet, home = puppet_of(robot), robot_settings(name).home
    assert tuple(puppet.home.values()) == home
    assert not kin.Scene(robot, robot.chain()).collides(home)
    assert_starts_well(robot, puppet)


@pytest.mark.parametrize("name", ["puma560", "stanford", "nao_left_arm", "scara", "planar_2r", "cylindrical"])
def test_a_home_is_found_for_an_arm_that_has_none(name):
    robot = as_a_stranger(name)
    assert_starts_well(robot, puppet_of(robot))


def test_a_seven_joint_arm_that_is_stretched_at_zero_starts_bent_and_always_the_same():
    axes = ["0 0 1", "0 1 0"] * 3 + ["0 0 1"]
    links = ["world", *"abcdef", "tool0"]
    robot = kin.parse_urdf(
        urdf(*(joint(f"j{i}", "revolute", *links[i : i + 2], "0 0 0.15", axis=a) for i, a in enumerate(axes)))
    )
    puppet = puppet_of(robot)
    assert puppet.task == "pose"
    assert puppet.home == puppet_of(robot).home
    assert_starts_well(robot, puppet)


def test_a_stated_home_and_task_are_obeyed_however_awkward():
    puppet = puppet_of(kin.load_robot("nao_left_arm"), task="pose", home=(0.0, 0.0, 0.0, -0.04, 0.0))
    assert (puppet.task, list(puppet.home.values())) == ("pose", [0.0, 0.0, 0.0, -0.04, 0.0])


def test_a_tool_that_keeps_to_a_sphere_follows_a_drag_that_leaves_it():
    puppet = puppet_of(kin.parse_urdf(RIG.replace('"prismatic"', '"fixed"')))
    start = puppet.tool(puppet.home)
    target = start @ transform(None, [0.02, 0.03, 0])
    reached = puppet.tool(puppet.reach(target, puppet.home, True).free[0].positions)
    assert np.linalg.norm((reached - target)[:3, 3]) < 0.7 * np.linalg.norm((start - target)[:3, 3])
