"""Every kind of solid against every other: by coal, and by hand where coal has no answer."""

import os
from itertools import combinations_with_replacement, product

import coal
import numpy as np
import pytest
from coal_judge import coal_shape, random_pose
from scenes import cube, flying, torus

import kinematics_ros as kin

ROUNDS = int(os.environ.get("COAL_ROUNDS", "1"))
# Each is 0.4 m tall and centred, and has a point on the z axis at its top and bottom, but for the ring.
SOLIDS = {
    "box": ("box", (0.3, 0.2, 0.4)),
    "sphere": ("sphere", 0.2),
    "cylinder": ("cylinder", (0.15, 0.4)),
    "capsule": ("capsule", (0.1, 0.2)),
    "cube": ("mesh", cube(0.4)),
    "ring": ("mesh", torus(0.45, 0.2)),
}
SOUP = np.random.default_rng(0).normal(0, 0.15, (40, 1, 3)) + np.random.default_rng(1).normal(
    0, 0.02, (40, 3, 3)
)
ODD = {"soup": ("mesh", SOUP), "sheet": ("mesh", cube(0.4)[:2]), "needle": ("cylinder", (1e-4, 2.0))}
ALL = SOLIDS | ODD | {"floor": ("floor", -0.2)}
CENTRED = [name for name in SOLIDS if name != "ring"]
REST = np.zeros(6)


def obstacle(name, **more):
    kind, size = ALL[name]
    return kin.Obstacle(name, **{kind: size}, **more)


def scene_of(held, standing):
    return flying(obstacle(held), [obstacle(standing)])


def moved(x=0.0, y=0.0, z=0.0, yaw=0.0):
    return np.array([x, y, z, yaw, 0, 0])


def by_coal(first, pose, second):
    request, placed = coal.DistanceRequest(), coal.Transform3s(pose[:3, :3], pose[:3, 3])
    request.gjk_tolerance, request.gjk_max_iterations = 1e-9, 1000
    return coal.distance(first, placed, second, coal.Transform3s(), request, coal.DistanceResult())


@pytest.mark.parametrize("held, standing", list(combinations_with_replacement(ALL, 2))[:-1])
def test_distances_are_coals_apart_and_at_the_edge_of_contact(held, standing):
    scene, rng = scene_of(held, standing), np.random.default_rng(0)
    shapes = [coal_shape(*ALL[name]) for name in (held, standing)]
    q = rng.uniform(-1, 1, (60 * ROUNDS, 6)) * [0.5, 0.5, 0.5, 3, 3, 3]
    q[::3] = np.round(q[::3] / [0.1, 0.1, 0.1, *[np.pi / 2] * 3]) * [0.1, 0.1, 0.1, *[np.pi / 2] * 3]
    touching = scene.collides(q)
    free, blocked = q[touching] + moved(z=3), q[touching]
    for _ in range(30):
        middle = (free + blocked) / 2
        hit = scene.collides(middle)[:, None]
        free, blocked = np.where(hit, free, middle), np.where(hit, middle, blocked)
    q = np.vstack([q[~touching], free, blocked])
    theirs = np.array([by_coal(shapes[0], pose, shapes[1]) for pose in scene.chain.fk(q)])
    ours = scene.clearance(q).distance
    np.testing.assert_allclose(ours, np.maximum(theirs, 0), rtol=0, atol=1e-5)
    assert (theirs[~scene.collides(q)] > 0).all()


@pytest.mark.parametrize("held, standing", [*product(CENTRED, [*CENTRED, "floor"]), ("ring", "ring")])
def test_touching_and_coincident_solids_collide(held, standing):
    scene, top = scene_of(held, standing), 0.0 if standing == "floor" else 0.4
    for yaw in (0, np.pi / 4, np.pi / 2):
        assert scene.collides([moved(yaw=yaw), moved(z=top, yaw=yaw), moved(z=top - 1e-9, yaw=yaw)]).all()
        apart = moved(z=top + 2e-5, yaw=yaw)
        assert not scene.collides(apart)
        assert scene.clearance(apart).distance == pytest.approx(2e-5, abs=1e-6)
    assert scene.clearance(REST) == (0.0, (held, standing))


@pytest.mark.parametrize("inner, outer", list(product([*SOLIDS, "soup", "sheet"], CENTRED)))
def test_a_solid_wholly_inside_another_collides(inner, outer):
    kind, size = ALL[inner]
    small = kin.Obstacle("small", **{kind: np.multiply(size, 0.02)})
    q = np.random.default_rng(0).uniform(-1, 1, (20, 6)) * [0.03, 0.03, 0.03, 3, 3, 3]
    for scene in (flying(small, [obstacle(outer)]), flying(obstacle(outer), [small])):
        assert scene.collides(q).all() and not scene.clearance(q).distance.any()


def test_the_hole_of_a_ring_is_free_and_its_body_is_not():
    scene = flying(kin.Obstacle("ball", sphere=0.02), [obstacle("ring")])
    assert scene.clearance(REST).distance == pytest.approx(0.25 * np.cos(np.pi / 12) - 0.02, abs=1e-6)
    assert scene.collides(moved(x=0.45))
    linked = [0.45, 0, 0, 0, 0, np.pi / 2]
    assert not scene_of("ring", "ring").collides(linked)


@pytest.mark.parametrize(
    "triangles",
    [
        cube()[2:],
        cube()[:, ::-1],
        np.vstack([cube(), cube()[:, ::-1]]),
        np.vstack([cube()[:5], cube()[5:, ::-1]]),
        np.vstack([cube(), cube(0.9)]),
        np.vstack([cube(), cube(centre=(3, 0, 0))]),
        np.vstack([cube(), np.zeros((2, 3, 3)) + 0.5]),
        cube() + np.random.default_rng(0).normal(0, 1e-4, (12, 3, 3)),
    ],
    ids=["a hole", "inside out", "double-sided", "mixed", "overlapping", "two", "specks", "cracked"],
)
def test_an_untidy_mesh_still_has_an_inside(triangles):
    scene = flying(kin.Obstacle("ball", sphere=0.01), [kin.Obstacle("block", mesh=triangles)])
    q = np.random.default_rng(0).uniform(-0.2, 0.2, (200, 6))
    assert scene.collides(q).all() and not scene.collides(q + moved(z=2)).any()


def test_each_of_a_stack_of_bricks_in_one_mesh_has_an_inside():
    centres = np.array(list(product(range(4), repeat=3)))
    # Each mirrors its neighbours, so that the faces that abut are made of the same triangles.
    bricks = [(cube() * (-1) ** centre + centre)[:, :: (-1) ** centre.sum()] for centre in centres]
    wall = kin.Obstacle("wall", mesh=np.vstack(bricks))
    assert (
        flying(kin.Obstacle("ball", sphere=0.01), [wall]).collides([moved(*at) for at in centres + 0.1]).all()
    )


def test_the_hollow_of_a_shell_with_thickness_is_free():
    room = kin.Obstacle("room", mesh=np.vstack([cube(2), cube(1.8)[:, ::-1]]))
    scene = flying(kin.Obstacle("ball", sphere=0.01), [room])
    assert scene.clearance(REST).distance == pytest.approx(0.89)
    assert scene.collides(moved(x=0.95))


def test_one_piece_of_a_mesh_inside_another_is_enough():
    pair = kin.Obstacle("pair", mesh=np.vstack([cube(0.1, (-2, 0, 0)), cube(0.1, (2, 0, 0))]))
    scene = flying(pair, [kin.Obstacle("block", mesh=cube())])
    assert scene.collides([moved(x=2), moved(x=-2), REST]).tolist() == [True, True, False]


@pytest.mark.parametrize("size, offset", [(1e-3, 0.0), (100.0, 0.0), (1.0, 1e4)])
def test_tiny_huge_and_distant_meshes_are_as_exact(size, offset):
    rng, triangles = np.random.default_rng(0), torus(0.45 * size, 0.2 * size, 30) + offset
    shapes = coal_shape("sphere", 0.05 * size), coal_shape("mesh", triangles)
    scene = flying(kin.Obstacle("ball", sphere=0.05 * size), [kin.Obstacle("ring", mesh=triangles)])
    q = np.array([moved(*random_pose(rng, size)[:3, 3] + offset) for _ in range(60)])
    q = q[~scene.collides(q)]
    theirs = [by_coal(shapes[0], pose, shapes[1]) for pose in scene.chain.fk(q)]
    assert len(q) > 30
    np.testing.assert_allclose(scene.clearance(q).distance, theirs, rtol=0, atol=2e-6)


def test_a_stretched_sphere_is_an_ellipsoid():
    scene = flying(kin.Obstacle("egg", sphere=0.1, scale=(1, 2, 3)), [obstacle("ring")])
    q = np.random.default_rng(0).uniform(-1, 1, (60, 6))
    shapes = coal.Ellipsoid(0.1, 0.2, 0.3), coal_shape(*ALL["ring"])
    theirs = [max(by_coal(shapes[0], pose, shapes[1]), 0) for pose in scene.chain.fk(q)]
    np.testing.assert_allclose(scene.clearance(q).distance, theirs, rtol=0, atol=1e-5)
