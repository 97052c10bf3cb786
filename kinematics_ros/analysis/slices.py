"""A flat grid of points that covers an arm's reach."""

import numpy as np

from kinematics_ros.analysis import inputs
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKSolver
from kinematics_ros.model.names import not_found
from kinematics_ros.spatial.checks import Array, finite_array
from kinematics_ros.spatial.planes import PLANES

_SAMPLES = 20_000
_MARGIN = 1.1  # random samples fall a little short of the full reach
_MOST_RESOLUTION = 1001


def slice_points(
    solver: IKSolver, plane: str | None = None, offset: float | None = None, *, resolution: int = 81
) -> Array:
    """(resolution, resolution, 3): a square grid in the base frame, with rows going up and columns across.

    `plane` is `xy`, `xz` or `yz`, and `offset` is the remaining coordinate in metres. By default the grid
    lies in a planar arm's plane, level for a SCARA, and otherwise upright through the first joint.
    Raises InvalidInputError for an unknown plane, or a resolution outside 2 to 1001.
    """
    space, chain = JointSpace.of(solver), solver.chain
    count = inputs.whole_number(resolution, "resolution", 2, _MOST_RESOLUTION)
    reached = chain.fk(space.sample(_SAMPLES, limited=False))[:, :3, 3]
    low, high = reached.min(axis=0), reached.max(axis=0)
    if plane is None:
        plane = _telling_plane(space)
    if not isinstance(plane, str) or plane not in PLANES:
        raise InvalidInputError(not_found("plane", plane, PLANES))
    across, up, normal = PLANES[plane]
    # An arm that turns about its first joint is symmetrical about it, whatever the samples say.
    centre, pivot = (low + high) / 2, chain._screws.points[0]
    central = np.abs(pivot - centre) < 0.05 * (high - low)
    centre = np.where(central, pivot, centre)
    half = _MARGIN * np.maximum(high - centre, centre - low)[[across, up]].max() or space.size
    steps = np.linspace(-half, half, count)
    points = np.empty((count, count, 3))
    points[..., across], points[..., up] = np.meshgrid(centre[across] + steps, centre[up] + steps)
    level = centre[normal] if high[normal] - low[normal] < 1e-3 * space.size else round(centre[normal], 3)
    points[..., normal] = level + 0.0 if offset is None else finite_array(offset, "offset", ())
    return points


def _telling_plane(space: JointSpace) -> str:
    """One that the tool never leaves, or never tilts out of; else an upright one."""
    jacobians = np.abs(space.solver.chain.jacobian(space.sample(16, limited=False)) * space.moving)
    motion = jacobians.max(axis=(0, 2)) / space.twist_units
    for name, (_, _, normal) in PLANES.items():
        if motion[normal] < 1e-6:
            return name
    for name, (across, up, _) in PLANES.items():
        if max(motion[3 + across], motion[3 + up]) < 1e-6:
            return name
    return "xz"
