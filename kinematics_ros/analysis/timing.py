"""When to be at each point of a joint path."""

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.analysis import inputs
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array

# For a joint whose description gives no velocity limit.
_RADIANS_PER_SECOND, _METRES_PER_SECOND = 1.0, 0.25
# Controllers refuse times that do not increase.
_SHORTEST_STEP = 1e-3


def time_path(
    chain: Chain, positions: ArrayLike, *, velocity_scale: float = 1.0, tool_speed: float | None = None
) -> Array:
    """(N,) seconds from the start for (N, n) `positions`, with joints at a steady rate in between.

    No joint exceeds `velocity_scale` (above 0, up to 1) times its velocity limit, nor the tool
    `tool_speed` in m/s. A joint with no limit is given 1 rad/s or 0.25 m/s. Acceleration is not limited:
    a URDF does not state it. Raises InvalidInputError for a wrong shape or value.
    """
    if not isinstance(chain, Chain):
        raise InvalidInputError(f"time_path takes a Chain, such as solver.chain, got {type(chain).__name__}")
    q = inputs.joint_values(chain, positions, "positions", ndim=2)
    stated = np.isfinite(chain.velocity_limits) & (chain.velocity_limits > 0)
    assumed = np.where(chain.prismatic, _METRES_PER_SECOND, _RADIANS_PER_SECOND)
    rates = np.where(stated, chain.velocity_limits, assumed) * inputs.positive(
        velocity_scale, "velocity_scale", 1
    )
    steps = (np.abs(np.diff(q, axis=0)) / rates).max(axis=1, initial=_SHORTEST_STEP)
    if tool_speed is not None:
        lengths = np.linalg.norm(np.diff(chain.fk(q)[:, :3, 3], axis=0), axis=1)
        steps = np.maximum(steps, lengths / inputs.positive(tool_speed, "tool_speed"))
    return np.concatenate([[0.0], np.cumsum(steps)])[: len(q)]
