"""The figure of a workspace map."""

from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from kinematics_ros.drawing.figures import GREY, ORANGE, new_figure
from kinematics_ros.spatial.checks import Array, Flags
from kinematics_ros.spatial.planes import plane_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Workspace(Protocol):
    """What is drawn of an `analysis.Workspace`."""

    @property
    def points(self) -> Array: ...
    @property
    def reachable(self) -> Flags: ...
    @property
    def dexterous(self) -> Flags: ...
    @property
    def dexterity(self) -> Array: ...
    @property
    def counts(self) -> Array: ...


def plot_workspace(workspace: Workspace) -> "Figure":
    """The reachable and dexterous workspace, and the number of solutions, on a grid from `slice_points`."""
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    points = workspace.points
    across, up, normal = plane_of(points)
    figure = new_figure(11, 5.7, layout=None)  # automatic layout clips the titles of square axes
    figure.subplots_adjust(left=0.07, right=0.98, bottom=0.16, top=0.88, wspace=0.15)
    reach, ways = figure.subplots(1, 2, sharex=True, sharey=True)
    blues, most = colormaps["Blues"], np.unique(workspace.counts[workspace.counts > 0])
    thirds = np.ceil(3 * workspace.dexterity)
    kinds: dict[str, Any] = {
        "reachable, in up to a third": (workspace.reachable & (thirds <= 1), blues(0.25)),
        "up to two thirds": (thirds == 2, blues(0.5)),
        "more": ((thirds == 3) & ~workspace.dexterous, blues(0.8)),
        "all: dexterous": (workspace.dexterous, ORANGE),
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


def _label_slice(axes: "Axes", title: str, points: Array, names: str) -> None:
    low, high = points.min(axis=(0, 1)), points.max(axis=(0, 1))
    axes.set(title=title, xlabel=f"{names[0]} (m)", ylabel=f"{names[1]} (m)", aspect="equal")
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.tick_params(labelleft=True)
    axes.grid(alpha=0.25)
    if not axes.collections:
        axes.text(0.5, 0.6, "none in this slice", transform=axes.transAxes, ha="center", color=GREY)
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
