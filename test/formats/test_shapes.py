import itertools

import numpy as np
import pytest
from descriptions import BUNDLED_ARMS, urdf, versioned

import kinematics_ros as kin
from kinematics_ros.formats.shapes import link_collisions, link_visuals
from kinematics_ros.spatial import invert

# Points that fill the unit cube around the origin, densely along every edge.
COARSE, FINE = np.linspace(-0.5, 0.5, 7), np.linspace(-0.5, 0.5, 61)
GRID = np.vstack([np.roll(list(itertools.product(COARSE, COARSE, FINE)), i, axis=1) for i in range(3)])


def visuals_of(*visuals):
    link = "".join(f"<visual>{visual}</visual>" for visual in visuals)
    return link_visuals(kin.parse_urdf(urdf("", f'<link name="a">{link}</link>')))["a"]


def test_sizes_are_full_extents_and_meshes_keep_their_address():
    box, cylinder, sphere, mesh = visuals_of(
        '<origin xyz="1 2 3"/><geometry><box size="1 2 3"/></geometry><material name="red"/>',
        '<geometry><cylinder radius="1" length="5"/></geometry>',
        '<geometry><sphere radius="2"/></geometry>',
        '<geometry><mesh filename="package://a/b.stl" scale="1 -1 1"/></geometry>',
    )
    assert (box.kind, box.origin[:3, 3].tolist(), box.material) == ("box", [1, 2, 3], "red")
    sizes = [visual.size.tolist() for visual in (box, cylinder, sphere, mesh)]
    assert sizes == [[1, 2, 3], [2, 2, 5], [4, 4, 4], [1, -1, 1]]
    assert mesh.filename == "package://a/b.stl"


@pytest.mark.parametrize(
    "broken",
    [
        "",
        "<geometry/>",
        "<geometry><capsule/></geometry>",
        "<geometry><mesh/></geometry>",
        '<geometry><box size="1 2"/></geometry>',
        '<geometry><sphere radius="nan"/></geometry>',
        '<geometry><sphere radius="-1"/></geometry>',
        '<origin rpy="${a}"/><geometry><sphere radius="1"/></geometry>',
    ],
)
def test_a_broken_visual_is_left_out(broken):
    assert [visual.kind for visual in visuals_of(broken, '<geometry><box size="1 1 1"/></geometry>')] == [
        "box"
    ]


CAPSULE = '<geometry><capsule radius="1" length="4"/></geometry>'


def with_shape(tag, content, version="1.1"):
    return kin.parse_urdf(versioned(urdf("", f'<link name="a"><{tag}>{content}</{tag}></link>'), version))


def test_a_capsule_collides_whole_and_is_drawn_in_pieces():
    content = '<origin xyz="0 1 0" quat_xyzw="0 1 0 1"/>' + CAPSULE
    (capsule,) = link_collisions(with_shape("collision", content))["a"]
    assert (capsule.kind, capsule.size.tolist()) == ("capsule", [2, 2, 6])
    pieces = link_visuals(with_shape("visual", content))["a"]
    assert [piece.kind for piece in pieces] == ["cylinder", "sphere", "sphere"]
    assert [piece.size.tolist() for piece in pieces] == [[2, 2, 4], [2, 2, 2], [2, 2, 2]]
    np.testing.assert_allclose(
        [p.origin[:3, 3] for p in pieces], [[0, 1, 0], [-2, 1, 0], [2, 1, 0]], atol=1e-14
    )


@pytest.mark.parametrize(
    ("content", "version", "message"),
    [(CAPSULE, "1.0", "which ROS ignores"), (CAPSULE * 2, "1.1", "using the first")],
)
def test_a_doubtful_collision_shape_counts_with_a_warning(content, version, message):
    with pytest.warns(kin.KinematicsWarning, match=message):
        assert len(link_collisions(with_shape("collision", content, version))["a"]) == 1


def test_a_flat_shape_collides_but_a_placeholder_does_not():
    assert link_collisions(with_shape("collision", '<geometry><box size="1 1 0"/></geometry>'))["a"]
    assert not link_collisions(with_shape("collision", '<geometry><sphere radius="0"/></geometry>'))["a"]


@pytest.mark.parametrize(
    ("solid", "message"),
    [
        ("", "needs a <geometry> with a shape"),
        ("<cone/>", "shape 'cone' not found"),
        ('<cylinder radius="1"/>', "needs length"),
        ('<box size="1 1 0"/>', "must be positive"),
        ('<sphere radius="-1"/>', "must be positive"),
        ('<mesh filename="a.stl" scale="0.001"/>', "exactly 3 numbers"),
    ],
)
def test_a_broken_collision_shape_is_an_error_only_when_asked_for(solid, message):
    robot = with_shape("collision", f"<geometry>{solid}</geometry>", "1.2")
    with pytest.raises(kin.DescriptionError, match=f"line 3: link 'a': .*{message}"):
        link_collisions(robot)


def inside(shape, points):
    round_axes = {"box": 0, "cylinder": 2, "sphere": 3}[shape]
    return (np.abs(points).max(1) < 0.501) & (np.linalg.norm(points[:, :round_axes], axis=1) < 0.501)


def touches(pose, visual, other_pose, other):
    local = invert(other_pose) @ pose
    points = (GRID[inside(visual.kind, GRID)] * visual.size) @ local[:3, :3].T + local[:3, 3]
    return inside(other.kind, points / other.size).any()


def assert_one_piece(robot):
    chain, visuals = robot.chain(), link_visuals(robot)
    for q in (chain.lower, chain.upper, 0.7 * chain.lower + 0.3 * chain.upper):
        poses = chain.link_poses(q)
        loose = [(pose @ visual.origin, visual) for link, pose in poses.items() for visual in visuals[link]]
        reached = [loose.pop()]
        while reached:
            one = reached.pop()
            joined = [touches(*one, *other) or touches(*other, *one) for other in loose]
            reached += itertools.compress(loose, joined)
            loose = [other for other, done in zip(loose, joined) if not done]
        assert not loose, f"a gap at {q}"


@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_bundled_robots_are_drawn_without_gaps(name):
    assert_one_piece(kin.load_robot(name))


def test_the_check_notices_a_boom_that_leaves_its_sleeve():
    overextended = kin.load_robot("planar_rp").urdf.replace('upper="1"', 'upper="1.2"')
    with pytest.raises(AssertionError, match="a gap"):
        assert_one_piece(kin.parse_urdf(overextended))


@pytest.mark.parametrize("convention", ["standard", "modified"])
def test_dh_tables_are_drawn_without_gaps(convention, save):
    text = f"""
        convention: {convention}
        length_unit: m
        angle_unit: deg
        base: {{xyz: [0.2, 0, 0.3], rpy: [0, 30, 0]}}
        tool: {{xyz: [0.1, 0.2, 0.1]}}
        joints:
          - {{type: prismatic, a: 0.3, alpha: 90, d: 0.2, limits: [-0.5, 1]}}
          - {{a: -0.4, alpha: 45, d: 0.3, theta: 20, limits: [-90, 170]}}
          - {{type: fixed, a: 0.2, d: -0.2}}
          - {{type: prismatic, d: 0.1, limits: [0.4, 0.9]}}
          - {{type: prismatic, mimic: {{joint: joint4, multiplier: -3}}}}
    """
    assert_one_piece(kin.load_robot(save("arm.yaml", text)))
