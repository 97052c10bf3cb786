"""Stage 5: the solutions of one request as they come in, and then nearest first."""

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.solving.request import Request
from kinematics_ros.spatial.checks import Array


class Solutions:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.outside = False  # a solution is known to exist, whatever the limits say
        self.clear()

    def __len__(self) -> int:
        return len(self._q)

    def clear(self) -> None:
        self._q, self._radii, self.families = (
            np.zeros((0, self.request.arm.count)),
            list[float](),
            list[int](),
        )

    def add(self, q: Array, radius: float, families: ArrayLike = 0) -> None:
        """Within `radius`, another solution repeats these. So does one of the same family, if not 0."""
        self._q = np.vstack([self._q, self.request.arm.clip(q, self.request.limited)])
        self._radii += [radius] * len(q)
        self.families += np.full(len(q), families).tolist()

    def ranked(self) -> Array:
        """Nearest first, with no repeats."""
        request, q, radii = self.request, self._q, np.array(self._radii)
        kept, sharpest, seen = list[int](), list[int](), set[int]()
        for row in request.objective.order(q, request.seed):
            if self.families[row] in seen:
                continue
            seen |= {self.families[row]} - {0}
            repeats = request.arm.apart(q[sharpest], q[row]) <= np.maximum(radii[sharpest], radii[row])
            if not repeats.any():
                kept.append(row)
                sharpest.append(row)
            elif radii[row] < radii[sharpest[repeats.argmax()]]:
                # A blurred point stands for one sharp root, and not for its neighbours too.
                sharpest[repeats.argmax()] = row
        return q[kept[: tolerances.MAX_SOLUTIONS]]

    def first_travel(self) -> float:
        """The largest move of any joint to the first solution."""
        first = self.ranked()[:1]
        return (
            float(np.abs((first - self.request.seed) / self.request.arm.units).max())
            if len(first)
            else np.inf
        )
