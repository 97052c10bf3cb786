"""The files in urdf/ and config/, against published tables and textbook formulas."""

import numpy as np
import pytest
from descriptions import BUNDLED_ARMS
from numpy import cos, radians, sin

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.spatial import compose, rotation_x, rotation_z, transform

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.errors.KinematicsWarning")

# Standard DH rows: a, alpha, d, theta, with angles in degrees.
STANFORD = [
    (0, -90, 0.412, 0),
    (0, 90, 0.154, 0),
    (0, 0, 0, 0),
    (0, -90, 0, 0),
    (0, 90, 0, 0),
    (0, 0, 0.263, 0),
]
TABLES = {
    "puma560": zip(
        [0, 0.4318, 0.0203, 0, 0, 0], [90, 0, -90, 90, -90, 0], [0.67183, 0, 0.15005, 0.4318, 0, 0], [0] * 6
    ),
    "puma260": zip(
        [0, 0.2032, 0, 0, 0, 0], [-90, 0, 90, -90, 90, 0], [0.3302, 0.127, 0, 0.2032, 0, 0.0635], [0] * 6
    ),
    "stanford": STANFORD,
    "spherical_arm": STANFORD[:3],
    "spherical_wrist": STANFORD[3:],
    "anthropomorphic": [(0, 90, 0.4, 0), (0.4, 0, 0, 0), (0.35, 0, 0, 0)],
    "planar_2r": [(1, 0, 0, 0), (0.9, 0, 0, 0)],
    "planar_3r": [(0.5, 0, 0, 0)] * 3,
    "scara": [(0, 0, 0, 0), (0.4, 0, 0, 0), (0.3, 0, 0, 0), (0, 0, 0, 0)],
}
POSITIONS = {
    "planar_rp": lambda a, r: (r * cos(a), r * sin(a), 0),
    "planar_pp": lambda y, x: (x, y, 0),
    "planar_rpr": lambda a, r, b: (
        r * cos(a) - 0.2 * sin(a) + 0.3 * cos(a + b),
        r * sin(a) + 0.2 * cos(a) + 0.3 * sin(a + b),
        0,
    ),
    "cylindrical": lambda a, z, r: (-r * sin(a), r * cos(a), 0.3 + z),
    "gantry": lambda x, y, z: (x, y, z),
}
KINDS_AND_TASKS = {
    "anthropomorphic": ("RRR", "position"),
    "cylindrical": ("RPP", "position"),
    "elbow_manipulator": ("RRRRRR", "pose"),
    "gantry": ("PPP", "position"),
    "nao_left_arm": ("RRRRR", "pose"),
    "planar_2r": ("RR", "position"),
    "planar_3r": ("RRR", "pose"),
    "planar_pp": ("PP", "position"),
    "planar_rp": ("RP", "position"),
    "planar_rpr": ("RPR", "pose"),
    "puma260": ("RRRRRR", "pose"),
    "puma560": ("RRRRRR", "pose"),
    "scara": ("PRRR", "pose"),
    "spherical_arm": ("RRP", "position"),
    "spherical_wrist": ("RRR", "orientation"),
    "stanford": ("RRPRRR", "pose"),
}


def either_way(upper):
    return np.negative(upper), upper


STANFORD_LIMITS = radians(either_way([170, 170, 0, 170, 90, 170]))
STANFORD_LIMITS[:, 2] = 0.3048, 1.27
LIMITS = {
    "puma560": radians(either_way([160, 110, 135, 266, 100, 266])),
    "puma260": radians([[-180, -240, -60, -580, -110, -215], [110, 75, 235, 40, 120, 295]]),
    "stanford": STANFORD_LIMITS,
    "nao_left_arm": [
        [-2.08567, -0.314159, -2.08567, -1.54462, -1.82387],
        [2.08567, 1.32645, 2.08567, -0.0349066, 1.82387],
    ],
}
every_robot = pytest.mark.parametrize("name", KINDS_AND_TASKS)


def chain_and_samples(name):
    chain = kin.load_robot(name).chain()
    return chain, np.random.default_rng(0).uniform(chain.lower, chain.upper, (10, len(chain.lower)))


def assert_close(actual, expected, tolerance=1e-14):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def test_every_bundled_robot_is_covered_here():
    assert list(KINDS_AND_TASKS) == BUNDLED_ARMS


@every_robot
def test_frames_joint_kinds_and_limits(name):
    chain = kin.load_robot(name).chain()
    assert (chain.base, chain.tip) == ("base_link", "tool0")
    assert "".join("RP"[int(slide)] for slide in chain.prismatic) == KINDS_AND_TASKS[name][0]
    textbook = np.where(chain.prismatic, [[0], [1]], [[-np.pi], [np.pi]])
    assert_close([chain.lower, chain.upper], LIMITS.get(name, textbook))
    assert np.isfinite(chain.velocity_limits).all()


@pytest.mark.parametrize(("name", "rows"), [(name, list(rows)) for name, rows in TABLES.items()], ids=TABLES)
def test_fk_follows_the_dh_table(name, rows):
    chain, samples = chain_and_samples(name)
    for q in samples:
        factors = []
        for (a, alpha, d, theta), value, slide in zip(rows, q, chain.prismatic, strict=True):
            factors.append(transform(rotation_z(radians(theta) + value * ~slide), (0, 0, d + value * slide)))
            factors.append(transform(rotation_x(radians(alpha)), (a, 0, 0)))
        assert_close(chain.fk(q), compose(*factors))


@pytest.mark.parametrize("name", POSITIONS)
def test_the_tool_position_follows_the_textbook_formula(name):
    chain, samples = chain_and_samples(name)
    assert_close(chain.fk(samples)[:, :3, 3], [POSITIONS[name](*q) for q in samples])


@pytest.mark.parametrize("name", ["puma560", "puma260"])
def test_a_pumas_wrist_flips_and_lines_up(name):
    chain, q = chain_and_samples(name)
    assert_close(chain.fk(q * [1, 1, 1, 1, -1, 1] + radians([0, 0, 0, 180, 0, 180])), chain.fk(q))
    q[:, 4] = 0
    assert_close(chain.fk(q + np.array([0, 0, 0, 0.7, 0, -0.7])), chain.fk(q))


def test_the_stanford_arms_wrist_centre():
    chain, samples = chain_and_samples("stanford")
    a, b, r = samples.T[:3]
    centre = [cos(a) * sin(b) * r - sin(a) * 0.154, sin(a) * sin(b) * r + cos(a) * 0.154, 0.412 + cos(b) * r]
    assert_close((chain.fk(samples) @ [0, 0, -0.263, 1]).T[:3], centre)


def test_the_elbow_manipulators_wrist_centre_is_the_anthropomorphic_arms_tip():
    chain, samples = chain_and_samples("elbow_manipulator")
    tips = kin.load_robot("anthropomorphic").chain().fk(samples[:, :3])[:, :, 3]
    assert_close(chain.fk(samples) @ [0, 0, -0.1, 1], tips)


@pytest.mark.parametrize(
    ("degrees", "millimetres", "rows"),
    [
        ((0, 0, 0, 0, 0), (218.7, 113, 112.31), [(0, 0, 1), (0, -1, 0), (1, 0, 0)]),
        ((90, 0, 0, 0, 0), (12.31, 113, -118.7), [(1, 0, 0), (0, -1, 0), (0, 0, -1)]),
        ((90, 0, 0, 0, 90), (0, 100.69, -118.7), [(0, -1, 0), (-1, 0, 0), (0, 0, -1)]),
        ((90, 90, 0, 0, 90), (0, 316.7, 102.69), [(0, -1, 0), (0, 0, 1), (-1, 0, 0)]),
        ((90, 90, 0, -90, 90), (0, 190.69, 1.3), [(0, -1, 0), (-1, 0, 0), (0, 0, -1)]),
        ((90, 90, -90, -90, 90), (113.7, 190.69, 115), [(0, 0, 1), (-1, 0, 0), (0, -1, 0)]),
    ],
)
def test_naos_reference_poses(degrees, millimetres, rows):
    pose = kin.load_robot("nao_left_arm").chain().fk(radians(degrees))
    assert_close(pose, transform(rows, np.divide(millimetres, 1000)))


def test_nao_has_the_manufacturers_joint_names_and_gripper_frame():
    chain = kin.load_robot("nao_left_arm").chain(tip="l_gripper")
    assert chain.joint_names == ["LShoulderPitch", "LShoulderRoll", "LElbowYaw", "LElbowRoll", "LWristYaw"]
    assert_close(chain.fk(np.zeros(5)), transform(translation=(0.2187, 0.113, 0.08769)))


def test_planar_2r_reaches_its_reference_point_both_ways_within_a_ring():
    chain = kin.load_robot("planar_2r").chain()
    both = chain.fk([(0.3448250998, 0.9342217267), (1.2259712270, -0.9342217267)])
    assert_close(both[:, :2, 3], [(1.2, 1.2)] * 2, 1e-9)
    assert_close(chain.fk([(0, 0), (0, np.pi)])[:, 0, 3], [1.9, 0.1])


def test_planar_3rs_jacobian_has_the_textbook_determinant():
    chain, samples = chain_and_samples("planar_3r")
    assert_close(np.linalg.det(chain.jacobian(samples)[:, [0, 1, 5]]), 0.25 * sin(samples[:, 1]))


@every_robot
def test_settings_favour_the_wrist_and_start_away_from_limits_and_singularities(name):
    chain, settings = kin.load_robot(name).chain(), robot_settings(name)
    assert settings.task == KINDS_AND_TASKS[name][1]
    assert len(settings.weights) == len(chain.joint_names)
    assert settings.weights[0] > settings.weights[-1] > 0
    assert all(type(value) is float for value in settings.weights + settings.home)  # ROS refuses mixed lists
    assert (chain.lower + 0.1 < settings.home).all() and (settings.home < chain.upper - 0.1).all()
    rows = {"pose": slice(6), "position": slice(3), "orientation": slice(3, 6)}[settings.task]
    assert np.linalg.cond(chain.jacobian(settings.home)[rows]) < 40


def test_other_robots_have_no_settings():
    assert robot_settings("../config/puma560") is None
