import numpy as np
import pytest
from analysis_solvers import solver_for

import kinematics_ros as kin
from kinematics_ros.analysis import map_workspace, slice_points
from kinematics_ros.spatial import rotation_z


def mapped(solver, **options):
    points = slice_points(solver, resolution=41)
    return map_workspace(solver, points, **options), np.linalg.norm(points, axis=-1)


def test_two_links_reach_a_ring_in_two_ways():
    found, r = mapped(solver_for("planar_2r", "position"))
    ring = (r >= 0.1) & (r <= 1.9)
    assert (found.reachable == ring).all() and (found.counts == 2 * ring).all()
    assert found.complete and not found.dexterous.any()


def test_the_rings_edges_have_one_solution():
    edges = [[0.1, 0, 0], [0, 1.9, 0], [0.099, 0, 0], [1.901, 0, 0]]
    assert map_workspace(solver_for("planar_2r", "position"), edges).counts.tolist() == [1, 1, 0, 0]


def test_three_links_reach_a_disc_and_are_dexterous_in_a_smaller_one():
    found, r = mapped(solver_for("planar_3r"))
    assert (found.reachable == (r <= 1.5)).all()
    assert (found.dexterous == (r <= 0.5)).all()


def test_dexterity_is_the_share_of_the_circle_that_keeps_the_wrist_in_reach():
    r = np.array([0.6, 0.9, 1.2, 1.45])
    found = map_workspace(solver_for("planar_3r"), r[:, None] * [0.6, 0.8, 0], samples=256)
    np.testing.assert_allclose(found.dexterity, np.arccos((r**2 + 0.25 - 1) / r) / np.pi, atol=0.01)


def test_solutions_can_be_counted_at_one_orientation():
    found, _ = mapped(solver_for("planar_3r"), orientation=rotation_z(np.pi / 2))
    wrist = np.linalg.norm(found.points - [0, 0.5, 0], axis=-1)
    assert (found.counts == 2 * (wrist <= 1)).all()


def test_a_redundant_chain_has_endless_solutions():
    found = map_workspace(solver_for("planar_3r", "position"), [[1, 0, 0], [2, 0, 0]])
    assert found.counts.tolist() == [np.inf, 0] and not found.complete


def test_limits_take_away_solutions_and_dexterity():
    solver, point = solver_for("stanford"), [0.5, 0.4, 0.9]
    limited, free = (map_workspace(solver, point, respect_limits=flag) for flag in (True, False))
    assert (limited.counts, free.counts) == (4, 8)
    assert free.dexterous and 0.2 < limited.dexterity < 0.8


def test_a_locked_joint_stays_locked():
    found, r = mapped(solver_for("planar_3r", "position", locked={"joint3": 0}))
    assert (found.reachable == ((r >= 0.5) & (r <= 1.5))).all()


def test_progress_counts_the_points():
    calls = []
    map_workspace(
        solver_for("gantry", "position"), np.zeros((100, 3)), progress=lambda *call: calls.append(call)
    )
    assert calls[0] < calls[-1] == (100, 100)


@pytest.mark.parametrize(
    "robot, normal, level",
    [("planar_rp", 2, 0), ("scara", 2, 0.5), ("puma560", 1, 0), ("nao_left_arm", 1, 0.098)],
)
def test_the_default_slice_suits_the_arm_and_holds_all_of_it(robot, normal, level):
    solver = solver_for(robot, "position")
    points = slice_points(solver, resolution=11)
    np.testing.assert_allclose(points[..., normal], level, atol=1e-3)
    reachable = map_workspace(solver, points, samples=1).reachable
    assert reachable.sum() == reachable[1:-1, 1:-1].sum() > 5


def test_a_slice_can_be_chosen():
    points = slice_points(solver_for("puma560"), "yz", 0.25, resolution=3)
    assert (
        (points[..., 0] == 0.25).all()
        and points[0, 0, 1] < points[0, 1, 1]
        and points[0, 0, 2] < points[1, 0, 2]
    )


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda solver: map_workspace(solver, [1, 2]), r"shape \(..., 3\)"),
        (lambda solver: map_workspace(solver, [1, 2, 3], samples=0), "samples must be a whole number"),
        (lambda solver: map_workspace(solver, [1, 2, 3], orientation=np.ones((3, 3))), "not a rotation"),
        (lambda solver: slice_points(solver, "up"), "plane 'up' not found"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(kin.InvalidInputError, match=words):
        call(solver_for("planar_3r"))
