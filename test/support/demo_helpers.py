"""A running demo_node, and a mouse that speaks to it as RViz 14 does."""

import numpy as np
from geometry_msgs.msg import PoseStamped
from ros_helpers import matrix, request
from sensor_msgs.msg import JointState
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback
from visualization_msgs.msg import InteractiveMarkerUpdate, MarkerArray
from visualization_msgs.srv import GetInteractiveMarkers

from kinematics_ros.nodes import qos
from kinematics_ros.nodes.messages import pose_message


def pose_of(marker):
    return matrix(marker.pose.position, marker.pose.orientation)


def is_red(colour):
    return colour.r > 0.9 and max(colour.g, colour.b) < 0.3


class Demo:
    def __init__(self, ros, **parameters):
        self.ros, self.process = ros, ros.start("demo_node", **parameters)
        self.states = ros.listen(JointState, "joint_states")
        self.drawings = ros.listen(MarkerArray, "ik_solutions", qos.LATCHED)
        self.targets = ros.publisher(PoseStamped, "ik_target")
        ros.wait_for(lambda: self.states and self.drawings, "the home pose")

    def drawn(self, namespace):
        return [marker for marker in self.drawings[-1].markers if marker.ns == namespace]

    def texts(self, namespace):
        return [marker.text for marker in self.drawn(namespace)]

    def standing(self):
        self.states.clear()
        self.ros.wait_for(lambda: len(self.states) > 3, "fresh joint_states")
        return np.array(self.states[-1].position)

    def wait_for_target(self, pose):
        self.ros.wait_for(lambda: np.allclose(pose_of(*self.drawn("target")), pose, atol=1e-6), "the target")

    def aim(self, pose):
        self.targets.publish(request(pose).target)
        self.wait_for_target(pose)


class Mouse:
    """`replaced` grows with each handle that the server sends anew, and not with a change of pose alone."""

    def __init__(self, ros, name="target"):
        self.ros, self._name, self.replaced = ros, name, []
        ros.node.create_subscription(
            InteractiveMarkerUpdate,
            "ik_handle/update",
            lambda update: self.replaced.extend(update.markers),
            100,
        )
        self._service = ros.connect(GetInteractiveMarkers, "ik_handle/get_interactive_markers")
        self._feedback = ros.publisher(Feedback, "ik_handle/feedback")
        ros.spin_for(1)  # the server ignores a new client during a handle's first second

    def handle(self):
        markers = self.ros.call(self._service, GetInteractiveMarkers.Request()).markers
        return next(marker for marker in markers if marker.name == self._name)

    def menu(self):
        return [entry.title for entry in self.handle().menu_entries]

    def press(self):
        self._held = self.handle()
        self.move(pose_of(self._held))
        self._send(Feedback.MOUSE_DOWN)

    def move(self, pose):
        self._held.pose = pose_message(pose)
        for part, names in ((self._held.pose.position, "xyz"), (self._held.pose.orientation, "xyzw")):
            for name in names:
                setattr(part, name, float(np.float32(getattr(part, name))))
        self._send(Feedback.POSE_UPDATE)

    def release(self):
        self.replaced.clear()
        self._send(Feedback.POSE_UPDATE)
        self._send(Feedback.MOUSE_UP)

    def drag(self, demo, pose):
        self.press()
        self.move(pose)
        demo.wait_for_target(pose)
        self.release()
        self.ros.wait_for(lambda: self.replaced, "the handle's new menu")

    def choose(self, entry_id):
        self._held = self.handle()
        self._send(Feedback.MENU_SELECT, menu_entry_id=entry_id)

    def _send(self, event, **fields):
        held = self._held
        fields |= {
            "client_id": "/rviz",
            "marker_name": held.name,
            "control_name": held.controls[0].name,
        }
        self._feedback.publish(Feedback(header=held.header, pose=held.pose, event_type=event, **fields))
