"""Find a target's or an obstacle's frame: among the robot's own links if it is one, else through tf2."""

import re
import time
from collections.abc import Container, Mapping
from contextlib import suppress
from functools import lru_cache

import numpy as np
from rclpy.clock import JumpThreshold
from rclpy.duration import Duration
from rclpy.time import Time
from std_msgs.msg import Header

from kinematics_ros.errors import InvalidInputError, KinematicsError
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.nodes.joint_history import STALE_AFTER, JointHistory
from kinematics_ros.nodes.messages import SECOND, read_pose, read_stamp
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.spatial.checks import Array

try:
    import tf2_ros
except ImportError:
    tf2_ros = None

MOST_WAITING = 64  # further requests are answered at once, from what tf2 already has
_EDGE = re.compile(r"^Frame (.*) exists with parent (.*)\.$", re.MULTILINE)


class UnknownFrameError(KinematicsError):
    """A frame cannot be related to the base link at the time asked for."""


class _NotInTFError(UnknownFrameError):
    """TF does not have the frame at that time, but it may yet arrive."""


class NotReadyError(KinematicsError):
    """Something that the answer depends on has not arrived yet."""


class Frames:
    def __init__(self, node: RobotNode, history: JointHistory) -> None:
        self._node, self._history = node, history
        self._waiting = 0
        self._own_chain = lru_cache(maxsize=64)(Robot._open_chain)
        if tf2_ros is not None:
            self._buffer = tf2_ros.Buffer()
            self._listener = tf2_ros.TransformListener(self._buffer, node)
            node.ignore_qos_events(self._listener.tf_sub)
            node.ignore_qos_events(self._listener.tf_static_sub)
            # When a bag loops, tf2 would otherwise refuse everything as too old.
            back = JumpThreshold(min_forward=None, min_backward=Duration(seconds=-1))
            self._on_jump = node.get_clock().create_jump_callback(
                back, post_callback=lambda _: self._buffer.clear()
            )

    def forget_robots(self) -> None:
        self._own_chain.cache_clear()

    async def base_from(
        self, header: Header, robot: Robot, base: str, assumed: Mapping[str, float], remarks: list[str]
    ) -> Array | None:
        """`lookup`, with a wait of up to `tf_timeout` for what tf2 does not have yet."""
        deadline = time.monotonic() + self._node.settings.tf_timeout
        while True:
            try:
                return self.lookup(header, robot, base, assumed, remarks)
            except _NotInTFError:
                if tf2_ros is None or time.monotonic() >= deadline or self._waiting >= MOST_WAITING:
                    raise
            self._waiting += 1
            await self._node.pause()
            self._waiting -= 1

    def lookup(
        self, header: Header, robot: Robot, base: str, assumed: Mapping[str, float], remarks: list[str]
    ) -> Array | None:
        """The pose of the header's frame in the link `base`, or None where they are the same.

        `assumed` gives positions for joints that joint_states has never named. Doubts are added to
        `remarks`. Raises UnknownFrameError, NotReadyError or InvalidInputError.
        """
        frame, prefix = header.frame_id, self._node.settings.frame_prefix
        if not frame or frame == prefix + base:
            return None
        stamp = read_stamp(header.stamp)
        if link := self.link_of(frame, robot, base, assumed):
            return self._through_joints(self._own_chain(robot, base, link), stamp, assumed, remarks)
        try:
            return self._through_tf(prefix + base, frame, stamp, remarks)
        except _NotInTFError as error:
            links = [prefix + name for name in robot.link_names]
            if frame in links:
                raise _NotInTFError(f"a floating or planar joint moves {frame!r}, and {error}") from None
            raise _NotInTFError(f"{not_found('frame', frame, links)} ({error})") from None

    def link_of(self, frame: str, robot: Robot, base: str, assumed: Container[str]) -> str | None:
        """The link that this frame is, if the robot's joints tell where it stands from `base`."""
        prefix = self._node.settings.frame_prefix
        link = frame.removeprefix(prefix)
        if not frame.startswith(prefix) or (link != robot.root and link not in robot._joint_above):
            return None
        try:
            chain = self._own_chain(robot, base, link)
        except InvalidInputError:  # only TF knows where a floating joint stands
            return None
        # Odometry usually moves a planar joint, and tells only TF.
        planar = [joint.name for joint in chain._variables if joint.part_of]
        return link if all(name in assumed or name in self._history.latest for name in planar) else None

    def fixed_frame(self, robot: Robot, base: str) -> str:
        """What stands still, as RViz's fixed frame does: the highest frame that the base can be found in."""
        prefix = self._node.settings.frame_prefix
        parents = dict(_EDGE.findall(self._buffer.all_frames_as_string())) if tf2_ros else {}
        top = prefix + robot.root
        while top in parents:
            top = parents.pop(top)  # so that a loop in TF ends too
        for frame in (top, prefix + robot.root):
            with suppress(KinematicsError):
                self.lookup(Header(frame_id=frame), robot, base, {}, [])
                return frame
        return prefix + base

    def pose_in(self, fixed: str, header: Header, robot: Robot, base: str) -> Array:
        """The pose of the header's frame in a `fixed_frame`, at its stamp. Raises as `lookup` does."""
        if link := self.link_of(fixed, robot, base, {}):
            pose = self.lookup(header, robot, link, {}, [])
            return np.eye(4) if pose is None else pose
        stamp, own_base = read_stamp(header.stamp), self._node.settings.frame_prefix + base
        if self.link_of(header.frame_id, robot, base, {}):
            return self._through_tf(fixed, own_base, stamp, []) @ self.pose_in(own_base, header, robot, base)
        return self._through_tf(fixed, header.frame_id, stamp, [])

    def _through_joints(
        self, chain: Chain, stamp: int, assumed: Mapping[str, float], remarks: list[str]
    ) -> Array:
        heard = [name for name in chain.joint_names if name in self._history.latest]
        positions = {**assumed, **{name: self._history.at(name, stamp) for name in heard}}
        if missing := [name for name in chain.joint_names if name not in positions]:
            raise NotReadyError(
                f"frame {chain.tip!r} moves with {listing(missing)}, which neither joint_states nor "
                "the seed has given"
            )
        known = [value for name in chain.joint_names if (value := positions[name]) is not None]
        if len(known) < len(chain.joint_names):
            raise UnknownFrameError(
                f"frame {chain.tip!r} moves, and the stamp {stamp / SECOND:.3f} s is before the joint_states "
                "that are kept; a zero stamp means now"
            )
        if stale := self._history.staleness(heard, stamp):
            remarks.append(stale)
        return chain.fk(known)

    def _through_tf(self, base: str, frame: str, stamp: int, remarks: list[str]) -> Array:
        if tf2_ros is None:
            raise _NotInTFError("tf2_ros is not installed, so only the robot's own frames are known")
        try:
            found = self._buffer.lookup_transform_core(base, frame, Time(nanoseconds=stamp))
        except tf2_ros.TransformException as error:
            raise _NotInTFError(f"tf2 says: {str(error).strip():.400}") from None
        # A zero stamp asks for the newest transform, however old. Static ones come back unstamped.
        newest = 0 if stamp else read_stamp(found.header.stamp)
        if newest and (age := self._node.now() - newest) > STALE_AFTER:
            remarks.append(f"TF is stale: {frame!r:.100} is {age / SECOND:.1f} s old")
        return read_pose(found.transform.translation, found.transform.rotation, f"frame {frame!r:.100}")
