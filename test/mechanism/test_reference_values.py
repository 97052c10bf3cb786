"""Values that were computed without this package."""

import runpy
from pathlib import Path

import numpy as np
import pinocchio
import pytest
from descriptions import BUNDLED_MECHANISMS
from platforms import widest_gap

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.mechanism import mobility_report
from kinematics_ros.spatial import transform

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.KinematicsWarning")
STEWART_LEGS = [0.68, 0.70, 0.66, 0.72, 0.64, 0.69]


def assert_same_rows(actual, expected, tolerance):
    """In any order."""
    matches = (np.abs(np.array(actual)[:, None] - expected) <= tolerance).all(axis=2)
    assert (matches.sum(axis=0) == 1).all() and (matches.sum(axis=1) == 1).all(), actual


def motors(mechanism, modes):
    return modes.positions[:, [mechanism.joint_names.index(name) for name in mechanism.actuated]]


def test_the_slider_crank_has_two_modes(bundled):
    modes = bundled("slider_crank").fk(np.radians([60]))
    assert modes.complete
    np.testing.assert_allclose(modes.poses[:, :3, 3], [[0.337228, 0, 0], [-0.237228, 0, 0]], atol=1e-6)


@pytest.mark.parametrize("target", [[0, 0.3, 0], transform(translation=[0, 0.3, 0])], ids=["point", "pose"])
def test_the_five_bar_reaches_a_point_in_four_ways(bundled, target):
    modes = bundled("five_bar").ik(target)
    expected = [(left, right) for left in (19.35, 123.78) for right in (56.22, 160.65)]
    assert modes.complete
    assert_same_rows(np.degrees(motors(bundled("five_bar"), modes)), expected, 0.005)


def test_the_planar_platform_has_six_modes(bundled):
    modes = bundled("planar_3rpr").fk([1.498, 1.538, 1.2])
    angles = np.degrees(np.arctan2(modes.poses[:, 1, 0], modes.poses[:, 0, 0]))
    expected = [
        (-0.8727, 1.2176, -56.549),
        (-0.5496, -1.3935, -2.712),
        (-1.4896, 0.1583, 14.055),
        (-1.3420, -0.6656, 33.557),
        (1.4920, -0.1338, 57.413),
        (1.4674, -0.3013, 122.206),
    ]
    assert modes.complete
    assert_same_rows(np.c_[modes.poses[:, :2, 3], angles], expected, [1e-4, 1e-4, 1e-3])


def test_the_delta_has_two_level_modes_and_the_nearer_comes_first(bundled):
    delta = bundled("delta")
    modes = delta.fk(np.radians([10, 30, 50]))
    level = np.abs(modes.poses[:, :3, :3] - np.eye(3)).max(axis=(1, 2)) < 1e-9
    expected = [(0.144267, 0.091956, -0.546668), (-0.064956, -0.035067, 0.320208)]
    assert modes.complete and level[0]
    np.testing.assert_allclose(modes.poses[level, :3, 3], expected, atol=1e-6)
    np.testing.assert_allclose(np.degrees(motors(delta, delta.ik(expected[0]))), [[10, 30, 50]], atol=1e-3)
    assert len(delta.ik(expected[0], respect_limits=False)) == 2**3


def test_the_stewart_platform_has_eight_real_modes_of_28(bundled):
    stewart = bundled("stewart")
    modes = stewart.fk(STEWART_LEGS)
    above = np.array(
        [
            (-0.022152, -0.049912, 0.614011),
            (0.240441, -0.149680, 0.411081),
            (-0.033748, 0.256525, 0.411702),
            (-0.241120, -0.183700, 0.410986),
        ]
    )
    assert modes.complete and "28 complex roots" in stewart.explain()
    assert_same_rows(modes.poses[:, :3, 3], np.vstack([above, above * [1, 1, -1]]), 1e-6)
    np.testing.assert_allclose(modes.poses[0, :3, 3], above[0], atol=1e-6)
    for pose in modes.poses:
        np.testing.assert_allclose(motors(stewart, stewart.ik(pose)), [STEWART_LEGS], atol=1e-9)
    home = stewart.link_poses(stewart.home)["tool0"]
    np.testing.assert_allclose(home, transform(translation=[0, 0, 0.6]), atol=1e-12)


def test_dietmaiers_platform_has_forty_real_modes():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "forty_modes.py"))
    modes = example["platform"]().fk(example["LENGTHS"])
    assert len(modes) == 40 and modes.complete
    for foot, head, length in example["LEGS"]:
        legs = (modes.poses @ np.array([*head.split(), 1], float))[:, :3] - np.array(foot.split(), float)
        np.testing.assert_allclose(np.linalg.norm(legs, axis=1), length, atol=1e-9)
    assert_same_rows(modes.poses.reshape(40, 16), modes.poses.reshape(40, 16), 1e-3)


@pytest.mark.parametrize(
    "name, expected",
    {"slider_crank": (3, 4, 4, 1), "planar_3rpr": (7, 9, 9, 3), "stewart": (19, 24, 36, 6)}.items(),
)
def test_the_textbooks_counts(name, expected):
    report = mobility_report(kin.load_robot(name))
    assert (report.links, report.joints, report.freedoms, report.textbook) == expected
    assert (report.mobility, report.idle, report.redundant) == (expected[-1], 0, 0)


@pytest.mark.parametrize("name", BUNDLED_MECHANISMS)
def test_a_bundled_config_holds_a_regular_home(bundled, name):
    mechanism, settings = bundled(name), robot_settings(name)
    assert settings.task == mechanism.task and len(settings.weights) == len(mechanism.joint_names)
    np.testing.assert_allclose(settings.home, mechanism.home, atol=1e-6)
    assert widest_gap(kin.load_robot(name), mechanism, [mechanism.home]) < 1e-12
    modes = mechanism.ik(mechanism.link_poses(mechanism.home)["tool0"])
    assert modes.distances[0] < 1e-9 and not modes.singular[0]


@pytest.mark.parametrize("name", BUNDLED_MECHANISMS)
def test_urdfdom_reads_a_bundled_mechanism_as_we_do(name):
    """Pinocchio parses with urdfdom."""
    robot = kin.load_robot(name)
    model = pinocchio.buildModelFromXML(robot.urdf)
    data = model.createData()
    pinocchio.framesForwardKinematics(model, data, pinocchio.neutral(model))
    for link, pose in robot.link_poses({}).items():
        np.testing.assert_allclose(data.oMf[model.getFrameId(link)].homogeneous, pose, atol=1e-12)
