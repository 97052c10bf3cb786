"""Classic linkages, most of which defy the textbook's count."""

import numpy as np
import pytest
from descriptions import joint, mimic, urdf
from platforms import Pair, X, Y, Z, describe, linkage, pins, unit, walker, widest_gap

import kinematics_ros as kin
from kinematics_ros.mechanism import mobility_report
from kinematics_ros.spatial import rotation_x, rotation_z, transform


def hinge(at, axis, driven=False):
    return Pair("R", np.array(at, float), unit(np.array(axis, float)), driven)


def bennett(length=0.5, first=0.6, second=1.1):
    other = length * np.sin(second) / np.sin(first)
    angle = 2 * np.arctan(np.sin((second + first) / 2) / np.sin((second - first) / 2) / np.tan(0.5))
    frame, hinges = np.eye(4), []
    for turn, bar, twist in (1, length, first), (angle, other, second), (-1, length, first), (0, 0, 0):
        hinges.append(hinge(frame[:3, 3], frame[:3, 2], not hinges))
        frame = frame @ transform(rotation_z(turn)) @ transform(rotation_x(twist), [bar, 0, 0])
    return describe([hinges[:2], hinges[:1:-1]])


def planar(holder, specs):
    return linkage(pins(*specs.split(", ")), holder, [0.8, 0.6, 0])


ORIGIN = [0, 0, 0]
SARRUS = [
    [hinge([0.3, 0, 0], Y, True), hinge([0.5, 0, 0.2], Y), hinge([0.3, 0, 0.4], Y)],
    [hinge([0, 0.3, 0], X), hinge([0, 0.5, 0.2], X), hinge([0, 0.3, 0.4], X)],
]
RSSR = [
    [hinge(ORIGIN, Z, True), Pair("S", 0.2 * X), Pair("S", np.array([0.3, 0.7, 0.4]))],
    [hinge([0, 0.8, 0.1], X)],
]
CARDAN = [[hinge(ORIGIN, X, True), hinge(ORIGIN, Y), hinge(ORIGIN, [-1, 0, 2])], [hinge(ORIGIN, [2, 0, 1])]]
PALLETISER = [
    ("base", "waist", hinge(ORIGIN, Z, True)),
    ("waist", "upper", hinge([0.2, 0, 0.5], Y, True)),
    ("upper", "fore", hinge([0.2, 0, 1.3], Y)),
    ("waist", "crank", hinge([0.2, 0, 0.5], Y, True)),
    ("crank", "rod", hinge([-0.1, 0, 0.5], Y)),
    ("rod", "fore", hinge([-0.1, 0, 1.3], Y)),
    ("fore", "roll", hinge([1, 0, 1.4], X, True)),
    ("roll", "pitch", hinge([1.2, 0, 1.4], Y, True)),
    ("pitch", "flange", hinge([1.2, 0, 1.4], [2, 0, 1], True)),
]
WATT = "*base a 0 0, a b 0 .3, b c .8 .7, base c .9 0, c d 1.2 .6, d e 1.9 .8, base e 2 0"
STEPHENSON = "*base a 0 0, a t 0 .3, t u .5 .8, t v .4 .1, u w 1.2 .9, v w 1 .3, base w 1.4 0"
THREE_CRANKS = "*base a 0 0, a t .1 .5, base b 1 0, b t 1.1 .5, base c .5 .2, c t .6 .7"
BUTTERFLY = (
    "*base a 0 0, a b 0 .3, b t .5 .6, t c .6 .1, base c .4 -.4, "
    "t u 1 .7, u d 1.3 .2, base d 1.2 -.4, u e 1.6 .9, base e 2.1 .3"
)
# Each with its space, the textbook's count, the mobility and the idle freedoms.
LINKAGES = {
    "Watt": (planar("d", WATT), "planar", 1, 1, 0),
    "Stephenson": (planar("t", STEPHENSON), "planar", 1, 1, 0),
    "three parallel cranks": (planar("t", THREE_CRANKS), "planar", 0, 1, 0),
    "Bennett": (bennett(), "spatial", -2, 1, 0),
    "Sarrus": (describe(SARRUS), "spatial", 0, 1, 0),
    "RSSR": (describe(RSSR), "spatial", 2, 1, 1),
    "Cardan": (describe(CARDAN), "spherical", 1, 1, 0),
    "an arm with a parallelogram": (linkage(PALLETISER, "flange", [1.3, 0, 1.45]), "spatial", 3, 6, 0),
}


@pytest.mark.parametrize("name", LINKAGES)
def test_the_true_mobility_and_every_mode(name):
    text, space, textbook, mobility, idle = LINKAGES[name]
    robot = kin.parse_urdf(text)
    report, mechanism = mobility_report(robot), kin.Mechanism(robot)
    assert (report.space, report.textbook, report.mobility, report.idle) == (space, textbook, mobility, idle)
    assert report.redundant == mobility + idle - textbook

    values = np.linspace(0.05, 0.1, mobility)
    state, modes = mechanism.assemble(values, mechanism.home), mechanism.fk(values)
    assert modes.complete and widest_gap(robot, mechanism, modes.positions) < 1e-9
    np.testing.assert_allclose(modes.poses[0], state.poses[0], atol=1e-8)
    columns = [mechanism.joint_names.index(name) for name in mechanism.actuated]
    np.testing.assert_allclose(mechanism.ik(state.poses[0]).positions[0, columns], values, atol=1e-7)


def test_a_spinning_rod_makes_no_more_modes():
    mechanism = kin.Mechanism(kin.parse_urdf(describe(RSSR)))
    for seed in np.random.default_rng(0).uniform(-3, 3, (20, len(mechanism.home))):
        assert len(mechanism.fk([seed[0] / 10], seed)) == 2


def test_loops_that_only_a_search_can_close_are_not_called_complete():
    robot = kin.parse_urdf(planar("t", BUTTERFLY))
    mechanism = kin.Mechanism(robot)
    modes = mechanism.fk([0.0])
    assert len(modes) > 1 and not modes.complete and "may be others" in modes.message
    assert modes.distances[0] < 1e-9 and widest_gap(robot, mechanism, modes.positions) < 1e-9


def test_a_walkers_nearest_modes_come_first_and_the_rest_are_left_out():
    few, many = (kin.Mechanism(kin.parse_urdf(walker(legs))) for legs in (4, 24))
    assert len(few.fk([0.2])) == 2**4 and few.fk([0.2]).complete
    modes = many.fk([0.2])
    assert len(modes) == 1024 and not modes.complete
    np.testing.assert_allclose(modes.positions[0], many.assemble([0.2], many.home).positions[0], atol=1e-9)
    flipped = (np.abs(modes.positions - modes.positions[0])[:, 1::2] > 1e-6).sum(axis=1)
    assert (flipped[1:25] == 1).all()


def test_a_coupling_drives_its_joint_past_a_whole_turn():
    gears = '<coupling><predecessor link="arm"/><successor link="rotor"/><ratio value="6"/></coupling>'
    joints = [
        joint(name, "base", link, "continuous", limit="") for name, link in (("j", "arm"), ("motor", "rotor"))
    ]
    mechanism = kin.Mechanism(kin.parse_urdf(urdf("base arm rotor", *joints, gears)), tip="arm")
    np.testing.assert_allclose(mechanism.fk([12.0]).positions, [[2, 12]])
    np.testing.assert_allclose(mechanism.ik(transform(rotation_z(2.0))).positions, [[2, 12]])


PITCH = 0.01 / (2 * np.pi)
SCREW = [
    joint("turn", "base", "spindle", "continuous", limit=""),
    joint("lift", "spindle", "nut", "prismatic", more=mimic("turn", PITCH)),
]
SCREW_ARM = urdf(
    "base spindle nut upper fore tool0",
    *SCREW,
    joint("shoulder", "nut", "upper", xyz="0.3 0 0"),
    joint("elbow", "upper", "fore", xyz="0.3 0 0"),
    joint("flange", "fore", "tool0", "fixed", xyz="0.1 0 0"),
)


def test_an_open_chain_has_its_joints_named():
    report = mobility_report(kin.parse_urdf(SCREW_ARM))
    assert report.pairs["screw"] == [["turn", "lift"]] and report.textbook == report.mobility == 3
    assert "1 slide, 1 universal joint, 1 ball joint, in an open chain" in str(
        mobility_report(kin.load_robot("stanford"))
    )


@pytest.mark.parametrize("turn", [3.0, 230.0, -2000.0])
def test_a_screw_has_fk_and_ik_over_many_turns(turn):
    robot, q = kin.parse_urdf(SCREW_ARM), [turn, 0.4, 1.0]
    mechanism = kin.Mechanism(robot)
    (pose,) = mechanism.fk(q).poses
    assert pose[2, 3] == pytest.approx(turn * PITCH)
    for result in mechanism.ik(pose), kin.IKSolver(robot.chain()).solve(pose):
        np.testing.assert_allclose(result.positions, [q], atol=1e-6)
        assert result.complete
    assert kin.IKSolver(robot.chain(), "position").solve_batch([pose]).counts.tolist() == [2]


def test_a_screw_jack_drives_a_loop_over_many_turns():
    """A nut on a lead screw pushes a rod of 0.5 m, whose other end slides up a post."""
    text = urdf(
        "base spindle nut rod tool0",
        joint("motor", "base", "spindle", "continuous", axis="1 0 0", limit=""),
        joint("feed", "base", "nut", "prismatic", axis="1 0 0", more=mimic("motor", PITCH, 0.3)),
        joint("pin", "nut", "rod", "continuous", axis="0 1 0", limit=""),
        joint("post", "base", "tool0", "prismatic"),
        '<constraint name="top" type="revolute"><parent link="rod"/><parent_origin xyz="0 0 0.5"/>'
        '<parent_axis xyz="0 1 0"/><child link="tool0"/></constraint>',
    )
    jack, turns = kin.Mechanism(kin.parse_urdf(text)), 0.1 / PITCH
    np.testing.assert_allclose(sorted(jack.fk([turns]).poses[:, 2, 3]), [-0.3, 0.3])
    np.testing.assert_allclose(jack.ik([0, 0, 0.3]).positions[:, 0], [turns, -7 * turns])
