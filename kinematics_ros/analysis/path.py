"""Follow a list of poses with the least joint travel."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.analysis import inputs
from kinematics_ros.analysis.candidates import PASSES, Candidates
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.analysis.routes import Routes
from kinematics_ros.ik import IKSolver
from kinematics_ros.spatial.checks import Array

_MOST_EXAMINED = 16  # of the routes that are stuck, to free them or to say why they end


class PathStatus(IntEnum):
    """The first four are those of `Status`. The numbers 5 to 7 are left to the ROS services."""

    OK = 1
    UNREACHABLE = 2
    OUT_OF_LIMITS = 3  # a waypoint, or every way of going on to it, breaks a joint limit
    NOT_FOUND = 4
    DISCONTINUOUS = 8  # the waypoint has solutions, but a joint would have to jump to get to one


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
    """

    status: PathStatus
    message: str
    positions: Array
    travel: float
    approach: float
    complete: bool
    failed_at: int | None
    partial: Array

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
        solver: gives the chain, task, weights, locked joints and tolerances.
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
        done += work
        if progress:
            progress(done, total)

    candidates = Candidates(space, targets, start, limited, advance)
    routes = Routes(space, start, limited, max_step)
    for index, layer in enumerate(candidates.layers):
        extended = (routes.step_to if index or start_at_seed else routes.jump_to)(layer)
        if not extended and len(layer) and not candidates.exhaustive:  # the samples may have missed a way on
            q, moves = _onward(space, routes, targets[index], limited)
            extended = routes.step_to(q[space.largest(moves) <= max_step])
        if not extended:
            break
        advance(1)
    advance(total - done)
    route, complete = routes.best(), candidates.exhaustive and routes.exhaustive
    if len(route) < len(targets):
        failed_at = len(route)
        status, reason = _why_no_further(space, routes, targets[failed_at], limited, max_step)
        message = f"waypoint {failed_at}: {reason}"
        if not complete and len(candidates.layers[failed_at]):
            message += ". Not every route could be tried, so another seed may succeed"
        return PathResult(status, message, route[:0], 0.0, 0.0, complete, failed_at, route)
    travel = float(space.length(np.diff(route, axis=0)).sum())
    message = f"{len(route)} waypoint{'s' * (len(route) > 1)}, with a weighted travel of {travel:.4g}"
    approach = float(space.length(route[0] - start))
    return PathResult(PathStatus.OK, message, route, travel, approach, complete, None, route)


def _onward(space: JointSpace, routes: Routes, pose: Array, limited: bool) -> tuple[Array, Array]:
    """Where the cheapest routes could go next, within the limits or not, and the moves to get there."""
    requests = [(end, limits) for end in routes.ends[:_MOST_EXAMINED] for limits in {limited, False}]
    found = [space.solver.solve(pose, *request).positions for request in requests]
    return np.vstack(found), np.vstack([q - end for q, (end, _) in zip(found, requests)])


def _why_no_further(
    space: JointSpace, routes: Routes, pose: Array, limited: bool, max_step: float
) -> tuple[PathStatus, str]:
    solver = space.solver
    alone = solver.solve(pose, routes.ends[0], limited)
    if not len(alone.positions):
        return PathStatus(alone.status), alone.message
    q, moves = _onward(space, routes, pose, limited)
    excess = np.maximum(routes.lower - q, q - routes.upper) / space.units
    stopped = np.flatnonzero((space.largest(moves) <= max_step) & (excess.max(axis=1) > 0))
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
