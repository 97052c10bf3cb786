"""What we write for ROS, read back by the real urdfdom inside Pinocchio."""

import warnings
from xml.etree import ElementTree

import numpy as np
import pinocchio
import pytest
from descriptions import ARM, LIMIT, joint, mimic, published, urdf, versioned

import kinematics_ros as kin
from kinematics_ros.formats.shapes import link_collisions
from kinematics_ros.formats.urdf_export import portable_urdf

pytestmark = pytest.mark.filterwarnings("ignore::kinematics_ros.errors.KinematicsWarning")

SPHERE = '<geometry><sphere radius="1"/></geometry>'


def with_limit(limit):
    return ARM.replace(LIMIT, limit)


def with_link(content):
    return ARM.replace('<link name="fore"/>', f'<link name="fore">{content}</link>')


FORGIVEN = {
    "no name": ARM.replace(' name="test"', ""),
    "no limits": with_limit(""),
    "no limits on a slide": with_limit("").replace("revolute", "prismatic"),
    "zero limits": with_limit('<limit lower="0" upper="0" effort="0" velocity="0"/>'),
    "soft limits alone": with_limit('<safety_controller soft_upper_limit="1"/>'),
    "infinite limits": with_limit('<limit lower="-inf" upper="1" effort="inf" velocity="2"/>'),
    "no effort or velocity": with_limit('<limit lower="-1" upper="1"/>'),
    "a space after a number": ARM.replace('upper="2"', 'upper="2 "'),
    "a space in a type": ARM.replace('"fixed"', '"fixed "'),
    "a line break in a vector": ARM.replace("0.25 0 0", "0.25\n\t0 0"),
    "a coded tab in a vector": ARM.replace("0.25 0 0", "0.25&#9;0 0"),
    "an empty axis": ARM.replace('<axis xyz="0 1 0"/>', "<axis/>"),
    "empty dynamics": with_limit(LIMIT + "<dynamics/>"),
    "a word for an effort": ARM.replace('effort="1"', 'effort="high"'),
    "leftovers on a fixed joint": ARM.replace('"fixed">', '"fixed"><mimic/><limit lower="a"/>'),
    "a material twice": ARM.replace("<link", '<material name="m"><color rgba="1 0 0 1"/></material><link'),
    "a nameless material": with_link(f"<visual>{SPHERE}<material/></visual>"),
    "a quaternion": versioned(ARM.replace('rpy="0.5 0 0"', 'quat_xyzw="1 2 3 4"')),
    "a quaternion at gimbal lock": versioned(ARM.replace('rpy="0.5 0 0"', 'quat_xyzw="0 1 0 1"'), "1.2"),
}


@pytest.mark.parametrize("text", FORGIVEN.values(), ids=FORGIVEN)
def test_urdfdom_reads_the_same_robot_without_complaint(text, capfd):
    robot = kin.parse_urdf(text)
    written, chain = portable_urdf(robot), robot.chain()
    model = pinocchio.buildModelFromXML(written)
    assert capfd.readouterr().err == ""
    assert 'version="1.1"' not in written and 'version="1.2"' not in written

    data, q = model.createData(), np.array([0.3, -0.7])
    pinocchio.framesForwardKinematics(model, data, pinocchio.integrate(model, pinocchio.neutral(model), q))
    np.testing.assert_allclose(data.oMf[model.getBodyId("tool0")].homogeneous, chain.fk(q), atol=1e-12)
    for theirs, lower, upper in zip(model.joints[1:], chain.lower, chain.upper):
        limits = [-1e16, 1e16]  # a continuous joint has two coordinates
        if theirs.nq == 1:
            limits = [model.lowerPositionLimit[theirs.idx_q], model.upperPositionLimit[theirs.idx_q]]
        assert limits == [max(lower, -1e16), min(upper, 1e16)]

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        again = kin.parse_urdf(written)
        assert portable_urdf(again) == written
    assert again.chain()._soft_upper.tolist() == chain._soft_upper.tolist()


@pytest.mark.parametrize("name", ["puma560", "stanford", published("ur5_robot.urdf")])
def test_a_sound_file_is_not_touched(name):
    robot = kin.load_robot(name)
    assert portable_urdf(robot) == robot.urdf


def test_all_else_in_a_mended_file_is_kept():
    kept = '<!-- née --><gazebo><x:plugin a="&lt;">1 &amp; 2</x:plugin></gazebo>\n</robot>\n'
    written = portable_urdf(kin.parse_urdf("<!-- © -->\n" + with_limit("").replace("</robot>\n", kept)))
    assert written.startswith("<!-- © -->\n<robot") and written.endswith(kept)


def test_a_capsule_becomes_the_same_solid_in_the_first_version():
    shape = '<origin quat_xyzw="0 1 0 1"/><geometry><capsule radius="0.1" length="1"/></geometry>'
    robot = kin.parse_urdf(versioned(with_link(f"<collision>{shape}</collision>")))
    written = portable_urdf(robot)
    model = pinocchio.buildModelFromXML(written)
    bodies = pinocchio.buildGeomFromUrdfString(model, written, pinocchio.COLLISION).geometryObjects
    assert [body.geometry.radius for body in bodies] == [0.1] * 3
    for piece, expected in zip(
        link_collisions(kin.parse_urdf(written))["fore"],
        link_collisions(robot)["fore"][0].pieces(),
        strict=True,
    ):
        np.testing.assert_allclose(
            [*piece.origin.flat, *piece.size], [*expected.origin.flat, *expected.size], atol=1e-14
        )


@pytest.mark.parametrize(
    ("stated", "meant"),
    [
        ("", (-2, 2)),
        ('soft_lower_limit="-1"', (-1, 2)),
        ('soft_lower_limit="0" soft_upper_limit="0"', (-2, 2)),
    ],
)
def test_a_soft_limit_that_urdfdom_would_take_for_zero_is_written_out(stated, meant):
    robot = kin.parse_urdf(with_limit(f'{LIMIT}<safety_controller k_velocity="1" {stated}/>'))
    written = ElementTree.fromstring(portable_urdf(robot)).find("joint/safety_controller")
    chain = robot.chain(soft_limits=True)
    assert (chain.lower[0], chain.upper[0]) == meant
    assert (float(written.get("soft_lower_limit")), float(written.get("soft_upper_limit"))) == meant


def test_a_follower_needs_no_limits_of_its_own():
    text = urdf("a b c", joint("j", "a", "b"), joint("k", "b", "c", "prismatic", limit="", more=mimic("j")))
    assert pinocchio.buildModelFromXML(portable_urdf(kin.parse_urdf(text))).nq == 2


def test_a_slide_written_as_endless_is_still_solved():
    text = with_limit("").replace("revolute", "prismatic")
    chain = kin.parse_urdf(portable_urdf(kin.parse_urdf(text))).chain()
    result = kin.IKSolver(chain, "position").solve(chain.fk([30, -2]))
    np.testing.assert_allclose(result.positions, [[30, -2]])


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (versioned(ARM.replace('effort="1"', 'jerk="1"'), "1.2"), "need URDF 1.2"),
        (with_link("<inertial/>"), "needs a <mass>. urdfdom will leave out"),
        (with_link("<collision><geometry><cone/></geometry></collision>"), "leave out this <collision>"),
        (FORGIVEN["a word for an effort"], "'high' is not a number"),
    ],
)
def test_what_cannot_be_put_right_gets_a_warning(text, why):
    robot = kin.parse_urdf(text)
    with pytest.warns(kin.KinematicsWarning, match=why):
        assert pinocchio.buildModelFromXML(portable_urdf(robot)).nq == 2
