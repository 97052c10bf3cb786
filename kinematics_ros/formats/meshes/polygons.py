"""Cut polygons into triangles."""

import numpy as np

from kinematics_ros.formats.meshes.bounds import BadMesh, check_triangle_count
from kinematics_ros.spatial.checks import Array, Indices

# The most corners of concave polygons to clip, in all. The rest stay fans, which cover a little too much.
_MOST_CLIPPED = 20_000


def triangulate(corners: Array, counts: Indices) -> Array:
    """(T, 3, 3), given the corners of one polygon after another and how many each has."""
    if (counts < 3).any():
        raise BadMesh("a face has fewer than three corners")
    check_triangle_count(int((counts - 2).sum()))
    starts, first_triangles = np.cumsum(counts) - counts, np.cumsum(counts - 2) - (counts - 2)
    owners = np.repeat(np.arange(len(counts)), counts - 2)
    second = np.arange(len(owners)) + 2 * owners + 1
    triangles = corners[np.column_stack([starts[owners], second, second + 1])]
    if len(triangles) == len(counts):
        return triangles
    # A fan is right unless one of its triangles faces backwards.
    areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normals = np.add.reduceat(areas, first_triangles)
    concave = np.unique(owners[(areas * normals[owners]).sum(axis=1) < 0])
    for polygon in concave[np.cumsum(counts[concave]) <= _MOST_CLIPPED]:
        outline = corners[starts[polygon] :][: counts[polygon]]
        triangles[first_triangles[polygon] :][: len(outline) - 2] = _clip_ears(outline, normals[polygon])
    return triangles


def _clip_ears(outline: Array, normal: Array) -> Array:
    """Cut off one convex corner after another, where the cut has no other corner inside it."""
    up = int(np.abs(normal).argmax())
    flat = outline[:, (up + 1) % 3] + 1j * np.sign(normal[up]) * outline[:, (up + 2) % 3]
    left, ears, at = list(range(len(outline))), [], 0
    for _ in range(8 * len(outline)):  # an outline that crosses itself may have no ear
        if len(left) == 3:
            break
        at %= len(left)
        ear = [left[at - 1], left[at], left[(at + 1) % len(left)]]
        a, b, c = flat[ear]
        others = flat[left]
        inside = (others != a) & (others != b) & (others != c)
        for start, end in ((a, b), (b, c), (c, a)):
            inside &= ((others - start) * np.conj(end - start)).imag >= 0
        if ((c - a) * np.conj(b - a)).imag >= 0 and not inside.any():
            ears.append(ear)
            del left[at]
        else:
            at += 1
    return outline[np.array(ears + [[left[0], *left[i : i + 2]] for i in range(1, len(left) - 1)])]
