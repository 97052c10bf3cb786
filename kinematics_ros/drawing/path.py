"""The figure of a path."""

import math
from enum import Enum
from typing import TYPE_CHECKING, Protocol

import numpy as np

from kinematics_ros.drawing.figures import ORANGE, RED, literal, new_figure
from kinematics_ros.drawing.view import chain_view
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain, Robot
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from kinematics_ros.collision import Scene


class PathResult(Protocol):
    """What is drawn of an `analysis.PathResult`."""

    @property
    def status(self) -> Enum: ...
    @property
    def message(self) -> str: ...
    @property
    def failed_at(self) -> int | None: ...
    @property
    def partial(self) -> Array: ...
    @property
    def _scene(self) -> "Scene | None": ...


def plot_path(robot: Robot, chain: Chain, path: PathResult) -> "Figure":
    """The arm along the path, and each joint between its limits. A failed path is shown as far as it gets."""
    route = path.partial
    if not len(route):
        raise InvalidInputError("the path fails at its first waypoint, so there is nothing to plot")
    view = chain_view(robot, chain, route[[0, len(route) // 2, -1]], path._scene, route)
    figure = new_figure(11, max(4.4, 0.85 * len(chain.lower)))
    grid = figure.add_gridspec(len(chain.lower), 2)
    axes = figure.add_subplot(grid[:, 0])
    for index, opacity in ((2, 1.0), (1, 0.35), (0, 0.25)):  # the faint ones last, or they would be hidden
        view.draw(axes, index, opacity)
    view.draw_line(axes, chain.fk(route)[:, :3, 3], ORANGE)
    view.draw_tool_axes(axes, 2)
    axes.set_title("Start (faint), middle and end", fontsize=11)
    for joint in range(len(chain.lower)):
        axes = figure.add_subplot(grid[joint, 1])
        _draw_joint(axes, chain, joint, route[:, joint])
        axes.tick_params(labelbottom=joint == len(chain.lower) - 1)
        if joint == 0:
            axes.set_title("Joint values, with the limits in red", fontsize=11)
    axes.set_xlabel("waypoint")
    figure.align_ylabels()
    if path.failed_at is None:
        figure.suptitle(literal(path.message.replace("; ", ";\n")))
    else:
        reason = path.status.name.lower().replace("_", " ")
        figure.suptitle(f"The path stops short of waypoint {path.failed_at}: {reason}", color=RED)
    return figure


def _draw_joint(axes: "Axes", chain: Chain, joint: int, values: Array) -> None:
    scale, unit = (1.0, "m") if chain.prismatic[joint] else (math.degrees(1), "°")
    axes.plot(values * scale, linewidth=2, marker="." if len(values) < 30 else "")
    # Limits that are very far off would flatten the curve.
    for limit in (chain.lower[joint], chain.upper[joint]):
        if np.abs(values - limit).min() < 4 * math.pi:
            axes.axhline(limit * scale, color=RED, linewidth=1, linestyle="--")
    low, high = axes.get_ylim()
    axes.set_ylim(low - 0.08 * (high - low) - 1e-3 * scale, high + 0.08 * (high - low) + 1e-3 * scale)
    axes.set_ylabel(literal(f"{chain.joint_names[joint]} ({unit})"), rotation=0, ha="right", va="center")
    axes.locator_params(axis="x", integer=True)
    axes.tick_params(labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
