"""The recent positions of a robot's joints, merged from messages that may each name only some."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping

from kinematics_ros.model import Robot
from kinematics_ros.nodes.messages import SECOND

STALE_AFTER = SECOND
SAMPLES_KEPT = 5000  # at least, for each joint: five seconds at 1 kHz


class JointHistory:
    """Times are in nanoseconds, and `now` tells the present one.

    Attributes:
        latest: the newest position of each joint that has been heard of.
    """

    def __init__(self, now: Callable[[], int]) -> None:
        self._now = now
        self.latest: dict[str, float] = {}
        self._fresh_at: dict[str, int] = {}
        self._samples: dict[str, tuple[list[int], list[float]]] = {}
        self._wraps: set[str] = set()

    def __contains__(self, name: object) -> bool:
        return name in self._samples

    def track(self, robot: Robot) -> None:
        """Follow this robot's joints, keeping what is known of those that the last one had too."""
        self._samples = {name: self._samples.get(name, ([], [])) for name in robot._variables}
        self.latest = {name: value for name, value in self.latest.items() if name in self}
        self._fresh_at = {name: self._fresh_at[name] for name in self.latest}
        self._wraps = {name for name in self._samples if robot._joints[name].kind == "continuous"}

    def record(self, positions: Mapping[str, float], stamp: int) -> None:
        """A zero stamp means now."""
        now = self._now()
        stamp = stamp or now
        self.latest.update(positions)
        self._fresh_at.update(dict.fromkeys(positions, min(stamp, now)))
        for name, value in positions.items():
            stamps, values = self._samples[name]
            if stamps and stamp <= stamps[-1]:  # time went back, so the later samples are void
                void = bisect_left(stamps, stamp)
                del stamps[void:], values[void:]
            elif len(stamps) >= SAMPLES_KEPT + SAMPLES_KEPT // 10:
                del stamps[:-SAMPLES_KEPT], values[:-SAMPLES_KEPT]
            stamps.append(stamp)
            values.append(value)

    def at(self, name: str, stamp: int) -> float | None:
        """A heard-of joint's position at `stamp`, or None if that is before all that is kept.

        Zero, or a stamp after the newest sample, gives the newest.
        """
        stamps, values = self._samples[name]
        if not stamp or stamp >= stamps[-1]:
            return values[-1]
        if stamp < stamps[0]:
            return None
        after = max(bisect_left(stamps, stamp), 1)
        change = values[after] - values[after - 1]
        if name in self._wraps:  # drivers may report these within one turn
            change = math.remainder(change, math.tau)
        return values[after - 1] + change * (stamp - stamps[after - 1]) / (stamps[after] - stamps[after - 1])

    def staleness(self, names: Iterable[str], stamp: int = 0) -> str:
        """A remark if any of these heard-of joints had been silent too long at `stamp`, else empty."""
        oldest = min(names, key=self._fresh_at.__getitem__, default=None)
        if oldest is None or (age := (stamp or self._now()) - self._fresh_at[oldest]) <= STALE_AFTER:
            return ""
        return f"joint_states are stale: {oldest!r} is {age / SECOND:.1f} s old"
