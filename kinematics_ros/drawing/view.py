"""A robot in several configurations, drawn to one scale and from one point of view."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.drawing.looks import Poses, bars, link_solids, obstacle_solids
from kinematics_ros.drawing.render import Solid, camera, render
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.closure import Closure
from kinematics_ros.model.joint import Joint
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from kinematics_ros.collision import Scene

_PIXELS = 700
_AXIS_COLOURS = ("#d62728", "#2ca02c", "#1f4fe0")  # as in RViz
_RED = np.array([0.9, 0.15, 0.13])
_THROUGH_OBSTACLES = 0.5  # how plainly the robot shows where one hides it


class View:
    """The robot's own shapes where they can be drawn, and otherwise bars between `joints`.

    Args:
        link_poses: for each configuration, the poses of the links.
        joints: those that the picture is about, from the base outwards.
        tools: (k, 4, 4), a frame in each configuration.
        trace: the points of a path, which is to be seen from the front and to fit the picture.
        cuts: the closures of a mechanism.
    """

    def __init__(
        self,
        robot: Robot,
        link_poses: Sequence[Poses],
        joints: Sequence[Joint],
        tools: Array | None = None,
        scene: "Scene | None" = None,
        trace: Array | None = None,
        cuts: Sequence[Closure] = (),
    ) -> None:
        first = link_poses[0]
        joints = [joint for joint in joints if joint.parent in first and joint.child in first]
        self._tools = np.zeros((0, 4, 4)) if tools is None else tools
        self._arms = _arms(robot, link_poses, joints, tools, cuts)
        for arm, poses in zip(self._arms, link_poses):
            arm += obstacle_solids(scene, poses, True, np.zeros((0, 3))) if scene else []
        corners = np.vstack([solid.corners() for arm in self._arms for solid in arm])
        self._obstacles = obstacle_solids(scene, first, False, corners) if scene else []
        self._floor, self._span = corners[:, 2].min(), np.ptp(corners, axis=0).max()
        moving = [joint for joint in joints if joint.moves]
        self._from_above = all(_keeps_level(joint, poses) for joint in moving for poses in link_poses)
        self._view = camera(-np.pi / 2, np.pi / 2)
        if not self._from_above:  # with the tool right of the first joint, a little towards the viewer
            towards = corners if tools is None else tools[:, :3, 3]
            x, y = towards[:, :2].mean(axis=0) - first[moving[0].child][:2, 3]
            if cuts:  # a linkage has no front, so show its broad side
                x, y = np.linalg.eigh(np.cov(corners[:, :2].T))[1][:, -1]
            aside, above = np.radians((58, 22) if trace is None else (35, 28))
            self._view = camera(np.arctan2(y, x) - aside, above)
        self._reach = 0.13 * self._span  # of the tool's axes
        tips = self._tools[:, None, :3, 3] + self._reach * self._tools[:, :3, :3].transpose(0, 2, 1)
        shadows = corners[:0] if self._obstacles else corners * (1, 1, 0) + (0, 0, self._floor)
        seen = self._project(np.vstack([corners, shadows, *tips, corners if trace is None else trace]))
        border = np.array([-1, 1]) * (0.15 if self._obstacles else 0.02) * self._span
        self._window = (np.array([seen.min(axis=0), seen.max(axis=0)]).T + border).ravel()

    @property
    def aspect(self) -> float:
        """Height over width."""
        left, right, bottom, top = self._window
        return float((top - bottom) / (right - left))

    def draw(self, axes: "Axes", index: int, opacity: float = 1.0, red: bool = False) -> None:
        """One configuration: among the obstacles, or else over its shadow. A faint one is drawn alone."""
        arm = self._arms[index]
        if red:
            arm = [replace(solid, colour=list(0.75 * _RED + 0.25 * np.mean(solid.colour))) for solid in arm]
        layers = [self._render(arm, self._view, self._window)]
        if self._obstacles and opacity == 1:
            among = self._render([*self._obstacles, *arm], self._view, self._window)
            layers = [among, layers[0] * (1, 1, 1, _THROUGH_OBSTACLES)]
        elif not (self._obstacles or self._from_above):
            layers.insert(0, self._shadow(arm))
        for layer in layers:
            layer[..., 3] *= opacity
            axes.imshow(layer, extent=tuple(self._window), origin="lower", interpolation="antialiased")
        axes.set(xlim=self._window[:2], ylim=self._window[2:])
        axes.set_axis_off()

    def draw_tool_axes(self, axes: "Axes", index: int) -> None:
        for tool in self._tools[index : index + 1]:
            for direction, colour in zip(tool[:3, :3].T, _AXIS_COLOURS):
                self.draw_line(axes, np.array([tool[:3, 3], tool[:3, 3] + self._reach * direction]), colour)

    def draw_line(self, axes: "Axes", points: Array, colour: str) -> None:
        axes.plot(*self._project(points).T, color=colour, linewidth=2, solid_capstyle="round", clip_on=False)

    def _render(self, solids: Sequence[Solid], view: Array, window: Array) -> Array:
        return render(solids, view, window, round(_PIXELS / max(self.aspect, 1)))

    def _project(self, points: Array) -> Array:
        return points @ self._view[:2].T

    def _shadow(self, arm: Sequence[Solid]) -> Array:
        """Seen through a view that drops every point straight to the floor."""
        dropping = np.vstack([self._view[:2] * (1, 1, 0), (0, 0, 1)])
        window = self._window - (0, 0, 1, 1) * np.array(self._floor * self._view[1, 2])
        return self._render(arm, dropping, window) * (0, 0, 0, 0.1)


def chain_view(
    robot: Robot, chain: Chain, q: Array, scene: "Scene | None", route: Array | None = None
) -> View:
    """For each row of `q`, in the chain's base frame. `route` holds every row of a path."""
    if not isinstance(chain, Chain):
        raise InvalidInputError(f"this plot takes a serial Chain, got {type(chain).__name__}")
    if not isinstance(robot, Robot) or not {chain.base, chain.tip} <= set(robot.link_names):
        raise InvalidInputError("a plot needs the Robot that the solver's chain was taken from")
    tools, link_poses = chain.fk(q), []
    for row in q.tolist():
        frames = robot._frames({**(scene._positions if scene else {}), **dict(zip(chain.joint_names, row))})
        base_from_root = invert(frames[chain.base])
        link_poses.append({link: base_from_root @ pose for link, pose in frames.items()})
    trace = None if route is None else chain.fk(route)[:, :3, 3]
    return View(robot, link_poses, [step.joint for step in chain._steps], tools, scene, trace)


def _arms(
    robot: Robot,
    link_poses: Sequence[Poses],
    joints: Sequence[Joint],
    tools: Array | None,
    cuts: Sequence[Closure],
) -> list[list[Solid]]:
    own = link_solids(robot, joints)
    if own is None:
        return [
            bars(joints, poses, None if tools is None else tools[i], cuts)
            for i, poses in enumerate(link_poses)
        ]
    return [
        [solid.moved(pose) for link, pose in poses.items() for solid in own.get(link, [])]
        for poses in link_poses
    ]


def _keeps_level(joint: Joint, poses: Poses) -> bool:
    """Whether it moves its links within horizontal planes."""
    axis = poses[joint.child][:3, :3] @ joint.axis
    return bool(np.abs(axis[2:] if joint.kind == "prismatic" else axis[:2]).max() < 1e-9)
