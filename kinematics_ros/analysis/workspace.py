"""Where the tool can go, in how many orientations, and in how many ways."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinematics_ros.analysis import inputs
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKSolver
from kinematics_ros.ik.problem.arm import AIMS
from kinematics_ros.spatial.checks import Array, finite_array, rotation_matrix

_MOST_ORIENTATIONS = 1000
_POOL = 20_000  # random orientations, from which evenly spread ones are picked
_CHUNK = 64  # points between reports of progress


@dataclass(frozen=True, eq=False)
class Workspace:
    """What `map_workspace` returns. Each array but `points` has a value per point.

    Attributes:
        points: (..., 3), as given.
        reachable: the tool can be there in some orientation.
        dexterity: the share of the sampled orientations in which it can be there, from 0 to 1.
        counts: the number of solutions of the solver's task, infinite where a redundant chain has any.
            Unless one orientation was given, it is the most that any sampled orientation has.
        complete: no search was involved, so that nothing reachable can have been missed.
    """

    points: Array
    reachable: NDArray[np.bool_]
    dexterity: Array
    counts: Array
    complete: bool

    @property
    def dexterous(self) -> NDArray[np.bool_]:
        """The tool can be there in every sampled orientation."""
        return self.dexterity == 1


def map_workspace(
    solver: IKSolver,
    points: ArrayLike,
    *,
    orientation: ArrayLike | None = None,
    samples: int = 200,
    respect_limits: bool = True,
    progress: inputs.Progress | None = None,
) -> Workspace:
    """Solve at each of the (..., 3) `points`, which are metres in the base frame.

    Args:
        solver: gives the chain, task, locked joints, tolerances and scene. Only free solutions count.
        orientation: a 3x3 rotation at which to count the solutions.
        samples: how many orientations to try, up to 1000. They are spread evenly over those that the tool
            could take without joint limits: a circle of them for a planar arm or a SCARA. For an axis
            task they are directions of that axis.
        progress: called now and then with (done, total).

    Raises InvalidInputError for a wrong shape or value, or an `orientation` task.
    """
    space, limited = JointSpace.of(solver), bool(respect_limits)
    if solver.task == "orientation":
        raise InvalidInputError(
            "a workspace is made of positions, which the orientation task ignores; use task='position'"
        )
    grid = finite_array(points, "points")
    if grid.shape[-1:] != (3,):
        raise InvalidInputError(f"points must have shape (..., 3), got {grid.shape}")
    chosen = None if orientation is None else rotation_matrix(orientation)[None]
    placing = space.solver_for("position")
    turning = solver if solver.task in AIMS else space.solver_for("pose")
    anywhere = placing.replace(scene=None)
    rotations = _spread_orientations(turning, inputs.whole_number(samples, "samples", 1, _MOST_ORIENTATIONS))
    flat = grid.reshape(-1, 3)
    reachable, dexterity, counts = np.zeros(len(flat), bool), np.zeros(len(flat)), np.zeros(len(flat))
    complete = all(JointSpace.of(each).exhaustive for each in (placing, turning))

    def count(solver: IKSolver, targets: Array) -> NDArray[np.intp]:
        nonlocal complete
        batch = solver.solve_batch(targets.reshape(-1, 4, 4), respect_limits=limited)
        complete &= bool(batch.complete[batch.counts == 0].all())
        return batch.counts.reshape(targets.shape[:-2])

    for first in range(0, len(flat), _CHUNK):
        rows = np.arange(first, min(first + _CHUNK, len(flat)))
        places = _poses(flat[rows], np.eye(3)[None])[:, 0]
        placed = count(anywhere, places)
        # Where the position solver has to search, a quick closed form may still find what it missed.
        tried = rows if JointSpace.of(turning).exhaustive else rows[placed > 0]
        turned = count(turning, _poses(flat[tried], rotations))
        dexterity[tried] = (turned > 0).mean(axis=1)
        if solver.task != "position":
            counts[tried] = (turned if chosen is None else count(solver, _poses(flat[tried], chosen))).max(
                axis=1
            )
        if solver.scene:  # the search for a free way to a point is dear, so ask only where it matters
            asked = (placed > 0) & ((dexterity[rows] == 0) | (solver.task == "position"))
            placed[asked] = count(placing, places[asked])
        if solver.task == "position":
            counts[rows] = placed
        reachable[rows] = (placed > 0) | (dexterity[rows] > 0) | (counts[rows] > 0)
        if progress:
            progress(int(rows[-1]) + 1, len(flat))
    if space.redundant:
        counts[counts > 0] = np.inf
    shape = grid.shape[:-1]
    return Workspace(
        grid.copy(), reachable.reshape(shape), dexterity.reshape(shape), counts.reshape(shape), complete
    )


def _poses(points: Array, rotations: Array) -> Array:
    """With a row for each point and a column for each rotation."""
    poses = np.tile(np.eye(4), (len(points), len(rotations), 1, 1))
    poses[..., :3, :3], poses[..., :3, 3] = rotations, points[:, None]
    return poses


def _spread_orientations(solver: IKSolver, count: int) -> Array:
    """(count, 3, 3): each is the one in the pool that is furthest from those before it."""
    pool = solver.chain.fk(JointSpace.of(solver).sample(_POOL, limited=False))[:, :3, :3]
    features = np.ascontiguousarray(
        pool[:, :, AIMS[solver.task]] if solver.task in AIMS else pool.reshape(-1, 9)
    )
    picks, likeness = [0], np.full(_POOL, -np.inf)
    while len(picks) < count:
        likeness = np.maximum(likeness, features @ features[picks[-1]])
        picks.append(int(likeness.argmin()))
    return pool[picks]
