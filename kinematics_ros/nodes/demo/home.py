"""Where an arm should start: well inside its limits, far from singularities, and free to follow a drag."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from kinematics_ros import IKSolver
from kinematics_ros.model import Chain
from kinematics_ros.nodes.demo.motions import Motions, working_range
from kinematics_ros.spatial import rotation_from_angle_axis, transform
from kinematics_ros.spatial.checks import Array

# The drag to follow, each way along every arrow and round every ring of the handle.
SLIDE = 0.11  # of the reach: a tenth, and a little to spare
TURN = 0.2  # radians
STEPS = 4  # in each drag
FLIP = 0.35  # radians, or reaches of a slide: a joint that goes further in one step has jumped

STARTS = 12  # random configurations that the search improves
SWEEPS = 3  # over the joints, setting each in turn to its best value
MOST_TRIED = 16  # candidates of each kind that are dragged
HIGH_COST = 1.5  # a pose whose `_cost` is higher is near a limit or a singularity
GRID = np.linspace(0.125, 0.875, 19)  # the shares of a joint's range that are tried


def find_home(solver: IKSolver, motions: Motions, preferred: Array) -> tuple[Array, float]:
    """Joint values from which the arm follows every drag, or else the most; and their `followed_share`.

    `preferred` is taken if it will do. The search always gives the same answer.
    """
    chain = solver.chain

    def nearest(target: Array, seed: Array) -> Array:
        return solver.solve(target, seed=seed, max_solutions=1).positions

    def share_of(home: Array) -> float:
        return followed_share(nearest, motions, home, chain.fk(home), _units(chain, motions))

    return best_home(_candidates(solver, motions, preferred), share_of)


def best_home(candidates: Iterable[Array], share_of: Callable[[Array], float]) -> tuple[Array, float]:
    """The first whose share is 1, or else the one with the largest; and that share."""
    best, most = np.zeros(0), -1.0
    for home in candidates:
        share = share_of(home)
        if share > most:
            best, most = home, share
        if most == 1:
            break
    return best, most


def followed_share(
    solve: Callable[[Array, Array], Array], motions: Motions, home: Array, start: Array, units: Array
) -> float:
    """How much of the drags from `home` the nearest solution follows without a flip, from 0 to 1.

    `solve(target, seed)` gives the solutions, nearest first. `start` is the tool's pose at home, and `units`
    has each joint's travel that counts as much as a radian.
    """
    shares = np.arange(1, STEPS + 1) / STEPS
    drags = [
        [transform(None, share * SLIDE * motions.reach * direction) @ start for share in shares]
        for direction in (*motions.slides, *-motions.slides)
    ] + [
        [start @ transform(rotation_from_angle_axis(share * TURN, axis)) for share in shares]
        for axis in (*motions.turns, *-motions.turns)
    ]
    followed = 0
    for drag in drags:
        q = home
        for target in drag:
            nearest = solve(target, q)
            if not len(nearest) or (np.abs(nearest[0] - q) > FLIP * units).any():
                break
            q, followed = nearest[0], followed + 1
    return followed / (STEPS * len(drags)) if drags else 1.0


def _candidates(solver: IKSolver, motions: Motions, preferred: Array) -> Iterator[Array]:
    """The likeliest first. From several starts, one joint after another goes to its best value."""
    chain = solver.chain
    if _cost(chain, motions, preferred[None])[0] < HIGH_COST:
        yield preferred
    lower, upper = working_range(chain)
    values = lower + GRID[:, None] * (upper - lower)
    values = np.where(np.abs(values) < (values[1] - values[0]) / 2, 0.0, values)  # zero looks tidier
    joints = np.arange(len(lower))
    random = np.random.default_rng(0)
    homes = values[random.integers(len(GRID), size=(STARTS, len(joints))), joints]
    for joint in np.tile(joints, SWEEPS):
        trials = np.repeat(homes[:, None], len(GRID), axis=1)
        trials[:, :, joint] = values[:, joint]
        costs = _cost(chain, motions, trials.reshape(-1, len(joints))).reshape(STARTS, -1)
        homes[:, joint] = values[costs.argmin(axis=1), joint]
    # The other solutions of the same poses cost as little, and may have the elbow up.
    others = [solver.solve(chain.fk(home), max_solutions=8).positions for home in homes]
    homes = np.vstack([homes, *others])
    homes = np.unique(homes[((values[0] <= homes) & (homes <= values[-1])).all(axis=1)].round(6), axis=0)
    costs = _cost(chain, motions, homes) + [_sag(chain, motions, home) for home in homes]
    yield from homes[np.argsort(costs)[:MOST_TRIED]]
    # The cost knows only the Jacobian, and can miss the one good place in a narrow workspace.
    yield from values[random.integers(len(GRID), size=(MOST_TRIED, len(joints))), joints]


def _cost(chain: Chain, motions: Motions, q: Array) -> Array:
    """(N, n) -> (N,): the share of its room that a drag takes from a joint, and a little for looks."""
    units, poses, jacobians = _units(chain, motions), chain.fk(q), chain.jacobian(q)
    sliding = motions.slides @ jacobians[:, :3] / (SLIDE * motions.reach)
    turning = motions.turns @ poses[:, :3, :3].transpose(0, 2, 1) @ jacobians[:, 3:] / TURN
    _, gains, directions = np.linalg.svd(np.hstack([sliding, turning]) * units, full_matrices=False)
    swing = np.linalg.norm(directions / np.maximum(gains, 1e-3)[..., None], axis=1)
    room = np.clip(np.minimum(q - chain.lower, chain.upper - q) / units, 1e-3, 1.0)
    strain = np.linalg.norm(swing / room, ord=4, axis=1)

    lower, upper = working_range(chain)
    rest = np.where(chain.prismatic, (lower + upper) / 2, np.clip(0.0, lower, upper))
    contortion = (((q - rest) / units) ** 2).sum(axis=1)
    behind_or_low = np.maximum(0.3 - poses[:, [0, 2], 3] / motions.reach, 0.0).sum(axis=1)
    return strain + 0.02 * contortion + 0.5 * behind_or_low + 0.1 * poses[:, 2, 2]  # best pointing down


def _sag(chain: Chain, motions: Motions, q: Array) -> float:
    """Prefers an elbow that is up to one that is down, or under the floor."""
    heights = [pose[2, 3] for pose in chain.link_poses(q).values()]
    return -3 * float(np.mean(heights) - heights[-1]) / motions.reach


def _units(chain: Chain, motions: Motions) -> Array:
    """For each joint, the travel that counts as much as a radian."""
    return np.where(chain.prismatic, motions.reach, 1.0)
