"""The reference values and solution counts of the bundled robots."""

from functools import cache

import numpy as np
import pytest
from arms import apart, is_regular, round_configurations, task_error, within_limits
from descriptions import BUNDLED_ARMS

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings

COUNTS = {
    "puma560": 8,
    "puma260": 8,
    "stanford": 8,
    "nao_left_arm": 4,
    "planar_2r": 2,
    "planar_3r": 2,
    "planar_rp": 2,
    "planar_pp": 1,
    "planar_rpr": 2,
    "cylindrical": 2,
    "gantry": 1,
    "spherical_arm": 4,
    "anthropomorphic": 4,
    "spherical_wrist": 2,
    "elbow_manipulator": 8,
    "scara": 2,
}
every_robot = pytest.mark.parametrize("name", BUNDLED_ARMS)


@cache
def solver_of(name):
    settings = robot_settings(name)
    return kin.IKSolver(kin.load_robot(name).chain(), settings.task, settings.weights)


@every_robot
def test_the_configuration_that_made_the_target_comes_back_exactly(name):
    solver = solver_of(name)
    chain = solver.chain
    for q, seed in zip(*within_limits(chain, np.random.default_rng(1), 4000).reshape(2, 2000, -1)):
        target = chain.fk(q)
        result = solver.solve(target, seed)
        assert apart(chain, result.positions, q).min() < 1e-7
        assert np.abs(task_error(chain, solver.task, result.positions, target)).max() < 1e-9
        assert result.complete


@every_robot
def test_round_poses_are_solved_and_a_near_seed_gets_a_near_answer(name):
    solver, rng = solver_of(name), np.random.default_rng(2)
    chain = solver.chain
    for q, seed in zip(round_configurations(chain, rng, 400), within_limits(chain, rng, 400)):
        target = chain.fk(q)
        far = solver.solve(target, seed, respect_limits=False)
        assert len(far.positions)
        assert np.abs(task_error(chain, solver.task, far.positions, target)).max() < 1e-9
        near = solver.solve(target, q + rng.uniform(-1e-3, 1e-3, len(q)), respect_limits=False)
        assert np.abs(near.positions[0] - q).max() < 5e-3


@every_robot
def test_round_poses_within_the_limits_are_solved_within_them(name):
    solver, rng = solver_of(name), np.random.default_rng(3)
    chain = solver.chain
    round_ones = np.clip(round_configurations(chain, rng, 300), chain.lower, chain.upper)
    for q, seed in zip(round_ones, within_limits(chain, rng, 300)):
        found = solver.solve(chain.fk(q), seed).positions
        assert len(found)
        assert ((found >= chain.lower) & (found <= chain.upper)).all()


@every_robot
def test_solution_count_without_limits(name):
    solver = solver_of(name)
    chain = solver.chain
    q = within_limits(chain, np.random.default_rng(4), 100)
    for target in chain.fk(q[is_regular(chain, solver.task, q)]):
        result = solver.solve(target, respect_limits=False)
        assert len(result.positions) == COUNTS[name]
        assert len(set(result.branches)) == COUNTS[name]
        assert not result.singular.any()


@pytest.mark.parametrize("name", ["puma560", "puma260"])
def test_each_puma_solution_has_a_flipped_twin(name):
    solver = solver_of(name)
    found = solver.solve(solver.chain.fk([0.3, -0.5, 0.8, 0.4, 0.7, -0.6]), respect_limits=False).positions
    twins = found * [1, 1, 1, 1, -1, 1] + [0, 0, 0, np.pi, 0, np.pi]
    assert (apart(solver.chain, twins[:, None], found).min(axis=1) < 1e-9).all()


@pytest.mark.parametrize("name", ["puma560", "puma260"])
def test_a_straight_puma_wrist_fixes_only_the_sum_of_its_rolls(name):
    solver = solver_of(name)
    q = np.array([0.3, -0.5, 0.8, -0.4, 0.0, 0.9])
    result = solver.solve(solver.chain.fk(q), q + np.array([0, 0, 0, -0.7, 0, 0.7]), respect_limits=False)
    assert result.positions[0] == pytest.approx([0.3, -0.5, 0.8, -1.1, 0.0, 1.6], abs=1e-7)
    assert result.singular.tolist() == [True] + [False] * 6


def test_the_nearly_folded_puma_keeps_its_exact_roots():
    # The wrist centre passes 0.5 mm from the shoulder's axis, so long valleys lie within the tolerance.
    solver, rng = solver_of("puma560"), np.random.default_rng(5)
    for q in within_limits(solver.chain, rng, 300):
        q[2] = 1.6178 + rng.choice([-1, 1]) * rng.uniform(1e-3, 5e-3)
        result = solver.solve(solver.chain.fk(q), q + rng.uniform(-0.05, 0.05, 6), respect_limits=False)
        assert apart(solver.chain, result.positions, q).min() < 1e-3
        assert result.position_errors.max() < 1e-9


def test_half_of_the_stanford_solutions_extend_forwards():
    solver = solver_of("stanford")
    result = solver.solve(solver.chain.fk([0.3, 0.9, 0.7, 0.4, 0.7, -0.6]), respect_limits=False)
    assert sorted(result.positions[:, 2]) == pytest.approx([-0.7] * 4 + [0.7] * 4)
    assert ["forward" in label for label in result.branches] == (result.positions[:, 2] > 0).tolist()


def test_planar_rp_has_one_solution_with_the_slide_reversed():
    found = solver_of("planar_rp").solve([0.3, 0.4, 0.0], respect_limits=False).positions
    assert sorted(found[:, 1]) == pytest.approx([-0.5, 0.5])


def test_planar_2r_reference_solutions():
    result = solver_of("planar_2r").solve([1.2, 1.2, 0.0])
    by_label = dict(zip(result.branches, result.positions))
    assert by_label["down"] == pytest.approx([0.3448250998, 0.9342217267], abs=1e-10)
    assert by_label["up"] == pytest.approx([1.2259712270, -0.9342217267], abs=1e-10)


def test_planar_2r_reports_its_miss():
    result = solver_of("planar_2r").solve([1.8, 1.8, 0.0])
    assert result.status is kin.Status.UNREACHABLE
    assert "0.6456 m" in result.message


@pytest.mark.parametrize(
    ("radius", "count"), [(0.099, 0), (0.1, 1), (0.101, 2), (1.899, 2), (1.9, 1), (1.901, 0)]
)
def test_planar_2r_reaches_a_ring_with_one_solution_on_its_edges(radius, count):
    for angle in np.linspace(-3, 3, 25):
        result = solver_of("planar_2r").solve([radius * np.cos(angle), radius * np.sin(angle), 0.0])
        assert len(result.positions) == count
        assert result.singular.tolist() == [count == 1] * count


def test_equal_links_reach_the_origin_with_any_first_joint():
    chain = kin.load_robot("planar_3r").chain()
    elbow = next(
        link for link, pose in chain.link_poses(np.zeros(3)).items() if pose[0, 3] == pytest.approx(1.0)
    )
    solver = kin.IKSolver(
        kin.load_robot("planar_3r").chain(tip=elbow), "position", locked={chain.joint_names[2]: 0}
    )
    for first in (-2.0, 0.0, 0.7):
        result = solver.solve([0.0, 0.0, 0.0], [first, 1.0, 0.0])
        assert result.positions.tolist() == [pytest.approx([first, np.pi, 0.0])]


def test_anthropomorphic_has_a_family_on_its_first_axis():
    result = solver_of("anthropomorphic").solve([0.0, 0.0, 0.9], [0.7, 0.0, 0.0])
    assert result.positions[:, 0] == pytest.approx([0.7, 0.7])
    assert result.singular.all()


def test_planar_3r_reach_and_dexterity():
    chain = kin.load_robot("planar_3r").chain()
    by_position = kin.IKSolver(chain, "position")
    assert by_position.solve([1.5, 0, 0]).status is kin.Status.OK
    assert by_position.solve([1.501, 0, 0]).status is kin.Status.UNREACHABLE
    assert not by_position.solve([1.0, 0, 0]).complete

    def every_orientation(radius):
        poses = chain.fk(np.outer(np.linspace(-np.pi, np.pi, 37), [1, 0, 0]))
        poses[:, :3, 3] = radius, 0, 0
        return solver_of("planar_3r").solve_batch(poses).counts.all()

    assert every_orientation(0.2)
    assert every_orientation(0.5)
    assert not every_orientation(0.501)
