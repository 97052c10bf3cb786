"""An arm in several configurations, drawn to one scale and from one point of view."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.drawing.render import Solid, camera, render
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.shapes import link_visuals
from kinematics_ros.formats.sketch import cylinder, sphere
from kinematics_ros.formats.urdf_writer import MATERIALS
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SHAPES = 400
_PIXELS = 700
_AXIS_COLOURS = ("#d62728", "#2ca02c", "#1f4fe0")  # as in RViz


class Scene:
    """The robot's own shapes where they are primitives; otherwise bars between the chain's joints."""

    def __init__(self, robot: Robot, chain: Chain, configurations: Array, trace: Array | None = None) -> None:
        """`trace` holds the points of a path, which is to be seen from the front and to fit the picture."""
        if not isinstance(robot, Robot) or not {chain.base, chain.tip} <= set(robot.link_names):
            raise InvalidInputError("a plot needs the Robot that the solver's chain was taken from")
        self._tools, visuals = chain.fk(configurations), link_visuals(robot)
        shapes = [visual.kind for link in visuals.values() for visual in link]
        dressed = sum(bool(visuals[link]) for link in chain.link_poses(configurations[0])) >= len(chain.lower)
        if dressed and "mesh" not in shapes and len(shapes) <= _MOST_SHAPES:
            self._arms = [_own_shapes(robot, chain, visuals, q) for q in configurations]
        else:
            self._arms = [_bars(chain, q) for q in configurations]
        corners = np.vstack([solid.corners() for arm in self._arms for solid in arm])
        self._floor, self._span = corners[:, 2].min(), np.ptp(corners, axis=0).max()
        self._from_above = np.abs(chain.jacobian(configurations)[:, 2:5]).max(initial=0) < 1e-9
        self._view = camera(-np.pi / 2, np.pi / 2) if self._from_above else self._view_of(chain, trace)
        self._reach = 0.13 * self._span  # of the tool's axes
        tips = self._tools[:, None, :3, 3] + self._reach * self._tools[:, :3, :3].transpose(0, 2, 1)
        shadows = corners * (1, 1, 0) + (0, 0, self._floor)
        seen = self._project(
            np.vstack([corners, shadows, *tips, self._tools[:, :3, 3] if trace is None else trace])
        )
        self._window = (
            np.array([seen.min(axis=0), seen.max(axis=0)]).T + np.array([-1, 1]) * 0.02 * self._span
        ).ravel()

    @property
    def aspect(self) -> float:
        """Height over width."""
        left, right, bottom, top = self._window
        return float((top - bottom) / (right - left))

    def draw(self, axes: "Axes", index: int, opacity: float = 1.0) -> None:
        """One configuration, with its shadow on the floor."""
        width = round(_PIXELS / max(self.aspect, 1))
        layers = [render(self._arms[index], self._view, self._window, width)]
        if not self._from_above:
            layers.insert(0, self._shadow(self._arms[index], width))
        for layer in layers:
            layer[..., 3] *= opacity
            axes.imshow(layer, extent=tuple(self._window), origin="lower", interpolation="antialiased")
        axes.set(xlim=self._window[:2], ylim=self._window[2:])
        axes.set_axis_off()

    def draw_tool_axes(self, axes: "Axes", index: int) -> None:
        origin = self._tools[index, :3, 3]
        for direction, colour in zip(self._tools[index, :3, :3].T, _AXIS_COLOURS):
            self.draw_line(axes, np.array([origin, origin + self._reach * direction]), colour)

    def draw_line(self, axes: "Axes", points: Array, colour: str) -> None:
        axes.plot(*self._project(points).T, color=colour, linewidth=2, solid_capstyle="round", clip_on=False)

    def _project(self, points: Array) -> Array:
        return points @ self._view[:2].T

    def _view_of(self, chain: Chain, trace: Array | None) -> Array:
        """With the tool to the right of the first joint, and a little towards the viewer."""
        x, y = self._tools[:, :2, 3].mean(axis=0) - chain._screws.points[0, :2]
        aside, above = np.radians((58, 22) if trace is None else (35, 28))
        return camera(np.arctan2(y, x) - aside, above)

    def _shadow(self, arm: Sequence[Solid], width: int) -> Array:
        """Seen through a view that drops every point straight to the floor."""
        dropping = np.vstack([self._view[:2] * (1, 1, 0), (0, 0, 1)])
        shadow = render(
            arm, dropping, self._window - (0, 0, 1, 1) * np.array(self._floor * self._view[1, 2]), width
        )
        return shadow * (0, 0, 0, 0.1)


def _own_shapes(robot: Robot, chain: Chain, visuals: dict[str, list[Shape]], q: Array) -> list[Solid]:
    poses = robot.link_poses(dict(zip(chain.joint_names, q)))
    base_from_root = invert(poses[chain.base])
    return [
        _solid(replace(visual, origin=base_from_root @ poses[link] @ visual.origin))
        for link, shapes in visuals.items()
        for visual in shapes
    ]


def _bars(chain: Chain, q: Array) -> list[Solid]:
    poses = dict(chain._walk(dict(zip(chain.joint_names, q))))
    places = [pose[:3, 3] for pose in poses.values()]
    radius = 0.025 * (sum(float(np.linalg.norm(b - a)) for a, b in pairwise(places)) or 1.0)
    shapes, moved = [sphere(places[-1], 1.2 * radius, "tool")], 0
    for (joint, _), (start, end) in zip(chain._steps, pairwise(places)):
        colour = "accent" if moved % 2 else "light"
        if np.linalg.norm(end - start) > radius / 100:
            shapes += [cylinder(start, end, radius, colour), sphere(end, radius, colour)]
        if joint.moves:
            centre, axis = poses[joint.child][:3, 3], 1.7 * radius * poses[joint.child][:3, :3] @ joint.axis
            hub = cylinder(centre - axis, centre + axis, 1.35 * radius, "dark")
            shapes.append(replace(hub, kind="box") if joint.kind == "prismatic" else hub)
            moved += 1
    return [_solid(shape) for shape in shapes]


def _solid(visual: Shape) -> Solid:
    rgba = MATERIALS.get(visual.material, MATERIALS["light"])
    return Solid(visual.kind, visual.origin, visual.size, [float(part) for part in rgba.split()[:3]])
