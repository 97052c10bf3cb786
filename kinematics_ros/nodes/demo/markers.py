"""Draw a target and its solutions for RViz: translucent arms, each with a label."""

import colorsys
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from geometry_msgs.msg import Point, Vector3
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from kinematics_ros.formats.shapes import link_visuals
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import invert, transform
from kinematics_ros.spatial.checks import Array

GREEN = ColorRGBA(r=0.2, g=0.85, b=0.3, a=1.0)
RED = ColorRGBA(r=1.0, g=0.15, b=0.15, a=1.0)
WHITE = ColorRGBA(r=1.0, g=1.0, b=1.0, a=1.0)
GHOST_ALPHA = 0.3
SHAPES = {"box": Marker.CUBE, "cylinder": Marker.CYLINDER, "sphere": Marker.SPHERE}

# As fractions of the arm's radius.
TEXT_HEIGHT = 0.04
TARGET_SIZE = 0.05
LINE_WIDTH = 0.015


class Painter:
    """Markers lie in `frame`, which is the chain's base. `radius` is the arm's size in metres."""

    def __init__(self, robot: Robot, chain: Chain, frame: str, radius: float) -> None:
        self._robot, self._chain, self._frame, self._radius = robot, chain, frame, radius
        self._chain_links = list(chain.link_poses(np.zeros(len(chain.joint_names))))
        self._visuals = {
            link: [visual for visual in visuals if visual.kind in SHAPES or "://" in visual.filename]
            for link, visuals in link_visuals(robot).items()
        }
        self._bare = not any(self._visuals[link] for link in self._chain_links[1:])

    def solutions(
        self, target: Array, arms: Sequence[Mapping[str, float]], labels: Sequence[str]
    ) -> MarkerArray:
        """The first arm is where the robot stands, so RViz's own model shows it."""
        markers, anchors = [self._target(target, GREEN)], list[Array]()
        placed = [self._link_poses(positions) for positions in arms]
        skeletons = np.array([[poses[link][:3, 3] for link in self._chain_links] for poses in placed])
        elbow = skeletons.var(axis=0).sum(axis=1).argmax()  # labels go where the solutions lie furthest apart
        for rank, (poses, skeleton, label) in enumerate(zip(placed, skeletons, labels), 1):
            colour = WHITE if rank == 1 else _hue((rank - 1) / len(arms))
            shapes = [self._line(skeleton)] if self._bare else self._shapes(poses, placed[0])
            for index, shape in enumerate(shapes):
                shape.ns, shape.id = f"solution {rank}", index
                shape.color = ColorRGBA(
                    r=colour.r, g=colour.g, b=colour.b, a=GHOST_ALPHA if rank > 1 else 1.0
                )
            anchors.append(self._label_spot(skeleton[elbow], skeletons[:, elbow].mean(axis=0), anchors))
            markers += [*shapes, self._text("labels", rank, label, anchors[-1], colour)]
        return _replacing_all(markers)

    def failure(self, target: Array, reason: str) -> MarkerArray:
        lines = textwrap.wrap(reason, 48, max_lines=6)
        above = target[:3, 3] + (0, 0, self._radius * (0.2 + TEXT_HEIGHT * len(lines) / 2))
        reason_marker = self._text("reason", 0, "\n".join(lines), above, RED)
        return _replacing_all([self._target(target, RED), reason_marker])

    def _link_poses(self, positions: Mapping[str, float]) -> dict[str, Array]:
        poses = self._robot.link_poses(positions)
        base_from_root = invert(poses[self._chain.base])
        return {link: base_from_root @ pose for link, pose in poses.items()}

    def _shapes(self, poses: Mapping[str, Array], standing: Mapping[str, Array]) -> list[Marker]:
        """Links that lie where the robot's own do are left out, or the two would flicker."""
        return [
            self._shape(visual, pose)
            for link, pose in poses.items()
            if np.abs(pose - standing[link]).max() > 1e-6
            for visual in self._visuals[link]
        ]

    def _shape(self, visual: Shape, link_pose: Array) -> Marker:
        kind = SHAPES.get(visual.kind, Marker.MESH_RESOURCE)
        marker = self._marker(kind, link_pose @ visual.origin, *visual.size.tolist())
        marker.mesh_resource = visual.filename
        return marker

    def _line(self, points: Array) -> Marker:
        marker = self._marker(Marker.LINE_STRIP, np.eye(4), LINE_WIDTH * self._radius, 0.0, 0.0)
        marker.points = [Point(x=x, y=y, z=z) for x, y, z in points.tolist()]
        return marker

    def _target(self, pose: Array, colour: ColorRGBA) -> Marker:
        size = TARGET_SIZE * self._radius
        marker = self._marker(Marker.SPHERE, pose, size, size, size)
        marker.ns, marker.color = "target", colour
        return marker

    def _text(self, namespace: str, index: int, text: str, position: Array, colour: ColorRGBA) -> Marker:
        height = TEXT_HEIGHT * self._radius
        # scale.x is the width of a space, whose default does not shrink with the letters.
        marker = self._marker(Marker.TEXT_VIEW_FACING, transform(None, position), height / 3, 0.0, height)
        marker.ns, marker.id, marker.text, marker.color = namespace, index, text, colour
        return marker

    def _marker(self, kind: int, pose: Array, x: float, y: float, z: float) -> Marker:
        marker = Marker(type=kind, pose=pose_message(pose), scale=Vector3(x=x, y=y, z=z), frame_locked=True)
        marker.header.frame_id = self._frame
        return marker

    def _label_spot(self, elbow: Array, middle: Array, taken: Sequence[Array]) -> Array:
        """Outside the bundle of arms. Solutions that share an elbow get their labels stacked."""
        line = 1.5 * TEXT_HEIGHT * self._radius
        away = line if elbow[2] > middle[2] - line else -line
        spot = elbow + (elbow - middle) * (0.5, 0.5, 0) + (0, 0, 2.5 * away)
        while any(abs(spot[2] - t[2]) < 0.99 * line and np.linalg.norm(spot - t) < 6 * line for t in taken):
            spot[2] += away
        return spot


def _hue(fraction: float) -> ColorRGBA:
    """From yellow round to purple, clear of the red of failure."""
    r, g, b = colorsys.hsv_to_rgb(0.05 + 0.85 * fraction, 0.6, 1.0)
    return ColorRGBA(r=r, g=g, b=b, a=1.0)


def _replacing_all(markers: list[Marker]) -> MarkerArray:
    # RViz refuses a repeated namespace and id, so only the DELETEALL has an empty namespace.
    return MarkerArray(markers=[Marker(action=Marker.DELETEALL), *markers])
