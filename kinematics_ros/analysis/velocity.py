"""Joint rates and tool twists.

A twist is the velocity of the tool's origin and then the angular velocity, in the base frame, as in
`Chain.jacobian`. The solver gives the task, the weights and the locked joints. The strength of a direction
is its singular value in the task's Jacobian, with lengths measured in the arm's size.
Every function raises InvalidInputError for a wrong shape or a value that is not finite.
"""

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.analysis import inputs
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKSolver
from kinematics_ros.spatial.checks import Array, finite_array

_NUDGE = 1e-6  # enough to leave a singularity, and too little to turn its directions visibly


def tool_twist(solver: IKSolver, q: ArrayLike, rates: ArrayLike) -> Array:
    """(6,): the twist that joint `rates` give at `q`, with zero for the motion that the task ignores."""
    space = JointSpace.of(solver)
    jacobian = space.task_jacobian(inputs.joint_values(solver.chain, q, "q"))
    return jacobian @ inputs.joint_values(solver.chain, rates, "rates")


def joint_rates(solver: IKSolver, q: ArrayLike, twist: ArrayLike, *, weak_below: float = 0.01) -> Array:
    """(n,): the joint rates that give `twist`, or come nearest to it, with the least weighted speed.

    A `position` or `orientation` task also takes just its three components. The answer is exact in
    every direction at least as strong as `weak_below`. Along a weaker one the rates are damped, and fade
    to zero at the singularity. Joint and velocity limits are not applied.
    """
    space = JointSpace.of(solver)
    at, weak = inputs.joint_values(solver.chain, q, "q"), inputs.positive(weak_below, "weak_below")
    wanted = space.task_projection(at) @ _read_twist(twist, solver.task) / space.twist_units
    left, strengths, right = np.linalg.svd(space.unitless_jacobian(at)[:, space.moving])
    rank = space.freedom
    # 1 / s where s is strong, and s / weak^2 below that: damped least squares, direction by direction.
    gains = strengths[:rank] / np.maximum(strengths[:rank], weak) ** 2
    moves = right[:rank].T @ (gains * (left[:, :rank].T @ wanted))
    if space.redundant:  # add the self-motion that lowers the weighted speed most
        costs, self_motions = (np.sqrt(space.weights) * space.units)[space.moving], right[rank:].T
        moves -= self_motions @ np.linalg.lstsq(costs[:, None] * self_motions, costs * moves, rcond=1e-9)[0]
    rates = np.zeros(len(at))
    rates[space.moving] = moves
    return rates * space.units


def manipulability(solver: IKSolver, q: ArrayLike) -> float:
    """Yoshikawa's measure in SI units: |det J| for a square Jacobian, and zero at a singularity.

    It is the product of as many singular values as the tool has degrees of freedom in the task, so it
    also means something for a planar arm or one with five joints.
    """
    space = JointSpace.of(solver)
    jacobian = space.task_jacobian(inputs.joint_values(solver.chain, q, "q"))
    return float(np.linalg.svd(jacobian, compute_uv=False)[: space.freedom].prod()) if space.freedom else 0.0


def lost_directions(solver: IKSolver, q: ArrayLike, *, weak_below: float = 0.01) -> Array:
    """(k, 6): unit twists that are weaker at `q` than `weak_below`, weakest first. None at a regular `q`.

    Directions in which the arm never moves, such as out of a planar arm's plane, are not listed.
    """
    space = JointSpace.of(solver)
    at, weak = inputs.joint_values(solver.chain, q, "q"), inputs.positive(weak_below, "weak_below")
    strengths = np.linalg.svd(space.unitless_jacobian(at), compute_uv=False)[: space.freedom]
    if (strengths < _NUDGE / 1000).any():
        # Exactly at a singularity, a lost direction cannot be told from one that the arm never had.
        at = at + _NUDGE * space.units * space.moving * np.sqrt(np.arange(2, len(at) + 2))
    left = np.linalg.svd(space.unitless_jacobian(at))[0]
    twists = left.T[np.flatnonzero(strengths < weak)[::-1]] * space.twist_units
    largest = np.take_along_axis(twists, np.abs(twists).argmax(axis=1)[:, None], axis=1)
    return twists / np.linalg.norm(twists, axis=1, keepdims=True) * np.sign(largest) + 0.0


def _read_twist(twist: ArrayLike, task: str) -> Array:
    values, padding = finite_array(twist, "twist"), {"position": (0, 3), "orientation": (3, 0)}.get(task)
    if values.shape == (3,) and padding:
        return np.pad(values, padding)
    if values.shape != (6,):
        three = f", or the 3 of the {task}" if padding else ""
        raise InvalidInputError(
            f"twist needs 6 values (linear, then angular){three}, got shape {values.shape}"
        )
    return values
