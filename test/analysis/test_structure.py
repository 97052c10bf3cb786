import pytest
from analysis_solvers import dh_solver, solver_for

from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.analysis.structure import describe_structure


def test_the_puma_has_a_shoulder_a_flat_elbow_and_a_spherical_wrist():
    assert describe_structure(JointSpace.of(solver_for("puma560"))) == [
        "the axes of joint1 and joint2 meet",
        "the axes of joint2 and joint3 are parallel",
        "the axes of joint4, joint5 and joint6 meet: a spherical wrist",
    ]


@pytest.mark.parametrize(
    "rows, expected",
    [
        ([(0.3, 0.05, 0), (0.2, 40, 0), (0.1, 0, 0)], ["joint1 and joint2 are nearly parallel"]),
        ([(0, 90, 0), (0, 90, 0.2), (0.1, 0, 0)], ["joint1 and joint2 meet", "joint2 and joint3 meet"]),
        ([(0.3, 20, 0), (0.2, 40, 0.1), (0.1, 0, 0)], []),
    ],
)
def test_only_what_holds_is_claimed(tmp_path, rows, expected):
    found = describe_structure(JointSpace.of(dh_solver(tmp_path, rows)))
    assert found == [f"the axes of {words}" for words in expected]
