"""The interactive marker: arrows and rings that suit the task, and a menu of solutions."""

from collections.abc import Callable, Sequence

from geometry_msgs.msg import Pose, Quaternion, Vector3
from rclpy.node import Node
from rclpy.qos import QoSProfile
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import InteractiveMarker, Marker, MenuEntry
from visualization_msgs.msg import InteractiveMarkerControl as Control
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback

from kinematics_ros.nodes.demo.extent import Extent

NAMESPACE = "ik_handle"
NAME = "target"
HOME_ENTRY = 1000  # the entries below it are solutions, by rank
SCALE = 0.25  # of the arm's radius

# A control acts along its own x axis. These turn that onto x, y and z.
_HALF = 0.5**0.5
AXES = {
    "x": Quaternion(w=1.0),
    "y": Quaternion(z=_HALF, w=_HALF),
    "z": Quaternion(y=-_HALF, w=_HALF),
}


class Handle:
    """Calls `on_move(pose)`, `on_release()` and `on_choice(rank)`, where rank 0 is the home pose.

    Raises ImportError where the package interactive_markers is missing.
    """

    def __init__(
        self,
        node: Node,
        on_move: Callable[[Pose], None],
        on_release: Callable[[], None],
        on_choice: Callable[[int], None],
    ) -> None:
        from interactive_markers import InteractiveMarkerServer

        self._on_move, self._on_release, self._on_choice = on_move, on_release, on_choice
        self._dragging = False
        # The server's own queue of 1 would lose the press or the release among the moves.
        self._server = InteractiveMarkerServer(node, NAMESPACE, feedback_sub_qos=QoSProfile(depth=20))

    def show(
        self, frame: str, pose: Pose, task: str, extent: Extent, colour: ColorRGBA, labels: Sequence[str]
    ) -> None:
        if self._dragging:
            return  # RViz would pull the handle back to this pose, from under the mouse
        marker = InteractiveMarker(name=NAME, pose=pose, scale=SCALE * extent.radius)
        marker.header.frame_id = frame
        marker.controls = [_ball(task, extent, colour), *axis_controls(task, extent)]
        marker.menu_entries = [MenuEntry(id=rank, title=label) for rank, label in enumerate(labels, 1)]
        marker.menu_entries.append(MenuEntry(id=HOME_ENTRY, title="Home"))
        self._server.insert(marker, feedback_callback=self._on_feedback)
        self._server.applyChanges()

    def let_go(self) -> None:
        """End a drag whose release may never come, as when RViz is closed."""
        self._dragging = False

    def _on_feedback(self, feedback: Feedback) -> None:
        if feedback.event_type == Feedback.MOUSE_DOWN:
            self._dragging = True
        elif feedback.event_type == Feedback.POSE_UPDATE:
            self._on_move(feedback.pose)
        elif feedback.event_type == Feedback.MOUSE_UP:
            self._dragging = False
            self._on_release()
        elif feedback.event_type == Feedback.MENU_SELECT:
            self._dragging = False
            self._on_choice(0 if feedback.menu_entry_id == HOME_ENTRY else feedback.menu_entry_id)


def _ball(task: str, extent: Extent, colour: ColorRGBA) -> Control:
    """Something to right-click, which also drags the target where the arm can follow anywhere."""
    size = 0.4 * SCALE * extent.radius
    ball = Marker(type=Marker.SPHERE, scale=Vector3(x=size, y=size, z=size))
    ball.color = ColorRGBA(r=colour.r, g=colour.g, b=colour.b, a=0.3)
    free = task != "orientation" and extent.slides.all()
    mode = Control.MOVE_3D if free else Control.MENU
    return Control(name="ball", interaction_mode=mode, always_visible=True, markers=[ball])


def axis_controls(task: str, extent: Extent) -> list[Control]:
    """Arrows along the base's axes and rings about the tool's. RViz draws controls that have no markers."""
    arrows = "" if task == "orientation" else "xyz"
    rings = {"position": "", "axis": "xy"}.get(task, "xyz")
    kinds = [
        ("move", arrows, extent.slides, Control.MOVE_AXIS, Control.FIXED),
        ("rotate", rings, extent.turns, Control.ROTATE_AXIS, Control.INHERIT),
    ]
    return [
        Control(name=f"{verb}_{axis}", orientation=AXES[axis], interaction_mode=mode, orientation_mode=frame)
        for verb, axes, possible, mode, frame in kinds
        for axis, can in zip(axes, possible)
        if can
    ]
