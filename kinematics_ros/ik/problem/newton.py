"""Damped Newton steps on the true geometry, many configurations at once. newton.h mirrors it."""

from typing import NamedTuple

import numpy as np

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.spatial.checks import Array, Flags

EVEN = (1.0, 1.0)  # the weights of the position error and of the orientation error


class Miss(NamedTuple):
    """How N configurations miss the target, in what the task cares about."""

    residual: Array  # (N, 6)
    jacobian: Array  # (N, 6, n)
    errors: Array  # (N, 2): position, orientation

    @property
    def cost(self) -> Array:
        return np.hypot(*self.errors.T)


def tip_and_jacobian(arm: Arm, q: Array) -> tuple[Array, Array]:
    """(N, 4, 4) and (N, 6, n), the latter in the arm's units and with the task's rows only."""
    frame = np.tile(arm.links[0], (len(q), 1, 1))
    axes, origins = np.empty((2, len(arm.variables), len(q), 3))
    for joint, value in enumerate((q[:, arm.variables] * arm.multipliers).T[..., None]):
        x, y, axes[joint], origins[joint] = np.moveaxis(frame[:, :3].copy(), -1, 0)
        if arm.prismatic[joint]:
            frame[:, :3, 3] += value * axes[joint]
        else:
            cos, sin = np.cos(value), np.sin(value)
            frame[:, :3, 0], frame[:, :3, 1] = cos * x + sin * y, cos * y - sin * x
        frame = frame @ arm.links[joint + 1]
    slides = arm.prismatic[:, None, None]
    linear = np.where(slides, axes, np.cross(axes, frame[:, :3, 3] - origins)) / arm.size
    angular = np.where(slides, 0.0, axes)
    if arm.task == "axis":
        tool = frame[:, :3, arm.aim]
        angular = angular - tool * (angular * tool).sum(axis=-1, keepdims=True)
    columns = np.concatenate(
        [linear * (arm.task != "orientation"), angular * (arm.task != "position")], axis=-1
    )
    rates = (arm.variables[:, None] == np.arange(arm.count)) * arm.multipliers[:, None] * arm.units
    return frame, np.moveaxis(columns, 0, -1) @ rates


def miss(arm: Arm, q: Array, target: Array, balance: tuple[float, float] = EVEN) -> Miss:
    tip, jacobian = tip_and_jacobian(arm, q)
    offset = (target[:3, 3] - tip[:, :3, 3]) / arm.size * (arm.task != "orientation")
    aimed = slice(arm.aim, arm.aim + 1)
    columns, share = {"position": (slice(0), 0.0), "axis": (aimed, 1.0)}.get(arm.task, (slice(3), 0.5))
    have, want = np.swapaxes(tip[:, :3, columns], 1, 2), target[:3, columns].T
    twist = share * np.cross(have, want).sum(axis=1)
    errors = np.sqrt([(offset**2).sum(axis=1), share * ((want - have) ** 2).sum(axis=(1, 2))]).T
    rows = np.repeat(balance, 3)
    return Miss(np.hstack([offset, twist]) * rows, jacobian * rows[:, None], errors * balance)


def measure(arm: Arm, q: Array, target: Array, rank: int) -> Array:
    """(N, 3): the two errors, and the strength of the weakest of the `rank` directions that the tool has."""
    at = miss(arm, q, target)
    columns, weakest = at.jacobian, np.ones(len(q))
    for _ in range(rank):  # Gram-Schmidt, strongest column first
        lengths = np.linalg.norm(columns, axis=1)
        weakest = lengths.max(axis=1)
        direction = columns[np.arange(len(q)), :, lengths.argmax(axis=1), None] / (
            weakest[:, None, None] + 1e-300
        )
        columns = columns - direction * (direction * columns).sum(axis=1, keepdims=True)
    return np.column_stack([at.errors, weakest])


def _step(
    q: Array, bounds: tuple, jacobian: Array, residual: Array, pull: Array, mobility: Array, damping: Array
) -> Array:
    """The step nearest `pull` that cancels `residual`. A joint that would push through its bound stays put.

    d = pull + M J^T (J M J^T + damping I)^-1 (residual - J pull)
    """
    mobility = np.broadcast_to(mobility * (bounds[0] < bounds[1]), q.shape)
    for _ in range(4):
        pull = pull * (mobility > 0)
        weighted = np.swapaxes(jacobian, 1, 2) * mobility[..., None]
        normal = jacobian @ weighted + damping[:, None, None] * np.eye(6)
        step = (
            pull
            + (weighted @ np.linalg.solve(normal, residual[..., None] - jacobian @ pull[..., None]))[..., 0]
        )
        blocked = ((q <= bounds[0]) & (step < 0)) | ((q >= bounds[1]) & (step > 0))
        if not blocked.any():
            break
        mobility = mobility * ~blocked
    return step


def polish(
    arm: Arm,
    q: Array,
    target: Array,
    limited: bool,
    effort: tolerances.Effort,
    balance: tuple[float, float] = EVEN,
    held: Flags | None = None,
) -> Array:
    """The best point that Newton's method visits from each start, within bounds.

    The damping shrinks with the residual, so convergence is quadratic even onto a family.
    """
    bounds = arm.lower[int(limited)], arm.upper[int(limited)]
    q = np.clip(q, *bounds)
    mobility = np.ones(q.shape) if held is None else np.where(held, 0.0, 1.0)
    best, least, idle = q.copy(), np.full(len(q), np.inf), np.zeros(len(q))
    active, last = np.arange(len(q)), np.zeros(len(q))
    for _ in range(effort.iterations if len(q) else 0):
        at = miss(arm, q, target, balance)
        cost = at.cost
        idle = np.where(cost < 0.98 * least[active], 0, idle + 1)
        better = cost < least[active]
        best[active[better]], least[active[better]] = q[better], cost[better]
        going = (cost > effort.enough) & (idle < effort.patience) & (cost < np.inf)
        if not going.any():
            break
        active, q, idle, cost = active[going], q[going], idle[going], cost[going]
        damping = cost * (0.25 * np.minimum(cost, 4.0) + effort.caution) + tolerances.LEAST_DAMPING
        step = _step(q, bounds, at.jacobian[going], at.residual[going], 0 * q, mobility[active], damping)
        # At a double root each step goes half way, and so leaves a quarter of the miss.
        halving = np.abs(4 * cost - last[going]) < effort.leap * last[going]
        q, last = np.clip(q + (1 + halving[:, None]) * step * arm.units, *bounds), cost * ~halving
    return best


def descend(
    arm: Arm,
    objective: Objective,
    q: Array,
    target: Array,
    seed: Array,
    limited: bool,
    allowance: Array | float,
) -> Array:
    """Move solutions along their families to where they are locally nearest the seed.

    Each move is a step along the tangent and a polish back. It stands if the result is nearer and
    misses by no more than `allowance`, or than it did already.
    """
    bounds = arm.lower[int(limited)], arm.upper[int(limited)]
    damping = np.full(len(q), tolerances.DESCENT_DAMPING)

    def downhill(q: Array, at: Miss) -> Array:
        return _step(
            q, bounds, at.jacobian, 0 * at.residual, (seed - q) / arm.units, objective.mobility, damping
        )

    def back_on_family(q: Array, effort: tolerances.Effort) -> Array:
        return polish(arm, q, target, limited, effort, held=(q <= bounds[0]) | (q >= bounds[1]))

    at = miss(arm, q, target)
    allowance = np.maximum(allowance, np.maximum(1.5 * at.cost, tolerances.ON_FAMILY))
    direction, stride, idle, start = downhill(q, at), np.ones(len(q)), np.zeros(len(q)), q
    for _ in range(tolerances.DESCENT_MOVES):
        size = np.abs(direction).max(axis=1, initial=0.0)
        going = (size * np.minimum(stride, 1.0) > tolerances.DESCENT_DONE) & (
            idle < tolerances.DESCENT_PATIENCE
        )
        if not going.any():
            break
        taken = np.minimum(stride, 0.5 / (size + 1e-300)) * going
        trial = np.clip(q + taken[:, None] * direction * arm.units, *bounds)
        trial = back_on_family(trial, tolerances.QUICK)
        moved = (trial - q) / arm.units
        trial = np.clip(arm.nearest_turn(trial, seed, limited, objective.at_limit)[0], *bounds)
        at = miss(arm, trial, target)
        gain = objective.effort(q, seed) - objective.effort(trial, seed)
        good = going & (gain > 0) & (at.cost <= allowance) & objective.within(at.errors)
        idle = np.where(np.abs(gain) < tolerances.DESCENT_GAIN, idle + 2, (idle + 1) * ~good)
        turned = downhill(trial, at)
        # The secant of the last move estimates the curvature, and so the best stride.
        bend = (moved * (direction - turned) / objective.mobility).sum(axis=1)
        secant = (moved * moved / objective.mobility).sum(axis=1) / np.maximum(bend, 1e-300)
        stride = np.where(good, np.clip(secant, 0.02, 50.0), taken / 4)
        q, direction = np.where(good[:, None], trial, q), np.where(good[:, None], turned, direction)
    return np.where((q == start).all(axis=1)[:, None], q, back_on_family(q, tolerances.STEADY))
