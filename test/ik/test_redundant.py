import arms
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kinematics_ros as kin

RAIL = arms.Design("P" + arms.INDUSTRIAL.kinds, np.vstack([[0, np.pi / 2, 0, 0], arms.INDUSTRIAL.rows]))
GANTRY = arms.Design("PP" + RAIL.kinds, np.vstack([[[0, np.pi / 2, 0, np.pi / 2]] * 2, RAIL.rows]))
TELESCOPE = arms.table("PPPPR", [0] * 4 + [0.2], [90, 0, 0, 90, 0], [0.1] * 5)
NARROW = dict.fromkeys((1, 3, 5), (-1.0, 1.5))
CASES = {
    "seven axes": (arms.SEVEN_AXIS, "pose"),
    "rail": (RAIL, "pose"),
    "gantry": (GANTRY, "pose"),
    "telescope": (TELESCOPE, "pose"),
    "position on six joints": (arms.PUMA, "position"),
    "axis on six joints": (arms.UR5, "axis"),
    "orientation on six joints": (arms.UR5, "orientation"),
}
every_case = pytest.mark.parametrize(("design", "task"), CASES.values(), ids=CASES)


@every_case
def test_solutions_are_found_within_the_limits_and_not_called_complete(design, task):
    rng = np.random.default_rng(1)
    solver = kin.IKSolver(arms.build(design, rng, frames=True, limits=NARROW), task)
    assert arms.faults(solver, rng, 40) == []
    assert not solver.solve(solver.chain.fk(solver.chain.upper / 2)).complete
    assert "not exhaustive" in " ".join(solver.explain().split())


@every_case
@pytest.mark.parametrize("max_solutions", [None, 1])
def test_the_first_solution_is_a_local_minimum_of_the_distance(design, task, max_solutions):
    rng = np.random.default_rng(2)
    chain = arms.build(design, rng, limits=NARROW)
    weights = rng.uniform(0.5, 3, len(chain.lower))
    solver = kin.IKSolver(chain, task, weights)
    for q, spread in zip(arms.within_limits(chain, rng, 40), [0.01, 1.0] * 20):
        seed = q + spread * rng.uniform(-1, 1, len(q))
        best = solver.solve(chain.fk(q), seed, max_solutions=max_solutions).positions[0]
        # No self-motion of the joints that are off their limits brings the arm nearer.
        inside = (best > chain.lower + 1e-9) & (best < chain.upper - 1e-9)
        _, strengths, directions = np.linalg.svd(arms.slopes(chain, task, best)[:, inside])
        self_motions = directions[(strengths > 1e-6).sum() :]
        assert np.abs(self_motions @ (weights * (best - seed))[inside]).max(initial=0) < 1e-3


def test_the_solutions_spread_over_the_branches():
    chain = arms.build(arms.SEVEN_AXIS)
    found = kin.IKSolver(chain).solve(chain.fk([0.3, 0.8, 0.4, -1.2, 0.5, 0.9, 0.2])).positions
    assert len({tuple(np.sign(q[[1, 3, 5]])) for q in found}) == 8


@pytest.mark.parametrize("joint", ["j0", "j2", "j6"])
def test_locking_the_spare_joint_gives_the_complete_set(joint):
    rng = np.random.default_rng(3)
    chain = arms.build(arms.SEVEN_AXIS)
    column = chain.joint_names.index(joint)
    solver = kin.IKSolver(chain, locked={joint: 0.4})
    for q in arms.within_limits(chain, rng, 30):
        q[column] = 0.4
        result = solver.solve(chain.fk(q))
        assert result.complete
        assert (result.positions[:, column] == 0.4).all()
        assert arms.apart(chain, result.positions, q).min() < 1e-6


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.sampled_from("RRRRP"), min_size=7, max_size=9),
    st.sampled_from([arms.general, arms.square]),
    st.integers(0, 999),
)
def test_generated_redundant_chains(kinds, geometry, seed):
    rng = np.random.default_rng(seed)
    chain = arms.build(geometry("".join(kinds), rng), rng, frames=True, limits=NARROW)
    assert arms.faults(kin.IKSolver(chain), rng, 15) == []


def test_a_snake_is_solved_numerically_and_says_so():
    rng = np.random.default_rng(4)
    solver = kin.IKSolver(arms.build(arms.general("R" * 40, rng), size=0.1))
    assert "Method: numerical" in solver.explain()
    assert arms.faults(solver, rng, 5) == []


@pytest.mark.parametrize("design", [arms.SEVEN_AXIS, arms.general("R" * 7, np.random.default_rng(5))])
def test_with_one_spare_joint_no_solution_is_nearer_than_the_first(design):
    rng = np.random.default_rng(6)
    chain = arms.build(design, limits=dict.fromkeys(range(7), (-2.6, 2.4)))
    solver = kin.IKSolver(chain)
    for q, seed in arms.within_limits(chain, rng, 20).reshape(10, 2, 7):
        others = np.vstack([q, arms.roots_by_restarts(chain, "pose", chain.fk(q), rng, count=150)])
        others = (others + np.pi) % (2 * np.pi) - np.pi
        others = others[((chain.lower <= others) & (others <= chain.upper)).all(axis=1)]
        assert solver.solve(chain.fk(q), seed).distances[0] <= np.linalg.norm(others - seed, axis=1).min()


def test_every_piece_of_the_self_motion_within_the_limits_has_a_solution():
    rng = np.random.default_rng(7)
    chain = arms.build(arms.SEVEN_AXIS, limits=dict.fromkeys(range(7), (-2.2, 2.0)))
    solver = kin.IKSolver(chain)
    for q, seed in arms.within_limits(chain, rng, 12).reshape(6, 2, 7):
        target, piece = chain.fk(q), [q]
        for sense in (1, -1):  # walk both ways from q, as far as the limits allow
            here, heading = q, sense * np.linalg.svd(chain.jacobian(q))[2][-1]
            for _ in range(400):
                tangent = np.linalg.svd(chain.jacobian(here))[2][-1]
                heading = tangent * np.sign(tangent @ heading)
                here = solver._core.project((here + 0.04 * heading)[None], target, False)[0]
                if ((here < chain.lower) | (here > chain.upper)).any():
                    break
                piece.append(here)
        assert arms.apart(chain, solver.solve(target, seed).positions[:, None], np.array(piece)).min() < 0.05


def test_only_a_complete_miss_is_called_unreachable():
    chain = arms.build(arms.SEVEN_AXIS)
    solver, target = kin.IKSolver(chain), np.eye(4)
    for x, status in ((5.0, kin.Status.UNREACHABLE), (0.87, kin.Status.NOT_FOUND)):
        target[:3, 3] = x, 0, 0.36
        result = solver.solve(target)
        assert (result.status, result.complete) == (status, status is kin.Status.UNREACHABLE)
