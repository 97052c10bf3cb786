"""Figures of a robot in several configurations, side by side.

Each function returns a Matplotlib Figure, to save with `savefig` or show in a notebook, and raises
InvalidInputError if there is nothing to draw.
"""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.drawing.figures import GREY, RED, literal, new_figure
from kinematics_ros.drawing.view import View, chain_view
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKResult
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.closure import Closure
from kinematics_ros.spatial.checks import Array, Flags

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from kinematics_ros.collision import Scene
    from kinematics_ros.mechanism import Mechanism, Modes

_MOST_PANELS = 16
_PANEL_INCHES = 3.0
_CAPTION, _MODE_CAPTION = 42, 24  # characters in a line; the second holds three lengths


def plot_solutions(robot: Robot, chain: "Chain | Mechanism", result: "IKResult | Modes") -> "Figure":
    """The first 16 solutions, with rank, branch, joint values and the tool's axes.

    With a scene they stand among its obstacles, and the blocked ones follow in red. A Mechanism and
    its Modes may stand for the chain and the result.
    """
    from kinematics_ros.mechanism import Mechanism, Modes  # here, so that `analysis` imports sooner

    if isinstance(chain, Mechanism) and isinstance(result, Modes):
        return _plot_modes(robot, chain, result)
    if not (isinstance(chain, Chain) and isinstance(result, IKResult)):
        raise InvalidInputError(
            "plot_solutions takes a Chain and an IKResult, or a Mechanism and its Modes; "
            f"got {type(chain).__name__} and {type(result).__name__}"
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


def plot_arm(robot: Robot, chain: Chain, q: Array, scene: "Scene | None") -> "Figure":
    """One configuration, among the scene's obstacles: in red if it collides."""
    free = scene is None or not scene.collides(q)
    view = chain_view(robot, chain, q[None], scene)
    return _panels(view, [robot.name], [joint_caption(q, chain.prismatic)], "", first_red=int(free))


def _plot_modes(robot: Robot, mechanism: "Mechanism", modes: "Modes") -> "Figure":
    """The first 16 assembly or working modes, with rank, the actuated joints' values and the tip's place."""
    if not len(modes):
        raise InvalidInputError("there is no mode to plot")
    shown, tips = modes.positions[:_MOST_PANELS], modes.poses[:_MOST_PANELS]
    names = mechanism.joint_names
    actuated = [names.index(name) for name in mechanism.actuated]
    cuts = [cut for cut in robot._loops.cuts if isinstance(cut, Closure)]
    view = View(
        robot, [mechanism.link_poses(q) for q in shown], list(robot._joints.values()), tips, cuts=cuts
    )
    titles = [f"#{rank}" + "  (singular)" * bool(singular) for rank, singular in enumerate(modes.singular, 1)]
    driven = [joint_caption(q[actuated], mechanism.prismatic[actuated], _MODE_CAPTION) for q in shown]
    places = ["at " + joint_caption(tip[:3, 3].round(3) + 0.0, np.ones(3, bool)) for tip in tips]
    captions = list(map("\n".join, zip(driven, places)))
    return _panels(view, titles, captions, "modes", first_red=len(titles))


def joint_caption(q: Array, prismatic: Flags, width: int = _CAPTION) -> str:
    values = (f"{x:.3f}m" if slide else f"{round(math.degrees(x))}°" for x, slide in zip(q, prismatic))
    return textwrap.fill("  ".join(values), width).replace("-", "\N{MINUS SIGN}")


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
