import numpy as np
import pytest
from analysis_solvers import solver_for
from descriptions import ARM

import kinematics_ros as kin
from kinematics_ros import analysis
from kinematics_ros.drawing.render import Solid, camera, render
from kinematics_ros.spatial import rotation_x, transform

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
