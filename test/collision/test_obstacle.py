import pickle
import time

import numpy as np
import pytest
from scenes import binary_stl, cube, flying

import kinematics_ros as kin
from kinematics_ros.collision import obstacle as module
from kinematics_ros.collision.bounds import MAX_OBSTACLES
from kinematics_ros.formats.meshes.bounds import MAX_TRIANGLES
from kinematics_ros.spatial import rotation_x, transform

POINT = kin.Obstacle("point", sphere=1e-9)


def reach(obstacle):
    """How far it extends along x, y and z."""
    q = np.hstack([10 * np.eye(3), np.zeros((3, 3))])
    return 10 - flying(POINT, [obstacle]).clearance(q).distance


@pytest.mark.parametrize(
    "shape, expected",
    [
        ({"box": (2, 4, 6)}, (1, 2, 3)),
        ({"box": (2, 4, 0)}, (1, 2, 0)),
        ({"box": (2, 4, 6), "scale": -0.5}, (0.5, 1, 1.5)),
        ({"sphere": 2}, (2, 2, 2)),
        ({"cylinder": (1, 6)}, (1, 1, 3)),
        ({"cylinder": (1, 6), "scale": (1, 2, 1)}, (1, 2, 3)),
        ({"cylinder": (1, 6), "pose": transform(rotation_x(np.pi / 2))}, (1, 3, 1)),
        ({"capsule": (1, 6)}, (1, 1, 4)),
        ({"mesh": cube(2, (0.5, 0, 0))}, (1.5, 1, 1)),
        ({"mesh": cube(2, (0.5, 0, 0)).tolist(), "scale": (-1, 2, 3)}, (0.5, 2, 3)),
        ({"box": (2, 2, 2), "pose": (0.5, 0, -0.5)}, (1.5, 1, 0.5)),
        ({"floor": -2}, (8, 8, -2)),
        ({"floor": -2, "pose": transform(rotation_x(np.arcsin(0.6)), (0, 0, -8))}, (1.6, 7.6, -6.4)),
    ],
)
def test_dimensions_mean_what_they_do_in_a_urdf(shape, expected):
    np.testing.assert_allclose(reach(kin.Obstacle("it", **shape)), expected, atol=1e-6)


def test_a_mesh_file_is_scaled_and_read_again_once_it_changes(tmp_path):
    file = tmp_path / "part.stl"
    file.write_bytes(binary_stl(cube(2000)))
    first = kin.Obstacle("part", mesh=file, scale=0.001)
    assert kin.Obstacle("twin", mesh=f"file://{file}", scale=0.001)._geometry is first._geometry
    file.write_bytes(binary_stl(cube(4000)) + b"\n")
    np.testing.assert_allclose(reach(kin.Obstacle("part", mesh=file, scale=0.001)), 2, atol=1e-6)
    file.unlink()
    np.testing.assert_allclose(reach(pickle.loads(pickle.dumps(first))), 1, atol=1e-6)
    with pytest.raises(kin.DescriptionError, match=r"obstacle 'part'.*part\.stl does not exist"):
        kin.Obstacle("part", mesh=file)


def test_an_obstacle_never_changes_and_replace_shares_its_solid():
    pose = np.eye(4)
    first = kin.Obstacle("crate", mesh=cube(), pose=pose)
    pose[0, 3] = 5
    second = first.replace(pose=(1, 2, 3), link="hand")
    assert (first.pose[0, 3], first.link, second.pose[0, 3], second.link) == (0, None, 1, "hand")
    assert second._geometry is first._geometry and repr(second) == "<Obstacle 'crate' held by 'hand'>"
    with pytest.raises(ValueError, match="read-only"):
        first.pose[0, 3] = 1
    with pytest.raises(kin.InvalidInputError, match="obstacle 'crate': pose"):
        first.replace(pose=(1, 2))


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({}, "exactly one of"),
        ({"box": (1, 1, 1), "sphere": 1}, "exactly one of"),
        ({"box": (1, 1)}, r"box \(x, y, z\)"),
        ({"box": (1, -1, 1)}, "positive"),
        ({"box": "large"}, "box"),
        ({"sphere": 0}, "positive"),
        ({"sphere": np.nan}, "sphere"),
        ({"sphere": 1e12}, "limit"),
        ({"cylinder": 1}, r"\(radius, length\)"),
        ({"floor": np.inf}, "floor"),
        ({"floor": 0, "link": "hand"}, "hold a floor"),
        ({"floor": 0, "scale": 2}, "no scale"),
        ({"sphere": 1, "scale": 0}, "not zero"),
        ({"sphere": 1, "scale": (1, 2)}, "one factor or three"),
        ({"sphere": 1, "pose": 2 * np.eye(4)}, "pose"),
        ({"sphere": 1, "link": 3}, "link's name"),
        ({"mesh": np.zeros((4, 3))}, r"\(T, 3, 3\)"),
        ({"mesh": np.zeros((0, 3, 3))}, "no triangles"),
        ({"mesh": cube(1e6), "scale": 1e6}, "limit"),
        ({"mesh": np.broadcast_to(cube()[0], (MAX_TRIANGLES + 1, 3, 3))}, "limit of 1,000,000 triangles"),
    ],
)
def test_a_bad_obstacle_is_refused_by_name(arguments, cause):
    with pytest.raises(kin.KinematicsError, match=f"obstacle 'it': .*{cause}"):
        kin.Obstacle("it", **arguments)


def test_an_obstacle_needs_a_name():
    with pytest.raises(kin.InvalidInputError, match="first argument is its name"):
        kin.Obstacle((1, 1, 1))


def test_too_many_obstacles_are_refused_at_once_and_the_most_allowed_work():
    scene, start = flying(POINT, []), time.process_time()
    with pytest.raises(kin.InvalidInputError, match="limit of 10,000"):
        scene.replace(obstacles=iter(lambda: POINT, None))
    assert time.process_time() - start < 1
    centres = np.random.default_rng(0).uniform(-1, 1, (MAX_OBSTACLES - 1, 3))
    ball = kin.Obstacle("ball", sphere=0.02)
    scene = flying(POINT, [ball.replace(pose=centre) for centre in centres])
    q = np.random.default_rng(1).uniform(-1, 1, (200, 6))
    gaps = np.linalg.norm(q[:, None, :3] - centres, axis=2).min(axis=1) - 0.02
    assert scene.collides(q).tolist() == (gaps <= 0).tolist() and (gaps <= 0).any()
    np.testing.assert_allclose(scene.clearance(q).distance, np.maximum(gaps, 0), atol=1e-6)


def test_a_mesh_counts_once_towards_the_limit_on_triangles(monkeypatch):
    monkeypatch.setattr(module, "MAX_SCENE_TRIANGLES", 20)
    crate = kin.Obstacle("crate", mesh=cube())
    assert len(flying(POINT, [crate, crate.replace(pose=(2, 0, 0))]).obstacles) == 3
    with pytest.raises(kin.InvalidInputError, match="limit of 20 triangles"):
        flying(POINT, [crate, kin.Obstacle("other", mesh=cube(2))])
