"""Follow a list of poses with the least joint travel."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.analysis import inputs
from kinematics_ros.analysis.candidates import PASSES, Candidates
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.analysis.routes import Routes
from kinematics_ros.ik import IKSolver
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from kinematics_ros.collision import Scene

_MOST_EXAMINED = 16  # of the routes that are stuck, to free them or to say why they end
_STRIDE = 128  # waypoints that the routes take at once


class PathStatus(IntEnum):
    """All but DISCONTINUOUS are those of `Status`. The numbers 5 to 7 are left to the ROS services."""

    OK = 1
    UNREACHABLE = 2
    OUT_OF_LIMITS = 3  # a waypoint, or every way of going on to it, breaks a joint limit
    NOT_FOUND = 4
    DISCONTINUOUS = 8  # the waypoint has solutions, but a joint would have to jump to get to one
    IN_COLLISION = 9  # a waypoint, or every way of going on to it, is blocked


@dataclass(frozen=True, eq=False)
class PathResult:
    """What `solve_path` returns.

    Attributes:
        positions: (N, n), a row for each waypoint; no rows unless `status` is OK.
        travel: the sum of the solver's weighted distances between those rows.
        approach: that distance from the seed to the first row.
        complete: every solution was weighed, so the path is the best there is, or none exists.
        failed_at: the index of the first waypoint that no route gets to, or None.
        partial: (failed_at, n), the best route up to there; on success, `positions`.
        approach_clear: the straight move in joint space from the seed to the first row is free. None
            without a scene, or without a first row.
        approximate: the rows miss by what rounded angles explain, as in IKResult.
    """

    status: PathStatus
    message: str
    positions: Array
    travel: float
    approach: float
    complete: bool
    failed_at: int | None
    partial: Array
    approach_clear: bool | None = None
    approximate: bool = False
    _scene: "Scene | None" = None  # for the plot

    def __repr__(self) -> str:
        return f"<PathResult {self.status.name}: {self.message}>"


def solve_path(
    solver: IKSolver,
    poses: ArrayLike,
    seed: ArrayLike | None = None,
    *,
    respect_limits: bool = True,
    start_at_seed: bool = False,
    max_joint_step: float = 0.5,
    progress: inputs.Progress | None = None,
) -> PathResult:
    """The continuous joint path through `poses` with the least weighted travel, counted from the seed.

    It chooses among all solutions at all waypoints, whole turns included. Where solutions form a family
    (singular poses, redundant chains) it samples the family, and `complete` is false.

    Args:
        solver: gives the chain, task, weights, locked joints, tolerances and scene. With a scene, the
            waypoints and the straight moves in joint space between them are all free.
        poses: up to 20,000 waypoints, (N, 4, 4); for a `position` task, (N, 3) will do.
        seed: the present joint values; by default zero, clamped into the limits.
        start_at_seed: the move from the seed to the first waypoint must be continuous too. Otherwise the
            path may start on another branch, and getting there is left to the caller.
        max_joint_step: a path is continuous when no joint turns further than this many radians (up to pi)
            between waypoints, and no slide moves further than this times the arm's size.
        progress: called now and then with (done, total).

    Raises InvalidInputError for a wrong shape or value.
    """
    space = JointSpace.of(solver)
    targets = inputs.waypoints(poses, "waypoint", points_will_do=solver.task == "position")
    chain, limited = solver.chain, bool(respect_limits)
    start = (
        np.clip(0.0, chain.lower, chain.upper) if seed is None else inputs.joint_values(chain, seed, "seed")
    )
    max_step = inputs.positive(max_joint_step, "max_joint_step", math.pi)
    done, total = 0, (PASSES + 1) * len(targets)

    def advance(work: int) -> None:
        nonlocal done
        done = min(done + work, total)
        if progress:
            progress(done, total)

    paths: list[PathResult] = []
    for each in space.leniencies():
        path = _route(JointSpace.of(each), targets, start, limited, start_at_seed, max_step, advance)
        if paths and len(path.partial):
            remark = "; approximate, by what the rounded angles in the robot's description explain"
            path = replace(path, approximate=True, message=path.message + remark * (path.failed_at is None))
        paths.append(path)
        if path.failed_at is None:
            break
    advance(total)
    # Of failures that got equally far, prefer one whose last waypoint had solutions: it says more.
    return max(paths, key=lambda path: (len(path.partial), path.status is not PathStatus.UNREACHABLE))


def _route(
    space: JointSpace,
    targets: Array,
    seed: Array,
    limited: bool,
    start_at_seed: bool,
    max_step: float,
    advance: Callable[[int], None],
) -> PathResult:
    candidates = Candidates(space, targets, seed, limited, advance)
    layers, routes = candidates.layers, Routes(space, seed, limited, max_step)
    reached = 0 if start_at_seed else int(routes.jump_to(layers[0]))
    while reached < len(layers) and (reached or start_at_seed):
        steps = routes.follow(layers[reached : reached + _STRIDE])
        if not steps and len(layers[reached]) and not candidates.exhaustive:  # samples may miss a way on
            q, moves = _onward(space.solver, routes, targets[reached], limited)
            steps = routes.follow([q[space.largest(moves) <= max_step]])
        if not steps:
            break
        reached += steps
        advance(steps)
    route, complete, scene = routes.best(), candidates.exhaustive and routes.exhaustive, space.solver.scene
    in_the_way = space.bodies_between(seed, route[0]) if reached else None
    clear = in_the_way is None if scene and reached else None
    if reached < len(targets):
        status, reason = _why_no_further(space, routes, targets[reached], limited, max_step)
        message = f"waypoint {reached}: {reason}"
        if not complete and len(layers[reached]):
            message += ". Not every route could be tried, so another seed may succeed"
        return PathResult(status, message, route[:0], 0.0, 0.0, complete, reached, route, clear, False, scene)
    travel = float(space.length(np.diff(route, axis=0)).sum())
    message = f"{len(route)} waypoint{'s' * (len(route) > 1)}, with a weighted travel of {travel:.4g}"
    if in_the_way:
        message += "; on the straight move from the seed to its start, {!r} collides with {!r}".format(
            *in_the_way
        )
    elif scene:
        message += "; the move from the seed to its start is clear"
    approach = float(space.length(route[0] - seed))
    return PathResult(
        PathStatus.OK, message, route, travel, approach, complete, None, route, clear, False, scene
    )


def _onward(solver: IKSolver, routes: Routes, pose: Array, limited: bool) -> tuple[Array, Array]:
    """Where the cheapest routes could go next, within the limits or not, and the moves to get there."""
    requests = [(end, limits) for end in routes.ends[:_MOST_EXAMINED] for limits in {limited, False}]
    found = [solver.solve(pose, *request).positions for request in requests]
    return np.vstack(found), np.vstack([q - end for q, (end, _) in zip(found, requests)])


def _why_no_further(
    space: JointSpace, routes: Routes, pose: Array, limited: bool, max_step: float
) -> tuple[PathStatus, str]:
    solver = space.solver
    alone = solver.solve(pose, routes.ends[0], limited)
    if not len(alone.positions):
        return PathStatus(alone.status), alone.message
    q, moves = _onward(solver.replace(scene=None), routes, pose, limited)
    excess = np.maximum(routes.lower - q, q - routes.upper) / space.units
    continuous, outside = space.largest(moves) <= max_step, excess.max(axis=1) > 0
    for row in np.flatnonzero(continuous & ~outside):
        if bodies := space.bodies_between(q[row] - moves[row], q[row]):
            return PathStatus.IN_COLLISION, (
                f"on the way to it, {bodies[0]!r} collides with {bodies[1]!r}, and no other route gets "
                "further. The waypoint itself has a free solution; move the path or what is in the way"
            )
    stopped = np.flatnonzero(continuous & outside)
    names, units = solver.chain.joint_names, np.where(solver.chain.prismatic, "m", "rad")
    if len(stopped):
        row, joint = stopped[0], excess[stopped[0]].argmax()
        limit = np.clip(q[row, joint], routes.lower[joint], routes.upper[joint])
        return PathStatus.OUT_OF_LIMITS, (
            f"{names[joint]} runs into its limit at {limit:.4g} {units[joint]}, and no other route gets "
            "further. The waypoint can be reached, but not without a jump; move the path, or split it here"
        )
    move = moves[space.largest(moves).argmin()]
    joint = np.abs(move / space.units).argmax()
    return PathStatus.DISCONTINUOUS, (
        f"{names[joint]} would have to jump by {abs(move[joint]):.4g} {units[joint]}, and the most "
        f"allowed is {max_step * space.units[joint]:.4g}. Put the waypoints closer together; if the "
        "jump stays, the path meets a singularity there, or does not start where the arm is"
    )
