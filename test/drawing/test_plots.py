import re

import numpy as np
import pytest
from analysis_solvers import solver_for
from descriptions import ARM, joint
from scenes import binary_stl, cube, link, planar_arm, solver_in
from scenes import robot as robot_of

import kinematics_ros as kin
from kinematics_ros import analysis
from kinematics_ros.drawing.render import Solid, camera, render
from kinematics_ros.spatial import rotation_x, rotation_y, transform

ABOVE, WINDOW = camera(-np.pi / 2, np.pi / 2), np.array([-1.0, 1, -1, 1])


@pytest.mark.parametrize(
    "shape, tilt, area",
    [("sphere", 0.3, np.pi / 4), ("box", 0, 1), ("box", np.pi / 4, 2**0.5), ("cylinder", 0, np.pi / 4),
     ("cylinder", np.pi / 2, 1), ("cylinder", np.pi / 4, (1 + np.pi / 4) / 2**0.5)],
)  # fmt: skip
def test_a_shape_covers_the_area_of_its_outline(shape, tilt, area):
    image = render([Solid(shape, transform(rotation_x(tilt)), np.ones(3), (1, 0, 0))], ABOVE, WINDOW, 400)
    assert 4 * image[..., 3].mean() == pytest.approx(area, rel=0.01)


@pytest.mark.parametrize("order", [1, -1])
def test_the_nearer_shape_hides_the_other(order):
    red = Solid("sphere", transform(translation=[0, 0, 1]), np.ones(3), (1, 0, 0))
    blue = Solid("box", np.eye(4), np.ones(3), (0, 0, 1))
    pixel = render([red, blue][::order], ABOVE, WINDOW, 20)[10, 10]
    assert pixel[0] > 0.5 > pixel[2]


def test_each_solution_gets_a_panel_with_its_rank_and_branch():
    robot = kin.load_robot("puma560")
    chain = robot.chain()
    result = kin.IKSolver(chain).solve(chain.fk(np.full(6, 0.4)), respect_limits=False)
    panels = analysis.plot_solutions(robot, chain, result).axes
    assert [axes.get_title() for axes in panels] == [
        f"#{i + 1}  {name}" for i, name in enumerate(result.branches)
    ]
    assert len({(axes.get_xlim(), axes.get_ylim()) for axes in panels}) == 1


def test_a_robot_without_shapes_is_drawn_as_bars():
    robot = kin.parse_urdf(ARM)
    chain = robot.chain()
    (panel,) = analysis.plot_solutions(robot, chain, kin.IKSolver(chain).solve(chain.fk([0.3, 0.5]))).axes
    assert 0.03 < panel.images[-1].get_array()[..., 3].mean() < 0.6


def test_a_failed_path_is_drawn_as_far_as_it_gets():
    solver = solver_for("planar_2r", "position")
    path = analysis.solve_path(solver, analysis.straight_lines([[1.05, 0, 0], [2.05, 0, 0]], step=0.1))
    figure = analysis.plot_path(kin.load_robot("planar_2r"), solver.chain, path)
    assert figure.texts[0].get_text() == "The path stops short of waypoint 9: unreachable"
    np.testing.assert_allclose(figure.axes[2].lines[0].get_ydata(), np.degrees(path.partial[:, 1]))


def test_the_workspace_legend_names_what_was_found():
    solver = solver_for("planar_3r", "position")
    figure = analysis.plot_workspace(
        analysis.map_workspace(solver, analysis.slice_points(solver, resolution=15))
    )
    reach, ways = (axes.get_legend_handles_labels()[1] for axes in figure.axes)
    assert "all: dexterous" in reach and ways == ["infinitely many"]


def test_nothing_to_draw_is_an_error():
    robot, solver = kin.load_robot("planar_2r"), solver_for("planar_2r", "position")
    with pytest.raises(kin.InvalidInputError, match="no solution"):
        analysis.plot_solutions(robot, solver.chain, solver.solve([5, 0, 0]))
    with pytest.raises(kin.InvalidInputError, match="first waypoint"):
        analysis.plot_path(robot, solver.chain, analysis.solve_path(solver, [[5, 0, 0]]))
    with pytest.raises(kin.InvalidInputError, match="flat grid"):
        analysis.plot_workspace(analysis.map_workspace(solver, [[1, 0, 0]]))


def picture_of(axes):
    """(pixels, 3): the colours in the lowest layer, where something is drawn."""
    image = np.asarray(axes.images[0].get_array())
    return image[image[..., 3] > 0, :3]


@pytest.mark.parametrize("tilt", [0.0, 0.4, 2.0])
def test_a_mesh_is_drawn_as_the_primitive_that_it_spells(tilt):
    pose, size = transform(rotation_x(tilt) @ rotation_y(tilt), (0.503, 0.1, 0)), np.array([1.2, 0.7, 0.4])
    mesh = render([Solid.of_mesh(cube(size), (1, 0, 0)).moved(pose)], ABOVE, WINDOW, 101)
    primitive = render([Solid("box", pose, size, (1, 0, 0))], ABOVE, WINDOW, 101)
    assert (np.abs(mesh - primitive).max(axis=-1) > 1e-6).mean() < 0.002 < mesh[..., 3].mean()


@pytest.mark.parametrize("tag", ["visual", "collision"])
def test_a_robots_meshes_are_drawn_in_place_of_bars(tmp_path, tag):
    (tmp_path / "slab.stl").write_bytes(binary_stl(cube((1, 1, 0.1), (0.5, 0, 0))))
    slab = link("tool0", f'<mesh filename="{tmp_path}/slab.stl"/>', tag=tag)
    arm = robot_of(link("base"), slab, joint("turn", "base", "tool0"))
    chain = arm.chain(tool=(0.7, 0.3, 0))
    result = kin.IKSolver(chain).solve(chain.tool)
    (panel,) = analysis.plot_solutions(arm, chain, result).axes
    assert panel.images[0].get_array()[..., 3].mean() > 0.75
    (tmp_path / "slab.stl").unlink()
    (panel,) = analysis.plot_solutions(arm, chain, result).axes
    assert 0 < panel.images[0].get_array()[..., 3].mean() < 0.3


def test_blocked_solutions_are_red_among_the_obstacles():
    arm = planar_arm(1, 1, width=0.08)
    obstacles = [
        kin.Obstacle("post", capsule=(0.2, 1), pose=(0.7, -0.5, 0)),
        kin.Obstacle("held", sphere=0.1, link="tool0"),
    ]
    solver = solver_in(arm, obstacles, "position")
    free, blocked = analysis.plot_solutions(arm, solver.chain, solver.solve([1.4, 0.3, 0])).axes
    assert free.get_title().startswith("#1") and blocked.get_title().startswith("blocked")
    assert "with post" in blocked.texts[0].get_text()
    reds = [(picture[:, 0] > 2 * picture[:, 1]).mean() for picture in map(picture_of, (free, blocked))]
    assert reds[0] == 0 and reds[1] > 0.2
    sand = picture_of(free) / picture_of(free).sum(axis=1, keepdims=True) * 2.07
    assert np.isclose(sand, (0.80, 0.72, 0.55), atol=0.01).all(axis=1).mean() > 0.2


def test_each_assembly_mode_is_drawn():
    robot = kin.load_robot("slider_crank")
    mechanism = kin.Mechanism(robot)
    first, second = analysis.plot_solutions(robot, mechanism, mechanism.fk([np.pi / 3])).axes
    assert first.get_title() == "#1" and "60°\nat 0.337m" in first.texts[0].get_text()
    assert (first.images[-1].get_array() != second.images[-1].get_array()).any()


def test_a_mechanism_without_shapes_is_drawn_with_its_loop_closed():
    text = re.sub("<visual>.*?</visual>", "", kin.load_robot("five_bar").urdf, flags=re.DOTALL)
    robot = kin.parse_urdf(text)
    mechanism = kin.Mechanism(robot)
    (panel,) = analysis.plot_solutions(robot, mechanism, mechanism.assemble(np.radians([120, 60]))).axes
    # The two legs mirror each other, and the right one ends in the cut.
    image = panel.images[-1]
    x = np.linspace(*image.get_extent()[:2], image.get_array().shape[1])
    drawn = image.get_array()[..., 3].sum(axis=0)
    assert drawn[x > 0].sum() == pytest.approx(drawn[x < 0].sum(), rel=0.1)
