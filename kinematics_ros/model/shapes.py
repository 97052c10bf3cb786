"""The solids that links are drawn with, and that they collide with."""

from dataclasses import dataclass, replace

import numpy as np

from kinematics_ros.spatial import transform
from kinematics_ros.spatial.checks import Array


@dataclass(frozen=True, eq=False)
class Shape:
    """One solid on a link, centred on its origin. Cylinders and capsules lie along z."""

    kind: str  # "box", "cylinder", "sphere", "capsule" or "mesh"
    origin: Array  # (4, 4) in the link's frame
    size: Array  # (3,) a primitive's full extent along x, y and z, or a mesh's scale: an RViz marker's scale
    filename: str = ""  # a mesh's address, as written
    material: str = ""

    def pieces(self) -> list["Shape"]:
        """The same solid without capsules, which RViz's markers cannot show."""
        if self.kind != "capsule":
            return [self]
        width, length = self.size[0], self.size[2] - self.size[0]
        ends = [self.origin @ transform(translation=(0, 0, z)) for z in (-length / 2, length / 2)]
        caps = [replace(self, kind="sphere", origin=end, size=np.full(3, width)) for end in ends]
        if not length:
            return caps[:1]
        return [replace(self, kind="cylinder", size=np.array([width, width, length])), *caps]
