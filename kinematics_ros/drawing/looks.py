"""The solids that stand for a robot and its obstacles."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from kinematics_ros.drawing.render import Solid
from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.shapes import link_collisions, link_visuals
from kinematics_ros.formats.sketch import cylinder, sphere
from kinematics_ros.formats.urdf_writer import MATERIALS
from kinematics_ros.model import Robot
from kinematics_ros.model.closure import Closure
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from kinematics_ros.collision import Scene

Poses = Mapping[str, Array]

_MOST_SHAPES, _MOST_TRIANGLES = 400, 300_000  # beyond these, a plot would take too long
_OBSTACLE, _FLOOR, _HELD = (0.80, 0.72, 0.55), (0.86, 0.85, 0.82), (0.45, 0.70, 0.40)


def link_solids(robot: Robot, joints: Sequence[Joint]) -> dict[str, list[Solid]] | None:
    """In each link's frame: its visuals, or else its collision shapes. None if neither will do."""
    moved = {link for joint in joints for link in (joint.parent, joint.child)}
    needed = max(sum(joint.moves for joint in joints) / 2, 1)  # links inside wrists and ball joints are bare
    for read in (link_visuals, link_collisions):
        with suppress(DescriptionError):  # such as a mesh that is not on this machine
            shapes = read(robot)
            dressed = sum(bool(shapes.get(link)) for link in moved)
            if dressed >= needed and sum(map(len, shapes.values())) <= _MOST_SHAPES:
                return _read_solids(robot, shapes)
    return None


def bars(joints: Sequence[Joint], poses: Poses, tool: Array | None, cuts: Sequence[Closure]) -> list[Solid]:
    """From each joint to the next and to each cut of a loop, with a hub on each that moves."""
    ends = [(poses[joint.parent][:3, 3], poses[joint.child][:3, 3]) for joint in joints]
    pins = [
        (poses[link][:3, 3], (poses[link] @ frame)[:3, 3])
        for cut in cuts
        for link, frame in zip(cut.links, cut.frames)
    ]
    ends += pins
    if tool is not None and ends:
        ends.append((min(np.vstack(ends), key=lambda end: np.linalg.norm(end - tool[:3, 3])), tool[:3, 3]))
    lengths = [float(np.linalg.norm(b - a)) for a, b in ends]
    # The legs of a mechanism lie side by side, so their sum says nothing of its size.
    radius = 0.025 * ((max if cuts else sum)(lengths) or 1.0)
    shapes = [] if tool is None else [sphere(tool[:3, 3], 1.2 * radius, "tool")]
    shapes += [sphere(pin, 1.35 * radius, "dark") for _, pin in pins]
    moved = np.cumsum([0, *(joint.moves for joint in joints), *[False] * len(pins)])
    for (start, end), count in zip(ends, moved):
        colour = "accent" if count % 2 else "light"
        if np.linalg.norm(end - start) > radius / 100:
            shapes += [cylinder(start, end, radius, colour), sphere(end, radius, colour)]
    for joint in (joint for joint in joints if joint.moves):
        centre, axis = poses[joint.child][:3, 3], 1.7 * radius * poses[joint.child][:3, :3] @ joint.axis
        hub = cylinder(centre - axis, centre + axis, 1.35 * radius, "dark")
        shapes.append(replace(hub, kind="box") if joint.kind == "prismatic" else hub)
    return [_solid(shape) for shape in shapes]


def obstacle_solids(scene: "Scene", poses: Poses, held: bool, near: Array) -> list[Solid]:
    """Those that links hold, or the rest. A floor is drawn as a plate under the (N, 3) points `near`."""
    solids = []
    for obstacle, body in zip(scene.obstacles, scene._bodies[len(scene._links.bodies) :]):
        if (obstacle.link is not None and scene._skeleton.carriers[body.link] > 0) != held:
            continue
        pose, geometry, colour = poses[body.link] @ body.origin, body.geometry, _HELD if held else _OBSTACLE
        if len(geometry.triangles):
            solids.append(Solid.of_mesh(geometry.vertices[geometry.triangles], colour).moved(pose))
        elif shape := geometry.primitive(pose):
            solids += [Solid(piece.kind, piece.origin, piece.size, colour) for piece in shape.pieces()]
        else:
            over = (near - pose[:3, 3]) @ pose[:3, :2]
            width = 1.3 * np.ptp(near, axis=0).max()
            centre = transform(translation=(*(over.min(axis=0) + over.max(axis=0)) / 2, -0.005 * width))
            solids.append(Solid("box", pose @ centre, np.array([width, width, 0.01 * width]), _FLOOR))
    return solids


def _read_solids(robot: Robot, shapes: Mapping[str, list[Shape]]) -> dict[str, list[Solid]]:
    from kinematics_ros.formats.meshes import locate_mesh, read_mesh

    solids: dict[str, list[Solid]] = {link: [] for link in shapes}
    triangles = 0
    for place, (link, own) in enumerate((link, own) for link, own in shapes.items() if own):
        for shape in (piece for whole in own for piece in whole.pieces()):
            if shape.kind != "mesh":
                solids[link].append(_solid(shape))
                continue
            corners = read_mesh(locate_mesh(shape.filename, robot._file)) * shape.size
            if (triangles := triangles + len(corners)) > _MOST_TRIANGLES:
                raise DescriptionError("too many triangles to draw")
            colour = _colour("accent" if place % 2 else "light")
            solids[link].append(Solid.of_mesh(corners, colour).moved(shape.origin))
    return solids


def _solid(shape: Shape) -> Solid:
    return Solid(shape.kind, shape.origin, shape.size, _colour(shape.material))


def _colour(material: str) -> list[float]:
    return [float(part) for part in MATERIALS.get(material, MATERIALS["light"]).split()[:3]]
