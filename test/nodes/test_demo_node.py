import math

import numpy as np
import pytest
from demo_helpers import Demo, Mouse, is_red, pose_of
from ros_helpers import PUMA, RIG, TARGET, needs, request, set_parameter
from visualization_msgs.msg import Marker, MarkerArray

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.demo.handle import HOME_ENTRY
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import transform

SETTINGS = robot_settings("puma560")
SOLVER = kin.IKSolver(PUMA, weights=SETTINGS.weights)
EXPECTED = SOLVER.solve(TARGET, seed=SETTINGS.home)
LABELS = [f"{rank} {branch}" for rank, branch in enumerate(EXPECTED.branches, 1)]
FAR = transform(None, [3, 0, 1])


def test_the_arm_starts_at_home_and_follows_a_target_with_the_others_drawn(ros):
    demo = Demo(ros, robot="puma560", frame_prefix="a/")
    np.testing.assert_array_equal(demo.standing(), SETTINGS.home)
    demo.aim(TARGET)
    np.testing.assert_allclose(demo.standing(), EXPECTED.positions[0], atol=1e-9)
    assert sorted(demo.texts("labels")) == LABELS
    count, hint = demo.texts("caption")
    assert count == f"{len(LABELS)} solutions"
    assert "Right-click" in hint
    assert not is_red(demo.drawn("target")[0].color)

    clear, *markers = demo.drawings[-1].markers
    assert clear.action == Marker.DELETEALL
    assert len({(m.ns, m.id) for m in [clear, *markers]}) == len(markers) + 1
    assert {m.header.frame_id for m in markers} == {"a/base_link"}


def test_an_unreachable_target_gets_a_few_words_on_the_screen_and_the_whole_reason_in_the_log(ros):
    demo = Demo(ros, robot="puma560")
    demo.aim(FAR)
    assert is_red(demo.drawn("target")[0].color)
    assert demo.texts("reason") == ["Out of reach"]
    assert not demo.drawn("labels")
    np.testing.assert_array_equal(demo.standing(), SETTINGS.home)
    assert SOLVER.solve(FAR, seed=SETTINGS.home).message in demo.process.output


def test_a_bad_target_is_dropped_and_one_in_the_tool_frame_is_followed(ros):
    demo, bad = Demo(ros, robot="puma560"), request().target
    bad.pose.position.x = math.nan
    demo.targets.publish(bad)
    ros.wait_for(lambda: "dropped ik_target" in demo.process.output, "the warning")
    step = transform(None, [0, 0, 0.05])
    demo.targets.publish(request(step, frame="tool0").target)
    demo.wait_for_target(PUMA.fk(SETTINGS.home) @ step)
    np.testing.assert_allclose(PUMA.fk(demo.standing()), PUMA.fk(SETTINGS.home) @ step, atol=1e-9)


def test_a_robot_with_a_missing_mesh_is_drawn_as_bars_with_one_warning_and_all_its_joints(ros):
    mesh = '<visual><geometry><mesh filename="package://nowhere/boom.stl"/></geometry></visual>'
    rig = RIG.replace('<link name="boom"/>', f'<link name="boom">{mesh}</link>')
    demo = Demo(ros, robot_description=rig, task="position", home=[0.4, -0.6, 0.3])
    standing = dict(zip(demo.states[-1].name, demo.standing()))
    assert standing == {"pan": 0.4, "lift": -0.6, "reach": 0.3, "spin": 0}
    demo.aim(transform(None, [0, 0, 0.01]) @ pose_of(*demo.drawn("target")))
    assert Marker.CYLINDER in {marker.type for marker in demo.drawn("solution 1")}
    assert not any(marker.mesh_resource for marker in demo.drawings[-1].markers)
    assert demo.process.output.count("nowhere/boom.stl") == 1


@needs("interactive_markers")
def test_dragging_moves_the_arm_and_the_menu_switches_solution(ros):
    demo, mouse = Demo(ros, robot="puma560"), Mouse(ros)
    mouse.drag(demo, TARGET)
    np.testing.assert_allclose(demo.standing(), EXPECTED.positions[0], atol=1e-5)
    ranked = SOLVER.solve(TARGET, seed=EXPECTED.positions[0])
    assert mouse.menu() == [*(f"{rank} {branch}" for rank, branch in enumerate(ranked.branches, 1)), "Home"]

    mouse.choose(2)
    ros.wait_for(lambda: np.allclose(demo.standing(), ranked.positions[1], atol=1e-5), "the second solution")
    ros.wait_for(lambda: demo.texts("labels")[0] == f"1 {ranked.branches[1]}", "the new ranks")

    mouse.drag(demo, FAR)
    assert mouse.menu() == ["Home"]
    mouse.choose(7)
    np.testing.assert_allclose(demo.standing(), ranked.positions[1], atol=1e-5)
    mouse.choose(HOME_ENTRY)
    ros.wait_for(lambda: np.allclose(demo.standing(), SETTINGS.home), "the home pose")


@needs("interactive_markers")
def test_while_it_is_held_the_ball_changes_colour_and_the_handle_is_never_replaced(ros):
    demo, mouse = Demo(ros, robot="puma560"), Mouse(ros)
    mouse.drag(demo, TARGET)
    mouse.replaced.clear()
    mouse.press()
    for pose, red in ((FAR, True), (TARGET, False)):
        mouse.move(pose)
        demo.wait_for_target(pose)
        assert is_red(demo.drawn("target")[0].color) == red
    assert not mouse.replaced
    [shell] = mouse.handle().controls[0].markers
    assert shell.color.r == shell.color.g == shell.color.b
    assert shell.color.a < 0.2


@needs("interactive_markers")
@pytest.mark.parametrize("robot", ["nao_left_arm", "scara", "planar_2r"])
def test_an_arm_with_few_joints_follows_a_drag_in_single_precision(ros, robot):
    demo, mouse, chain = Demo(ros, robot=robot), Mouse(ros), kin.load_robot(robot).chain()
    pose = transform(None, [0.02, -0.01, 2e-6]) @ chain.fk(demo.standing())
    mouse.drag(demo, pose)
    np.testing.assert_allclose(chain.fk(demo.standing())[:3, 3], pose[:3, 3], atol=1e-5)


@needs("ros2launch")
def test_closing_the_window_ends_the_nodes(ros, tmp_path):
    """The window here is a program that ends when told to: a test has no screen."""
    index, program = (
        tmp_path / "share/ament_index/resource_index/packages/rviz2",
        tmp_path / "lib/rviz2/rviz2",
    )
    for file in (index, program):
        file.parent.mkdir(parents=True)
        file.touch(0o755)
    program.write_text(f"#!/bin/sh\nuntil [ -e '{tmp_path}/close' ]; do sleep 0.1; done\n")
    ros.environment["AMENT_PREFIX_PATH"] = f"{tmp_path}:{ros.environment['AMENT_PREFIX_PATH']}"
    process = ros.launch("demo.launch.py")
    ros.wait_for(lambda: "at home" in process.output, "the demo")
    (tmp_path / "close").touch()
    assert process.wait(30) == 0


def cube(name, place, size):
    marker = Marker(ns=name, type=Marker.CUBE, pose=pose_message(transform(None, place)))
    marker.scale.x = marker.scale.y = marker.scale.z = size
    return MarkerArray(markers=[marker])


def elbow_of(q):
    return kin.load_robot("planar_2r").chain().link_poses(q)["link2"][:3, 3]


def test_an_obstacle_on_the_topic_turns_a_solution_red_and_the_arm_takes_the_free_one(ros):
    demo, chain = Demo(ros, robot="planar_2r"), kin.load_robot("planar_2r").chain()
    home = demo.standing()
    _, other = kin.IKSolver(chain, task="position").solve(chain.fk(home), seed=home).positions
    obstacles = ros.publisher(MarkerArray, "obstacles")
    obstacles.publish(cube("crate", elbow_of(home), 0.2))
    ros.wait_for(lambda: demo.texts("caption")[0] == "1 free, 1 blocked", "the obstacle")
    np.testing.assert_allclose(demo.standing(), other, atol=1e-6)
    assert "hits crate" in demo.texts("labels")
    assert {is_red(marker.color) for marker in demo.drawn("blocked 1")} == {True}

    obstacles.publish(cube("barrel", elbow_of(other), 0.2))
    ros.wait_for(lambda: demo.texts("reason") == ["Blocked"], "both obstacles")
    assert is_red(demo.drawn("target")[0].color)
    obstacles.publish(MarkerArray(markers=[Marker(action=Marker.DELETEALL)]))
    ros.wait_for(lambda: demo.texts("caption")[0] == "2 solutions", "the clearing")
    np.testing.assert_allclose(demo.standing(), other, atol=1e-6)


def test_the_demo_s_own_obstacles_block_a_solution_but_not_home_and_can_be_switched_off(ros):
    demo = Demo(ros, robot="planar_2r", obstacles=True)
    props = ros.listen(MarkerArray, "obstacles", qos.LATCHED)
    ros.wait_for(lambda: props and demo.texts("caption")[0] == "1 free, 1 blocked", "the box")
    assert [marker.ns for marker in props[-1].markers] == ["floor", "box"]
    np.testing.assert_allclose(demo.standing(), robot_settings("planar_2r").home, atol=1e-6)
    assert set_parameter(ros, "demo_node", "obstacles", False).successful
    ros.wait_for(lambda: {marker.action for marker in props[-1].markers} == {Marker.DELETE}, "their removal")
    ros.wait_for(lambda: demo.texts("caption")[0] == "2 solutions", "both solutions")


@needs("interactive_markers")
def test_the_arm_gives_way_to_a_dragged_box_though_simulated_time_stands_still(ros):
    demo, mouse = Demo(ros, robot="planar_2r", obstacles=True, use_sim_time=True), Mouse(ros, "box")
    home = demo.standing()
    mouse.replaced.clear()
    mouse.press()
    mouse.move(transform(None, elbow_of(home)))
    ros.wait_for(lambda: demo.standing()[1] * home[1] < 0, "the other elbow")
    mouse.move(transform(None, [9, 9, 0]))
    ros.wait_for(lambda: demo.texts("caption")[0] == "2 solutions", "the box to leave")
    assert not mouse.replaced
    mouse.release()
    [target] = ros.wait_for(lambda: mouse.replaced, "the new menu")
    assert [entry.title for entry in target.menu_entries] == [*demo.texts("labels"), "Home"]
