"""Short arms whose files say 1.5708, with targets as their owners type them."""

import arms
import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros import spatial

# The dimensions of the SO-101, as origin, rpy and the half range of each joint.
JOINTS = [
    ("0.0388353 -8.97657e-09 0.0624", "{pi} 0 -{pi}", 1.91986),
    ("-0.0303992 -0.0182778 -0.0542", "-{right} -{right} 0", 1.74533),
    ("-0.11257 -0.028 0", "0 0 {right}", 1.69),
    ("-0.1349 0.0052 0", "0 0 -{right}", 1.65806),
    ("0 -0.0611 0.0181", "{right} 0.0486795 {pi}", 2.74385),
    ("-0.0079 -0.000218121 -0.0981274", "0 {pi} 0", None),
]


def desk_arm(right=1.5708, pi=3.14159):
    parts = [f'<link name="l{i}"/>' for i in range(7)]
    for i, (xyz, rpy, half) in enumerate(JOINTS):
        parts.append(
            f'<joint name="j{i}" type="{"revolute" if half else "fixed"}"><parent link="l{i}"/>'
            f'<child link="l{i + 1}"/><origin xyz="{xyz}" rpy="{rpy.format(right=right, pi=pi)}"/>'
            + f'<axis xyz="0 0 1"/><limit lower="-{half}" upper="{half}" effort="1" velocity="1"/>'
            * bool(half)
            + "</joint>"
        )
    return kin.parse_urdf(f'<robot name="desk">{"".join(parts)}</robot>').chain()


def down(x, y, z):
    return spatial.transform(spatial.rotation_x(np.pi), [x, y, z])


TARGET = down(0.2, 0.1, 0.05)
TABLE = np.array(
    [down(x, y, z) for x in (0.15, 0.2, 0.25) for y in (-0.1, 0.05, 0.1) for z in (0, 0.03, 0.05)]
)


def test_the_tool_points_down_as_nearly_as_the_file_allows():
    result = kin.IKSolver(desk_arm()).solve(TARGET)
    assert np.degrees(result.positions[0]) == pytest.approx([-33.12, -4.42, 15.90, 78.52, 149.67], abs=0.01)
    assert result.approximate
    assert result.position_errors[0] <= 1e-6 < result.orientation_errors[0] < 1e-5
    assert "rounded angles" in result.message


@pytest.mark.parametrize("task", ["pose", "axis"])
@pytest.mark.parametrize(("right", "pi"), [(1.5708, 3.14159), (1.571, 3.142), (1.57, 3.14), (1.5707, 3.1415)])
def test_a_rounded_arm_reaches_what_the_exact_one_does(right, pi, task):
    exact = kin.IKSolver(desk_arm(np.pi / 2, np.pi), task).solve_batch(TABLE)
    assert (exact.counts > 0).sum() > 15
    assert not exact.approximate.any()
    solver = kin.IKSolver(desk_arm(right, pi), task)
    batch = solver.solve_batch(TABLE)
    assert (batch.counts > 0).tolist() == (exact.counts > 0).tolist()
    for target, count, approximate in zip(TABLE, batch.counts, batch.approximate):
        result = solver.solve(target)
        assert (len(result), result.approximate) == (count, approximate)
        assert result.orientation_errors.max(initial=0) <= 0.005


@pytest.mark.parametrize("task", ["pose", "axis"])
@pytest.mark.parametrize("stated", ["position_tolerance", "orientation_tolerance"])
def test_a_stated_tolerance_is_strict_and_the_miss_blames_no_limit(task, stated):
    for solver in (
        kin.IKSolver(desk_arm(), task, **{stated: 1e-6}),
        kin.IKSolver(desk_arm(), task).replace(**{stated: 1e-6}).replace(weights=np.ones(5)),
    ):
        result = solver.solve(TARGET)
        assert result.status is kin.Status.UNREACHABLE
        assert "limit" not in result.message
        assert "orientation_tolerance=" in result.message


def test_a_miss_that_rounding_cannot_explain_stays_a_miss():
    solver = kin.IKSolver(desk_arm())
    assert not solver.solve(TARGET @ spatial.transform(spatial.rotation_x(1e-3)))
    assert not solver.solve(solver.chain.fk(np.full(5, 0.3))).approximate


def test_a_deliberate_tilt_is_not_taken_for_rounding():
    chain = arms.build(arms.SCARA.with_rows(alpha0=0.003))
    assert not kin.IKSolver(chain).solve(down(0.4, 0.2, 0.1))


def test_a_joint_just_past_its_limit_comes_with_the_tolerance_that_allows_it():
    solver = kin.IKSolver(arms.build(arms.PUMA, limits={0: (-0.2, 0.2999)}))
    result = solver.solve(solver.chain.fk([0.3, 0.5, -1.1, 0.4, 0.7, -0.6]))
    assert result.status is kin.Status.OUT_OF_LIMITS
    assert "At the limit, it is solved with" in result.message


SOFT = """<robot name="soft"><link name="base"/><link name="a"/><link name="tool0"/>
<joint name="elbow" type="revolute"><parent link="base"/><child link="a"/><axis xyz="0 0 1"/>
<limit lower="-0.3927" upper="2.3562" effort="1" velocity="1"/>
<safety_controller k_velocity="20" soft_lower_limit="-0.3227" soft_upper_limit="2.2862"/></joint>
<joint name="end" type="fixed"><parent link="a"/><child link="tool0"/><origin xyz="0.3 0 0"/></joint>
</robot>"""


def test_a_soft_limit_is_remarked_on_or_kept():
    robot = kin.parse_urdf(SOFT)
    solver, target = kin.IKSolver(robot.chain()), robot.chain().fk([2.33])
    assert "elbow at 2.33 rad, past its soft limit of 2.286" in solver.solve(target).message
    assert solver.solve(robot.chain().fk([2.0])).message == "1 solution"
    assert kin.IKSolver(robot.chain(soft_limits=True)).solve(target).status is kin.Status.OUT_OF_LIMITS


def test_a_false_branch_that_polishes_onto_a_true_root_does_not_list_it_twice():
    chain = desk_arm(np.pi / 2, np.pi)
    q = arms.within_limits(chain, np.random.default_rng(8), 20_000)
    found = kin.IKSolver(chain).solve_batch(chain.fk(q)).positions
    assert not (np.abs(np.diff(found, axis=1)).max(axis=2) < 1e-7).any()
