import numpy as np
import pytest
from descriptions import joint, urdf

import kinematics_ros as kin
from kinematics_ros.spatial import invert, rotation_from_angle_axis, rotation_from_rpy, transform

VARIABLES = ["floor/x", "floor/y", "floor/theta"]


def cart(*more, limit="", **floor):
    return kin.parse_urdf(
        urdf(
            "odom cart arm tool0",
            joint("floor", "odom", "cart", "planar", limit=limit, **floor),
            joint("shoulder", "cart", "arm", xyz="0 0 0.4", axis="0 1 0"),
            joint("end", "arm", "tool0", "fixed", xyz="0.4 0 0"),
            *more,
        )
    )


def test_a_mobile_arm_reaches_a_distant_point():
    chain = cart().chain()
    assert chain.joint_names == [*VARIABLES, "shoulder"]
    assert chain.prismatic.tolist() == [True, True, False, False]
    result = kin.IKSolver(chain, "position").solve([2, 1, 0.5])
    assert result.status == kin.Status.OK
    np.testing.assert_allclose(chain.fk(result.positions[0])[:3, 3], [2, 1, 0.5], atol=1e-9)


@pytest.mark.parametrize(
    ("normal", "moved"),
    [
        ([0, 0, 1], [1, 2, 0]),
        ([0, 0, -1], [1, -2, 0]),
        ([1, 0, 0], [0, 1, 2]),
        ([0, 1, 0], [2, 0, 1]),
        ([0, 3, 4], [1, 1.6, -1.2]),
    ],
)
def test_the_axis_is_the_normal_of_the_plane(normal, moved):
    robot = cart(axis=" ".join(map(str, normal)), xyz="1 2 3", rpy="0.1 0.2 0.3")
    origin = transform(rotation_from_rpy([0.1, 0.2, 0.3]), [1, 2, 3])
    expected = origin @ transform(rotation_from_angle_axis(0.7, normal), moved)
    np.testing.assert_allclose(robot.chain(tip="cart").fk([1, 2, 0.7]), expected, atol=1e-14)
    np.testing.assert_allclose(robot.chain("cart", "odom").fk([0.7, 2, 1]), invert(expected), atol=1e-14)
    np.testing.assert_allclose(
        robot.link_poses(dict(zip(VARIABLES, [1, 2, 0.7])))["cart"], expected, atol=1e-14
    )


def test_a_robot_lists_only_the_links_and_single_joints_of_its_file():
    robot, links = cart(), ["odom", "cart", "arm", "tool0"]
    assert robot.joint_names == ["shoulder"]
    assert robot.link_names == list(robot.link_poses({"floor": 0})) == links
    assert list(robot.chain().link_poses([1, 2, 3, 4])) == links
    with pytest.raises(kin.InvalidInputError, match="link 'floor/x' not found"):
        robot.chain(tip="floor/x")


def test_each_motion_can_be_given_limits_but_not_by_the_file():
    with pytest.warns(kin.KinematicsWarning, match="ignoring its <limit>"):
        robot = cart(limit='<limit lower="0" upper="1"/>')
    assert robot.chain(limits={"floor/y": (0, 5)}).upper.tolist() == [np.inf, 5, np.inf, 2]


def test_a_plane_without_a_normal_takes_the_default_with_a_warning():
    with pytest.warns(kin.KinematicsWarning, match="plane's normal"):
        assert cart(axis="0 0 0").chain(tip="cart").fk([1, 2, 0])[:3, 3].tolist() == [0, 1, 2]


def test_a_planar_joint_whose_names_are_taken_stays_out_of_chains():
    robot = cart('<link name="lamp"/>', joint("floor/x", "cart", "lamp"))
    assert robot.chain("cart", "lamp").joint_names == ["floor/x"]
    with pytest.raises(kin.InvalidInputError, match="planar joint 'floor' lies between"):
        robot.chain()
