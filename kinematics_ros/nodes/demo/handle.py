"""Something to drag in RViz: an interactive marker, with the arrows and rings of its motions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from geometry_msgs.msg import Pose, Quaternion
from rclpy.clock import Clock
from rclpy.qos import QoSProfile
from visualization_msgs.msg import InteractiveMarker, MenuEntry
from visualization_msgs.msg import InteractiveMarkerControl as Control
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback

from kinematics_ros.model.shapes import Shape
from kinematics_ros.nodes.demo.markers import SHAPES, WHITE, solid
from kinematics_ros.nodes.demo.motions import Motions
from kinematics_ros.nodes.messages import pose_message
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.spatial.checks import Array

NAMESPACE = "ik_handle"
SHELL = 1.06  # of the shape inside, so that the mouse meets the shell first
HOME_ENTRY = 1000  # the entries below it are solutions, by rank


class _OnSteadyClock:
    """A node as the marker server sees it. That refuses all feedback while its clock stands at zero."""

    def __init__(self, node: RobotNode) -> None:
        self._node = node

    def get_clock(self) -> Clock:
        return self._node.steady_clock

    def __getattr__(self, name: str) -> Any:
        return getattr(self._node, name)


def marker_server(node: RobotNode) -> Any:
    """Raises ImportError where the package interactive_markers is missing."""
    from interactive_markers import InteractiveMarkerServer

    # The server's own queue of 1 would lose the press or the release among the moves.
    return InteractiveMarkerServer(_OnSteadyClock(node), NAMESPACE, feedback_sub_qos=QoSProfile(depth=20))


class Handle:
    """Calls `on_move(pose)`, `on_release()` and `on_choice(rank)`, where rank 0 is the home pose.

    RViz sends a POSE_UPDATE before each MOUSE_DOWN and MOUSE_UP. `on_move` must not call `show`, which would
    pull the handle from under the mouse.
    """

    def __init__(
        self,
        server: Any,
        name: str,
        on_move: Callable[[Pose], None],
        on_release: Callable[[], None] = lambda: None,
        on_choice: Callable[[int], None] = lambda rank: None,
    ) -> None:
        self._server, self._name = server, name
        self._on_move, self._on_release, self._on_choice = on_move, on_release, on_choice
        self.held = False
        self.menu: Sequence[str] | None = None

    def show(
        self,
        frame: str,
        pose: Array,
        scale: float,
        controls: list[Control],
        menu: Sequence[str] | None = None,
    ) -> None:
        """`menu` has the solutions' labels. This ends a drag whose release never came."""
        self.held, self.menu = False, menu
        marker = InteractiveMarker(name=self._name, pose=pose_message(pose), scale=scale, controls=controls)
        marker.header.frame_id = frame
        if menu is not None:
            marker.menu_entries = [MenuEntry(id=rank, title=label) for rank, label in enumerate(menu, 1)]
            marker.menu_entries.append(MenuEntry(id=HOME_ENTRY, title="Home"))
        self._server.insert(marker, feedback_callback=self._on_feedback)
        self._server.applyChanges()

    def hide(self) -> None:
        self.held = False
        self._server.erase(self._name)
        self._server.applyChanges()

    def _on_feedback(self, feedback: Feedback) -> None:
        if feedback.event_type == Feedback.POSE_UPDATE:
            self.held = True
            self._on_move(feedback.pose)
        elif feedback.event_type == Feedback.MOUSE_UP:
            self.held = False
            self._on_release()
        elif feedback.event_type == Feedback.MENU_SELECT:
            self._on_choice(0 if feedback.menu_entry_id == HOME_ENTRY else feedback.menu_entry_id)


def grip(name: str, shapes: Sequence[Shape], motions: Motions) -> Control:
    """A clear shell round the shapes, which drags in every direction of `motions` at once.

    What shows through it is a plain marker, which can change colour during a drag.
    """
    slides = motions.slides
    control = Control(name=name, always_visible=True)
    control.markers = [solid(SHAPES[s.kind], s.origin, SHELL * s.size, WHITE, 0.08) for s in shapes]
    modes = [Control.ROTATE_3D, Control.MOVE_AXIS, Control.MOVE_PLANE, Control.MOVE_3D]
    control.interaction_mode, control.orientation_mode = modes[len(slides)], Control.FIXED
    if len(slides) in (1, 2):
        control.orientation = _x_onto(slides[0] if len(slides) == 1 else np.cross(*slides))
    return control


def axis_controls(motions: Motions) -> list[Control]:
    """Arrows that keep to the base and rings that turn with the tool. RViz draws them, given no markers."""
    kinds = [
        ("move", motions.slides, Control.MOVE_AXIS, Control.FIXED),
        ("rotate", motions.turns, Control.ROTATE_AXIS, Control.INHERIT),
    ]
    return [
        Control(
            name=f"{verb}_{'xyz'[np.abs(axis).argmax()]}",
            orientation=_x_onto(axis),
            interaction_mode=mode,
            orientation_mode=frame,
        )
        for verb, axes, mode, frame in kinds
        for axis in axes
    ]


def _x_onto(axis: Array) -> Quaternion:
    """A control acts along its own x axis, either way."""
    x, y, z = (axis if axis[0] > -0.5 else -axis).tolist()
    length = (2 + 2 * x) ** 0.5
    return Quaternion(y=-z / length, z=y / length, w=(1 + x) / length)
