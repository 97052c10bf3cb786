"""Figures of solutions, paths and workspaces. Matplotlib is imported only when one is made.

Each function returns a Matplotlib Figure, to save with `savefig` or show in a notebook, and raises
InvalidInputError if there is nothing to draw.
"""

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from kinematics_ros.analysis.path import PathResult
from kinematics_ros.analysis.slices import plane_of
from kinematics_ros.analysis.workspace import Workspace
from kinematics_ros.drawing.view import Scene
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.ik import IKResult
from kinematics_ros.model import Chain, Robot
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 16
_PANEL_INCHES = 3.0
_GREY, _RED, _ORANGE = "#555b66", "#c62828", "#f28c1a"


def plot_solutions(robot: Robot, chain: Chain, result: IKResult) -> "Figure":
    """The first 16 solutions side by side, with rank, branch, joint values and the tool's axes."""
    shown = result.positions[:_MOST_PANELS]
    if not len(shown):
        raise InvalidInputError("there is no solution to plot")
    scene, rows = Scene(robot, chain, shown), math.ceil(len(shown) / 4)
    columns = math.ceil(len(shown) / rows)
    width = _PANEL_INCHES / min(max(scene.aspect, 0.7), 1.0)
    height = min(0.93 * width * scene.aspect, _PANEL_INCHES)
    figure = _figure(columns * width, rows * (height + 0.8))
    for index, q in enumerate(shown):
        axes = figure.add_subplot(rows, columns, index + 1)
        scene.draw(axes, index)
        scene.draw_tool_axes(axes, index)
        words = [f"#{index + 1}", result.branches[index], "(singular)" * bool(result.singular[index])]
        axes.set_title(literal("  ".join(filter(None, words))), fontsize=13, fontweight="bold")
        values = (
            f"{x:.3f}m" if slide else f"{round(math.degrees(x))}°" for x, slide in zip(q, chain.prismatic)
        )
        caption = textwrap.fill("  ".join(values), 42).replace("-", "\N{MINUS SIGN}") + "\n"
        axes.text(0.5, 0, caption, transform=axes.transAxes, ha="center", va="top", fontsize=10, color=_GREY)
    if len(result.positions) > len(shown):
        figure.suptitle(f"The nearest {len(shown)} of {len(result.positions)} solutions")
    return figure


def plot_path(robot: Robot, chain: Chain, path: PathResult) -> "Figure":
    """The arm along the path, and each joint between its limits. A failed path is shown as far as it gets."""
    route = path.partial
    if not len(route):
        raise InvalidInputError("the path fails at its first waypoint, so there is nothing to plot")
    figure = _figure(11, max(4.4, 0.85 * len(chain.lower)))
    grid = figure.add_gridspec(len(chain.lower), 2)
    axes, trace = figure.add_subplot(grid[:, 0]), chain.fk(route)[:, :3, 3]
    scene = Scene(robot, chain, route[[0, len(route) // 2, -1]], trace)
    for index, opacity in ((2, 1.0), (1, 0.35), (0, 0.25)):  # the faint ones last, or they would be hidden
        scene.draw(axes, index, opacity)
    scene.draw_line(axes, trace, _ORANGE)
    scene.draw_tool_axes(axes, 2)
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
        figure.suptitle(path.message)
    else:
        reason = path.status.name.lower().replace("_", " ")
        figure.suptitle(f"The path stops short of waypoint {path.failed_at}: {reason}", color=_RED)
    return figure


def plot_workspace(workspace: Workspace) -> "Figure":
    """The reachable and dexterous workspace, and the number of solutions, on a grid from `slice_points`."""
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    points = workspace.points
    across, up, normal = plane_of(points)
    figure = _figure(11, 5.7, layout=None)  # automatic layout clips the titles of square axes
    figure.subplots_adjust(left=0.07, right=0.98, bottom=0.16, top=0.88, wspace=0.15)
    reach, ways = figure.subplots(1, 2, sharex=True, sharey=True)
    blues, most = colormaps["Blues"], np.unique(workspace.counts[workspace.counts > 0])
    thirds = np.ceil(3 * workspace.dexterity)
    kinds: dict[str, Any] = {
        "reachable, in up to a third": (workspace.reachable & (thirds <= 1), blues(0.25)),
        "up to two thirds": (thirds == 2, blues(0.5)),
        "more": ((thirds == 3) & ~workspace.dexterous, blues(0.8)),
        "all: dexterous": (workspace.dexterous, _ORANGE),
    }
    shades = colormaps["viridis_r"](np.linspace(0.05, 0.85, len(most)) if len(most) > 1 else [0.5])
    numbers: dict[str, Any] = {
        f"{count:g}" if count < np.inf else "infinitely many": (workspace.counts == count, shade)
        for count, shade in zip(most, shades)
    }
    numbers["none as oriented"] = workspace.reachable & (workspace.counts == 0), "0.88"
    for axes, regions, title in (
        (reach, kinds, "Reach, by share of the orientations"),
        (ways, numbers, "Number of solutions"),
    ):
        for label, (inside, colour) in regions.items():
            if inside.any():
                cells = np.ma.masked_array(np.ones(inside.shape), ~inside)
                axes.pcolormesh(
                    points[..., across],
                    points[..., up],
                    cells,
                    cmap=ListedColormap([colour]),
                    shading="nearest",
                    rasterized=True,
                )
                axes.fill([], [], color=colour, label=label)
        axes.plot(0, 0, "k+", markersize=10)
        axes.annotate("base", (0, 0), xytext=(6, -11), textcoords="offset points", fontsize=9)
        _label_slice(axes, title, points[..., [across, up]], "xyz"[across] + "xyz"[up])
    figure.suptitle(f"Slice at {'xyz'[normal]} = {round(points[0, 0, normal], 9) + 0.0:.4g} m")
    return figure


def literal(text: str) -> str:
    """Matplotlib would read a name with dollar signs as a formula."""
    return text.replace("$", r"\$")


def _figure(width: float, height: float, layout: Any = "constrained") -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=100, layout=layout)


def _draw_joint(axes: "Axes", chain: Chain, joint: int, values: Array) -> None:
    scale, unit = (1.0, "m") if chain.prismatic[joint] else (math.degrees(1), "°")
    axes.plot(values * scale, linewidth=2, marker="." if len(values) < 30 else "")
    # Limits that are very far off would flatten the curve.
    for limit in (chain.lower[joint], chain.upper[joint]):
        if np.abs(values - limit).min() < 4 * math.pi:
            axes.axhline(limit * scale, color=_RED, linewidth=1, linestyle="--")
    low, high = axes.get_ylim()
    axes.set_ylim(low - 0.08 * (high - low) - 1e-3 * scale, high + 0.08 * (high - low) + 1e-3 * scale)
    axes.set_ylabel(literal(f"{chain.joint_names[joint]} ({unit})"), rotation=0, ha="right", va="center")
    axes.locator_params(axis="x", integer=True)
    axes.tick_params(labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)


def _label_slice(axes: "Axes", title: str, points: Array, names: str) -> None:
    low, high = points.min(axis=(0, 1)), points.max(axis=(0, 1))
    axes.set(title=title, xlabel=f"{names[0]} (m)", ylabel=f"{names[1]} (m)", aspect="equal")
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.tick_params(labelleft=True)
    axes.grid(alpha=0.25)
    if not axes.collections:
        axes.text(0.5, 0.6, "none in this slice", transform=axes.transAxes, ha="center", color=_GREY)
    else:
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, -0.12),
            ncol=9,
            frameon=False,
            fontsize=9,
            columnspacing=1.0,
            handlelength=1.2,
            handletextpad=0.4,
        )
