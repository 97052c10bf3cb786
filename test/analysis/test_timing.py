import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros.analysis import time_path

CHAIN = kin.load_robot("stanford").chain()
PATH = np.random.default_rng(0).uniform(CHAIN.lower, CHAIN.upper, (20, 6))


@pytest.mark.parametrize("scale", [1.0, 0.25])
def test_on_each_step_the_slowest_joint_is_at_its_limit(scale):
    times = time_path(CHAIN, PATH, velocity_scale=scale)
    rates = np.abs(np.diff(PATH, axis=0)) / np.diff(times)[:, None]
    assert times[0] == 0
    np.testing.assert_allclose((rates / CHAIN.velocity_limits).max(axis=1), scale)


def test_a_slow_tool_sets_the_pace():
    lengths = np.linalg.norm(np.diff(CHAIN.fk(PATH)[:, :3, 3], axis=0), axis=1)
    np.testing.assert_allclose(lengths / np.diff(time_path(CHAIN, PATH, tool_speed=0.001)), 0.001)


def test_times_increase_where_the_arm_stands_still():
    assert (np.diff(time_path(CHAIN, PATH[[0, 0, 0]])) > 0).all()


def test_a_joint_without_a_velocity_limit_takes_a_second_per_radian():
    urdf = """<robot name="wheel"><link name="a"/><link name="b"/>
        <joint name="j" type="continuous"><parent link="a"/><child link="b"/></joint></robot>"""
    assert time_path(kin.parse_urdf(urdf).chain(), [[0], [2]]).tolist() == [0, 2]


def test_a_failed_path_has_no_times():
    assert time_path(CHAIN, PATH[:0]).shape == (0,)


def test_a_scale_beyond_the_limits_is_refused():
    with pytest.raises(kin.InvalidInputError, match="velocity_scale must be above 0 and at most 1"):
        time_path(CHAIN, PATH, velocity_scale=1.5)
