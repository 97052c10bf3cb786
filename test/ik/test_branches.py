import arms
import numpy as np
import pytest

import kinematics_ros as kin


def label_of(solver, q):
    return solver.solve(solver.chain.fk(q), q, respect_limits=False).branches[0]


@pytest.mark.parametrize(
    "design", [arms.PUMA, arms.INDUSTRIAL, arms.UR5, arms.STANFORD, arms.SCARA, arms.FIVE_AXIS]
)
def test_a_label_changes_only_across_a_singularity(design):
    rng = np.random.default_rng(1)
    solver = kin.IKSolver(arms.build(design, rng, frames=True))
    changes = 0
    for start, end in arms.within_limits(solver.chain, rng, 20).reshape(10, 2, -1):
        path = np.linspace(start, end, 200)
        labels = [label_of(solver, q) for q in path]
        for i in np.flatnonzero(np.array(labels[1:]) != labels[:-1]):
            between = solver.chain.jacobian(np.linspace(path[i], path[i + 1], 200))
            assert np.linalg.svd(between, compute_uv=False)[:, -1].min() < 2e-4
            changes += 1
    assert changes


@pytest.mark.parametrize("design", [arms.PUMA, arms.INDUSTRIAL, arms.UR5])
def test_the_words_say_what_a_person_sees(design):
    chain = arms.build(design)
    target = np.array([[0, 0, 1, 0.55], [0, -1, 0, 0.1], [1, 0, 0, 0.45], [0, 0, 0, 1.0]])
    result = kin.IKSolver(chain).solve(target)
    heights = {
        label: chain.link_poses(q)["link3"][2, 3] for label, q in zip(result.branches, result.positions)
    }
    assert len(heights) == 8
    for label, q in zip(result.branches, result.positions):
        shoulder, elbow, wrist = label.split()
        assert shoulder in ("left", "right")
        assert (wrist == "noflip") == (np.sin(q[4]) > 0)
        assert heights[f"{shoulder} up {wrist}"] > heights[f"{shoulder} down {wrist}"]
        assert elbow in ("up", "down")


def test_a_general_arm_has_no_labels():
    chain = arms.build(arms.general("RRRRRR", np.random.default_rng(2)))
    assert set(kin.IKSolver(chain).solve(chain.fk(np.ones(6))).branches) == {""}
