import math

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped
from ros_helpers import PUMA, RIG, TARGET, Q, matrix, needs, request
from sensor_msgs.msg import JointState
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback
from visualization_msgs.msg import Marker, MarkerArray
from visualization_msgs.srv import GetInteractiveMarkers

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.formats.shapes import link_visuals
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import transform

SETTINGS = robot_settings("puma560")
SOLVER = kin.IKSolver(PUMA, weights=SETTINGS.weights)
FAR = transform(None, [3, 0, 1])


class Demo:
    def __init__(self, ros, **parameters):
        self.ros, self.process = ros, ros.start("demo_node", **parameters)
        self.states = ros.listen(JointState, "joint_states")
        self.drawings = ros.listen(MarkerArray, "ik_solutions", qos.LATCHED)
        self.targets = ros.publisher(PoseStamped, "ik_target")
        ros.wait_for(lambda: self.states and self.drawings, "the home pose")

    def drawn(self, namespace):
        return [marker for marker in self.drawings[-1].markers if marker.ns == namespace]

    def standing(self):
        self.states.clear()
        self.ros.wait_for(lambda: len(self.states) > 5, "fresh joint_states")
        return np.array(self.states[-1].position)

    def wait_for_target(self, pose):
        def shown():
            [target] = self.drawn("target")
            return np.allclose(matrix(target.pose.position, target.pose.orientation), pose, atol=1e-9)

        self.ros.wait_for(shown, "the target's marker")

    def aim(self, pose):
        self.targets.publish(request(pose).target)
        self.wait_for_target(pose)


def is_red(colour):
    return colour.r > 0.9 and max(colour.g, colour.b) < 0.3


def test_the_arm_starts_at_home_and_follows_a_target_with_the_others_drawn(ros):
    demo = Demo(ros, robot="puma560", frame_prefix="a/")
    np.testing.assert_array_equal(demo.standing(), SETTINGS.home)
    demo.aim(TARGET)
    expected = SOLVER.solve(TARGET, seed=SETTINGS.home)
    np.testing.assert_allclose(demo.standing(), expected.positions[0], atol=1e-9)
    assert [m.text for m in demo.drawn("labels")] == [f"{i} {b}" for i, b in enumerate(expected.branches, 1)]
    assert not is_red(demo.drawn("target")[0].color)

    robot = kin.load_robot("puma560")
    assert len(expected.positions) > 1
    assert not demo.drawn("solution 1")
    for rank, q in enumerate(expected.positions[1:], 2):
        links = robot.link_poses(dict(zip(PUMA.joint_names, q)))
        shapes = [links[link] @ v.origin for link, visuals in link_visuals(robot).items() for v in visuals]
        assert demo.drawn(f"solution {rank}")
        for marker in demo.drawn(f"solution {rank}"):
            assert 0 < marker.color.a < 0.5
            assert (
                np.abs(shapes - matrix(marker.pose.position, marker.pose.orientation)).max((1, 2)).min()
                < 1e-9
            )

    clear, *markers = demo.drawings[-1].markers
    assert clear.action == Marker.DELETEALL
    assert len({(m.ns, m.id) for m in [clear, *markers]}) == len(markers) + 1
    assert {m.header.frame_id for m in markers} == {"a/base_link"}


def test_an_unreachable_target_turns_red_and_says_why_and_the_arm_stays(ros):
    demo = Demo(ros, robot="puma560")
    demo.aim(FAR)
    assert is_red(demo.drawn("target")[0].color)
    assert demo.drawn("reason")[0].text.split()[:5] == SOLVER.solve(FAR).message.split()[:5]
    assert not demo.drawn("labels")
    np.testing.assert_array_equal(demo.standing(), SETTINGS.home)


def test_a_bad_target_is_dropped_and_one_in_the_tool_frame_is_followed(ros):
    demo, bad = Demo(ros, robot="puma560"), request().target
    bad.pose.position.x = math.nan
    demo.targets.publish(bad)
    ros.wait_for(lambda: "dropped ik_target" in demo.process.output, "the warning")
    step = transform(None, [0, 0, 0.05])
    demo.targets.publish(request(step, frame="tool0").target)
    demo.wait_for_target(PUMA.fk(SETTINGS.home) @ step)
    np.testing.assert_allclose(PUMA.fk(demo.standing()), PUMA.fk(SETTINGS.home) @ step, atol=1e-9)


def test_a_robot_with_no_visuals_is_drawn_as_lines_and_all_its_joints_are_published(ros):
    demo = Demo(ros, robot_description=RIG, task="position", home=[0.4, -0.6, 0.3])
    assert dict(zip(demo.states[-1].name, demo.standing())) == {
        "pan": 0.4,
        "lift": -0.6,
        "reach": 0.3,
        "spin": 0,
    }
    assert [m.type for rank in (1, 2) for m in demo.drawn(f"solution {rank}")] == [Marker.LINE_STRIP] * 2


class Mouse:
    """Speaks to the interactive marker server as RViz does."""

    def __init__(self, ros):
        self.ros, self._service = ros, ros.connect(GetInteractiveMarkers, "ik_handle/get_interactive_markers")
        self._feedback = ros.publisher(Feedback, "ik_handle/feedback")

    def handle(self):
        [marker] = self.ros.call(self._service, GetInteractiveMarkers.Request()).markers
        return marker

    def send(self, event, **fields):
        self._feedback.publish(Feedback(marker_name=self.handle().name, event_type=event, **fields))

    def drag(self, demo, pose):
        self.send(Feedback.MOUSE_DOWN)
        self.send(Feedback.POSE_UPDATE, pose=pose_message(pose))
        demo.wait_for_target(pose)
        self.send(Feedback.MOUSE_UP, pose=pose_message(pose))

    def wait_for_menu(self, titles):
        self.ros.wait_for(lambda: [entry.title for entry in self.handle().menu_entries] == titles, "the menu")


@needs("interactive_markers")
def test_dragging_moves_the_arm_and_the_menu_switches_solution(ros):
    demo, mouse = Demo(ros, robot="puma560"), Mouse(ros)
    expected = SOLVER.solve(TARGET, seed=SETTINGS.home)
    mouse.drag(demo, TARGET)
    np.testing.assert_allclose(demo.standing(), Q, atol=1e-9)
    mouse.wait_for_menu([*(f"{i} {branch}" for i, branch in enumerate(expected.branches, 1)), "Home"])

    mouse.send(Feedback.MENU_SELECT, menu_entry_id=mouse.handle().menu_entries[1].id)
    ros.wait_for(lambda: np.allclose(demo.standing(), expected.positions[1]), "the second solution")
    ros.wait_for(lambda: demo.drawn("labels")[0].text == f"1 {expected.branches[1]}", "the new ranks")

    mouse.drag(demo, FAR)
    mouse.wait_for_menu(["Home"])
    assert is_red(mouse.handle().controls[0].markers[0].color)
    mouse.send(Feedback.MENU_SELECT, menu_entry_id=7)
    np.testing.assert_allclose(demo.standing(), expected.positions[1], atol=1e-9)

    mouse.send(Feedback.MENU_SELECT, menu_entry_id=mouse.handle().menu_entries[0].id)
    ros.wait_for(lambda: np.allclose(demo.standing(), SETTINGS.home), "the home pose")


@needs("interactive_markers")
@pytest.mark.parametrize("robot", ["nao_left_arm", "scara", "planar_2r"])
def test_an_arm_with_few_joints_follows_a_drag_in_single_precision(ros, robot):
    demo, mouse, chain = Demo(ros, robot=robot), Mouse(ros), kin.load_robot(robot).chain()
    pose = transform(None, [0.004, -0.003, 2e-6]) @ chain.fk(demo.standing())
    mouse.drag(demo, pose)
    np.testing.assert_allclose(chain.fk(demo.standing())[:3, 3], pose[:3, 3], atol=1e-5)
