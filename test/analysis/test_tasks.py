"""The analyses take a tool, any of its axes and a rounded description as the solver does."""

import numpy as np
import pytest
from descriptions import joint, urdf

import kinematics_ros as kin
from kinematics_ros import analysis
from kinematics_ros.spatial import rotation_x, rotation_y, rotation_z, transform

PUMA = kin.load_robot("puma560")
Q = np.array([0.2, 0.5, -0.4, 0.3, 0.8, 0.1])


@pytest.mark.parametrize(
    "task, to_z", [("axis_x", rotation_y(np.pi / 2)), ("axis_y", rotation_x(-np.pi / 2))]
)
def test_another_axis_is_the_z_axis_of_a_turned_tool(task, to_z):
    offset = (0.05, 0.02, 0.1)
    aimed = kin.IKSolver(PUMA.chain(tool=offset), task)
    turned = kin.IKSolver(PUMA.chain(tool=transform(to_z, offset)), "axis")
    rates = np.arange(6) / 10
    np.testing.assert_allclose(*(analysis.tool_twist(each, Q, rates) for each in (aimed, turned)), atol=1e-12)
    point = aimed.chain.fk([Q])[:, :3, 3]
    shares = [analysis.map_workspace(each, point, samples=20).dexterity[0] for each in (aimed, turned)]
    assert 0 < shares[0] == shares[1]


def test_a_path_and_a_map_are_the_tools():
    solver = kin.IKSolver(kin.load_robot("planar_2r").chain(tool=(0.5, 0, 0)), "position")
    points = analysis.straight_lines([[2.3, 0, 0], [2.0, 1.0, 0]], step=0.05)  # beyond the flange's reach
    path = analysis.solve_path(solver, points)
    np.testing.assert_allclose(solver.chain.fk(path.positions)[:, :3, 3], points, atol=1e-6)
    assert analysis.map_workspace(solver, points[:1]).reachable.all()


def test_a_rounded_short_arm_follows_a_path_and_says_so():
    text = urdf(
        "base a b c d tool0",
        joint("pan", "base", "a", xyz="0 0 0.1"),
        joint("lift", "a", "b", rpy="1.571 0 0"),
        joint("elbow", "b", "c", xyz="0.15 0 0"),
        joint("wrist", "c", "d", xyz="0.15 0 0"),
        joint("roll", "d", "tool0", xyz="0.05 0 0", rpy="0 1.571 0"),
    )
    chain = kin.parse_urdf(text).chain()
    corners = [transform(rotation_z(0.3) @ rotation_x(np.pi), (0.2, y, 0.1)) for y in (-0.05, 0.08)]
    poses = analysis.straight_lines(corners)
    path = analysis.solve_path(kin.IKSolver(chain), poses)
    assert path.status.name == "OK" and path.approximate and "approximate" in path.message, path.message
    np.testing.assert_allclose(chain.fk(path.positions), poses, atol=1e-3)
    assert not analysis.solve_path(kin.IKSolver(chain), chain.fk(path.positions)).approximate
    assert analysis.solve_path(kin.IKSolver(chain, orientation_tolerance=1e-6), poses).failed_at == 0
