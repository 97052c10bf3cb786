"""Draw a target and its solutions for RViz: a ghost of each, with a label in the same colour."""

from collections.abc import Iterator, Sequence

import numpy as np
from geometry_msgs.msg import Point, Vector3
from numpy.typing import ArrayLike
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes.demo.camera import Camera
from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.labels import OVER_A_GHOST, OVER_A_SOLID, TEXT_HEIGHT, Layout
from kinematics_ros.nodes.demo.outcome import Outcome, Positions
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

Colour = tuple[float, float, float]
GREEN, RED, WHITE, GREY = (0.2, 0.85, 0.3), (1.0, 0.22, 0.2), (1.0, 1.0, 1.0), (0.75, 0.78, 0.82)
# None is near the red of a blocked solution.
GHOST_COLOURS = [
    (1.0, 0.85, 0.2),
    (0.2, 0.95, 0.9),
    (0.95, 0.5, 1.0),
    (0.6, 1.0, 0.35),
    (0.5, 0.68, 1.0),
    (1.0, 0.65, 0.35),
    (0.72, 0.58, 1.0),
]
GHOST_ALPHA = 0.28
GHOST_SIZE = 0.94  # a ghost's face in the plane of one of the robot's would flicker
SHAPES = {"box": Marker.CUBE, "cylinder": Marker.CYLINDER, "sphere": Marker.SPHERE}
CIRCLE = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 25)])
SQUARE = np.array([(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (1.0, 1.0)])
HINT = "Drag the ball. Right-click it to pick one."
BOX_HINT = "Drag the ball or the box. Right-click the ball to pick one."

RINGS = 0.65  # of the handle's scale: how far its rings reach

# As shares of the camera's radius.
PLATE = 0.4  # a plate is wider than this, and thinner
LINE_WIDTH = 0.005
ALIKE = 0.15  # solutions that differ by less, as a flipped wrist does, share a colour and a label
COINCIDENT = 0.004  # shapes of two solutions that differ by less are drawn once


class Painter:
    """Markers lie in `frame`, which is the robot's base."""

    def __init__(self, figure: Figure, camera: Camera, frame: str) -> None:
        self._figure, self._camera, self._frame, self._radius = figure, camera, frame, camera.radius
        self._worn: dict[Colour, Array] = {}  # the outline of the ghost that last had each colour

    def draw(
        self, outcome: Outcome, standing: Positions, boxes: Sequence[tuple[Array, float]] = ()
    ) -> MarkerArray:
        """The robot stands at the first free solution if there is one, and RViz's own model shows that.

        `boxes` has the centre and the radius of each obstacle that can be dragged.
        """
        others = [*outcome.ghosts, *outcome.blocked]
        placed = [self._figure.place(q) for q in (standing, *(other.positions for other in others))]
        poses, outlines = map(np.array, zip(*placed))
        first_blocked = 1 + len(outcome.ghosts)
        groups = _alike(outlines, first_blocked, ALIKE * self._radius)
        ghosts = [outlines[group[0]] for group in groups[1:] if group[0] < first_blocked]
        colours = [WHITE, *self._colours(ghosts), *[RED] * (len(groups) - 1 - len(ghosts))]
        colour_of = {index: colour for group, colour in zip(groups, colours) for index in group}

        markers = {
            "target": [self._ball(outcome)],
            "caption": list(self._caption(outcome, BOX_HINT if boxes else HINT)),
        }
        markers["solution 1"] = [
            _shape(self._figure.shapes[i], poses[0, i], GREY, 1.0) for i in self._figure.stand_ins
        ]
        for index, shapes in list(enumerate(self._unshared(poses)))[1:]:
            name = (
                f"solution {index + 1}" if index < first_blocked else f"blocked {index - first_blocked + 1}"
            )
            markers[name] = [
                self._ghost(self._figure.shapes[i], poses[index, i], colour_of[index]) for i in shapes
            ]

        layout = Layout(self._camera)
        for centre, radius in [(outcome.target[:3, 3], RINGS * self._camera.handle), *boxes]:
            layout.keep_clear(centre[None], np.array([radius]), OVER_A_SOLID)
        for index, outline in enumerate(outlines):
            layout.keep_clear(outline, self._figure.radii, OVER_A_GHOST if index else OVER_A_SOLID)
        anchors = _most_distinct(outlines[[group[0] for group in groups]], ALIKE * self._radius)
        texts = [
            outcome.free[0].label if outcome.free else outcome.summary,
            *(other.label for other in others),
        ]
        if not outcome.free:
            anchors[0], colours[0] = outcome.target[:3, 3], RED
        for group, anchor, colour in zip(groups, anchors, colours):
            lines = list(dict.fromkeys(texts[index] for index in group))
            rows, height, end = layout.place(anchor, lines)
            name = "labels" if outcome.free or group[0] else "reason"
            markers.setdefault(name, []).extend(_text(*line, height, colour) for line in zip(lines, rows))
            markers.setdefault("leaders", []).append(self._line(np.array([anchor, end]), colour, np.eye(4)))
        return replacing_all(markers, self._frame)

    def _colours(self, ghosts: Sequence[Array]) -> list[Colour]:
        """Each ghost takes the colour of the nearest one last drawn, so none changes when two swap ranks."""
        gaps = [
            (
                float(np.abs(ghost - self._worn[colour]).mean()) if colour in self._worn else np.inf,
                rank,
                index,
            )
            for index, ghost in enumerate(ghosts)
            for rank, colour in enumerate(GHOST_COLOURS)
        ]
        taken: dict[int, Colour] = {}
        for _, rank, index in sorted(gaps):
            if index not in taken and GHOST_COLOURS[rank] not in taken.values():
                taken[index] = GHOST_COLOURS[rank]
        self._worn |= {colour: ghosts[index] for index, colour in taken.items()}
        return [taken.get(index, GHOST_COLOURS[index % len(GHOST_COLOURS)]) for index in range(len(ghosts))]

    def _unshared(self, poses: Array) -> Iterator[list[int]]:
        """For each solution, the shapes that no earlier one has in that place: two would blend to grey."""
        shapes = self._figure.shapes
        is_mesh = np.array([shape.kind == "mesh" for shape in shapes])[:, None, None]
        rotations = poses[..., :3, :3]
        # R diag(size) R' does not change when a primitive is turned onto itself.
        bulk = rotations * np.array([shape.size for shape in shapes])[:, None] @ rotations.swapaxes(-1, -2)
        marks = np.concatenate([np.where(is_mesh, rotations * self._radius, bulk), poses[..., :3, 3:]], -1)
        taken = set[tuple[str, str, bytes]]()
        for places in np.rint(marks / (COINCIDENT * self._radius)).astype(int):
            keys = [(shape.kind, shape.filename, place.tobytes()) for shape, place in zip(shapes, places)]
            yield [index for index, key in enumerate(keys) if key not in taken]
            taken.update(keys)

    def _ghost(self, shape: Shape, pose: Array, colour: Colour) -> Marker:
        """Of a plate, only the rim: its face would veil the robot, and take the handle's clicks."""
        thickness, width, _ = np.sort(shape.size)
        if shape.kind == "mesh" or not thickness < PLATE * self._radius < width:
            return _shape(shape, pose, colour, GHOST_ALPHA)
        rim = np.insert(CIRCLE if shape.kind == "cylinder" else SQUARE, shape.size.argmin(), 0.0, axis=1)
        return self._line(rim * shape.size / 2, colour, pose)

    def _ball(self, outcome: Outcome) -> Marker:
        return solid(Marker.SPHERE, outcome.target, [self._camera.ball] * 3, GREEN if outcome.free else RED)

    def _caption(self, outcome: Outcome, hint: str) -> Iterator[Marker]:
        scale = float(self._camera.project(self._camera.centre)[1])
        lines = [(outcome.summary, 0.92, 1.5, WHITE)] if outcome.free else []
        for text, height, size, colour in [*lines, (hint, 0.83, 0.9, GREY)]:
            place = self._camera.point(np.array([0.0, height]), scale)
            yield _text(text, place, size * TEXT_HEIGHT * scale, colour)

    def _line(self, points: Array, colour: Colour, pose: Array) -> Marker:
        marker = solid(Marker.LINE_STRIP, pose, (LINE_WIDTH * self._radius, 0, 0), colour)
        marker.points = [Point(x=x, y=y, z=z) for x, y, z in points.tolist()]
        return marker


def solid(kind: int, pose: Array, size: ArrayLike, colour: Colour, alpha: float = 1.0) -> Marker:
    # Never frame-locked: RViz would load a broken mesh again for every frame, and log each failure.
    (x, y, z), (r, g, b) = np.asarray(size, float).tolist(), colour
    return Marker(
        type=kind,
        pose=pose_message(pose),
        scale=Vector3(x=x, y=y, z=z),
        color=ColorRGBA(r=r, g=g, b=b, a=alpha),
    )


def replacing_all(namespaces: dict[str, list[Marker]], frame: str) -> MarkerArray:
    # RViz refuses a repeated namespace and id, so only the DELETEALL has an empty namespace.
    markers = [Marker(action=Marker.DELETEALL)]
    for namespace, members in namespaces.items():
        for index, marker in enumerate(members):
            marker.header.frame_id, marker.ns, marker.id = frame, namespace, index
        markers += members
    return MarkerArray(markers=markers)


def _shape(shape: Shape, pose: Array, colour: Colour, alpha: float) -> Marker:
    size = shape.size * (GHOST_SIZE if alpha < 1 and shape.kind in SHAPES else 1)
    marker = solid(SHAPES.get(shape.kind, Marker.MESH_RESOURCE), pose, size, colour, alpha)
    marker.mesh_resource = shape.filename
    return marker


def _text(text: str, place: Array, height: float, colour: Colour) -> Marker:
    # scale.x is the width of a space, whose default does not shrink with the letters.
    marker = solid(Marker.TEXT_VIEW_FACING, transform(None, place), (height / 2, 0, height), colour)
    marker.text = text
    return marker


def _alike(outlines: Array, first_blocked: int, distance: float) -> Sequence[list[int]]:
    """The solutions' indices, in groups that look alike and are all free or all blocked."""
    near = np.linalg.norm(outlines[:, None] - outlines, axis=-1).max(axis=-1) < distance
    groups: dict[int, list[int]] = {}
    for index in range(len(outlines)):
        peers = (first for first in groups if (first < first_blocked) == (index < first_blocked))
        groups.setdefault(next((first for first in peers if near[first, index]), index), []).append(index)
    return list(groups.values())


def _most_distinct(outlines: Array, blur: float) -> Array:
    """(K, B, 3) -> (K, 3): the point of each outline that the fewest others come within about `blur` of."""
    if len(outlines) == 1:
        return outlines[:, outlines.shape[1] // 2].copy()
    apart = np.linalg.norm(outlines[:, None] - outlines, axis=-1)
    apart[np.diag_indices(len(outlines))] = np.inf
    return outlines[np.arange(len(outlines)), (1 / (apart + blur)).sum(axis=1).argmin(axis=1)]
