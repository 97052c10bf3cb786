"""Figures of a robot in several configurations, side by side.

Each function returns a Matplotlib Figure, to save with `savefig` or show in a notebook, and raises
InvalidInputError if there is nothing to draw.
"""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.drawing.figures import GREY, RED, literal, new_figure
from kinematics_ros.drawing.view import View, chain_view
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKResult
from kinematics_ros.model import Chain, Robot
from kinematics_ros.spatial.checks import Array, Flags

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS = 16
_PANEL_INCHES = 3.0


def plot_solutions(robot: Robot, chain: Chain, result: IKResult) -> "Figure":
    """The first 16 solutions, with rank, branch, joint values and the tool's axes.

    With a scene they stand among its obstacles, and the blocked ones follow in red.
    """
    if not isinstance(result, IKResult):
        raise InvalidInputError(
            f"plot_solutions takes the IKResult of a serial chain, got {type(result).__name__}"
        )
    q = np.vstack([result.positions, *(solution.positions for solution in result.blocked)])
    if not len(q):
        raise InvalidInputError("there is no solution to plot")
    titles = [
        "  ".join(filter(None, [f"#{rank + 1}", branch, "(singular)" * bool(singular)]))
        for rank, (branch, singular) in enumerate(zip(result.branches, result.singular))
    ]
    titles += [f"blocked  {solution.branch}".strip() for solution in result.blocked]
    view = chain_view(robot, chain, q[:_MOST_PANELS], result._solver.scene)
    captions = [joint_caption(row, chain.prismatic) for row in q[:_MOST_PANELS]]
    for index, solution in zip(range(len(result), _MOST_PANELS), result.blocked):
        captions[index] += "\n{} with {}".format(*solution.bodies)
    return _panels(view, titles, captions, "solutions", first_red=len(result))


def plot_configurations(
    robot: Robot,
    link_poses: Sequence[Mapping[str, Array]],
    titles: Sequence[str],
    captions: Sequence[str] = (),
    tools: Array | None = None,
) -> "Figure":
    """The first 16 of any placements of the links, such as a mechanism's assembly modes.

    Each maps links to their 4x4 poses. `tools` is (k, 4, 4): a frame whose axes are drawn in each.
    """
    if not len(link_poses):
        raise InvalidInputError("there is no configuration to plot")
    shown = link_poses[:_MOST_PANELS]
    view = View(robot, shown, list(robot._joints.values()), None if tools is None else tools[: len(shown)])
    return _panels(view, titles, captions or [""] * len(shown), "configurations", first_red=len(titles))


def joint_caption(q: Array, prismatic: Flags) -> str:
    values = (f"{x:.3f}m" if slide else f"{round(math.degrees(x))}°" for x, slide in zip(q, prismatic))
    return textwrap.fill("  ".join(values), 42).replace("-", "\N{MINUS SIGN}")


def _panels(
    view: View, titles: Sequence[str], captions: Sequence[str], what: str, first_red: int
) -> "Figure":
    count = min(len(titles), _MOST_PANELS)
    rows = math.ceil(count / 4)
    columns = math.ceil(count / rows)
    width = _PANEL_INCHES / min(max(view.aspect, 0.7), 1.0)
    height = min(0.93 * width * view.aspect, _PANEL_INCHES)
    figure = new_figure(columns * width, rows * (height + 0.8 + 0.2 * (first_red < count)))
    for index in range(count):
        axes, red = figure.add_subplot(rows, columns, index + 1), index >= first_red
        view.draw(axes, index, red=red)
        view.draw_tool_axes(axes, index)
        axes.set_title(literal(titles[index]), fontsize=13, fontweight="bold", color=RED if red else "black")
        caption = literal(captions[index]) + "\n"
        axes.text(0.5, 0, caption, transform=axes.transAxes, ha="center", va="top", fontsize=10, color=GREY)
    if len(titles) > count:
        figure.suptitle(f"The nearest {count} of {len(titles)} {what}")
    return figure
