import numpy as np
import pytest
from demo_helpers import Demo, Mouse, pose_of
from descriptions import BUNDLED_ARMS
from ros_helpers import TF, needs

import kinematics_ros as kin
from kinematics_ros.nodes.demo.puppet import make_puppet
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial import transform

MECHANISMS = [name for name in kin.bundled_robots() if name not in BUNDLED_ARMS]
DRIFT = np.full(3, 3e-6)  # what single precision adds


@pytest.fixture(scope="module", params=MECHANISMS)
def puppet(request):
    return make_puppet(kin.load_robot(request.param), Parameters())


def gap(one, other):
    return max(abs(one[name] - other[name]) for name in one)


def test_a_mechanism_follows_a_drag_each_way_that_it_can_move_without_a_flip(puppet):
    assert len(puppet.motions) == kin.Mechanism(puppet.robot).mobility
    start = puppet.tool(puppet.home)
    for direction in (*puppet.motions.slides, *-puppet.motions.slides):
        standing = puppet.home
        for share in np.linspace(0.02, 0.1, 5):
            target = transform(None, share * puppet.motions.reach * direction + DRIFT) @ start
            nearest = puppet.reach(target, standing, True).free[0].positions
            assert gap(nearest, standing) < 0.3
            np.testing.assert_allclose(puppet.tool(nearest)[:3, 3], target[:3, 3], atol=1e-5)
            standing = nearest


def test_each_other_mode_keeps_the_pose_or_the_actuators_and_can_be_stood_in_and_dragged(puppet):
    actuated, start = kin.Mechanism(puppet.robot).actuated, puppet.tool(puppet.home)
    _, *others = puppet.reach(start, puppet.home, True).free
    assert any(other.label.startswith("assembly mode") for other in others)
    for other in others:
        q, pose = other.positions, puppet.tool(other.positions)
        if other.label.startswith("working mode"):
            np.testing.assert_allclose(pose[:3, 3], start[:3, 3], atol=1e-6)
        else:
            assert gap({name: q[name] for name in actuated}, puppet.home) < 1e-9
        assert gap(puppet.reach(pose, q, True).free[0].positions, q) < 1e-5
        nudged = transform(None, 1e-3 * puppet.motions.reach * puppet.motions.slides[-1]) @ pose
        assert gap(puppet.reach(nudged, q, True).free[0].positions, q) < 0.2


def test_a_far_target_is_out_of_reach_with_a_reason(puppet):
    outcome = puppet.reach(transform(None, [4 * puppet.motions.reach, 0, 0]), puppet.home, True)
    assert outcome.summary in ("Out of reach", "Past a joint limit")
    assert outcome.reason
    assert not outcome.free


def test_a_tip_that_keeps_to_a_curve_follows_a_drag_that_leaves_it():
    robot = kin.load_robot("slider_crank")
    puppet = make_puppet(robot, Parameters(tip_link="rod"))
    start = puppet.tool(puppet.home)
    target = transform(None, [-0.03, 0, 0]) @ start
    reached = puppet.tool(puppet.reach(target, puppet.home, True).free[0].positions)
    assert np.linalg.norm((reached - target)[:3, 3]) < 0.02
    assert not puppet.reach(target, puppet.home, False).free


def test_a_stated_home_whose_loop_is_open_is_assembled():
    puppet = make_puppet(kin.load_robot("slider_crank"), Parameters(home=(np.pi / 3, 0.0, 0.3)))
    assert puppet.home["crank"] == pytest.approx(np.pi / 3)
    np.testing.assert_allclose(puppet.tool(puppet.home)[:3, 3], [0.337228, 0, 0], atol=1e-6)
    links = puppet.robot.link_poses(puppet.home)
    np.testing.assert_allclose(links["rod"] @ [0.3, 0, 0, 1], [0.337228, 0, 0, 1], atol=1e-6)


def test_obstacles_are_refused_for_a_mechanism():
    with pytest.raises(kin.InvalidInputError, match="obstacles are not available for a mechanism"):
        make_puppet(kin.load_robot("five_bar"), Parameters(obstacles=True))


@needs("interactive_markers")
def test_a_platform_is_dragged_and_the_menu_puts_it_in_another_assembly_mode(ros):
    ros.start("fk_node", robot="stewart")
    demo, mouse, tf = Demo(ros, robot="stewart"), Mouse(ros), TF(ros)
    assert max(shell.scale.x for shell in mouse.handle().controls[0].markers) > 0.6
    target = transform(None, [0.05, 0, 0.02]) @ pose_of(mouse.handle())
    mouse.drag(demo, target)
    assert mouse.menu() == ["mode 1", *(f"assembly mode {rank}" for rank in range(2, 9)), "Home"]
    mouse.choose(8)
    mirrored = target[:3, 3] * [1, 1, -1]
    ros.wait_for(lambda: np.allclose(tf.pose("tool0")[0][:3, 3], mirrored, atol=1e-5), "the mirror image")

    mouse.choose(2)
    ros.wait_for(lambda: abs(pose_of(mouse.handle())[2, 2]) < 0.5, "a tilted mode")
    handle = mouse.handle()
    shell = max(handle.controls[0].markers, key=lambda marker: marker.scale.x)
    np.testing.assert_allclose(pose_of(shell)[:3, :3], pose_of(handle)[:3, :3], atol=1e-6)
