"""Find a target's frame: among the robot's own links if it is one, else through tf2."""

import time
from collections.abc import Mapping
from functools import lru_cache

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


class UnknownFrameError(KinematicsError):
    """A frame cannot be related to the base link at the time asked for."""


class NotReadyError(KinematicsError):
    """Something that the answer depends on has not arrived yet."""


class Frames:
    def __init__(self, node: RobotNode, history: JointHistory) -> None:
        self._node, self._history = node, history
        self._waiting = 0
        self._own_chain = lru_cache(maxsize=64)(_chain_if_rigid)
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
        """The pose of the header's frame in the link `base`, or None where they are the same.

        `assumed` gives positions for joints that joint_states has never named. Doubts are added to
        `remarks`. Raises UnknownFrameError, NotReadyError or InvalidInputError.
        """
        frame, prefix = header.frame_id, self._node.settings.frame_prefix
        if not frame or frame == prefix + base:
            return None
        stamp, link = read_stamp(header.stamp), frame.removeprefix(prefix)
        own = frame.startswith(prefix) and (link == robot.root or link in robot._joint_above)
        chain = self._own_chain(robot, base, link) if own else None
        # Odometry usually moves a planar joint, and tells only TF.
        if chain and all(
            joint.name in assumed or joint.name in self._history.latest
            for joint in chain._variables
            if joint.part_of
        ):
            return self._through_joints(chain, stamp, assumed, remarks)
        try:
            return await self._through_tf(prefix + base, frame, stamp, remarks)
        except UnknownFrameError as error:
            if own:
                raise UnknownFrameError(f"a floating or planar joint moves {frame!r}, and {error}") from None
            links = [prefix + name for name in robot.link_names]
            raise UnknownFrameError(f"{not_found('frame', frame, links)} ({error})") from None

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

    async def _through_tf(self, base: str, frame: str, stamp: int, remarks: list[str]) -> Array:
        if tf2_ros is None:
            raise UnknownFrameError("tf2_ros is not installed, so only the robot's own frames are known")
        deadline = time.monotonic() + self._node.settings.tf_timeout
        while True:
            try:
                found = self._buffer.lookup_transform_core(base, frame, Time(nanoseconds=stamp))
                break
            except tf2_ros.TransformException as error:
                if time.monotonic() >= deadline or self._waiting >= MOST_WAITING:
                    raise UnknownFrameError(f"tf2 says: {str(error).strip():.400}") from None
            self._waiting += 1
            await self._node.pause()
            self._waiting -= 1
        # A zero stamp asks for the newest transform, however old. Static ones come back unstamped.
        newest = 0 if stamp else read_stamp(found.header.stamp)
        if newest and (age := self._node.now() - newest) > STALE_AFTER:
            remarks.append(f"TF is stale: {frame!r:.100} is {age / SECOND:.1f} s old")
        return read_pose(found.transform.translation, found.transform.rotation, f"frame {frame!r:.100}")


def _chain_if_rigid(robot: Robot, base: str, link: str) -> Chain | None:
    try:
        return robot.chain(base, link)
    except InvalidInputError:  # only TF knows where a floating joint stands
        return None
