"""The kernel's part in mechanisms agrees with the Python, and survives whatever it is given."""

import subprocess
import sys
from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import platforms
import pytest

import kinematics_ros as kin
from kinematics_ros.kernel import native
from kinematics_ros.mechanism.solving import homotopy
from kinematics_ros.mechanism.structure.gaps import Gaps
from kinematics_ros.mechanism.structure.linkage import linkage_of

REFUSALS = (ValueError, TypeError, OverflowError)
WILD = [0.0, np.nan, np.inf, -np.inf, 1e300, -1e18, 1e-320]
GEARS = '<coupling name="g"><predecessor link="link0"/><successor link="link2"/><ratio value="2"/></coupling>'


@pytest.fixture(scope="module", params=["planar_3rpr", "stewart"])
def drive(request):
    return kin.Mechanism(kin.load_robot(request.param))._drive


def states(drive):
    home = drive.assemblies.home
    return drive.plan.state(home[drive.columns] + 0.01 * np.arange(len(drive.columns)), home)


def spoilt(array, rng):
    array = np.array(array)
    array.flat[rng.integers(array.size, size=2)] = rng.choice(WILD, 2)
    return array


def test_closing_agrees_step_for_step():
    rng = np.random.default_rng(0)
    text = platforms.describe(platforms.FAMILIES["planar PRP"](rng), rng).replace(
        "</robot>", GEARS + "</robot>"
    )
    robots = kin.load_robot("delta"), kin.load_robot("five_bar"), kin.parse_urdf(text)
    for robot in robots:
        gaps = Gaps(linkage_of(robot, robot._loops.cuts))
        start, free = rng.uniform(-0.3, 0.3, (5, len(gaps.units))), np.arange(len(gaps.units)) != 1
        for ours, theirs in zip(
            *(close(start, free, 1e-12, 1e-4, 3) for close in (gaps.close, gaps.close_in_numpy))
        ):
            np.testing.assert_allclose(ours, theirs, atol=1e-9)


def test_tracking_and_legs_agree(drive):
    platform, *legs = drive.plan.stages
    job = platform._start, platform._system(states(drive)[0]), platform._roots
    wanted, stops = homotopy.track_in_numpy(*job, homotopy.ATTEMPTS[0])
    assert not stops.any()
    for portable in False, True:
        ends, stops = native.track(*job, *homotopy.ATTEMPTS[0], portable)
        assert not stops.any()
        np.testing.assert_allclose(np.abs((ends * wanted.conj()).sum(axis=1)), 1, atol=1e-12)
    rows = platform.extend(states(drive), True)[0]
    for leg in legs:
        (rows, complete), (wanted, vouched) = leg.extend(rows, True), leg.extend_in_numpy(rows, True)
        assert len(rows) and (rows == wanted).all() and complete and vouched


def test_wild_numbers_end_and_are_never_called_closed(drive):
    rng, gaps = np.random.default_rng(0), drive.assemblies.gaps
    platform, leg, *_ = drive.plan.stages
    job, rows = (
        [platform._start, platform._start[::-1], platform._roots[:3]],
        platform.extend(states(drive), True)[0],
    )
    for trial in range(30):
        q, outcome = gaps.close(spoilt([drive.assemblies.home], rng), drive.passive, 0.0, rng.choice(WILD), 5)
        assert np.isfinite(q).all() or not outcome[0, 0] < 1
        wild = [spoilt(part, rng) if i == trial % 3 else part for i, part in enumerate(job)]
        assert len(native.track(*wild, *homotopy.ATTEMPTS[0]._replace(steps=30), trial % 2)[1]) == 3
        with suppress(kin.InvalidInputError):
            assert leg.extend(spoilt(rows[:1], rng), True)[0].shape[1] == rows.shape[1]


@pytest.mark.parametrize("wrong", [None, "text", np.zeros(3), np.zeros((2, 2)), np.zeros((1, 9, 9))], ids=str)
def test_arrays_of_the_wrong_shape_are_refused(drive, wrong):
    platform, leg, *_ = drive.plan.stages
    start, roots, care = platform._start, platform._roots, homotopy.ATTEMPTS[0]
    for call in (
        lambda: drive.assemblies.gaps.close(wrong, drive.passive, 0.0, 0.1, 5),
        lambda: drive.assemblies.gaps.close(drive.assemblies.samples, wrong, 0.0, 0.1, 5),
        lambda: leg.extend(wrong, True),
        lambda: native.track(wrong, start, roots, *care),
        lambda: native.track(start, wrong, roots, *care),
        lambda: native.track(start, start, wrong, *care),
    ):
        with pytest.raises(REFUSALS):
            call()


def test_fields_that_are_too_short_or_point_outside_are_refused(drive):
    leg, width = drive.plan.stages[1], states(drive).shape[1]
    makers = [
        (
            drive.assemblies.gaps,
            "parents variables bodies",
            "origins held signs offsets frames",
            native.Gaps,
            (),
        ),
        (leg, "inputs columns", "given periods keys", native.Leg, (width,)),
    ]
    for source, indices, arrays, make, more in makers:
        changes = [(name, getattr(source, name) + shift) for name in indices.split() for shift in (-99, 99)]
        for name, value in [*changes, *((name, getattr(source, name)[1:]) for name in arrays.split())]:
            with pytest.raises(ValueError, match="wrong shape"):
                make(SimpleNamespace(**vars(source) | {name: value}), *more, 0.1, 0.1)


def test_without_the_kernel_the_python_finds_the_same_modes():
    script = """
import sys
sys.modules["kinematics_ros.kernel._native"] = None
import kinematics_ros as kin
platform = kin.Mechanism(kin.load_robot("planar_3rpr"))
modes = platform.fk([1.498, 1.538, 1.2])
state = platform.assemble([1.5, 1.54, 1.2], modes.positions[0])
print(len(modes), len(platform.ik(modes.poses[0])), len(state))
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert ran.stdout.split() == ["6", "1", "1"] and "kernel of kinematics_ros is not built" in ran.stderr
