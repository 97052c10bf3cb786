import re

import arms
import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros import spatial


def advised_tolerances(message):
    return {name: float(value) for name, value in re.findall(r"(\w+_tolerance)=([\d.e-]*\d)", message)}


def five_joints(kind):
    rng = np.random.default_rng(1)
    if kind == "nao":
        return kin.load_robot("nao_left_arm").chain()
    return arms.build(arms.FIVE_AXIS if kind == "desktop" else arms.general("RRRRR", rng), rng)


@pytest.mark.parametrize("kind", ["nao", "desktop", "general"])
def test_the_advice_for_a_pose_typed_to_three_decimals_works(kind):
    chain = five_joints(kind)
    solver, by_task = kin.IKSolver(chain), {task: kin.IKSolver(chain, task) for task in ("axis", "position")}
    for q in arms.within_limits(chain, np.random.default_rng(2), 25):
        typed = chain.fk(q).round(3)
        result = solver.solve(typed)
        if result.status is kin.Status.OK:
            continue
        assert result.status is kin.Status.UNREACHABLE
        assert re.search(r"misses by [\d.e-]+ (m|rad)", result.message)
        tolerances = advised_tolerances(result.message)
        assert max(tolerances.values()) < 5e-3
        assert solver.replace(**tolerances).solve(typed).status is kin.Status.OK
        for task in re.findall(r"task='(\w+)'", result.message):
            assert by_task[task].solve(typed).status is kin.Status.OK


@pytest.mark.parametrize("kind", ["nao", "desktop", "general"])
@pytest.mark.parametrize(
    ("position", "orientation"), [(1e-6, 1e-6), (1e-3, 1e-3), (1e-6, 0.01), (2e-3, 1e-6)]
)
def test_a_target_within_tolerance_of_a_reachable_pose_is_solved(kind, position, orientation):
    chain, rng = five_joints(kind), np.random.default_rng(3)
    solver = kin.IKSolver(chain, position_tolerance=position, orientation_tolerance=orientation)
    for q in arms.within_limits(chain, rng, 150):
        shift = rng.normal(size=3)
        shift *= 0.9 * position / np.linalg.norm(shift)
        target = chain.fk(q) @ spatial.transform(
            spatial.rotation_from_angle_axis(0.9 * orientation, rng.normal(size=3)), shift
        )
        result = solver.solve(target)
        assert len(result.positions)
        reached = chain.fk(result.positions)
        misses = np.linalg.norm(reached[:, :3, 3] - target[:3, 3], axis=1)
        assert misses == pytest.approx(result.position_errors, abs=1e-12)
        assert misses.max() <= position
        turns = [spatial.angle_axis_from_rotation(pose[:3, :3].T @ target[:3, :3])[0] for pose in reached]
        assert turns == pytest.approx(result.orientation_errors, abs=1e-7)
        assert result.orientation_errors.max() <= orientation


def test_a_target_just_past_full_stretch_is_solved_only_within_tolerance():
    solver = kin.IKSolver(kin.load_robot("planar_2r").chain(), "position")
    assert solver.solve([1.9 + 5e-7, 0, 0]).positions.tolist() == [pytest.approx([0, 0], abs=1e-6)]
    missed = solver.solve([1.9 + 5e-6, 0, 0])
    assert "5e-06 m" in missed.message
    assert len(solver.replace(**advised_tolerances(missed.message)).solve([1.9 + 5e-6, 0, 0]).positions) == 1


def test_an_impossible_orientation_is_answered_with_a_smaller_task():
    solver = kin.IKSolver(kin.load_robot("scara").chain())
    target = solver.chain.fk([0.3, 0.2, 0.9, 0.1]) @ spatial.transform(spatial.rotation_x(0.5))
    assert "0.5 rad" in solver.solve(target).message
    assert "task='position'" in solver.solve(target).message


def test_a_search_that_is_not_exhaustive_does_not_claim_that_a_target_is_unreachable():
    chain = arms.build(arms.SEVEN_AXIS.with_rows(d2=0.9))
    solver = kin.IKSolver(chain)
    inside_the_hole = solver.solve(spatial.transform(np.eye(3), [0, 0, 0.5]))
    assert inside_the_hole.status is kin.Status.NOT_FOUND
    assert solver.solve(spatial.transform(np.eye(3), [9, 0, 0])).status is kin.Status.UNREACHABLE


def test_a_joint_locked_outside_its_limits_is_named():
    chain = kin.load_robot("planar_rp").chain()
    solver = kin.IKSolver(chain, "position", locked={chain.joint_names[1]: 2.0})
    result = solver.solve([0, 2, 0])
    assert result.status is kin.Status.OUT_OF_LIMITS
    assert f"{chain.joint_names[1]} at 2 m" in result.message
    assert solver.solve([0, 2, 0], respect_limits=False).positions.tolist() == [pytest.approx([np.pi / 2, 2])]
