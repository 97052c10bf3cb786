"""What RViz is given to show: its configuration and the markers."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
import yaml
from demo_helpers import pose_of
from ros_helpers import ROOT
from visualization_msgs.msg import Marker

import kinematics_ros as kin
from kinematics_ros.formats.shapes import link_visuals
from kinematics_ros.nodes.demo.camera import Camera, fitted_config
from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.markers import Painter
from kinematics_ros.nodes.demo.puppet import make_puppet
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.spatial import invert, rotation_y, rotation_z, transform

INSIDE_A_SHAPE = np.array(list(itertools.product([-0.35, -0.2, 0, 0.2, 0.35], repeat=3)))


class View:
    """A robot at home, through the camera of the fitted configuration."""

    def __init__(self, source, prefix=""):
        self.robot = kin.load_robot(source)
        self.puppet = puppet = make_puppet(self.robot, Parameters())
        text = fitted_config(ROOT / "config" / "demo.rviz", puppet, prefix)
        self.config = yaml.safe_load(text)["Visualization Manager"]
        [self.model] = [d for d in self.config["Displays"] if d["Class"].endswith("RobotModel")]
        self.outcome = puppet.reach(puppet.tool(puppet.home), puppet.home, True)
        self.shown = [self.outcome.free[0], *self.outcome.ghosts]
        figure = Figure(self.robot, puppet.base, puppet.motions.reach)
        self.painter = Painter(figure, Camera(puppet, figure), "base")
        self.markers = self.painter.draw(self.outcome, puppet.home).markers

    def drawn(self, prefix):
        return [marker for marker in self.markers if marker.ns.startswith(prefix)]

    def shapes(self, positions):
        links = self.robot.link_poses(positions)
        return [
            (links[link] @ s.origin, s.size) for link, own in link_visuals(self.robot).items() for s in own
        ]

    def body(self, positions):
        return np.vstack(
            [INSIDE_A_SHAPE * size @ p[:3, :3].T + p[:3, 3] for p, size in self.shapes(positions)]
        )

    def on_screen(self, points):
        """From -1 at the bottom to 1 at the top; and the metres per unit. RViz sees 45 degrees."""
        orbit = self.config["Views"]["Current"]
        focus = [orbit["Focal Point"][axis] for axis in "XYZ"]
        local = (points - focus) @ rotation_z(orbit["Yaw"]) @ rotation_y(-orbit["Pitch"])
        scale = (orbit["Distance"] - local[..., :1]) * np.tan(np.radians(22.5))
        return local[..., 1:] / scale, scale

    def rectangle(self, text):
        middle, scale = self.on_screen(pose_of(text)[:3, 3])
        return middle, np.array([0.4 * len(text.text), 1]) * text.scale.z / scale / 2


@pytest.fixture(scope="module", params=kin.bundled_robots())
def view(request):
    return View(request.param)


def test_the_robot_at_home_is_in_view_and_not_a_speck(view):
    assert 0.4 < np.abs(view.on_screen(view.body(view.puppet.home))[0]).max() < 1


def test_the_colours_that_rviz_takes_from_first_visuals_stand_out_from_the_ground(view):
    firsts = [shapes[0].material for link, shapes in link_visuals(view.robot).items() if shapes]
    assert len(set(firsts) - {"dark"}) >= 2
    for shapes in link_visuals(view.robot).values():
        assert not shapes or shapes[0].material != "dark" or {s.material for s in shapes} == {"dark"}


def test_texts_are_on_screen_and_clear_of_the_robot_and_of_each_other(view):
    assert sorted(m.text for m in view.drawn("labels")) == sorted(s.label for s in view.shown)
    body = view.on_screen(view.body(view.puppet.home))[0]
    rectangles = [view.rectangle(m) for m in view.markers if m.type == Marker.TEXT_VIEW_FACING]
    for middle, half in rectangles:
        assert (np.abs(middle) + half < (1.25, 1)).all()
        assert not (np.abs(body - middle) < half).all(axis=1).any()
    for (a, half_a), (b, half_b) in itertools.combinations(rectangles, 2):
        assert (np.abs(a - b) > half_a + half_b).any()


def test_each_label_is_near_its_arm_and_in_its_colour(view):
    labels = {marker.text: marker for marker in view.drawn("labels")}
    for rank, solution in enumerate(view.shown, 1):
        label = labels[solution.label]
        middle, half = view.rectangle(label)
        assert (np.abs(view.on_screen(view.body(solution.positions))[0] - middle) - half).max(1).min() < 0.4
        for ghost in (marker for marker in view.markers if marker.ns == f"solution {rank}"):
            assert (ghost.color.r, ghost.color.g, ghost.color.b) == (
                label.color.r,
                label.color.g,
                label.color.b,
            )


def test_every_shape_of_every_solution_is_shown_and_none_twice(view):
    def corners(pose, size):
        return (np.array(list(itertools.product([-0.5, 0.5], repeat=3))) * size) @ pose[:3, :3].T + pose[
            :3, 3
        ]

    ghosts = [(pose_of(m), np.array([m.scale.x, m.scale.y, m.scale.z])) for m in view.drawn("solution")]
    assert all(0 < marker.color.a < 0.5 for marker in view.drawn("solution") if not marker.points)
    shown = ghosts + view.shapes(view.puppet.home)
    centres = np.array([pose[:3, 3] for pose, _ in shown])
    for solution in view.shown:
        for pose, _ in view.shapes(solution.positions):
            assert np.linalg.norm(centres - pose[:3, 3], axis=1).min() < 0.01
    for index, (pose, size) in enumerate(ghosts):
        for other in (
            shown[i] for i in np.flatnonzero(np.abs(centres - pose[:3, 3]).max(1) < 1e-6) if i != index
        ):
            gaps = np.linalg.norm(corners(pose, size)[:, None] - corners(*other), axis=-1)
            assert gaps.min(axis=1).max() > 1e-4


def test_no_leader_strikes_a_label_out():
    view = View("puma260")
    target = transform(None, [0.05, 0, -0.08]) @ view.outcome.target
    outcome = view.puppet.reach(target, view.puppet.home, True)
    view.markers = view.painter.draw(outcome, outcome.free[0].positions).markers
    ends = [[(p.x, p.y, p.z) for p in leader.points] for leader in view.drawn("leaders")]
    dots = view.on_screen(np.vstack([np.linspace(*pair, 50) for pair in ends]))[0]
    assert len(ends) == 4
    for middle, half in map(view.rectangle, view.drawn("labels")):
        assert not (np.abs(dots - middle) < half).all(axis=1).any()


def test_a_ghost_keeps_its_colour_when_it_changes_rank():
    view = View("puma260")
    first, *others = view.outcome.free
    drawings = (
        view.markers,
        view.painter.draw(replace(view.outcome, free=[first, *others[::-1]]), view.puppet.home).markers,
    )
    before, after = ({m.text: m.color for m in markers if m.ns == "labels"} for markers in drawings)
    assert len(before) == 8
    assert before == after


def test_the_ball_shows_above_a_platform_whose_ghosts_are_only_rims():
    view = View("stewart")
    [ball] = view.drawn("target")
    top = max(
        pose[2, 3] + size[2] / 2 for pose, size in view.shapes(view.puppet.home) if abs(pose[0, 3]) < 1e-6
    )
    assert ball.pose.position.z + ball.scale.z / 2 > top
    rims = [marker.points for marker in view.drawn("solution") if marker.type == Marker.LINE_STRIP]
    assert [np.hypot(rim[1].x, rim[1].y) for rim in rims] == pytest.approx([0.33] * 3)


def test_a_frame_prefix_reaches_the_fixed_frame_and_the_model():
    view = View("puma560", "left/")
    assert view.config["Global Options"]["Fixed Frame"] == "left/base_link"
    assert (view.model["TF Prefix"], view.model["Enabled"]) == ("left", True)


def test_a_mesh_that_rviz_would_not_find_is_drawn_by_its_full_address_or_else_as_a_bar(tmp_path):
    links = {"base_link": "package://nowhere/foot.stl", "link1": "upper.stl", "link2": "file:///no/lower.stl"}
    text = kin.load_robot("planar_2r").urdf.replace("visual>", "collision>")
    for link, address in links.items():
        visual = f'<visual><geometry><mesh filename="{address}"/></geometry></visual>'
        text = text.replace(f'<link name="{link}">', f'<link name="{link}">{visual}')
    (tmp_path / "arm.urdf").write_text(text)
    (tmp_path / "upper.stl").touch()
    view = View(tmp_path / "arm.urdf")
    assert not view.model["Enabled"]
    assert not any(marker.frame_locked for marker in view.markers)
    for rank, solution in enumerate(view.shown, 1):
        shapes = view.drawn(f"solution {rank}")
        assert [m.mesh_resource for m in shapes if m.mesh_resource] == [f"file://{tmp_path}/upper.stl"]
        [bar] = [m for m in shapes if m.type == Marker.CYLINDER]
        in_link = invert(view.robot.link_poses(solution.positions)["link2"]) @ pose_of(bar)
        np.testing.assert_allclose(in_link[:3, 3], [0.45, 0, 0], atol=1e-9)
        assert 0.8 < bar.scale.z <= 0.9
    assert rank == 2
