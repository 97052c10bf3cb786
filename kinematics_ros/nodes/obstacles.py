"""Obstacles from markers, with the meanings that RViz gives them: from the topic, and from a request."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache

from rclpy.task import Task
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from kinematics_ros import Obstacle
from kinematics_ros.errors import KinematicsError
from kinematics_ros.model import Robot
from kinematics_ros.model.names import listing
from kinematics_ros.nodes.frames import Frames, NotReadyError, UnknownFrameError
from kinematics_ros.nodes.marker_solids import NOT_SOLID, is_quick, name_of, same_solids, solids_of
from kinematics_ros.nodes.marker_topic import listen_to_markers
from kinematics_ros.nodes.messages import SECOND, read_pose
from kinematics_ros.nodes.robot_node import RobotNode
from kinematics_ros.spatial.checks import Array

SHORTEST_LIFETIME = 100_000  # nanoseconds; to RViz, anything less means for ever
READING_SECONDS = 5.0  # how long requests go on without a marker whose mesh is being read

# Where a frame is: the link that it is, or else its pose in the base (None: the base itself).
Place = str | Array | None


@dataclass
class _Entry:
    """One marker of the topic."""

    marker: Marker
    solids: Future[list[Obstacle]]
    expires: float  # by the node's clock
    unready_since: float  # by the steady clock
    previous: "_Entry | None"  # the version that stands in until this one is read and anchored
    anchor: tuple[str, Array] | None = None  # the frame that it stays in, and its pose there
    _place: object = None
    _placed: list[Obstacle] = field(default_factory=list)

    @property
    def is_ready(self) -> bool:
        return self.anchor is not None and self.solids.done() and not self.solids.exception()

    def obstacles(self, pose: Array, place: Place) -> list[Obstacle]:
        """The same objects for as long as the anchor stands still, so that the scene is kept too."""
        key = place if place is None or isinstance(place, str) else place.tobytes()
        if not self._placed or key != self._place:
            self._placed, self._place = _put(self.solids.result(), pose, place), key
        return self._placed


class Obstacles:
    """Listens to the topic `obstacles`."""

    def __init__(self, node: RobotNode, frames: Frames) -> None:
        self._node, self._frames = node, frames
        self._entries: dict[tuple[str, int], _Entry] = {}
        self._reader = ThreadPoolExecutor(1)
        self._retry_until = 0.0
        self._retries: Task | None = None
        listen_to_markers(node, "obstacles", self._on_markers)

    def any(self) -> bool:
        """Whether there is any solid marker now, even a broken one."""
        if self._entries:
            now = self._node.now()
            self._entries = {key: entry for key, entry in self._entries.items() if now < entry.expires}
        return bool(self._entries)

    def current(self, robot: Robot, base: str, remarks: list[str]) -> list[Obstacle]:
        """The topic's obstacles as they stand now. Doubts are added to `remarks`.

        Raises NotReadyError or UnknownFrameError, naming a marker that cannot be read or placed.
        """
        if not self.any():
            return []
        self._anchor_all()

        @cache
        def place_of(frame: str, locked: bool) -> Place:
            link = self._frames.link_of(frame, robot, base, {}) if locked else None
            return link or self._frames.lookup(Header(frame_id=frame), robot, base, {}, remarks)

        obstacles, late = [], []
        for newest in self._entries.values():
            entry = newest.previous if self._is_excused(newest) else newest
            if entry is not newest:
                late.append(name_of(newest.marker))
            if entry is not None:
                obstacles += self._obstacles_of(entry, robot, base, place_of)
        if late:
            remarks.append(
                f"the newest marker for {listing(late)} is still being read, and does not count yet"
            )
        return obstacles

    async def of_request(
        self,
        markers: Sequence[Marker],
        robot: Robot,
        base: str,
        assumed: Mapping[str, float],
        remarks: list[str],
    ) -> list[Obstacle]:
        """Every marker adds to the topic's, whatever its namespace and id. Raises KinematicsError."""
        obstacles = []
        for marker in markers:
            if marker.action == Marker.ADD and marker.type in NOT_SOLID:
                remarks.append(f"marker {name_of(marker)!r} is not a solid, and was ignored")
                continue
            solids = await self._node.outcome(self._read(marker))
            with _naming(marker):
                header, link = marker.header, None
                if marker.frame_locked:
                    header = Header(frame_id=header.frame_id)
                    link = self._frames.link_of(header.frame_id, robot, base, assumed)
                place = link or await self._frames.base_from(header, robot, base, assumed, remarks)
                pose = _pose_of(marker)
            obstacles += _put(solids, pose, place)
        return obstacles

    def _on_markers(self, message: MarkerArray) -> None:
        self.any()  # drops those that have expired
        for marker in message.markers:
            self._apply(marker)
        self._retry_until = time.monotonic() + self._node.settings.tf_timeout
        if not self._anchor_all() and (self._retries is None or self._retries.done()):
            self._retries = self._node.executor.create_task(self._keep_anchoring)

    async def _keep_anchoring(self) -> None:
        """TF for a marker's stamp often comes a moment after it, and is not kept until the next request."""
        while time.monotonic() < self._retry_until and not self._anchor_all():
            await self._node.pause()

    def _apply(self, marker: Marker) -> None:
        if marker.action == Marker.DELETEALL:
            for key in [key for key in self._entries if marker.ns in ("", key[0])]:
                self._entries.pop(key).solids.cancel()
            return
        key = marker.ns, marker.id
        old = self._entries.pop(key, None)
        stays = marker.action != Marker.DELETE
        if marker.action == Marker.ADD and marker.type in NOT_SOLID:
            self._node.warn_throttled(
                "obstacles", f"marker {name_of(marker)!r} is not a solid, and is ignored"
            )
            stays = False
        if stays:
            self._entries[key] = self._entry(marker, old)
        if old and not (stays and self._entries[key].solids is old.solids):
            old.solids.cancel()

    def _entry(self, marker: Marker, old: _Entry | None) -> _Entry:
        # A mesh that failed is read again, since its file may have been mended.
        reuse = old and same_solids(old.marker, marker) and not (old.solids.done() and old.solids.exception())
        lifetime = marker.lifetime.sec * SECOND + marker.lifetime.nanosec
        waiting = old is not None and not old.is_ready
        if old and not waiting:
            old.previous = None
        return _Entry(
            marker,
            old.solids if old and reuse else self._read(marker),
            self._node.now() + lifetime if lifetime > SHORTEST_LIFETIME else math.inf,
            old.unready_since if old and waiting else time.monotonic(),
            old.previous if old and waiting else old,
        )

    def _read(self, marker: Marker) -> Future[list[Obstacle]]:
        if not is_quick(marker):
            return self._reader.submit(solids_of, marker)
        read: Future[list[Obstacle]] = Future()
        try:
            read.set_result(solids_of(marker))
        except KinematicsError as error:
            read.set_exception(error)
        return read

    def _anchor_all(self) -> bool:
        """Whether every marker is anchored now. Why one is not is told to the requests that need it."""
        robot, loose = self._node.robot, [entry for entry in self._entries.values() if entry.anchor is None]
        if robot is not None and loose:
            base = self._node.settings.base_link or robot.root
            fixed = self._frames.fixed_frame(robot, base)
            for entry in loose:
                with suppress(KinematicsError):
                    entry.anchor = self._anchor(entry.marker, fixed, robot, base)
        return all(entry.anchor for entry in loose)

    def _anchor(self, marker: Marker, fixed: str, robot: Robot, base: str) -> tuple[str, Array]:
        """A marker that is not locked to its frame stays where that frame was at its stamp."""
        header = Header(frame_id=marker.header.frame_id.removeprefix("/"), stamp=marker.header.stamp)
        with _naming(marker):
            if marker.frame_locked or header.frame_id in ("", fixed):
                return header.frame_id, _pose_of(marker)
            return fixed, self._frames.pose_in(fixed, header, robot, base) @ _pose_of(marker)

    def _is_excused(self, entry: _Entry) -> bool:
        """Whether requests may go on with the marker's previous version, or with none."""
        if not entry.solids.done():
            return time.monotonic() - entry.unready_since < READING_SECONDS
        awaits_tf = entry.anchor is None and entry.previous is not None
        return awaits_tf and time.monotonic() - entry.unready_since < self._node.settings.tf_timeout

    def _obstacles_of(
        self, entry: _Entry, robot: Robot, base: str, place_of: Callable[[str, bool], Place]
    ) -> list[Obstacle]:
        marker = entry.marker
        if not entry.solids.done():
            raise NotReadyError(f"obstacle {name_of(marker)!r} is still being read; ask again later")
        try:
            entry.solids.result()
            frame, pose = entry.anchor or self._anchor(
                marker, self._frames.fixed_frame(robot, base), robot, base
            )
            with _naming(marker):
                place = place_of(frame, marker.frame_locked)
            return entry.obstacles(pose, place)
        except KinematicsError as error:
            error.__traceback__ = None  # or one that is kept would grow with every request
            kind = UnknownFrameError if isinstance(error, UnknownFrameError) else NotReadyError
            raise kind(f"{error}; mend or delete that marker on the topic obstacles") from None


def _pose_of(marker: Marker) -> Array:
    return read_pose(marker.pose.position, marker.pose.orientation, "its pose")


def _put(solids: list[Obstacle], pose: Array, place: Place) -> list[Obstacle]:
    if place is None or isinstance(place, str):
        return [solid.replace(pose=pose @ solid.pose, link=place) for solid in solids]
    return _put(solids, place @ pose, None)


@contextmanager
def _naming(marker: Marker) -> Iterator[None]:
    try:
        yield
    except KinematicsError as error:
        raise type(error)(f"obstacle {name_of(marker)!r}: {error}") from None
