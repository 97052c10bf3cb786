"""Obstacles over real DDS, on a two-link arm whose elbow is at (0.3, 0.4) or at (0.3, -0.4)."""

import itertools
import math

import numpy as np
import pytest
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import Point, TransformStamped, Vector3
from ros_helpers import (
    Status,
    caller,
    joint,
    joint_state,
    needs,
    positions,
    repeat_until,
    request,
    set_parameter,
    stamp,
    start_ik,
    urdf,
)
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import Marker, MarkerArray

from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import transform
from kinematics_ros.srv import SolvePath


def box(x, size):
    return f'<collision><origin xyz="{x} 0 0"/><geometry><box size="{size}"/></geometry></collision>'


def with_shapes(text, **shapes):
    for link, shape in shapes.items():
        text = text.replace(f'<link name="{link}"/>', f'<link name="{link}">{shape}</link>')
    return text


BARE = urdf(
    joint("shoulder", "revolute", "world", "upper"),
    joint("elbow", "revolute", "upper", "fore", "0.5 0 0"),
    joint("flange", "fixed", "fore", "tool0", "0.5 0 0"),
    joint("door", "prismatic", "world", "panel", "0.3 0.4 1"),  # shut on the left elbow at -1
)
BAR = box(0.25, "0.5 0.02 0.02")
ARM = with_shapes(BARE, upper=BAR, fore=BAR, panel=box(0, "0.1 0.1 0.1"))
ANGLE = math.atan2(0.4, 0.3)
LEFT, RIGHT = [ANGLE, -2 * ANGLE], [-ANGLE, 2 * ANGLE]
AT_LEFT = (0.3, 0.4, 0.0)
TETRAHEDRON = np.array(list(itertools.combinations([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)], 3)))


def marker(kind=Marker.CUBE, at=AT_LEFT, scale=(0.1, 0.1, 0.1), frame="world", points=(), **fields):
    message = Marker(**{"ns": "cell", "type": kind, **fields})
    message.header.frame_id, message.pose = frame, pose_message(transform(None, at))
    message.scale = Vector3(**dict(zip("xyz", map(float, scale))))
    message.points = [Point(x=x, y=y, z=z) for x, y, z in np.reshape(points, (-1, 3)).astype(float).tolist()]
    return message


def reach(*obstacles, door=None, **fields):
    seed = {"shoulder": 0.5, "elbow": -1.0, **({} if door is None else {"door": door})}
    return request(transform(None, [0.6, 0, 0]), seed=joint_state(seed), obstacles=list(obstacles), **fields)


def gives(reply, *expected):
    found = positions(reply)
    return len(found) == len(expected) and np.allclose(found, expected, atol=1e-9)


class Cell:
    def __init__(self, ros, **parameters):
        self.ros, self.solve = ros, start_ik(ros, robot_description=ARM, task="position", **parameters)
        self.topic = ros.publisher(MarkerArray, "obstacles")

    def publish(self, *markers):
        self.topic.publish(MarkerArray(markers=list(markers)))

    def until(self, condition):
        def met():
            return condition(reply := self.solve(reach())) and reply

        return self.ros.wait_for(met, "the obstacles to count")

    def until_there_are(self, count):
        return self.until(lambda reply: reply.obstacle_count == count and reply.joint_names)


@pytest.fixture(scope="module")
def shared_cell(shared_ros):
    return Cell(shared_ros, tf_timeout=0)


@pytest.fixture
def cell(shared_cell):
    yield shared_cell
    shared_cell.publish(Marker(action=Marker.DELETEALL), marker(ns="fence", at=(9, 9, 9)))
    shared_cell.until(lambda reply: reply.obstacle_count == 1 and gives(reply, LEFT, RIGHT))
    shared_cell.publish(Marker(action=Marker.DELETEALL))
    shared_cell.until_there_are(0)


def test_a_box_puts_the_farther_elbow_first_until_it_is_deleted(cell):
    assert gives(cell.solve(reach()), LEFT, RIGHT)
    cell.publish(marker(id=7))
    reply = cell.until_there_are(1)
    assert gives(reply, RIGHT)
    [blocked] = reply.blocked
    np.testing.assert_allclose(blocked.positions, LEFT)
    assert "cell/7" in blocked.bodies
    assert blocked.distance < reply.solutions[0].distance
    assert gives(cell.solve(reach(collisions="ignore")), LEFT, RIGHT)
    cell.publish(marker(id=7, action=Marker.DELETE))
    reply = cell.until_there_are(0)
    assert gives(reply, LEFT, RIGHT)
    assert not reply.blocked


def test_a_marker_replaces_its_namesake_and_delete_all_keeps_to_its_namespace(cell):
    cell.publish(marker(), marker(id=1, at=(0.3, -0.4, 0)), marker(ns="other", at=(5, 0, 0)))
    reply = cell.until_there_are(3)
    assert (reply.status, reply.solutions, len(reply.blocked)) == (Status.IN_COLLISION, [], 2)
    assert "cell/0" in reply.message
    cell.publish(marker(at=(0, 5, 0)))
    cell.until(lambda reply: gives(reply, LEFT) and reply.obstacle_count == 3)
    cell.publish(marker(Marker.TEXT_VIEW_FACING, id=1))
    assert gives(cell.until_there_are(2), LEFT, RIGHT)
    cell.publish(Marker(action=Marker.DELETEALL, ns="cell"))
    cell.until_there_are(1)


# Each reaches down to the left elbow from 0.2 m above it, and no longer does from 0.3 m.
@pytest.mark.parametrize(
    "fields",
    [
        {"kind": Marker.CUBE, "scale": (0.1, 0.1, 0.4)},
        {"kind": Marker.SPHERE, "scale": (0.4, 0.4, 0.4)},
        {"kind": Marker.SPHERE, "scale": (0.05, 0.1, 0.4)},
        {"kind": Marker.CYLINDER, "scale": (0.1, 0.1, 0.4)},
        {"kind": Marker.CYLINDER, "scale": (0.05, 0.1, 0.4)},
        {"kind": Marker.CUBE_LIST, "points": [(5, 0, 0), (0, 0, -0.15)]},
        {"kind": Marker.SPHERE_LIST, "points": [(5, 0, 0), (0, 0, -0.15)]},
        {"kind": Marker.TRIANGLE_LIST, "points": TETRAHEDRON, "scale": (0.1, 0.1, 0.2)},
        {"kind": Marker.MESH_RESOURCE, "scale": (0.1, 0.1, 0.2)},
    ],
    ids=lambda fields: str(fields["kind"]),
)
def test_each_solid_has_the_size_that_rviz_draws_and_a_request_s_is_its_own(cell, tmp_path, fields):
    corners = "".join(f"v {x} {y} {z}\n" for x, y, z in TETRAHEDRON.reshape(-1, 3))
    (tmp_path / "part.obj").write_text(corners + "f 1 2 3\nf 4 5 6\nf 7 8 9\nf 10 11 12\n")
    fields = {**fields, "mesh_resource": f"file://{tmp_path}/part.obj"}
    assert gives(cell.solve(reach(marker(at=(0.3, 0.4, 0.2), **fields))), RIGHT)
    assert gives(cell.solve(reach(marker(at=(0.3, 0.4, 0.3), **fields))), LEFT, RIGHT)
    assert cell.solve(reach()).obstacle_count == 0
    cell.publish(marker(at=(0.3, 0.4, 0.2), **fields))
    cell.until(lambda reply: gives(reply, RIGHT))


def not_a_number():
    message = marker()
    message.pose.position.x = math.nan
    return message


@pytest.mark.parametrize(
    ("broken", "status", "cause"),
    [
        (marker(scale=(0, 0, 0)), Status.NOT_READY, "scale"),
        (not_a_number(), Status.NOT_READY, "finite"),
        (marker(99), Status.NOT_READY, "type 99"),
        (marker(action=1), Status.NOT_READY, "action"),
        (marker(Marker.TRIANGLE_LIST, points=[(0, 0, 0)]), Status.NOT_READY, "3 points"),
        (marker(Marker.MESH_RESOURCE, mesh_resource="file:///no/part.stl"), Status.NOT_READY, "part.stl"),
        (marker(frame="wrld"), Status.UNKNOWN_FRAME, "did you mean 'world'"),
        (marker(frame="wrld", frame_locked=True), Status.UNKNOWN_FRAME, "did you mean 'world'"),
        (marker(frame="panel"), Status.NOT_READY, "'door'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_marker_that_cannot_be_read_or_placed_fails_safe_until_it_is_mended(cell, broken, status, cause):
    own = cell.solve(reach(broken))
    cell.publish(broken)
    for reply in (own, cell.until(lambda reply: reply.status == status)):
        assert not reply.solutions
        assert reply.message.count("'cell/0'") == 1
        assert cause in reply.message
    assert gives(cell.solve(reach(collisions="ignore")), LEFT, RIGHT)
    cell.publish(marker())
    assert gives(cell.until_there_are(1), RIGHT)


def test_a_locked_marker_is_held_by_its_link(cell):
    """Held out to the forearm's left, it meets the post only with the elbow on the left."""
    held = marker(id=1, at=(0.25, 0.25, 0), frame="fore", frame_locked=True)
    post = marker(at=(0.65, 0.35, 0))
    assert gives(cell.solve(reach(post)), LEFT, RIGHT)
    assert set(cell.solve(reach(post, held)).blocked[0].bodies) == {"cell/0", "cell/1"}
    cell.publish(post, held)
    assert gives(cell.until_there_are(2), RIGHT)


def test_a_request_s_markers_never_displace_the_topic_s(cell):
    cell.publish(marker())
    cell.until_there_are(1)
    reply = cell.solve(reach(marker(at=(5, 0, 0)), marker(Marker.ARROW, id=1)))
    assert gives(reply, RIGHT)
    assert reply.obstacle_count == 2
    assert "'cell/1' is not a solid" in reply.message
    assert cell.solve(reach(marker(action=Marker.DELETE))).status == Status.INVALID_REQUEST
    assert "'avoid' or 'ignore'" in cell.solve(reach(collisions="yes")).message


def test_a_path_keeps_to_the_free_elbow_and_cannot_step_over_a_thin_wall(cell):
    client = cell.ros.connect(SolvePath, "solve_path")

    def plan(*obstacles, seed=RIGHT):
        path = SolvePath.Request(seed=JointState(position=seed), obstacles=list(obstacles))
        path.waypoints.poses = [pose_message(transform(None, [x, 0, 0])) for x in (0.6, 0.7)]
        return cell.ros.call(client, path)

    reply = plan(marker(), seed=LEFT)
    np.testing.assert_allclose(reply.trajectory.points[0].positions, RIGHT)
    assert (reply.obstacle_count, reply.approach_clear) == (1, False)
    assert plan(marker()).approach_clear
    reply = plan(marker(at=(0.65, 0, 0), scale=(0.001, 0.02, 0.1)))
    assert (reply.status, reply.failed_at, reply.trajectory.points) == (reply.IN_COLLISION, 1, [])


def test_requests_are_answered_while_a_large_marker_is_read(cell):
    for seed in range(10):  # a busy machine may let no request in during one reading
        triangles = np.random.default_rng(seed).uniform(-0.5, 0.5, (3000, 3, 3))
        cell.publish(marker(Marker.TRIANGLE_LIST, points=triangles))
        meanwhile = cell.until(lambda reply: "still being read" in reply.message or reply.obstacle_count)
        assert gives(cell.until_there_are(1), RIGHT)
        if not meanwhile.obstacle_count:
            break
        cell.publish(Marker(action=Marker.DELETEALL))
        cell.until_there_are(0)
    assert "'cell/0' is still being read" in meanwhile.message
    assert gives(meanwhile, LEFT, RIGHT)


def test_joints_off_the_chain_and_unlocked_markers_follow_joint_states_as_in_rviz(ros):
    cell, states = Cell(ros, collisions="avoid"), ros.publisher(JointState, "joint_states")

    def move_door(position, *expected):
        def publish():
            states.publish(joint_state({"door": position}))

        repeat_until(ros, publish, lambda: gives(cell.solve(reach()), *expected), "the door")

    assert "no joint_states for 'door'" in cell.solve(reach()).message
    assert gives(cell.solve(reach(door=-1)), RIGHT)
    move_door(-1, RIGHT)
    cell.publish(marker(at=(0, -0.8, 0), frame="panel"))  # on the right elbow, where it then stays
    assert cell.until_there_are(1).status == Status.IN_COLLISION
    move_door(1, LEFT)


def test_a_lifetime_runs_by_the_node_s_clock(ros):
    cell, clock = Cell(ros, use_sim_time=True), ros.publisher(Clock, "/clock")
    cell.publish(marker(lifetime=Duration(sec=10)), marker(id=1, at=(5, 0, 0), lifetime=Duration(sec=20)))
    assert gives(cell.until_there_are(2), RIGHT)
    repeat_until(
        ros,
        lambda: clock.publish(Clock(clock=stamp(15))),
        lambda: cell.solve(reach()).obstacle_count == 1,
        "the first to expire",
    )


def test_what_a_latched_publisher_sent_before_the_node_started_counts(ros):
    ros.node.create_publisher(MarkerArray, "obstacles", qos.LATCHED).publish(MarkerArray(markers=[marker()]))
    solve = start_ik(ros, robot_description=ARM, task="position")
    ros.wait_for(lambda: gives(solve(reach()), RIGHT), "the box")


def test_a_work_cell_a_floor_and_a_margin_come_from_parameters(ros, tmp_path):
    post = with_shapes(urdf(joint("at", "fixed", "world", "post", "0.3 0.5 0")), post=box(0, "0.1 0.1 0.1"))
    (tmp_path / "cell.urdf").write_text(post)
    solve = start_ik(ros, robot_description=ARM, task="position", scene=str(tmp_path / "cell.urdf"))
    assert gives(solve(reach()), LEFT, RIGHT)
    assert set_parameter(ros, "ik_node", "margin", 0.06).successful
    assert gives(solve(reach()), RIGHT)
    assert set_parameter(ros, "ik_node", "floor", 0).successful
    reply = solve(reach())
    assert (reply.status, reply.obstacle_count) == (Status.IN_COLLISION, 2)
    for name, value in [("scene", "no.urdf"), ("srdf", "no.srdf"), ("collisions", "nope"), ("margin", -1)]:
        assert str(value) in set_parameter(ros, "ik_node", name, value).reason
    assert "collision" in set_parameter(ros, "ik_node", "robot_description", BARE).reason


def test_a_robot_with_no_collision_shapes_is_never_called_free(ros):
    reply = start_ik(ros, robot_description=BARE, task="position")(reach(marker()))
    assert (reply.status, reply.solutions) == (Status.INVALID_REQUEST, [])
    assert "collision" in reply.message


@needs("tf2_ros")
def test_a_marker_stays_in_the_top_frame_while_the_base_drives_and_a_locked_one_rides_along(ros):
    ros.start("ik_node", robot_description=ARM, task="position")
    solve, tf, topic = caller(ros), ros.publisher(TFMessage, "/tf"), ros.publisher(MarkerArray, "obstacles")
    seconds = itertools.count(1)

    def drive_to(y, condition):
        def publish():
            step = TransformStamped(child_frame_id="world")
            step.header.frame_id, step.header.stamp = "odom", stamp(100 + next(seconds) / 1000)
            step.transform.translation.y = y
            tf.publish(TFMessage(transforms=[step]))

        repeat_until(ros, publish, condition, f"the base at {y}")

    drive_to(0.0, lambda: gives(solve(reach(marker(frame="odom"))), RIGHT))
    topic.publish(MarkerArray(markers=[marker()]))
    drive_to(0.0, lambda: gives(solve(reach()), RIGHT))
    drive_to(0.8, lambda: gives(solve(reach()), LEFT))
    topic.publish(MarkerArray(markers=[marker(frame_locked=True)]))
    drive_to(5.0, lambda: gives(solve(reach()), RIGHT))
