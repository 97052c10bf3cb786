import arms
import numpy as np
import pytest

import kinematics_ros as kin

PALLETISER = arms.table(
    "RRRRRR", [0.05, 0.3, 0, 0.35, 0.06, 0], [90, 0, 0, 0, 90, 0], [0.2, 0, 0, 0, 0, 0.05]
)
REMOTE_CENTRE = arms.table(
    "RRRRPRRR", [0, 0.2, 0.4, 0, 0, 0, 0.01, 0], [90, 0, 0, 90, 0, 90, 90, 0], [0] * 7 + [0.02]
).with_rows(theta2=np.pi / 2)


@pytest.mark.parametrize(
    ("design", "mimics", "task"),
    [
        (PALLETISER, {2: (1, -1.0), 4: (3, -1.0)}, "pose"),
        (REMOTE_CENTRE, {2: (1, -1.0), 3: (1, 1.0)}, "pose"),
    ],
    ids=["palletiser", "remote centre"],
)
def test_parallelograms_have_a_closed_form(design, mimics, task):
    rng = np.random.default_rng(1)
    solver = kin.IKSolver(arms.build(design, rng, frames=True, mimics=mimics), task)
    assert arms.faults(solver, rng, 100, restarts=3) == []
    assert "Method: closed form" in solver.explain()
    assert solver.solve(solver.chain.fk(solver.chain.upper / 3)).complete


def test_slides_that_move_together_have_a_closed_form():
    rng = np.random.default_rng(2)
    design = arms.table("RPPP", [0, 0, 0, 0.1], [90, 0, 0, 0], [0.3, 0, 0, 0])
    solver = kin.IKSolver(arms.build(design, mimics={2: (1, 1.0), 3: (1, 0.5)}), "position")
    assert arms.faults(solver, rng, 50) == []
    assert "Method: closed form" in solver.explain()


@pytest.mark.parametrize(("multiplier", "period"), [(2.0, 2 * np.pi), (0.5, 4 * np.pi), (0.37, None)])
def test_a_geared_leader_repeats_only_when_its_follower_does(multiplier, period):
    design = arms.table("RRR", [0.4, 0.3, 0.2], [0, 90, 0], [0, 0, 0])
    chain = arms.build(design, mimics={1: (0, multiplier)}, limits={0: (-8.0, 8.0)})
    solver = kin.IKSolver(chain)
    q = np.array([-6.0, 0.5])
    result = solver.solve(chain.fk(q), [7.0, 0.0], all_turns=True)
    expected = np.arange(-6.0, 8.0, period or 100)[::-1]
    assert result.positions[:, 0] == pytest.approx(expected)
    assert np.abs(chain.fk(result.positions) - chain.fk(q)).max() < 1e-9
    assert not result.complete
    assert "Method: numerical" in solver.explain()


def test_a_coupled_wrist_with_no_closed_form_is_still_searched_thoroughly():
    rng = np.random.default_rng(3)
    solver = kin.IKSolver(arms.build(arms.general("R" * 7, rng), mimics={5: (4, -1.0)}))
    assert arms.faults(solver, rng, 15, restarts=3) == []
