"""Closed chains over real DDS: TF from the actuated joints, solve_fk, solve_ik, and what is refused."""

import math

import numpy as np
import pytest
from geometry_msgs.msg import Point, Pose
from ros_helpers import (
    TF,
    Status,
    caller,
    joint,
    joint_state,
    matrix,
    positions,
    repeat_until,
    request,
    set_parameter,
    urdf,
)
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from visualization_msgs.msg import Marker

import kinematics_ros as kin
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.arm import Arm
from kinematics_ros.nodes.parameters import Parameters, checked
from kinematics_ros.spatial import transform
from kinematics_ros.srv import SolveFK, SolvePath

LEGS = dict(zip((f"leg{i}" for i in range(1, 7)), [0.68, 0.70, 0.66, 0.72, 0.64, 0.69]))
CENTRE = [-0.022152, -0.049912, 0.614011]


def poses(reply):
    return np.array([matrix(mode.pose.position, mode.pose.orientation) for mode in reply.modes])


class Nodes:
    """fk_node and ik_node, the second with its robot from the first."""

    def __init__(self, ros, **parameters):
        self.ros, self.fk_node, self.ik_node = ros, ros.start("fk_node", **parameters), ros.start("ik_node")
        self.tf, self.states = TF(ros), ros.publisher(JointState, "joint_states", readers=2)
        self.ik, self._client = caller(ros), ros.connect(SolveFK, "solve_fk")
        ros.wait_for(lambda: "no robot" not in self.fk().message and self.tf.static, "the robot")

    def fk(self, values=None, **fields):
        return self.ros.call(self._client, SolveFK.Request(values=joint_state(values or {}), **fields))

    def send_until(self, condition, *states):
        def publish():
            for state in states:
                self.states.publish(joint_state(state))

        return repeat_until(self.ros, publish, condition, "joint_states to count")


@pytest.fixture(scope="module")
def stewart(shared_ros):
    return Nodes(shared_ros, robot="stewart")


def test_solve_fk_lists_the_platform_s_eight_modes_and_solve_ik_leads_back(stewart):
    reply = stewart.fk(LEGS)
    assert (reply.status, reply.complete, reply.actuated, len(reply.modes)) == (reply.OK, True, list(LEGS), 8)
    np.testing.assert_allclose(poses(reply)[0, :3, 3], CENTRE, atol=1e-6)
    assert [mode.distance for mode in reply.modes] == sorted(mode.distance for mode in reply.modes)
    other = reply.modes[3]
    [nearest] = stewart.fk(LEGS, seed=JointState(position=other.positions), max_solutions=1).modes
    np.testing.assert_allclose(nearest.positions, other.positions, atol=1e-7)

    back = stewart.ik(request(poses(reply)[0], seed=JointState(position=list(LEGS.values()))))
    assert back.joint_names == reply.joint_names
    first = back.solutions[0]
    np.testing.assert_allclose(first.positions, reply.modes[0].positions, atol=1e-7)
    assert max(first.distance, first.position_error, first.orientation_error) < 1e-7


def test_the_legs_alone_give_tf_for_every_link_and_the_state_of_ik_node(stewart):
    reply = stewart.fk(LEGS)
    tool = poses(reply)[0]
    halves = dict(list(LEGS.items())[:3]), dict(list(LEGS.items())[3:])  # as from two drivers
    stewart.send_until(lambda: stewart.tf.shows("tool0", "base_link", tool), *halves)
    robot = kin.load_robot("stewart")
    links = {link: stewart.tf.pose(link) for link in robot.link_names}
    assert {top for _, top in links.values()} == {"base_link"}
    for cut in robot._loops.cuts:
        ends = [(links[link][0] @ frame)[:3, 3] for link, frame in zip(cut.links, cut.frames)]
        np.testing.assert_allclose(*ends, atol=1e-8)

    stewart.send_until(lambda: stewart.fk().modes, *halves)
    np.testing.assert_allclose(poses(stewart.fk())[0], tool, atol=1e-8)
    assert stewart.ik(request(np.eye(4), frame="tool0")).solutions[0].distance < 1e-6


def test_what_cannot_be_assembled_or_reached_is_told_apart(stewart):
    far = stewart.ik(request(transform(None, [0, 0, 5])))
    assert (far.status, far.solutions) == (Status.OUT_OF_LIMITS, [])
    assert stewart.ik(request(transform(None, [0, 0, 5]), ignore_limits=True)).status == Status.OK
    torn = stewart.fk(LEGS | {"leg1": 5}, ignore_limits=True)
    assert (torn.status, torn.modes) == (torn.UNREACHABLE, [])
    for values, cause in [({"leg7": 1}, "values: joint 'leg7' not found"), ({"leg1": math.nan}, "finite")]:
        assert cause in stewart.fk(values).message


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"collisions": "avoid"}, "collision"),
        ({"obstacles": [Marker(type=Marker.CUBE)]}, "collision"),
        ({"tool": Pose(position=Point(z=0.1))}, "tool"),
        ({"locked_joints": ["leg1"]}, "locked_joints"),
        ({"all_turns": True}, "all_turns"),
        ({"position_tolerance": 0.01}, "tolerance"),
    ],
)
def test_a_request_for_what_only_open_chains_have_is_refused(stewart, fields, cause):
    reply = stewart.ik(request(transform(None, CENTRE), **fields))
    assert (reply.status, reply.solutions) == (Status.INVALID_REQUEST, [])
    assert cause in reply.message
    assert "closed loops" in reply.message


def test_a_path_is_refused(stewart):
    path = SolvePath.Request()
    path.waypoints.poses = [Pose()]
    reply = stewart.ros.call(stewart.ros.connect(SolvePath, "solve_path"), path)
    assert reply.status == reply.INVALID_REQUEST
    assert "paths are not available" in reply.message


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"floor": 0.0}, "collision"),
        ({"tool": (0, 0, 0.1)}, "tool"),
        ({"limits": ("crank=0:1",)}, "limits"),
        ({"soft_limits": True}, "soft_limits"),
        ({"position_tolerance": 0.01}, "tolerance"),
    ],
)
def test_a_setting_that_only_open_chains_have_is_refused(setting, cause):
    with pytest.raises(kin.InvalidInputError, match=f"{cause}.* closed loops"):
        Arm(kin.load_robot("slider_crank"), Parameters(**setting))


@pytest.mark.parametrize("typed", [["a", "b"], "a,b", "a b", "[a, b]", "['a', \"b\"]"])
def test_actuated_is_a_list_or_one_text(typed):
    assert checked("actuated", typed) == ("a", "b")


# A two-link arm that carries a four-bar gripper, whose crank can turn only about 82 degrees either way.
GRIPPER = urdf(
    joint("shoulder", "revolute", "world", "upper"),
    joint("elbow", "revolute", "upper", "fore", "0.5 0 0"),
    joint("flange", "fixed", "fore", "tool0", "0.5 0 0"),
    joint("a", "revolute", "fore", "crank", "0.5 0 0"),
    joint("b", "revolute", "crank", "pad", "0.1 0 0"),
    joint("c", "revolute", "fore", "rocker", "0.7 0 0"),
)
CLOSURE = """<loop name="pin" type="revolute"><axis xyz="0 0 1"/>
  <predecessor link="pad"><origin xyz="0.05 0.1 0"/></predecessor>
  <successor link="rocker"><origin xyz="-0.05 0.1 0"/></successor></loop>"""
ARM = {"shoulder": 0.4, "elbow": 0.9}


def test_a_gripper_s_loop_costs_one_warning_until_its_actuator_is_named(ros):
    text = GRIPPER.replace("</robot>", f"{CLOSURE}</robot>")
    nodes, state = Nodes(ros, robot_description=text), {**ARM, "a": 0.3, "b": 0.2, "c": 0.1}
    links = kin.parse_urdf(GRIPPER).link_poses(state)
    nodes.send_until(lambda: all(nodes.tf.shows(link, "world", links[link]) for link in links), state)
    reply = nodes.ik(request(links["tool0"]))
    np.testing.assert_allclose(positions(reply), [list(ARM.values())], atol=1e-9)
    assert reply.complete
    assert (nodes.fk_node.output + nodes.ik_node.output).count("[WARN]") == 1
    assert "'pin'" in nodes.fk_node.output
    assert "candidates" in nodes.ik(request(links["pad"], tip_link="pad")).message

    for node in ("fk_node", "ik_node"):
        assert "mobility 1" in set_parameter(ros, node, "actuated", ["a", "c"]).reason
        assert set_parameter(ros, node, "actuated", ["a"]).successful
    modes = nodes.fk({**ARM, "a": 0.5}, tip_link="pad", ignore_limits=True)
    assert (modes.actuated, len(modes.modes)) == (["shoulder", "elbow", "a"], 2)
    assert nodes.ik(request(poses(modes)[0], tip_link="pad", task="pose", ignore_limits=True)).solutions

    def in_tf(mode):
        return lambda: nodes.tf.shows("pad", "world", poses(modes)[mode])

    [(crossed, b)] = [(i, m.positions[3]) for i, m in enumerate(modes.modes) if abs(m.positions[3]) > 1.2]
    nodes.send_until(in_tf(1 - crossed), {**ARM, "a": 0.5})
    nodes.send_until(in_tf(crossed), {**ARM, "a": 0.5, "b": b})  # a measured passive joint picks the mode

    nodes.send_until(lambda: "'pin'" in nodes.fk_node.output.partition("out of TF")[2], {**ARM, "a": 2.5})
    only_measured = {"upper", "fore", "crank"}
    nodes.send_until(
        lambda: {t.child_frame_id for t in nodes.tf.moving[-1].transforms} == only_measured, {**ARM, "a": 2.5}
    )


def test_loops_may_stand_in_a_file_beside_a_description_from_the_topic(ros, tmp_path):
    (tmp_path / "loops.xml").write_text(CLOSURE)
    process = ros.start("ik_node", tip_link="pad", loops=str(tmp_path / "loops.xml"))
    ros.publisher(String, "robot_description", qos=qos.LATCHED).publish(String(data=GRIPPER))
    client = ros.connect(SolveFK, "solve_fk")

    def solve(count):
        return ros.call(
            client, SolveFK.Request(values=JointState(position=[0.0] * count), ignore_limits=True)
        )

    ros.wait_for(lambda: "candidates" in process.output, "the warning")
    assert solve(count=3).status == Status.INVALID_REQUEST
    assert set_parameter(ros, "ik_node", "actuated", "a").successful
    assert len(solve(count=3).modes) == 2
    assert "nowhere.yaml" in set_parameter(ros, "ik_node", "loops", "nowhere.yaml").reason
    assert set_parameter(ros, "ik_node", "loops", "").successful
    assert len(solve(count=4).modes) == 1
