"""The kernel's checker answers as the Python one does."""

import numpy as np
import pytest
from coal_judge import configurations, load, ours, random_obstacles, random_pose
from descriptions import joint, mimic
from scenes import ball, box, cube, flying, link, robot, torus

import kinematics_ros as kin
from kinematics_ros import kernel
from kinematics_ros.collision.reference import PythonChecker

RNG = np.random.default_rng(0)
SOLIDS = [
    kin.Obstacle("box", box=(0.3, 0.1, 0.2)),
    kin.Obstacle("egg", sphere=0.1, scale=(1, 2, 0.5)),
    kin.Obstacle("can", cylinder=(0.1, 0.3)),
    kin.Obstacle("pill", capsule=(0.05, 0.3)),
    kin.Obstacle("ring", mesh=torus(0.2, 0.05, 6)),
    kin.Obstacle("crate", mesh=cube(0.7)[1:]),
]
STANDING = [
    *(solid.replace(pose=random_pose(RNG, 1.2)) for solid in SOLIDS),
    kin.Obstacle("floor", floor=-1.5),
]


def forked():
    """The chain goes up one branch and down another, through a slide and a joint that mimics."""
    bar = (box(0.4, 0.05, 0.05), "0.3 0 0")
    arm = robot(
        *(link(name, bar) for name in ("root", "left", "right", "fore")),
        link("hand", (ball(0.1), "0.4 0 0")),
        joint("a", "root", "left", xyz="0 0.2 0", axis="0 1 0"),
        joint("b", "root", "right", "prismatic", xyz="0 -0.2 0", axis="1 0 1"),
        joint("c", "right", "fore", xyz="0.5 0 0"),
        joint("d", "fore", "hand", xyz="0.5 0 0", more=mimic("c", -0.5, 0.3)),
    )
    return kin.Scene(arm, arm.chain("left", "hand"), STANDING, margin=0.05)


def crowded():
    arm = kin.load_robot("anthropomorphic")
    return kin.Scene(
        arm, arm.chain(), ours(random_obstacles(np.random.default_rng(0), 60, 0.08)), margin=0.02
    )


def panda():
    arm = load("panda.urdf")
    return kin.Scene(arm, arm.chain(tip="panda_hand_tcp"), STANDING)


@pytest.mark.parametrize(
    "make, count",
    [
        *(pytest.param(lambda held=held: flying(held, STANDING), 16, id=held.name) for held in SOLIDS),
        (forked, 20),
        (crowded, 20),
        (panda, 2),
    ],
)
def test_both_find_the_same_pair_and_distance(make, count):
    scene = make()
    native, python = scene._layout.checker, PythonChecker(scene._layout)
    assert type(native) is kernel.native.Checker
    q = configurations(scene.chain, np.random.default_rng(1), 500)
    blocked = scene.collides(q)
    q = np.vstack([q[blocked][: count // 2], q[~blocked][: count // 2]])
    assert len(q) == count
    np.testing.assert_array_equal(native.touching(q), python.touching(q))
    np.testing.assert_allclose(native.nearest(q)[1], python.nearest(q)[1], rtol=0, atol=1e-6)
    assert native.touching(q[0]) == python.touching(q[0])


@pytest.mark.parametrize("make", [forked, crowded])
def test_both_find_the_contacts_on_a_motion_that_dense_samples_do(make):
    scene, rng = make(), np.random.default_rng(2)
    starts = configurations(scene.chain, rng, 400)
    ends = starts + rng.uniform(-0.6, 0.6, starts.shape)
    free = ~scene.collides(starts) & ~scene.collides(ends)
    starts, ends = starts[free], ends[free]
    found = scene._layout.checker.touching_between(starts, ends) >= 0
    sampled = [scene.collides(np.linspace(*move, 1000)).any() for move in zip(starts, ends)]
    assert found.tolist() == sampled
    rows = [*np.flatnonzero(found)[:2], *np.flatnonzero(~found)[:2]]
    by_python = PythonChecker(scene._layout).touching_between(starts[rows], ends[rows]) >= 0
    assert by_python.tolist() == [True, True, False, False]


def test_a_scene_works_where_the_kernel_is_not_built(monkeypatch):
    q = configurations(forked().chain, np.random.default_rng(3), 6)
    expected = forked().clearance(q)
    monkeypatch.setattr(kernel, "native", None)
    scene = forked()
    assert isinstance(scene._layout.checker, PythonChecker)
    assert scene.clearance(q.tolist()).bodies == expected.bodies
    assert scene.collides(q).tolist() == (expected.distance < 0.05).tolist()
