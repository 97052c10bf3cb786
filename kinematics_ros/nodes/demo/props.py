"""The demo's own obstacles: a floor, and a box to drag into the arm's way."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from geometry_msgs.msg import Pose
from visualization_msgs.msg import Marker, MarkerArray

from kinematics_ros.errors import KinematicsError
from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes import qos
from kinematics_ros.nodes.demo.camera import Camera
from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.handle import Handle, axis_controls, grip
from kinematics_ros.nodes.demo.markers import solid
from kinematics_ros.nodes.demo.motions import Motions
from kinematics_ros.nodes.demo.outcome import Positions
from kinematics_ros.nodes.messages import read_pose
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array

FLOOR = np.array([2.4, 2.4, 0.02])  # of the reach
# As shares of the camera's radius.
BOX = 0.22
BOX_HANDLE = 0.3
UNDER_THE_GRID = 0.003  # the floor's top lies this far below RViz's grid, or the two would flicker

ANY_SLIDE = Motions(0.0, np.eye(3), np.zeros((0, 3)))
WOOD, SLATE = (0.8, 0.62, 0.38), (0.75, 0.8, 0.9)


class Props:
    """They go out on the topic `obstacles`, so that ik_node and RViz get the same ones as demo_node."""

    def __init__(self, node: RobotNode, server: Any) -> None:
        self._node = node
        self._publisher = node.create_publisher(MarkerArray, "obstacles", qos.LATCHED)
        self._handle = Handle(server, "box", self._on_drag) if server else None
        self._markers: dict[str, Marker] = {}

    @property
    def held(self) -> bool:
        return bool(self._handle and self._handle.held)

    def set_out(
        self, figure: Figure, camera: Camera, frame: str, solutions: Sequence[Positions], reach: float
    ) -> None:
        """Clear of the first solution, and if possible with the box in the way of another."""
        (poses, standing), *others = [figure.place(positions) for positions in solutions]
        floor, box = FLOOR * reach, np.full(3, BOX * camera.radius)
        top = min(0.0, _lowest(figure, poses), standing[:, 2].min()) - UNDER_THE_GRID * camera.radius
        aside = camera.centre + (camera.radius + box[0]) * camera.right
        spots = np.vstack([aside, *(outline for _, outline in others)])
        gaps = (np.linalg.norm(spots[:, None] - standing, axis=-1) - figure.radii).min(axis=1)
        gaps[0] = box[0]  # the spot aside wins unless a ghost has one with this much room
        pose = transform(None, spots[gaps.argmax()])
        self._markers = {
            "floor": solid(Marker.CUBE, transform(None, (0, 0, top - floor[2] / 2)), floor, SLATE, 0.35),
            "box": solid(Marker.CUBE, pose, box, WOOD),
        }
        for name, marker in self._markers.items():
            marker.header.frame_id, marker.ns = frame, name
        self._publish()
        if self._handle:
            controls = [grip("body", [Shape("box", np.eye(4), box)], ANY_SLIDE), *axis_controls(ANY_SLIDE)]
            self._handle.show(frame, pose, BOX_HANDLE * camera.radius, controls)

    def outline(self) -> list[tuple[Array, float]]:
        """A ball round the box, for labels to keep clear of."""
        box = self._markers.get("box")
        return [(read_pose(box.pose.position, box.pose.orientation, "")[:3, 3], box.scale.x)] if box else []

    def clear_away(self) -> None:
        if self._markers:
            for marker in self._markers.values():
                marker.action = Marker.DELETE  # not DELETEALL, since others may publish there too
            self._publish()
            self._markers = {}
            if self._handle:
                self._handle.hide()

    def _on_drag(self, pose: Pose) -> None:
        try:
            read_pose(pose.position, pose.orientation, "pose")
        except KinematicsError as error:
            self._node.warn_throttled("dropped the box's feedback", str(error))
            return
        self._markers["box"].pose = pose
        self._publish()

    def _publish(self) -> None:
        self._publisher.publish(MarkerArray(markers=list(self._markers.values())))


def _lowest(figure: Figure, poses: Array) -> float:
    """The height of the lowest corner of the primitives' boxes."""
    placed = ((shape.size, pose[2]) for shape, pose in zip(figure.shapes, poses) if shape.kind != "mesh")
    return min((row[3] - np.abs(row[:3]) @ size / 2 for size, row in placed), default=0.0)
