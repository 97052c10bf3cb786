import pickle

import arms
import numpy as np
import pytest

import kinematics_ros as kin

Q = np.array([0.3, 0.5, -1.1, 0.4, 0.7, -0.6])
CHAIN = kin.load_robot("puma560").chain()
TARGET = CHAIN.fk(Q)


@pytest.fixture(scope="module")
def puma():
    return kin.IKSolver(CHAIN, weights=[6, 5, 4, 3, 2, 1])


def changed(matrix, index, value):
    copy = matrix.copy()
    copy[index] = value
    return copy


def test_distances_are_the_weighted_travel_in_ascending_order(puma):
    seed = np.array([0.1, -0.2, 0.3, 4.0, 0.5, -4.0])
    result = puma.solve(TARGET, seed, respect_limits=False)
    travel = np.sqrt(([6, 5, 4, 3, 2, 1] * (result.positions - seed) ** 2).sum(axis=1))
    assert result.distances == pytest.approx(travel)
    assert (np.diff(result.distances) >= 0).all()
    assert (np.abs(result.positions - seed) <= np.pi).all()


def test_the_default_seed_is_zero_clamped_into_the_limits():
    solver = kin.IKSolver(kin.load_robot("stanford").chain())
    result = solver.solve(solver.chain.fk([0, 0, 0.5, 0, 0.3, 0]))
    assert result.distances[0] == pytest.approx(np.hypot(0.5 - 0.3048, 0.3))


def test_all_turns_lists_every_copy_within_the_limits(puma):
    once = puma.solve(TARGET).positions
    turns = 2 * np.pi * np.array([[0, 0, 0, a, 0, b] for a in (-1, 0, 1) for b in (-1, 0, 1)])
    copies = (once[:, None] + turns).reshape(-1, 6)
    copies = copies[((copies >= CHAIN.lower) & (copies <= CHAIN.upper)).all(axis=1)]
    result = puma.solve(TARGET, all_turns=True)
    assert len(result.positions) == len(copies) > len(once)
    assert np.abs(result.positions[:, None] - copies).max(axis=2).min(axis=0).max() < 1e-12
    assert (np.diff(result.distances) >= 0).all()
    assert len(result.branches) == len(result.singular) == len(copies)


def test_all_turns_with_limits_ignored_keeps_every_solution(puma):
    plain = puma.solve(TARGET, respect_limits=False).positions
    listed = puma.solve(TARGET, respect_limits=False, all_turns=True).positions
    assert np.abs(listed[:, None] - plain).max(axis=2).min(axis=0).max() < 1e-12
    assert len(np.unique(listed.round(9), axis=0)) == len(listed)


def test_all_turns_refuses_an_endless_list():
    chain = arms.build(arms.PUMA, limits=dict.fromkeys(range(6), (-1e6, 1e6)))
    with pytest.raises(kin.InvalidInputError, match="most is 10000"):
        kin.IKSolver(chain).solve(chain.fk(Q), all_turns=True)


def test_a_list_cut_short_is_not_complete(puma):
    everything = puma.solve(TARGET, respect_limits=False)
    cut = puma.solve(TARGET, respect_limits=False, max_solutions=3)
    assert np.array_equal(cut.positions, everything.positions[:3])
    assert not cut.complete
    assert puma.solve(TARGET, respect_limits=False, max_solutions=8).complete


def test_locked_joints_appear_in_the_positions_and_the_distance():
    locked = dict(zip(CHAIN.joint_names[3:], Q[3:]))
    result = kin.IKSolver(CHAIN, "position", locked=locked).solve(TARGET, respect_limits=False)
    assert result.positions[:, 3:].tolist() == [Q[3:].tolist()] * 4
    assert result.distances == pytest.approx(np.linalg.norm(result.positions, axis=1))


def test_with_every_joint_locked_the_one_pose_is_recognised():
    solver = kin.IKSolver(CHAIN, locked=dict(zip(CHAIN.joint_names, Q)))
    assert solver.solve(TARGET).positions.tolist() == [Q.tolist()]
    assert solver.solve(CHAIN.fk(Q + 0.1)).status is kin.Status.UNREACHABLE
    assert "all locked" in solver.explain()
    assert solver.solve_batch([TARGET]).counts.tolist() == [1]


def test_replace_leaves_the_original_alone(puma):
    locked = puma.replace(locked={CHAIN.joint_names[0]: Q[0]})
    assert len(locked.solve(TARGET, respect_limits=False).positions) == 4
    assert len(locked.replace(locked={}).solve(TARGET, respect_limits=False).positions) == 8
    assert len(puma.solve(TARGET, respect_limits=False).positions) == 8


def test_a_result_does_not_change_with_the_arrays_that_it_was_given(puma):
    target, seed = TARGET.copy(), Q.copy()
    result = puma.solve(target, seed)
    target[:3, 3], seed[:] = 9.0, 9.0
    assert result.position_errors.max() < 1e-12


def test_lists_other_dtypes_and_strided_arrays_give_the_same_answer(puma):
    expected = puma.solve(TARGET, Q).positions
    assert np.array_equal(puma.solve(TARGET.tolist(), tuple(Q)).positions, expected)
    assert np.array_equal(puma.solve(np.asfortranarray(TARGET), np.repeat(Q, 2)[::2]).positions, expected)
    assert np.array_equal(puma.solve(TARGET.astype(">f8"), Q).positions, expected)
    assert puma.solve(TARGET.astype(np.float32), Q).positions[0] == pytest.approx(Q, abs=1e-5)


def test_results_are_the_same_after_pickling(puma):
    result = puma.solve(TARGET, Q)
    assert np.array_equal(pickle.loads(pickle.dumps(puma)).solve(TARGET, Q).positions, result.positions)
    assert pickle.loads(pickle.dumps(result)).branches == result.branches


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"pose": changed(TARGET, (0, 3), np.nan)}, "finite"),
        ({"pose": changed(TARGET, (0, 3), 1e300)}, "beyond"),
        ({"pose": changed(TARGET, (0, 0), 0.0)}, "orthonormal"),
        ({"pose": TARGET * [-1, 1, 1, 1]}, "reflection"),
        ({"pose": TARGET.T}, "transposed"),
        ({"pose": TARGET[:3, 3]}, "task='position'"),
        ({"pose": "home"}, "real numbers"),
        ({"pose": None}, "finite"),
        ({"seed": Q[:5]}, "needs 6 values"),
        ({"seed": changed(Q, 2, np.inf)}, "finite"),
        ({"max_solutions": 0}, "from 1 up"),
        ({"max_solutions": 1.5}, "whole number"),
    ],
)
def test_a_bad_request_names_its_cause(puma, arguments, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        puma.solve(**{"pose": TARGET, **arguments})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"chain": kin.load_robot("puma560")}, "takes a Chain"),
        ({"chain": kin.load_robot("puma560").chain("tool0", "tool0")}, "no joint moves"),
        ({"chain": arms.build(arms.table("R" * 65, [0.1] * 65, [90] * 65, [0] * 65))}, "up to 64"),
        ({"task": "positon"}, "did you mean 'position'"),
        ({"weights": [1, 1]}, "needs 6 values"),
        ({"weights": [1, 1, -1, 1, 1, 1]}, "negative"),
        ({"locked": {"elbow": 0}}, "'elbow' not found"),
        ({"locked": ["joint1"]}, "map joint names"),
        ({"locked": {"joint1": np.nan}}, "finite"),
        ({"position_tolerance": 0}, "at least"),
        ({"orientation_tolerance": np.nan}, "finite"),
    ],
)
def test_a_bad_setting_names_its_cause(arguments, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        kin.IKSolver(**{"chain": CHAIN, **arguments})


def test_the_explanation_follows_the_stanford_derivation():
    text = " ".join(kin.IKSolver(kin.load_robot("stanford").chain()).explain().split())
    assert "1. joint3, from the distance" in text
    assert [text.index(f". joint{i}, from") for i in (3, 1, 2, 4, 5, 6)] == sorted(
        text.index(f". joint{i}, from") for i in range(1, 7)
    )
    assert "up to 8 solutions" in text
    assert text.endswith("The list is exhaustive.")


def test_a_result_counts_its_solutions_and_is_false_with_none(puma):
    assert len(puma.solve(TARGET, respect_limits=False)) == 8
    assert not puma.solve(changed(TARGET, (0, 3), 9.0))


def test_weightless_joints_still_prefer_to_stay_put(puma):
    solver = puma.replace(weights=[1, 1, 1, 0, 0, 0])
    for q in puma.solve(TARGET).positions:
        assert solver.solve(TARGET, q).positions[0] == pytest.approx(q)
    straight = solver.solve(CHAIN.fk(changed(Q, 4, 0.0)), respect_limits=False)
    assert straight.singular.sum() == 1


def test_an_orientation_target_may_be_a_rotation_matrix():
    solver = kin.IKSolver(kin.load_robot("spherical_wrist").chain(), "orientation")
    assert solver.solve(solver.chain.fk(Q[3:])[:3, :3], Q[3:]).positions[0] == pytest.approx(Q[3:])


def test_a_result_pickles_after_its_miss_has_been_explained():
    result = kin.IKSolver(kin.load_robot("planar_2r").chain(), "position").solve([9.0, 0, 0])
    message = result.message
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.status, copy.message) == (kin.Status.UNREACHABLE, message)
