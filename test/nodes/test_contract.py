"""What outside programs are written against. Add to these lists; never change or remove an entry."""

import runpy

import pytest
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters
from rclpy.parameter import parameter_value_to_python
from ros_helpers import ROOT, needs

from kinematics_ros.msg import AssemblyMode, BlockedSolution, IKSolution
from kinematics_ros.nodes.launch_settings import ARM_ARGUMENTS
from kinematics_ros.srv import SolveFK, SolveIK, SolvePath

SHARED_FIELDS = (
    "tip_link:string task:string seed:sensor_msgs/JointState weights:[double] locked_joints:[string]"
)
TOLERANCES = "position_tolerance:double orientation_tolerance:double"
ADDED = "tool:geometry_msgs/Pose collisions:string obstacles:[visualization_msgs/Marker]"
FIELDS = {
    IKSolution: "positions:[double] distance:double branch:string singular:boolean position_error:double "
    "orientation_error:double",
    BlockedSolution: "positions:[double] distance:double branch:string bodies:string[2]",
    AssemblyMode: "positions:[double] pose:geometry_msgs/Pose distance:double singular:boolean",
    SolveFK.Request: "values:sensor_msgs/JointState tip_link:string seed:sensor_msgs/JointState "
    "ignore_limits:boolean max_solutions:uint32 tool:geometry_msgs/Pose",
    SolveFK.Response: "status:uint8 message:string complete:boolean joint_names:[string] actuated:[string] "
    "modes:[kinematics_ros/AssemblyMode]",
    SolveIK.Request: f"target:geometry_msgs/PoseStamped {SHARED_FIELDS} ignore_limits:boolean "
    f"all_turns:boolean max_solutions:uint32 {TOLERANCES} {ADDED}",
    SolveIK.Response: "status:uint8 message:string complete:boolean joint_names:[string] "
    "solutions:[kinematics_ros/IKSolution] blocked:[kinematics_ros/BlockedSolution] obstacle_count:uint32",
    SolvePath.Request: "waypoints:geometry_msgs/PoseArray step:double angle_step:double "
    f"start_at_seed:boolean max_joint_step:double velocity_scale:double tool_speed:double "
    f"{SHARED_FIELDS} {TOLERANCES} {ADDED}",
    SolvePath.Response: "status:uint8 message:string complete:boolean failed_at:int32 "
    "trajectory:trajectory_msgs/JointTrajectory obstacle_count:uint32 approach_clear:boolean",
}
STATUSES = [
    "OK",
    "UNREACHABLE",
    "OUT_OF_LIMITS",
    "NOT_FOUND",
    "INVALID_REQUEST",
    "UNKNOWN_FRAME",
    "NOT_READY",
]

ROBOT = {
    "robot": "scara",
    "xacro_args": "",
    "robot_description": "",
    "frame_prefix": "",
    "loops": "",
    "actuated": None,
}
ARM = {
    **ROBOT,
    **dict.fromkeys(["base_link", "tip_link", "task"], ""),
    "weights": None,
    "tool": None,
    "limits": None,
    "soft_limits": False,
    "position_tolerance": 1e-6,
    "orientation_tolerance": 1e-6,
    "tf_timeout": 0.5,
    **dict.fromkeys(["collisions", "scene", "srdf"], ""),
    "floor": None,
    "margin": 0.0,
}
PARAMETERS = {
    "fk_node": {**ROBOT, "publish_frequency": 0.0, "ignore_timestamp": False},
    "ik_node": ARM,
    "demo_node": {**ARM, "home": None, "obstacles": False},
}
JOINT_STATES = ("/cell/joint_states", "sensor_msgs/msg/JointState")
GRAPH = [
    ("fk_node", "subscriber", *JOINT_STATES),
    ("fk_node", "publisher", "/tf", "tf2_msgs/msg/TFMessage"),
    ("fk_node", "publisher", "/tf_static", "tf2_msgs/msg/TFMessage"),
    ("fk_node", "publisher", "/cell/robot_description", "std_msgs/msg/String"),
    ("ik_node", "subscriber", *JOINT_STATES),
    ("ik_node", "subscriber", "/cell/obstacles", "visualization_msgs/msg/MarkerArray"),
    ("ik_node", "service", "/cell/solve_ik", "kinematics_ros/srv/SolveIK"),
    ("ik_node", "service", "/cell/solve_fk", "kinematics_ros/srv/SolveFK"),
    ("ik_node", "service", "/cell/solve_path", "kinematics_ros/srv/SolvePath"),
    ("demo_node", "subscriber", "/cell/ik_target", "geometry_msgs/msg/PoseStamped"),
    ("demo_node", "publisher", *JOINT_STATES),
    ("demo_node", "publisher", "/cell/obstacles", "visualization_msgs/msg/MarkerArray"),
    ("demo_node", "subscriber", "/cell/obstacles", "visualization_msgs/msg/MarkerArray"),
    ("demo_node", "publisher", "/cell/ik_solutions", "visualization_msgs/msg/MarkerArray"),
]
LAUNCH_ARGUMENTS = {
    **dict.fromkeys(["robot", "xacro_args", "frame_prefix", "base_link", "tip_link", "task"], ""),
    "loops": "",
    "actuated": "",
    "namespace": "",
    "params_file": "",
    "use_sim_time": "false",
}


@needs("launch_ros")
@pytest.mark.parametrize(
    ("file", "flags"),
    [("kinematics.launch.py", {"fk": "true"}), ("demo.launch.py", {"rviz": "true", "obstacles": "false"})],
)
def test_launch_arguments_keep_their_names_and_defaults(file, flags):
    description = runpy.run_path(str(ROOT / "launch" / file))["generate_launch_description"]()
    declared = description.get_launch_arguments()
    defaults = {argument.name: "".join(part.text for part in argument.default_value) for argument in declared}
    assert defaults == {**LAUNCH_ARGUMENTS, **flags}


def test_the_launch_arguments_that_are_parameters_keep_their_names_without_launch_ros_too():
    assert {*ARM_ARGUMENTS, "namespace", "params_file", "use_sim_time"} == LAUNCH_ARGUMENTS.keys()


@pytest.mark.parametrize("message", FIELDS, ids=lambda message: message.__name__)
def test_fields_keep_their_names_types_and_order(message):
    fields = " ".join(f"{name}:{kind}" for name, kind in message.get_fields_and_field_types().items())
    assert fields.replace("sequence<", "[").replace(">", "]") == FIELDS[message]


def test_statuses_keep_their_numbers():
    assert [getattr(SolveIK.Response, name) for name in STATUSES] == list(range(1, 8))
    assert [getattr(SolvePath.Response, name) for name in [*STATUSES, "DISCONTINUOUS"]] == list(range(1, 9))
    assert SolveIK.Response.IN_COLLISION == SolvePath.Response.IN_COLLISION == 9
    assert [getattr(SolveFK.Response, name, None) for name in STATUSES] == [1, 2, 3, 4, 5, None, 7]


@pytest.fixture(scope="module")
def cell(shared_ros):
    for node in PARAMETERS:
        shared_ros.start(node, "cell", robot="scara")
    shared_ros.wait_for(lambda: set(PARAMETERS) <= set(shared_ros.node.get_node_names()), "the nodes")
    return shared_ros


@pytest.mark.parametrize(("node", "role", "name", "kind"), GRAPH)
def test_topics_and_services_keep_their_names_and_types(cell, node, role, name, kind):
    offered = getattr(cell.node, f"get_{role}_names_and_types_by_node")
    inside = cell.namespace
    assert cell.wait_for(lambda: dict(offered(node, f"{inside}/cell")).get(inside + name), name) == [kind]


@pytest.mark.parametrize("node", PARAMETERS)
def test_parameters_keep_their_names_and_defaults_and_are_described(cell, node):
    def ask(service, verb, **fields):
        return cell.call(cell.connect(service, f"cell/{node}/{verb}_parameters"), service.Request(**fields))

    ros_s_own = {"use_sim_time", "start_type_description_service"}
    names = sorted(set(ask(ListParameters, "list").result.names) - ros_s_own)
    values = ask(GetParameters, "get", names=names).values
    assert dict(zip(names, map(parameter_value_to_python, values))) == PARAMETERS[node]
    assert all(item.description for item in ask(DescribeParameters, "describe", names=names).descriptors)
