import pickle

import arms
import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros import spatial
from kinematics_ros.ik.derivation import derive


@pytest.mark.parametrize("design", ["PUMA", "STANFORD", "FIVE_AXIS", "OFFSET_WRIST", "SEVEN_AXIS"])
@pytest.mark.parametrize("error", [0, 1e-5])
def test_another_tool_costs_no_derivation_for_a_pose(design, error, monkeypatch):
    rng = np.random.default_rng(1)
    chain = arms.build(getattr(arms, design), rng, error=(error, error))
    bare = kin.IKSolver(chain)
    bare.prepare()
    monkeypatch.delattr(derive, "derive")
    tool = arms.random_frame(rng, 0.4)
    for solver in (bare.replace(tool=tool), kin.IKSolver(chain._with_tool(tool))):
        assert solver.chain.tool == pytest.approx(tool)
        assert arms.faults(solver, rng, 10) == []
        q = arms.within_limits(chain, rng, 40)
        assert solver.solve_batch(chain.fk(q) @ tool, q).positions[:, 0] == pytest.approx(q, abs=1e-6)
    assert bare.chain.tool.tolist() == np.eye(4).tolist()


def test_a_position_target_means_the_tool_and_survives_pickling():
    solver = kin.IKSolver(kin.load_robot("planar_2r").chain(), "position").replace(tool=[0.1, 0, 0])
    for each in (solver, pickle.loads(pickle.dumps(solver))):
        assert each.solve([2.0, 0, 0]).positions.tolist() == [pytest.approx([0, 0], abs=1e-6)]


@pytest.mark.parametrize(("task", "column"), [("axis_x", 0), ("axis_y", 1), ("axis", 2)])
@pytest.mark.parametrize("design", [arms.FIVE_AXIS.with_rows(a4=0.1), arms.UR5], ids=["five", "six"])
def test_any_of_the_tools_axes_can_be_aimed(design, task, column):
    rng = np.random.default_rng(2)
    chain = arms.build(design)
    solver = kin.IKSolver(chain, task)
    assert solver.task == pickle.loads(pickle.dumps(solver)).task == task
    assert f"its {'xyz'[column]} axis" in solver.explain()
    spin = spatial.transform(spatial.rotation_from_angle_axis(1.0, np.eye(3)[column]))
    targets = chain.fk(arms.within_limits(chain, rng, 30)) @ spin
    batch = solver.solve_batch(targets)
    for target, count in zip(targets, batch.counts):
        found = solver.solve(target).positions
        assert len(found) == count > 0
        assert np.abs(chain.fk(found) - target)[:, :, [column, 3]].max() < 1e-9


def test_a_gripper_along_x_points_straight_down():
    chain = arms.build(arms.table("RRRR", [0.03, 0.2, 0.2, 0.1], [90, 0, 0, 0], [0.1, 0, 0, 0]))
    target = spatial.transform(spatial.rotation_y(np.pi / 2), [0.25, 0.1, 0.05])
    assert not kin.IKSolver(chain).solve(target)
    found = kin.IKSolver(chain, "axis_x").solve(target).positions
    assert chain.fk(found)[:, :3, 0] == pytest.approx(np.tile([0, 0, -1], (4, 1)))
