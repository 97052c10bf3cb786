import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from platforms import linkage, pins

import kinematics_ros as kin
from kinematics_ros import analysis
from kinematics_ros.spatial import rotation_x, transform

# The crank, of 0.5 m, stops at a right angle either way: the rod and the rocker are then in line.
ROCKING = linkage(pins("*base a 0 0", "a b 0.5 0", "b c 0.85 0.547722557505", "base c 1.2 0"), "b", [1, 1, 0])
LEGS = np.array([0.68, 0.70, 0.66, 0.72, 0.64, 0.69])


@pytest.fixture(scope="module")
def rocking():
    return kin.Mechanism(kin.parse_urdf(ROCKING))


def test_assemble_keeps_each_mode_through_whole_turns_in_long_steps(bundled):
    crank = bundled("slider_crank")
    for q, side in zip(crank.fk([0.0]).positions, (1, -1)):
        for angle in np.arange(1, 9) * 2.5:
            (q,) = crank.assemble([angle], q).positions
            assert q[2] == pytest.approx(
                0.1 * np.cos(angle) + side * np.sqrt(0.09 - 0.01 * np.sin(angle) ** 2)
            )


def test_assemble_keeps_every_mode_of_a_platform(bundled):
    stewart = bundled("stewart")
    before = stewart.fk(LEGS)
    after = [stewart.assemble(LEGS + 0.004, q).poses[0] for q in before.positions]
    assert np.abs(after - before.poses).max() < 0.05
    assert (
        np.abs(np.array(after)[:, None] - stewart.fk(LEGS + 0.004).poses).max(axis=(2, 3)).min(axis=0).max()
        < 1e-9
    )


def test_a_seed_that_is_not_assembled_gives_the_nearest_mode(bundled):
    stewart = bundled("stewart")
    state = stewart.assemble(LEGS, np.zeros(len(stewart.home)))
    np.testing.assert_allclose(state.poses, stewart.fk(LEGS).poses[:1], atol=1e-9)


def test_impossible_values_name_the_loop_and_the_gap(rocking):
    for modes in rocking.fk([np.pi]), rocking.assemble([np.pi], rocking.home):
        assert not modes and modes.status is kin.Status.UNREACHABLE
        assert modes.poses.shape == (0, 4, 4) and modes.singular.shape == modes.distances.shape == (0,)
        assert "ask for the impossible: at best, loop 'cut3' stays open by 0.4 m" in modes.message
    assert "ends at a singularity 50% of the way" in modes.message


def test_a_mode_that_ends_on_the_way_is_not_swapped_for_another(rocking):
    state = rocking.assemble([5.0], rocking.home)
    assert state.status is kin.Status.NOT_FOUND and "fk lists them" in state.message


def test_where_two_modes_meet_there_is_one_and_it_is_singular(bundled):
    five_bar, angle = bundled("five_bar"), np.arccos(0.75)  # the elbows are 0.5 m apart
    values = [np.pi - angle, angle]
    for modes in five_bar.fk(values), five_bar.assemble(values, five_bar.home):
        assert modes.singular.tolist() == [True] and "at a singularity" in modes.message
    assert five_bar.fk([np.pi - angle + 1e-3, angle]).status is kin.Status.UNREACHABLE
    assert five_bar.fk([np.pi - angle - 1e-3, angle]).singular.tolist() == [False, False]


def test_ik_is_singular_where_the_tip_loses_a_direction_and_not_where_it_has_some_to_spare(bundled):
    assert bundled("slider_crank").ik([0.4, 0, 0]).singular.tolist() == [True]
    spare = bundled("stewart").ik([0.05, 0, 0.6])
    assert not spare.singular[0] and not spare.complete
    np.testing.assert_allclose(spare.poses[:, :3, 3] - [0.05, 0, 0.6], 0, atol=1e-9)


def test_limits_are_respected_and_named(bundled):
    stewart, high = bundled("stewart"), transform(translation=[0, 0, 0.9])
    for modes in stewart.ik(high), stewart.fk([0.9] * 6):
        assert modes.status is kin.Status.OUT_OF_LIMITS and "leg1 at 0.9" in modes.message
    assert len(stewart.ik(high, respect_limits=False)) == 2**6  # a slide's length may be negative
    assert stewart.fk([0.9] * 6, respect_limits=False) and stewart.assemble([0.9] * 6, stewart.home)


def test_a_target_out_of_reach_gives_the_miss(bundled):
    modes = bundled("slider_crank").ik([0.44, 0, 0])
    assert modes.status is kin.Status.UNREACHABLE and "misses by 0.04 m" in modes.message


def test_a_given_task_is_strict_and_the_default_says_what_it_left_out(bundled):
    tilted = transform(rotation_x(0.2), [0, 0, -0.5])
    assert "only the target's position is met" in bundled("delta").ik(tilted).message
    assert not kin.Mechanism(kin.load_robot("delta"), task="pose").ik(tilted)


def test_the_seed_and_the_weights_rank_the_modes(bundled):
    ways = bundled("five_bar").ik([0, 0.3, 0]).positions
    for q in ways:
        np.testing.assert_allclose(bundled("five_bar").ik([0, 0.3, 0], q + 0.1).positions[0], q)
    for weights, second in (([9, 0, 1, 0], 2), ([1, 0, 9, 0], 0)):
        modes = kin.Mechanism(kin.load_robot("five_bar"), weights=weights).ik([0, 0.3, 0], ways[0])
        assert np.abs(modes.positions[1] - ways[0])[[0, 2]].argmax() == second // 2
        np.testing.assert_allclose(modes.distances**2, (modes.positions - ways[0]) ** 2 @ weights)


def test_max_solutions_cuts_the_list(bundled):
    two = bundled("stewart").fk(LEGS, max_solutions=2)
    assert not two.complete and (two.positions == bundled("stewart").fk(LEGS).positions[:2]).all()


def test_any_link_can_be_the_base_and_any_fitting_joint_the_motor():
    inverted = kin.Mechanism(kin.load_robot("slider_crank"), "slider", "crank_link", ["slide"])
    modes = inverted.fk([0.3])
    np.testing.assert_allclose(modes.poses[:, :3, 3], [[-0.3, 0, 0]] * 2, atol=1e-12)
    np.testing.assert_allclose(sorted(modes.positions[:, 0]), np.arccos(1 / 6) * np.array([-1, 1]))


def test_modes_pickle_with_all_that_they_tell(bundled):
    mechanism = bundled("five_bar")
    for modes in (mechanism.fk(mechanism.home[:2]), mechanism.ik([9.0, 0, 0])):
        copy = pickle.loads(pickle.dumps(modes))
        assert (copy.status, copy.message, copy.poses.tolist()) == (
            modes.status,
            modes.message,
            modes.poses.tolist(),
        )


def test_it_pickles_and_threads_may_share_it(bundled):
    copy = pickle.loads(pickle.dumps(bundled("planar_3rpr")))
    with ThreadPoolExecutor(4) as pool:
        for modes in pool.map(copy.fk, [[1.498, 1.538, 1.2]] * 8):
            np.testing.assert_array_equal(
                modes.positions, bundled("planar_3rpr").fk([1.498, 1.538, 1.2]).positions
            )


@pytest.mark.parametrize(
    "options, message",
    [
        ({"actuated": ["left_motor"]}, "mobility 2, so it needs 2 .* gives 1 .* candidates are 'left_motor'"),
        ({"actuated": ["left_motr", "right_motor"]}, "did you mean 'left_motor'"),
        ({"actuated": ["left_motor"] * 2}, "twice"),
        ({"actuated": "left_motor"}, "must be a list"),
        ({"task": "poze"}, "did you mean 'pose'"),
        ({"weights": [1, 1]}, "weights needs 4 values"),
        ({"weights": [1, -1, 1, 1]}, "must not be negative"),
        ({"tip": "base_link"}, "no joint moves"),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(kin.InvalidInputError, match=message):
        kin.Mechanism(kin.load_robot("five_bar"), **options)


def test_actuators_that_depend_on_each_other_are_refused():
    with pytest.raises(kin.InvalidInputError, match="depend on each other"):
        kin.Mechanism(kin.load_robot("delta"), actuated=["motor1", "elbow1a_x", "elbow1b_x"])


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda m: m.fk([1.0]), r"values needs 2 values \('left_motor', 'right_motor'\), got 1"),
        (lambda m: m.fk(np.array([1.0, np.nan])), "finite"),
        (lambda m: m.assemble([1, 1], [0, 0]), "seed needs 4 values"),
        (lambda m: m.fk([2, 1], max_solutions=0), "max_solutions"),
        (lambda m: m.ik([0, 0.3]), "4x4 pose, 3 coordinates"),
        (lambda m: m.ik(np.ones((4, 4))), "row|rotation"),
        (lambda m: m.ik([0, 1e300, 0]), "beyond the limit"),
    ],
)
def test_bad_requests_are_refused(bundled, call, message):
    with pytest.raises(kin.InvalidInputError, match=message):
        call(bundled("five_bar"))


def test_a_loop_that_cannot_close_is_named_with_its_gap():
    text = kin.load_robot("five_bar").urdf.replace(
        '<child_origin xyz="0.25 0 0"', '<child_origin xyz="0.25 0 0.1"'
    )
    with pytest.raises(
        kin.DescriptionError, match=r"cannot be assembled: .* loop 'pin' stays open by 0\.1 m"
    ):
        kin.Mechanism(kin.parse_urdf(text))


def test_what_only_open_chains_have_is_refused(bundled):
    robot, mechanism = kin.load_robot("five_bar"), bundled("five_bar")
    with pytest.warns(kin.KinematicsWarning, match="ignores the closed loop 'pin'"):
        chain = robot.chain()
    assert chain.joint_names == ["left_motor", "left_elbow"]
    for ask in (
        lambda: kin.Scene(robot, mechanism),
        lambda: kin.Scene(robot, chain),
        lambda: analysis.solve_path(mechanism, [np.eye(4)]),
        lambda: analysis.map_workspace(mechanism, [[0, 0.3, 0]]),
    ):
        with pytest.raises(kin.InvalidInputError, match="closed"):
            ask()


@pytest.mark.parametrize("degrees", [(0, 0, 0), (30, 30, 30), (30, 30, 0), (30, 30.01, 0)])
def test_symmetric_values_send_roots_to_infinity_and_the_list_is_still_complete(bundled, degrees):
    delta = bundled("delta")
    modes = delta.fk(np.radians(degrees))
    assert modes.complete
    np.testing.assert_allclose(
        modes.poses[:1], delta.assemble(np.radians(degrees), delta.home).poses, atol=1e-9
    )
