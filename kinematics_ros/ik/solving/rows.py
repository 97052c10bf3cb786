"""Configurations on their way to being solutions."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.spatial.checks import Array, Flags, Indices


@dataclass(eq=False)
class Rows:
    q: Array  # (k, n)
    tag: Indices  # 1 where it is claimed as a root; or the number of its family; or 0
    weakest: Array  # the strength of the Jacobian's weakest direction; 1 where that was not in question
    cost: Array  # how far it misses the target
    excess: Array  # how far the worst joint is outside its limits
    within: Flags  # it meets the tolerances

    @classmethod
    def of(cls, q: Array, tag: ArrayLike = 0, weakest: ArrayLike = 1.0) -> "Rows":
        k = len(q)
        return cls(
            q,
            np.full(k, tag, np.intp),
            np.full(k, weakest),
            np.full(k, np.inf),
            np.zeros(k),
            np.zeros(k, bool),
        )

    def __len__(self) -> int:
        return len(self.q)

    def __getitem__(self, index: Any) -> "Rows":
        return Rows(*(getattr(self, field.name)[index] for field in fields(self)))

    def __add__(self, other: "Rows") -> "Rows":
        return Rows(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))
