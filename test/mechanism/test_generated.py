"""Platforms of random geometry: `fk` and `ik` must find again the state that a motion led to."""

import os
import warnings

import numpy as np
import platforms
import pytest

import kinematics_ros as kin
from kinematics_ros.spatial import transform

SEEDS = range(int(os.environ.get("PLATFORM_SEEDS", "1")))  # raise it for a long run


def check_round_trips(robot, rng, tolerance, stops=3):
    mechanism = kin.Mechanism(robot)
    columns = [mechanism.joint_names.index(name) for name in mechanism.actuated]
    slides, q, visited = mechanism.prismatic[columns], mechanism.home, 0
    assert mechanism.mobility == robot.urdf.count('name="motor')
    for _ in range(30 * stops):
        values = q[columns] + np.where(slides, 0.03, 0.1) * rng.uniform(-1, 1, len(columns))
        if not (state := mechanism.assemble(values, q)):
            continue
        q, pose = state.positions[0], state.poses[0]
        modes = mechanism.fk(values, respect_limits=False)
        assert modes.complete and (modes.positions[:, columns] == values).all()
        assert (np.abs(modes.poses - pose).max(axis=(1, 2)) < tolerance).sum() == 1
        assert platforms.widest_gap(robot, mechanism, modes.positions) < tolerance

        ways = mechanism.ik(pose, respect_limits=False)
        assert ways.complete and (np.diff(ways.distances) >= 0).all()
        assert np.abs(np.sin((ways.positions[:, columns] - values) / 2)).max(axis=1).min() < tolerance
        assert np.abs(ways.poses - pose).max() < tolerance
        assert platforms.widest_gap(robot, mechanism, ways.positions[:4]) < tolerance
        if (visited := visited + 1) == stops:
            return mechanism, values, modes
    pytest.fail("the mechanism did not move")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", platforms.FAMILIES)
def test_the_pose_that_made_the_actuator_values_is_recovered(family, seed):
    rng = np.random.default_rng([seed, *family.encode()])
    robot = kin.parse_urdf(platforms.describe(platforms.FAMILIES[family](rng), rng, welds=rng.random() < 0.5))
    mechanism, values, modes = check_round_trips(robot, rng, 1e-7)

    # Newton's method from anywhere knows nothing of legs or quadrics, and must find no other pose.
    drive = mechanism._drive
    starts = rng.uniform(-2, 2, (60, len(mechanism.home)))
    starts[:, drive.columns] = values
    found, outcome = drive.assemblies.close(starts, drive.passive, 80)
    found = found[outcome[:, 0] < 1e-11]
    poses = drive.likeness.poses(found[~drive.likeness.singular(found, drive.columns)])
    assert len(poses) and np.abs(poses[:, None] - modes.poses).max(axis=(2, 3)).min(axis=1).max() < 1e-6


@pytest.mark.parametrize("decimals", [4, 8])
@pytest.mark.parametrize("family", ["planar RPR", "spherical RRR", "3-RPS"])
def test_rounded_numbers_lose_no_mode(family, decimals):
    def robot(**options):
        rng = np.random.default_rng(5)
        return kin.parse_urdf(platforms.describe(platforms.FAMILIES[family](rng), rng, **options))

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*the loops close only to")
        rough, exact = kin.Mechanism(robot(spell=platforms.rounded(decimals))), kin.Mechanism(robot())
    assert rough.mobility == 3
    for values in np.random.default_rng(0).uniform(-0.03, 0.03, (3, 3)):
        found, wanted = (each.fk(values, respect_limits=False) for each in (rough, exact))
        assert len(found) == len(wanted) > 0 and found.complete
        np.testing.assert_allclose(found.poses[0], wanted.poses[0], atol=100 * 10.0**-decimals)
        ways = [
            each.ik(modes.poses[0], respect_limits=False) for each, modes in ((rough, found), (exact, wanted))
        ]
        assert len(ways[0]) == len(ways[1]) > 0


def test_a_loop_that_rounding_makes_rigid_still_moves_and_says_how_well():
    rng = np.random.default_rng(1)
    text = platforms.describe(platforms.FAMILIES["planar RRR"](rng), rng, spell=platforms.rounded(4))
    with pytest.warns(kin.KinematicsWarning, match=r"the loops close only to about 0\.000\d m"):
        assert kin.Mechanism(kin.parse_urdf(text)).mobility == 3


def test_a_rounded_delta_still_takes_a_position():
    legs = platforms.delta(np.random.default_rng(0), "PUS")
    delta = kin.Mechanism(
        kin.parse_urdf(platforms.describe(legs, np.random.default_rng(0), spell=platforms.rounded(5)))
    )
    assert delta.task == "position"
    np.testing.assert_allclose(
        delta.ik([0.02, 0, 0.6]).poses[0], [*np.c_[np.eye(3), [0.02, 0, 0.6]], [0, 0, 0, 1]], atol=1e-3
    )


def test_a_typed_pose_is_met_nearly_by_a_platform_with_three_freedoms():
    rng = np.random.default_rng(0)
    robot = kin.parse_urdf(platforms.describe(platforms.FAMILIES["3-RPS"](rng)))
    tripod = kin.Mechanism(robot)
    state = tripod.assemble([0.05, -0.02, 0.03], tripod.home)
    assert not tripod.ik(state.poses[0]).approximate
    modes = tripod.ik(state.poses[0].round(4))
    assert modes.approximate and "rounding error" in modes.message
    np.testing.assert_allclose(modes.positions[:1], state.positions, atol=5e-4)
    assert platforms.widest_gap(robot, tripod, modes.positions) < 1e-9
    assert tripod.ik(transform(translation=[0.002, 0, 0]) @ state.poses[0]).status is kin.Status.UNREACHABLE


def test_each_leg_of_a_level_platform_has_both_its_knees():
    """With the platform level, the serial solver's first equation for such a leg says nothing."""
    rng = np.random.default_rng(3)
    mechanism = kin.Mechanism(kin.parse_urdf(platforms.describe(platforms.FAMILIES["3-RUU"](rng), rng)))
    home = mechanism.link_poses(mechanism.home)["tool0"]
    counts = {len(mechanism.ik(home[:3, 3] + shift)) for shift in rng.uniform(-0.15, 0.15, (60, 3))}
    assert counts - {0} == {2**3}
