"""Generated arms of every kind that the solver tells apart, and what the tests do with any arm."""

from dataclasses import dataclass, replace

import numpy as np

import kinematics_ros as kin
from kinematics_ros import spatial

RIGHT = np.pi / 2


@dataclass(frozen=True)
class Design:
    """Joint kinds, and a row (a, alpha, d, theta) for the link after each."""

    kinds: str
    rows: np.ndarray

    def with_rows(self, **changes):
        """`with_rows(a3=0.0)` sets a of row 3, counted from 0."""
        rows = self.rows.copy()
        for key, value in changes.items():
            rows[int(key[-1]), ["a", "alpha", "d", "theta"].index(key[:-1])] = value
        return replace(self, rows=rows)


def table(kinds, a, alpha, d):
    return Design(kinds, np.column_stack([a, np.radians(alpha), d, np.zeros(len(kinds))]))


PUMA = table(
    "RRRRRR", [0, 0.4318, 0.0203, 0, 0, 0], [90, 0, -90, 90, -90, 0], [0.67, 0, 0.15, 0.4318, 0, 0.1]
)
INDUSTRIAL = table("RRRRRR", [0.15, 0.7, 0.12, 0, 0, 0], [-90, 0, -90, 90, -90, 0], [0.45, 0, 0, 0.8, 0, 0.1])
UR5 = table(
    "RRRRRR", [0, -0.425, -0.392, 0, 0, 0], [90, 0, 0, 90, -90, 0], [0.089, 0, 0, 0.109, 0.095, 0.082]
)
STANFORD = table("RRPRRR", [0] * 6, [-90, 90, 0, -90, 90, 0], [0.4, 0.15, 0, 0, 0, 0.25])
SCARA = table("RRPR", [0.4, 0.3, 0, 0], [0, 180, 0, 0], [0.3, 0, 0, 0.1])
FIVE_AXIS = table("RRRRR", [0.03, 0.3, 0.25, 0, 0], [90, 0, 0, 90, 0], [0.2, 0, 0, 0, 0.1])
OFFSET_WRIST = table(
    "RRRRRR", [0, 0.71, 0, 0, 0, 0], [90, 0, 90, 90, -90, 0], [0.245, 0, 0, 0.54, 0.15, 0.16]
)
SEVEN_AXIS = table("R" * 7, [0] * 7, [-90, 90, 90, -90, -90, 90, 0], [0.36, 0, 0.42, 0, 0.4, 0, 0.13])


def general(kinds, rng):
    """No two axes meet, or are parallel or square."""
    count = len(kinds)
    signs = rng.choice([-1, 1], (count, 4))
    return Design(kinds, signs * rng.uniform([0.1, 0.35, 0.05, 0], [0.5, 1.3, 0.4, np.pi], (count, 4)))


def square(kinds, rng):
    """Right angles and many zeros, as on a drawing board."""
    count = len(kinds)
    lengths = rng.uniform(0.1, 0.5, (2, count)) * (rng.uniform(size=(2, count)) < 0.5)
    return table(kinds, lengths[0], rng.choice([0, 90, -90], count), lengths[1])


def meeting(design, first):
    """Make three axes from `first` meet in a point."""
    return design.with_rows(**{f"a{first}": 0.0, f"a{first + 1}": 0.0, f"d{first + 1}": 0.0})


def parallel(design, first):
    return design.with_rows(**{f"alpha{first}": 0.0, f"alpha{first + 1}": 0.0})


def random_frame(rng, length):
    rotation = spatial.rotation_from_quaternion_xyzw(rng.normal(size=4))
    return spatial.transform(rotation, rng.uniform(-length, length, 3))


def build(
    design, rng=None, *, size=1.0, frames=False, error=(0.0, 0.0), decimals=None, limits=None, mimics=None
):
    """The design as a chain, by way of a URDF.

    frames: put it on a random base, and give it a random tool.
    error: move each joint by up to this many radians and metres, as calibration does.
    decimals: round the file's angles.
    limits: (lower, upper) by joint; by default a turn, or -0.2 to 0.8 of the size.
    mimics: (leader, multiplier) by joint.
    """
    origins = [random_frame(rng, size) if frames else np.eye(4)]
    for a, alpha, d, theta in design.rows:
        turn = spatial.transform(spatial.rotation_z(theta), [0, 0, d * size])
        origins.append(turn @ spatial.transform(spatial.rotation_x(alpha), [a * size, 0, 0]))
    if frames:
        origins[-1] = origins[-1] @ random_frame(rng, 0.15 * size)
    parts = [f'<link name="{name}"/>' for name in [*(f"link{i}" for i in range(len(origins))), "tool0"]]
    for i, (origin, kind) in enumerate(zip(origins, design.kinds + "F")):
        if any(error):
            tilt, shift = (x * rng.uniform(-1, 1, 3) / np.sqrt(3) for x in error)
            origin = origin @ spatial.transform(spatial.rotation_from_rpy(tilt), shift)
        rpy = np.array(spatial.rpy_from_rotation(origin))
        rpy = rpy if decimals is None else rpy.round(decimals)
        lower, upper = (limits or {}).get(i, (-0.2 * size, 0.8 * size) if kind == "P" else (-np.pi, np.pi))
        kind = {"R": "revolute" if np.isfinite(lower) else "continuous", "P": "prismatic", "F": "fixed"}[kind]
        inside = f'<limit lower="{lower!r}" upper="{upper!r}" effort="1" velocity="1"/>' * bool(
            np.isfinite(lower)
        )
        if i in (mimics or {}):
            inside += f'<mimic joint="j{mimics[i][0]}" multiplier="{mimics[i][1]!r}"/>'
        xyz, angles = (" ".join(map(repr, values.tolist())) for values in (origin[:3, 3], rpy))
        parts.append(
            f'<joint name="j{i}" type="{kind}"><parent link="link{i}"/>'
            f'<child link="{"tool0" if kind == "fixed" else f"link{i + 1}"}"/>'
            f'<origin xyz="{xyz}" rpy="{angles}"/><axis xyz="0 0 1"/>{inside}</joint>'
        )
    return kin.parse_urdf(f'<robot name="generated">{"".join(parts)}</robot>').chain()


def within_limits(chain, rng, count):
    lower, upper = (np.where(np.isfinite(x), x, np.sign(x) * np.pi) for x in (chain.lower, chain.upper))
    return rng.uniform(lower, upper, (count, len(lower)))


def round_configurations(chain, rng, count, size=1.0):
    return rng.integers(-1, 3, (count, len(chain.lower))) * np.where(chain.prismatic, 0.25 * size, RIGHT)


def apart(chain, a, b):
    """The largest difference in any joint, ignoring whole turns."""
    change = np.asarray(a) - b
    return np.abs(np.where(chain.prismatic, change, (change + np.pi) % (2 * np.pi) - np.pi)).max(axis=-1)


def task_error(chain, task, q, target):
    """The entries of the pose that the task fixes, less the target's."""
    columns = {"pose": slice(4), "axis": slice(2, 4), "position": slice(3, 4), "orientation": slice(3)}[task]
    error = (chain.fk(q) - target)[..., :3, columns]
    return error.reshape(*error.shape[:-2], error.shape[-2] * error.shape[-1])


def slopes(chain, task, q):
    """The Jacobian of `task_error` by differences, which owes nothing to the solver's."""
    step = 1e-6 * np.eye(q.shape[-1])
    ahead, behind = (
        task_error(chain, task, (q[..., None, :] + s).reshape(-1, len(step)), 0).reshape(*q.shape, -1)
        for s in (step, -step)
    )
    return np.swapaxes(ahead - behind, -1, -2) / 2e-6


def is_regular(chain, task, q, size=1.0, weakest=1e-3):
    strengths = np.linalg.svd(slopes(chain, task, q), compute_uv=False)
    return (strengths[..., -1] > weakest * min(size, 1.0)) & (strengths.shape[-1] == q.shape[-1])


def descend(chain, task, target, q, dampings, size=1.0, tolerance=1e-11):
    """Plain damped Newton from each row. Returns the rows that end on the target."""
    units = np.where(chain.prismatic, size, 1.0)
    for damping in dampings * size**2:
        transposed = np.swapaxes(slopes(chain, task, q) * units, 1, 2)
        normal = transposed @ np.swapaxes(transposed, 1, 2) + damping * np.eye(len(units))
        normal *= 1 + 1e-15 * np.eye(len(units))  # or the damping is lost beside a slide that has run far
        pull = transposed @ task_error(chain, task, q, target)[..., None]
        q = q - units * np.linalg.solve(normal, pull)[..., 0]
    return q[np.abs(task_error(chain, task, q, target)).max(axis=1) < tolerance]


def roots_by_restarts(chain, task, target, rng, size=1.0, count=100):
    """The solutions that Newton's method finds from random starts."""
    q = rng.uniform(-np.pi, np.pi, (count, len(chain.lower))) * np.where(chain.prismatic, size / 3, 1.0)
    return descend(chain, task, target, q, np.geomspace(1e-1, 1e-12, 40), size)


def faults(solver, rng, count, size=1.0, restarts=1):
    """Solve random and round poses, and list whatever is wrong with the answers."""
    chain, task, found = solver.chain, solver.task, []

    def solve(q, seed, limited):
        target = chain.fk(q)
        result = solver.solve(target, seed, limited)
        solutions = result.positions
        if not len(solutions):
            found.append(("nothing found", q, seed))
        elif np.abs(task_error(chain, task, solutions, target)).max() > 1.001e-6:
            found.append(("wrong", q, seed))
        elif (apart(chain, solutions[:, None], solutions) < 1e-7 * min(size, 1.0)).sum() > len(solutions):
            found.append(("listed twice", q, seed))
        elif (np.diff(result.distances) < 0).any():
            found.append(("out of order", q, seed))
        elif limited and ((solutions < chain.lower) | (solutions > chain.upper)).any():
            found.append(("outside the limits", q, seed))
        return result

    samples, seeds = within_limits(chain, rng, 2 * count).reshape(2, count, -1)
    near = 1e-5 * max(size, 1.0)
    for i, (q, seed, regular) in enumerate(zip(samples, seeds, is_regular(chain, task, samples, size))):
        solutions = solve(q, seed, True).positions
        if regular and not (apart(chain, solutions, q) < near).any():
            found.append(("missed", q, seed))
        if regular and i < restarts:
            solutions = solve(q, seed, False).positions
            others = roots_by_restarts(chain, task, chain.fk(q), rng, size)
            others = others[is_regular(chain, task, others, size)] if len(others) else others
            if not all((apart(chain, solutions, other) < near).any() for other in others):
                found.append(("incomplete", q, seed))
    for q, seed in zip(round_configurations(chain, rng, count, size), seeds):
        solve(q, seed, False)
        nudge = rng.uniform(-1e-3, 1e-3, len(q)) * np.where(chain.prismatic, min(size, 1.0), 1.0)
        if not solve(q, q + nudge, False).distances.min(initial=np.inf) <= 3 * np.linalg.norm(nudge) + 1e-4:
            found.append(("jumped from a near seed", q, q + nudge))
    return found
