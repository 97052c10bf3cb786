"""The shapes that a robot is drawn with, and bars for the links that have none."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
from ament_index_python import get_packages_with_prefixes

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.meshes import locate_mesh
from kinematics_ros.formats.shapes import link_visuals
from kinematics_ros.formats.sketch import cylinder, sphere
from kinematics_ros.model import Robot
from kinematics_ros.model.closure import Closure
from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes.demo.motions import ENDLESS
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array, Flags

# Radii, as shares of the reach.
BAR = 0.02
MESH_LINK = 0.06  # a guess, so that labels keep clear of a mesh without reading it
MOST_BALLS = 16  # in the outline of one shape


class Figure:
    """Poses are in the frame of the link `base`.

    Attributes:
        shapes: every shape, with each mesh at an address that RViz can open.
        stand_ins: the indices of those that RViz's own model of the robot does not show.
        missing: the meshes that were not found, as written.
        radii: of the balls of `outline`.
    """

    def __init__(self, robot: Robot, base: str, reach: float) -> None:
        self._robot, self._base = robot, base
        self.shapes: list[Shape] = []
        self.stand_ins: list[int] = []
        self.missing: list[str] = []
        self._links: list[str] = []  # of each shape
        balls = []
        visuals = link_visuals(robot)
        bare = not any(shapes for link, shapes in visuals.items() if link not in (robot.root, base))
        for link, written in visuals.items():
            found = [_findable(shape, robot) for shape in written]
            self.missing += [shape.filename for shape, seen in zip(written, found) if seen is None]
            bars = _bars(robot, link, BAR * reach) if bare or None in found else []
            for shape in filter(None, [*found, *bars]):
                self.stand_ins += [len(self.shapes)] * (shape not in written)
                self.shapes.append(shape)
                self._links.append(link)
            solids = [shape for shape in written if shape.kind != "mesh"]
            if bars or len(solids) < len(written):
                solids += bars or _bars(robot, link, MESH_LINK * reach)
            balls += [(link, *ball) for shape in solids for ball in _balls(shape)]
        self._ball_links, centres, radii = zip(*balls)
        self._centres, self.radii = np.array(centres), np.array(radii)

    def place(self, positions: Mapping[str, float]) -> tuple[Array, Array]:
        """The (S, 4, 4) poses of `shapes`, and an outline: the (B, 3) centres of balls that fill them."""
        links = self._robot.link_poses(positions)
        base_from_root = invert(links[self._base])
        poses = np.array([links[link] @ shape.origin for link, shape in zip(self._links, self.shapes)])
        centres = np.array([links[link] for link in self._ball_links]) @ self._centres[..., None]
        return base_from_root @ poses, (base_from_root @ centres)[:, :3, 0]

    def contains(self, positions: Mapping[str, float], points: Array) -> Flags:
        """(N, 3) -> (N,): whether each lies in the bounding box of a shape other than a mesh."""
        poses = self.place(positions)[0]
        halves = np.array([shape.size / 2 * (shape.kind != "mesh") for shape in self.shapes])
        local = (points - poses[:, None, :3, 3]) @ poses[:, :3, :3]
        return np.any(np.all(np.abs(local) < halves[:, None], axis=2), axis=0)

    def shapes_on(self, links: Collection[str], positions: Mapping[str, float], frame: Array) -> list[Shape]:
        """Those other than meshes, each with its origin in `frame`."""
        placed = zip(self._links, self.shapes, invert(frame) @ self.place(positions)[0])
        return [replace(s, origin=pose) for link, s, pose in placed if link in links and s.kind != "mesh"]


def _findable(shape: Shape, robot: Robot) -> Shape | None:
    """The shape itself if RViz finds it, a copy with the mesh's full address if only we do, else None."""
    if shape.kind != "mesh":
        return shape
    try:
        path = locate_mesh(shape.filename, robot._file)
    except DescriptionError:
        return None
    scheme, _, rest = shape.filename.partition("://")
    installed = scheme == "package" and rest.partition("/")[0] in get_packages_with_prefixes()
    address = f"file://{path}"
    return shape if installed or shape.filename == address else replace(shape, filename=address)


def _bars(robot: Robot, link: str, radius: float) -> list[Shape]:
    """A ball at the link's origin, a bar to each joint and closure on it, and a rail along each slide."""
    origin = np.zeros(3)
    ends = [
        (origin, frame[:3, 3])
        for cut in robot._loops.cuts
        if isinstance(cut, Closure)
        for owner, frame in zip(cut.links, cut.frames)
        if owner == link
    ]
    for joint in robot._joints.values():
        if joint.parent == link:
            ends.append((origin, joint.origin[:3, 3]))
            if joint.kind == "prismatic" and joint.upper - joint.lower < ENDLESS:
                low, high = map(joint.parent_from_child, (min(joint.lower, 0.0), max(joint.upper, 0.0)))
                ends.append((low[:3, 3], high[:3, 3]))
    bars = [cylinder(a, b, radius, "") for a, b in ends if np.linalg.norm(b - a) > radius]
    return [sphere((0, 0, 0), 1.4 * radius, ""), *bars]


def _balls(shape: Shape) -> list[tuple[Array, float]]:
    """Homogeneous centres in the link's frame, in a row along the shape's length, and their radius."""
    _, width, length = np.sort(shape.size)
    along = shape.origin[:, shape.size.argmax()] * (length - width) / 2
    shares = np.linspace(-1, 1, min(int(np.ceil(length / width)), MOST_BALLS))
    return [(shape.origin[:, 3] + share * along, width / 2) for share in shares]
