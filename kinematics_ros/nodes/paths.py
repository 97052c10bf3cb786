"""From a SolvePath request to a trajectory."""

import math
import time
from typing import Any

import numpy as np
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import PoseArray
from trajectory_msgs.msg import JointTrajectoryPoint

from kinematics_ros.analysis import solve_path, straight_lines, time_path
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.nodes.messages import LONGEST_TIME, SECOND, read_pose
from kinematics_ros.nodes.problem import Problem
from kinematics_ros.spatial.checks import Array

MOST_POINTS = 5000
MOST_SECONDS = 30.0  # of work on one path


def read_waypoints(waypoints: PoseArray) -> Array:
    """(N, 4, 4). Raises InvalidInputError."""
    if not 0 < len(waypoints.poses) <= MOST_POINTS:
        raise InvalidInputError(f"a path takes 1 to {MOST_POINTS} waypoints, got {len(waypoints.poses)}")
    return np.array(
        [read_pose(p.position, p.orientation, f"waypoint {index}") for index, p in enumerate(waypoints.poses)]
    )


def plan(problem: Problem, waypoints: Array, request: Any, response: Any) -> str:
    """Fill in the response, and return its message. Raises InvalidInputError."""
    solver, seed = problem.solver, problem.seed
    timing = _given(request, "velocity_scale", "tool_speed")
    time_path(solver.chain, [seed], **timing)  # refuses bad values before the work is done
    poses, leads_to = _points(problem, problem.in_base(waypoints), request)
    deadline = time.monotonic() + MOST_SECONDS

    def watch_the_time(done: int, total: int) -> None:
        if time.monotonic() > deadline:
            raise InvalidInputError(f"gave up after {MOST_SECONDS:g} s; split the path, or take larger steps")

    options = _given(request, "max_joint_step")
    path = solve_path(
        solver, poses, seed, start_at_seed=request.start_at_seed, progress=watch_the_time, **options
    )
    response.status, response.complete = int(path.status), bool(path.complete)
    if solver.scene is not None:
        response.obstacle_count = len(solver.scene.obstacles)
        response.approach_clear = bool(path.approach_clear)
    if path.failed_at is not None:
        response.failed_at = leads_to[path.failed_at]
        if not request.step:
            return path.message
        place = ", ".join(f"{value:.4g}" for value in poses[path.failed_at, :3, 3])
        return (
            f"on the line to waypoint {response.failed_at}, at ({place}): {path.message.partition(': ')[2]}"
        )

    # A controller starts from where the arm is, so the move to the first point needs its time too.
    times = time_path(solver.chain, np.vstack([seed, path.positions]), **timing)[1:]
    if not times[-1] < LONGEST_TIME:
        raise InvalidInputError(f"the path would take {times[-1]:.3g} s; raise velocity_scale or tool_speed")
    response.trajectory.joint_names = solver.chain.joint_names
    response.trajectory.points = [
        JointTrajectoryPoint(positions=positions, time_from_start=_duration(seconds))
        for positions, seconds in zip(path.positions.tolist(), times.tolist())
    ]
    if request.start_at_seed or path.approach < 1e-6:
        return path.message
    return f"{path.message}; it starts with a move of {path.approach:.4g} from the seed, in joint space"


def _points(problem: Problem, waypoints: Array, request: Any) -> tuple[Array, list[int]]:
    """The poses to follow, and for each the index of the waypoint that it leads to."""
    if not request.step:
        return waypoints, list(range(len(waypoints)))
    steps = _given(request, "step", "angle_step")
    start = problem.solver.chain.fk(problem.seed) if request.start_at_seed else waypoints[0]
    if problem.solver.task == "position":  # or turning the tool, which is free, would add points
        waypoints = waypoints.copy()
        waypoints[:, :3, :3] = start[:3, :3]
    poses, leads_to = ([], []) if request.start_at_seed else ([start], [0])
    for index in range(len(leads_to), len(waypoints)):
        line = straight_lines([start, waypoints[index]], **steps)[1:]
        poses.extend(line)
        leads_to.extend([index] * len(line))
        start = waypoints[index]
        if len(poses) > MOST_POINTS:
            raise InvalidInputError(f"these lines need more than {MOST_POINTS} points; take a larger step")
    return np.array(poses), leads_to


def _given(request: Any, *names: str) -> dict[str, Any]:
    """The fields that are not at their default, which leaves the others to the library's."""
    return {name: getattr(request, name) for name in names if getattr(request, name)}


def _duration(seconds: float) -> Duration:
    whole, part = divmod(math.ceil(seconds * SECOND), SECOND)
    return Duration(sec=whole, nanosec=part)
