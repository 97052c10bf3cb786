"""Wavefront OBJ: its vertices and faces."""

from pathlib import Path

import numpy as np

from kinematics_ros.formats.meshes.bounds import MAX_MESH_BYTES, BadMesh, check_triangle_count
from kinematics_ros.formats.meshes.polygons import triangulate
from kinematics_ros.formats.text import read_text
from kinematics_ros.spatial.checks import Array


def read_obj(path: Path) -> Array:
    text = read_text(path, max_bytes=MAX_MESH_BYTES).replace("\\\n", " ")
    check_triangle_count(text.count("\nf "))
    vertices: list[tuple[float, float, float]] = []
    corners: list[int] = []
    counts: list[int] = []
    for number, line in enumerate(text.split("\n"), 1):
        keyword, *words = line.partition("#")[0].split() or [""]
        try:
            if keyword == "v":  # a weight or a colour may follow
                vertices.append((float(words[0]), float(words[1]), float(words[2])))
            elif keyword == "f":  # each corner is vertex/texture/normal, counted from 1 or from the end
                counts.append(len(words))
                for index in (int(word.partition("/")[0]) for word in words):
                    corners.append(len(vertices) + index if index < 0 else index - 1)
        except (ValueError, IndexError):
            raise BadMesh(f"line {number}: cannot read {line!r:.80}") from None
        if keyword == "surf":
            raise BadMesh(f"line {number}: free-form surfaces are not read; export polygons")
    if min(corners, default=0) < 0 or max(corners, default=-1) >= len(vertices):
        raise BadMesh(f"a face names a vertex that is not among the file's {len(vertices):,}")
    return triangulate(np.reshape(vertices, (-1, 3))[np.array(corners, np.intp)], np.array(counts, np.intp))
