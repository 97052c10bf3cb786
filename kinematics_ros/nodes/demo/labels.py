"""Find each label a place near what it names, clear of the robot and of the other labels."""

from collections.abc import Sequence

import numpy as np

from kinematics_ros.nodes.demo.camera import Camera
from kinematics_ros.spatial.checks import Array

# On the screen, whose half height is 1.
TEXT_HEIGHT = 0.06
LINE = 1.15 * TEXT_HEIGHT
LETTER = 0.46 * TEXT_HEIGHT
GAPS = np.geomspace(0.04, 0.9, 14)  # between a label and what it names
CORNERS = 1.25  # of a ball's radius: the shape that it fills sticks out of it
EDGES = np.array([1.2, 0.78])  # the caption is above this
# What a place costs, beside its gap.
OVER_TEXT = 10.0
OVER_A_SOLID = 2.0
STRUCK_OUT = 1.0  # a leader, the line from a label to what it names, runs through another label
OVER_A_GHOST = 0.2

_ALONG = np.linspace(0.1, 1, 8)  # the points of a leader that are checked
_ANGLES = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


class Layout:
    """RViz's text has no background and hides behind solids, so it is laid out as the camera sees it."""

    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self._taken = np.zeros((0, 5))  # rectangles: the middle, the half sides, and the cost of covering it

    def keep_clear(self, centres: Array, radii: Array, cost: float) -> None:
        """Of these balls. Covering one is as bad as standing `cost` further off."""
        places, scales = self._camera.project(centres)
        halves = CORNERS * radii / scales
        self._take(places, np.column_stack([halves, halves]), cost)

    def place(self, anchor: Array, lines: Sequence[str]) -> tuple[list[Array], float, Array]:
        """The middle of each line, the text's height in metres, and where a leader from `anchor` ends."""
        at, scale = self._camera.project(anchor)
        half = np.array([LETTER * max(map(len, lines)), LINE * len(lines)]) / 2
        ends = (at + GAPS[:, None, None] * _DIRECTIONS).reshape(-1, 2)
        outward = _DIRECTIONS / np.abs(_DIRECTIONS).max(axis=1, keepdims=True)
        middles = ends + np.tile(outward * half, (len(GAPS), 1))
        leaders = at + _ALONG[:, None, None] * (ends - at)
        cost = np.repeat(GAPS, len(_DIRECTIONS)) + _covering(middles, half, self._taken)
        texts = self._taken[self._taken[:, 4] == OVER_TEXT]
        cost += STRUCK_OUT * np.any([_covering(dots, np.zeros(2), texts) for dots in leaders], axis=0)
        best = (cost + (np.abs(middles) + half > EDGES).any(axis=1)).argmin()
        self._take(middles[best, None], half[None] + LETTER / 2, OVER_TEXT)
        self._take(leaders[:, best], np.zeros((len(leaders), 2)), STRUCK_OUT)
        rises = LINE * ((len(lines) - 1) / 2 - np.arange(len(lines)))
        rows = [self._camera.point(middles[best] + (0, rise), float(scale)) for rise in rises]
        return rows, float(TEXT_HEIGHT * scale), self._camera.point(ends[best], float(scale))

    def _take(self, middles: Array, halves: Array, cost: float) -> None:
        self._taken = np.vstack(
            [self._taken, np.column_stack([middles, halves, np.full(len(middles), cost)])]
        )


def _covering(middles: Array, half: Array, taken: Array) -> Array:
    """(N, 2) -> (N,): the cost of the dearest thing that a rectangle at each place would cover."""
    across, down = (np.abs(middles[:, [i]] - taken[:, i]) < half[i] + taken[:, 2 + i] for i in (0, 1))
    return ((across & down) * taken[:, 4]).max(axis=1, initial=0.0)
