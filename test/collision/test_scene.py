import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from coal_judge import configurations
from descriptions import ARM, BUNDLED_ARMS, joint, mimic
from scenes import WIDE, ball, binary_stl, box, cube, description, link, planar_arm, robot

import kinematics_ros as kin
from kinematics_ros.collision import bodies

FOLDED = [0, 2.5, 2.5]  # the third bar crosses the first
THREE_BARS = planar_arm(1, 1, 1.5)


def scene_of(arm, *obstacles, tip=None, **settings):
    return kin.Scene(arm, arm.chain(tip=tip), obstacles, **settings)


def ball_at(*centre, **more):
    return kin.Obstacle("ball", sphere=0.1, pose=centre, **more)


def reasons(scene):
    return {f"{first} {second}": reason for first, second, reason in scene.ignored}


def test_one_configuration_gets_one_answer_and_rows_get_one_each():
    scene = scene_of(THREE_BARS, ball_at(0.5, 0.5, 0))
    assert scene.collides([0, 0, 0]) is False and scene.collides(np.float32(FOLDED)) is True
    assert scene.collides(np.array([[0, 0, 0], [np.pi / 4, 0, 0]], order="F")).tolist() == [False, True]
    assert scene.collides(np.zeros((0, 3))).shape == (0,)
    assert scene.clearance((0, 0, 0)) == (pytest.approx(0.39), ("l1", "ball"))
    rows = scene.clearance([[0, 0, 0], [np.pi / 4, 0, 0]])
    assert rows.distance == pytest.approx([0.39, 0]) and rows.bodies == [("l1", "ball")] * 2


def test_only_narrows_the_clearance():
    scene = scene_of(THREE_BARS, ball_at(0.5, -0.5, 0.5))
    assert scene.clearance(FOLDED) == scene.clearance(FOLDED, only="self") == (0, ("l1", "l3"))
    assert scene.clearance([0, 0, 0], only="self").distance == pytest.approx(1.04)
    assert scene.clearance(FOLDED, only="obstacles").bodies[1] == "ball"
    assert scene_of(THREE_BARS).clearance(FOLDED, only="obstacles") == (np.inf, None)
    with pytest.raises(kin.InvalidInputError, match="'self', 'obstacles'"):
        scene.clearance(FOLDED, only="links")


@pytest.mark.parametrize("q", [[0, 0], [0, 0, np.nan], [0, 0, 1e300], np.zeros((2, 2, 3)), "home", None])
def test_bad_joint_values_are_never_called_free(q):
    scene = scene_of(THREE_BARS)
    for ask in (scene.collides, scene.clearance):
        with pytest.raises(kin.InvalidInputError):
            ask(q)


def test_the_margin_is_kept_from_obstacles_only():
    scene = scene_of(THREE_BARS, ball_at(0.5, 0.5, 0))
    assert [scene.replace(margin=m).collides([0, 0, 0]) for m in (0.389, 0.391)] == [False, True]
    assert scene.replace(margin=0.5).clearance([0, 0, 0]).distance == pytest.approx(0.39)
    assert not scene_of(THREE_BARS, margin=2).collides([0, 0, 0])


def test_neighbours_are_found_across_fixed_joints_and_links_without_shapes():
    bar = (box(1.2, 0.1, 0.1), "0.5 0 0")
    arm = robot(
        *(link(name, bar) for name in ("base", "cover", "upper", "hand")),
        link("flange"),
        joint("bolt", "base", "cover", "fixed"),
        joint("shoulder", "base", "upper", xyz="1 0 0"),
        joint("wrist", "upper", "flange", xyz="1 0 0"),
        joint("screw", "flange", "hand", "fixed"),
    )
    scene = scene_of(arm, tip="hand")
    assert reasons(scene) == {
        "base cover": "fixed to each other",
        "base upper": "neighbours",
        "cover upper": "neighbours",
        "upper hand": "neighbours",
    }
    assert not scene.collides([0, 0]) and scene.collides([2.5, 2.5])


@pytest.mark.parametrize("length, always", [(0.1, True), (0.24, False)])
def test_a_pair_is_left_out_only_if_it_always_touches(length, always):
    arm = robot(
        link("base", (ball(0.1), "-0.05 0 0")),
        link("cross"),
        link("hand", (ball(0.1), f"{length} 0 0")),
        joint("yaw", "base", "cross", limit=WIDE),
        joint("pitch", "cross", "hand", axis="0 1 0", limit=WIDE),
    )
    scene = scene_of(arm)
    assert scene.ignored == [("base", "hand", "always touching")] * always
    assert scene.collides([3, 0]) is not always


def test_links_that_the_chain_cannot_move_may_stand_in_an_obstacle():
    arm = robot(
        link("base", ball(0.2)), link("arm", (ball(0.1), "1 0 0")), joint("j", "base", "arm", axis="0 1 0")
    )
    assert scene_of(arm, kin.Obstacle("floor", floor=-0.15)).collides([[0], [0.5]]).tolist() == [False, True]


TWO_ARMS = robot(
    link("torso"),
    *(link(name, (ball(0.1), "1 0 0")) for name in ("left", "right", "finger")),
    joint("l", "torso", "left", xyz="0 1 0"),
    joint(
        "r", "torso", "right", xyz="0 -1 0", limit='<limit lower="0.5" upper="2" effort="1" velocity="1"/>'
    ),
    joint("f", "right", "finger", "prismatic", more=mimic("r", 2)),
)


def test_joints_off_the_chain_stand_where_they_are_told_or_at_zero_within_their_limits():
    scene, down = scene_of(TWO_ARMS, tip="left"), [-np.pi / 2]
    assert scene.clearance(down).distance == pytest.approx(np.hypot(np.cos(0.5), 1 - np.sin(0.5)) - 0.2)
    raised = scene.replace(positions={"r": np.pi / 2, "l": 1.0})
    assert raised.clearance(down) == (0, ("left", "right")) and not scene.collides(down)
    assert raised.replace(obstacles=[]).collides(down) and not raised.replace(positions=None).collides(down)
    with pytest.raises(kin.InvalidInputError, match="'rr'"):
        scene.replace(positions={"rr": 0})


def test_what_a_link_off_the_chain_holds_is_an_obstacle():
    scene = scene_of(TWO_ARMS, ball_at(1.3, 0, 0, link="right"), tip="left", positions={"r": np.pi / 2})
    assert scene.clearance([0], only="obstacles") == (pytest.approx(np.hypot(1, 0.7) - 0.2), ("left", "ball"))


def test_a_held_part_moves_with_its_link_and_meets_obstacles_and_other_links():
    part = kin.Obstacle("part", sphere=0.2, link="tool0")
    scene = scene_of(planar_arm(1, 1), part, ball_at(0, 2.5, 0))
    assert not scene.collides([0, 0])
    assert scene.clearance([np.pi / 2, 0]) == (pytest.approx(0.2), ("part", "ball"))
    assert scene.clearance([0, 3.0]) == (0, ("l1", "part"))
    assert scene.replace(margin=0.25).collides([[np.pi / 2, 0], [0, 2.8]]).tolist() == [True, False]
    sleeve = scene_of(planar_arm(1, 1), kin.Obstacle("sleeve", sphere=0.2, link="l2"))
    assert not sleeve.collides([0, 1]) and ("l1", "sleeve", "always touching") in sleeve.ignored


CELL = [
    link("room"),
    link("post", (ball(0.1), "0 0.5 0"), (ball(0.1), "9 9 9")),
    joint(
        "stand",
        "room",
        "post",
        "prismatic",
        axis="1 0 0",
        limit='<limit lower="2" upper="3" effort="1" velocity="1"/>',
    ),
]


def test_a_work_cell_stands_at_the_robots_root_and_an_obstacle_in_the_chains_base():
    arm = robot(
        link("world"),
        link("base"),
        link("arm", (ball(0.1), "1 0 0")),
        joint("mount", "world", "base", "fixed", xyz="1 0 0"),
        joint("j", "base", "arm"),
    )
    scene = kin.Scene(arm, arm.chain("base", "arm"), robot(*CELL))
    assert [obstacle.name for obstacle in scene.obstacles] == ["post", "post"]
    assert scene.clearance([0]) == (pytest.approx(0.3), ("arm", "post"))
    again = pickle.loads(pickle.dumps(scene)).replace(obstacles=[*scene.obstacles, ball_at(1, -0.4, 0)])
    assert again.clearance([[0], [0.1]]).bodies == [("arm", "ball"), ("arm", "post")]


def test_nothing_to_collide_with_is_never_passed_over_in_silence():
    with pytest.raises(kin.DescriptionError, match="no link that the chain moves has a <collision>"):
        scene_of(kin.parse_urdf(ARM))
    with pytest.raises(kin.DescriptionError, match="work cell has no <collision>"):
        scene_of(THREE_BARS, robot(link("table", box(1, 1, 1), tag="visual")))
    half = robot(link("a", ball(1), tag="visual"), link("b", ball(1)), joint("j", "a", "b"))
    with pytest.warns(kin.KinematicsWarning, match="nothing can collide with 'a'"):
        scene_of(half)
    with pytest.warns(kin.KinematicsWarning, match="nothing can collide with 'a'"):
        scene_of(THREE_BARS, half)


def arm_of_meshes(folder, *meshes):
    (folder / "arm.urdf").write_text(
        description(link("base"), link("arm", *meshes), joint("j", "base", "arm"))
    )
    return kin.load_robot(folder / "arm.urdf")


def test_a_pickled_scene_needs_none_of_its_files(tmp_path):
    (tmp_path / "arm.stl").write_bytes(binary_stl(cube(0.2, (1, 0, 0))))
    (tmp_path / "arm.srdf").write_text('<robot name="arm"/>')
    arm = arm_of_meshes(tmp_path, '<mesh filename="arm.stl"/>')
    scene = scene_of(arm, ball_at(1, 0, 1), srdf=tmp_path / "arm.srdf")
    clearance = scene.clearance([0], only="obstacles")
    for file in tmp_path.iterdir():
        file.unlink()
    again = pickle.loads(pickle.dumps(scene))
    assert again.clearance([0], only="obstacles") == clearance
    assert again.replace(obstacles=ball_at(1, 0, 0)).collides([0])


def test_a_mesh_is_scaled_mirrored_and_found_beside_its_urdf(tmp_path):
    (tmp_path / "arm.stl").write_bytes(binary_stl(cube(200, (1000, 0, 0))))
    arm = arm_of_meshes(tmp_path, '<mesh filename="arm.stl" scale="-0.001 0.001 0.002"/>')
    scene = scene_of(arm, ball_at(-1, 0, 1))
    assert scene.clearance([0]).distance == pytest.approx(0.7)
    (tmp_path / "arm.stl").unlink()
    assert scene.replace(obstacles=[kin.Obstacle("inside", sphere=0.01, pose=(-1, 0, 0))]).collides([0])


@pytest.mark.parametrize(
    "content", [None, b"", binary_stl(cube())[:-60]], ids=["missing", "empty", "cut short"]
)
def test_a_missing_or_broken_mesh_is_named_with_its_link(tmp_path, content):
    if content is not None:
        (tmp_path / "arm.stl").write_bytes(content)
    arm = arm_of_meshes(tmp_path, '<mesh filename="arm.stl"/>')
    with pytest.raises(kin.DescriptionError, match=r"link 'arm': .*arm\.stl"):
        scene_of(arm)


def test_a_robot_beyond_the_limits_is_refused(tmp_path, monkeypatch):
    with pytest.raises(kin.DescriptionError, match="limit of 2,000,000 pairs"):
        scene_of(arm_of_meshes(tmp_path, *[ball(1)] * 2001))
    with pytest.raises(kin.InvalidInputError, match="limit of 2,000,000 pairs"):
        scene_of(arm_of_meshes(tmp_path, *[ball(1)] * 201), *[ball_at(0, 0, 0)] * 10_000)
    (tmp_path / "arm.stl").write_bytes(binary_stl(cube()))
    monkeypatch.setattr(bodies, "MAX_SCENE_TRIANGLES", 20)
    with pytest.raises(kin.DescriptionError, match="limit of 20 triangles"):
        scene_of(arm_of_meshes(tmp_path, *(f'<mesh filename="arm.stl" scale="1 1 {z}"/>' for z in (1, 2))))


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"robot": "puma560"}, "takes a Robot and a Chain"),
        ({"chain": planar_arm(2, 1, 1).chain()}, "not from 'test'"),
        ({"obstacles": "cell.urdf"}, "work cell from load_robot"),
        ({"obstacles": [ball_at(0, 0, 0, link="tool")]}, "obstacle 'ball'.*did you mean 'tool0'"),
        ({"margin": -0.1}, "margin"),
        ({"margin": np.nan}, "margin"),
        ({"srdf": 3}, "path or XML text"),
    ],
)
def test_a_bad_argument_is_named(change, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        kin.Scene(**{"robot": THREE_BARS, "chain": THREE_BARS.chain()} | change)


def test_replace_shares_the_robots_part_and_threads_share_a_scene():
    scene = scene_of(THREE_BARS, kin.Obstacle("crate", mesh=cube(centre=(2, 1, 0))))
    assert scene.replace(obstacles=[], positions={})._links is scene._links and len(scene.obstacles) == 1
    q = np.random.default_rng(0).uniform(-3, 3, (8, 500, 3))
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda rows: scene.clearance(rows).distance, q))
    np.testing.assert_array_equal(np.ravel(together), scene.clearance(q.reshape(-1, 3)).distance)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", BUNDLED_ARMS)
def test_a_bundled_arm_has_shapes_and_is_mostly_free_of_itself(name):
    scene = scene_of(kin.load_robot(name), tip="tool0")
    assert scene.collides(configurations(scene.chain, np.random.default_rng(0), 300)).mean() < 0.5
    assert scene.replace(obstacles=[kin.Obstacle("all", sphere=10)]).collides(scene.chain.lower.clip(-1))


@pytest.mark.filterwarnings("error")
def test_a_margin_that_no_configuration_keeps_is_named():
    floor = kin.Obstacle("floor", floor=-0.03)
    assert not scene_of(planar_arm(1), floor, margin=0.01).collides([0])
    with pytest.warns(kin.KinematicsWarning, match="at best, 'l1' and 'floor' are 0.02 m apart"):
        scene_of(planar_arm(1), floor, margin=0.05)
