"""`complete` at round poses, which are singular or nearly so, against independent restarts."""

import arms
import families
import numpy as np
import pytest
from descriptions import BUNDLED_ARMS

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.tracing.trace import Tracer

DESIGNS = ["PUMA", "INDUSTRIAL", "UR5", "STANFORD", "SCARA", "FIVE_AXIS", "OFFSET_WRIST"]
FLAWS = {"exact": {}, "rounded": {"decimals": 4, "frames": True}, "calibrated": {"error": (1e-3, 3e-4)}}


def assert_complete_at_round_poses(solver, rng):
    chain = solver.chain
    for q, seed in zip(arms.round_configurations(chain, rng, 15), arms.within_limits(chain, rng, 15)):
        result = solver.solve(chain.fk(q), seed, respect_limits=False)
        assert result.complete
        assert not len(families.unlisted(chain, solver.task, chain.fk(q), result.positions, rng)), (q, seed)


@pytest.mark.parametrize("flaw", FLAWS)
@pytest.mark.parametrize("design", DESIGNS)
def test_generated_arms_list_every_root_and_a_point_of_every_family(design, flaw):
    rng = np.random.default_rng(1)
    assert_complete_at_round_poses(kin.IKSolver(arms.build(getattr(arms, design), rng, **FLAWS[flaw])), rng)


@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_bundled_robots_list_every_root_and_a_point_of_every_family(name):
    solver = kin.IKSolver(kin.load_robot(name).chain(), robot_settings(name).task)
    assert_complete_at_round_poses(solver, np.random.default_rng(2))


def test_the_judge_notices_a_missing_root_and_a_missing_family():
    chain, rng = arms.build(arms.INDUSTRIAL), np.random.default_rng(3)
    target = chain.fk([0.3, -0.5, 0.8, -0.4, 0.0, 0.9])
    result = kin.IKSolver(chain).solve(target, respect_limits=False)
    assert 0 < result.singular.sum() < len(result)
    for row in range(len(result)):
        assert len(families.unlisted(chain, "pose", target, np.delete(result.positions, row, axis=0), rng))


@pytest.mark.parametrize("turns", [[2, -1, 0, -1, 2, 1], [0, 1, 0, -1, 2, 2]])
def test_an_ill_conditioned_elimination_does_not_call_a_target_unreachable(turns):
    chain = arms.build(arms.STANFORD, np.random.default_rng(1), **FLAWS["calibrated"])
    q = np.array(turns) * arms.RIGHT
    found = kin.IKSolver(chain).solve(chain.fk(q), np.ones(6), respect_limits=False).positions
    assert (arms.apart(chain, found, q) < 1e-4).any()


def test_a_root_that_polishing_cannot_reach_from_the_closed_form_is_still_found():
    chain, rng = arms.build(arms.UR5, np.random.default_rng(1), error=(1e-5, 3e-6)), np.random.default_rng(4)
    solver = kin.IKSolver(chain)
    q = arms.within_limits(chain, rng, 1500)
    q[:, 4] = rng.uniform(5e-5, 3e-4, len(q))  # a wrist that is all but straight
    q = q[arms.is_regular(chain, "pose", q, weakest=3e-5)]
    batch = solver.solve_batch(chain.fk(q), respect_limits=False)
    assert len(q) > 500
    assert (arms.apart(chain, batch.positions, q[:, None]) < 1e-4).any(axis=1).all()


def test_no_root_is_lost_where_an_equation_vanishes_but_another_pins_its_joint():
    rng = np.random.default_rng(5)
    for _ in range(60):
        kinds = "".join(rng.choice(list("RRRP"), rng.integers(4, 6)))
        chain = arms.build(arms.square(kinds, rng), decimals=2)
        solver = kin.IKSolver(chain)
        q = arms.round_configurations(chain, rng, 100)
        q = q[arms.is_regular(chain, "pose", q)]
        batch = solver.solve_batch(chain.fk(q), arms.within_limits(chain, rng, len(q)), respect_limits=False)
        assert (arms.apart(chain, batch.positions, q[:, None]) < 1e-4).any(axis=1).all(), kinds


def test_the_first_solution_is_the_nearest_point_of_a_wrist_family_that_limits_cut_up():
    chain, rng = kin.load_robot("puma560").chain(), np.random.default_rng(6)
    weights = np.array([10, 10, 5, 1, 0.5, 0.1])
    solver = kin.IKSolver(chain, weights=weights)
    for q, seed in arms.within_limits(chain, rng, 1200).reshape(-1, 2, 6):
        q[4] = seed[4] = 0.0
        seed[:3] = q[:3]
        fourth = np.linspace(chain.lower[3], chain.upper[3], 500)
        sixth = q[3] + q[5] - fourth + 2 * np.pi * np.arange(-3, 4)[:, None]
        squares = weights[3] * (fourth - seed[3]) ** 2 + weights[5] * (sixth - seed[5]) ** 2
        scanned = np.sqrt(squares[(chain.lower[5] <= sixth) & (sixth <= chain.upper[5])].min())
        assert solver.solve(chain.fk(q), seed).distances[0] <= scanned + 1e-6


def test_a_calibrated_ur3_keeps_all_eight_roots_at_a_round_pose():
    # The controller's calibration: nearly parallel axes put their common normals metres away.
    rows = [
        (-0.0002437889919995178, 1.5719524842607906, 0.1519922535285391, 9.143617649837177e-08),
        (-0.2398383458135765, 0.0035851898103369975, 12.062000375761157, 0.1784610251230016),
        (-0.17874692154689506, 0.003921323365865746, 17.671902564173728, 6.682833498198056),
        (0.00010769461289675805, 1.571202995683003, -29.621646036954488, -0.5781169826097925),
        (-0.00019873663320566314, -1.572808030754988, 0.08532183538220463, 6.112998183059604e-06),
        (0.0, 0.0, 0.0821174204710821, -5.039262128553323e-07),
    ]
    chain, q = arms.build(arms.Design("R" * 6, np.array(rows))), np.radians([0, 90, -180, -90, 180, -90])
    result = kin.IKSolver(chain).solve(chain.fk(q), respect_limits=False)
    assert (len(result), result.complete) == (8, True)
    assert arms.apart(chain, result.positions, q).min() < 1e-6


def test_a_target_whose_roots_are_not_accounted_for_is_neither_complete_nor_unreachable(monkeypatch):
    chain = arms.build(arms.OFFSET_WRIST)
    beyond = chain.fk([0.3, -0.5, 0.8, -0.4, 0.7, 0.9])
    beyond[:3, 3] = 1.45, 0, 0.245  # within the sum of the links
    assert kin.IKSolver(chain).solve(beyond).status is kin.Status.UNREACHABLE
    monkeypatch.setattr(tolerances, "MOST_BLUR", 0.0)  # no elimination is then good enough
    solver = kin.IKSolver(chain)
    assert solver.solve(beyond).status is kin.Status.NOT_FOUND
    result = solver.solve(chain.fk(np.ones(6)))
    assert len(result) >= 2
    assert not result.complete
    assert not solver.solve_batch([chain.fk(np.ones(6))]).complete.any()


def test_nothing_is_derived_or_traced_after_prepare(monkeypatch):
    rng = np.random.default_rng(7)
    chain = arms.build(arms.UR5, rng, error=(1e-5, 3e-6))
    solver = kin.IKSolver(chain)
    assert solver._core.plan.defers_elimination
    solver.prepare()
    monkeypatch.setattr(Tracer, "__init__", None)  # every derivation ends in a traced program
    targets = chain.fk(arms.round_configurations(chain, rng, 20))
    targets[::4, :3, 3] *= 1.3
    results = [solver.solve(target) for target in targets]
    assert {bool(result) for result in results} == {True, False}
    assert all(result.message and len(result.branches) == len(result) for result in results)
    assert solver.solve_batch(targets).counts.tolist() == [len(result) for result in results]
