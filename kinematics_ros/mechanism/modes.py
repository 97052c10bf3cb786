"""What a mechanism's `fk`, `assemble` and `ik` return."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from kinematics_ros.ik import Status
from kinematics_ros.mechanism.solving.drive import Drive
from kinematics_ros.spatial.checks import Array, Flags

Diagnosis = Callable[[], tuple[Status, str]]


class Modes:
    """k configurations with every loop closed, nearest the seed first.

    Attributes:
        positions: (k, n), in the order of the mechanism's `joint_names`.
        complete: the list holds every isolated mode. It is false for `assemble`, which looks for only one.
        approximate: no mode meets the `ik` target exactly, and these miss it by a rounding error.

    The rest is worked out when it is first read, so copy `positions` before changing it.
    """

    approximate = False
    _task: slice | None = None  # the rows of the tip's velocity that an `ik` target fixes
    _remark = ""

    def __init__(
        self, drive: Drive, positions: Array, seed: Array, complete: bool, why_none: Diagnosis
    ) -> None:
        self.positions, self.complete = positions, complete
        self._drive, self._seed, self._why_none = drive, seed, why_none

    @cached_property
    def poses(self) -> Array:
        """(k, 4, 4): the tip in the base frame."""
        return self._drive.likeness.poses(self.positions)

    @cached_property
    def distances(self) -> Array:
        """(k,): sqrt(sum(weights * (q - seed)**2))."""
        return np.sqrt(np.square(self.positions - self._seed).dot(self._drive.weights))

    @cached_property
    def singular(self) -> Flags:
        """(k,): the actuators no longer hold the mechanism there, or in `ik` the tip lost a direction."""
        return self._drive.likeness.singular(self.positions, self._drive.columns, self._task)

    @property
    def status(self) -> Status:
        return Status.OK if len(self.positions) else self._diagnosis[0]

    @cached_property
    def message(self) -> str:
        """How many modes there are; or why there are none."""
        count = len(self.positions)
        if not count:
            return self._diagnosis[1]
        singular = int(self.singular.sum())
        return (
            f"{count} mode{'s' * (count > 1)}"
            + (f", {singular} " if count > 1 else ", ") * bool(singular)
            + "at a singularity" * bool(singular)
            + "; there may be others" * (not self.complete)
            + self._remark
        )

    def __getstate__(self) -> dict[str, object]:
        """Everything is worked out first, since the kernel's objects that do so cannot be pickled."""
        _ = self.poses, self.distances, self.singular, self.message
        return {name: value for name, value in vars(self).items() if name not in ("_drive", "_why_none")}

    def __len__(self) -> int:
        """The number of modes, so that a result with none is false."""
        return len(self.positions)

    def __repr__(self) -> str:
        return f"<Modes {self.status.name}: {self.message}>"

    @cached_property
    def _diagnosis(self) -> tuple[Status, str]:
        return self._why_none()
