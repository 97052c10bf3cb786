"""STL, binary or text."""

import re
from pathlib import Path

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.meshes.bounds import MAX_MESH_BYTES, BadMesh, check_triangle_count
from kinematics_ros.formats.text import read_text
from kinematics_ros.spatial.checks import Array

_HEADER = 84  # bytes, of which the last four count the facets
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"vertex\s+([-+.\d]\S{0,99})\s+(\S{1,100})\s+(\S+)")


def read_stl(path: Path) -> Array:
    """Many binary files begin with "solid", as text does, so they are told by their size."""
    with path.open("rb") as file:
        header = file.read(_HEADER)
        count = int.from_bytes(header[-4:], "little")
        room = (path.stat().st_size - _HEADER) // _FACET.itemsize  # some exporters add a few bytes
        if count == room:
            check_triangle_count(count)
            return np.fromfile(file, _FACET, count)["corners"].astype(float)
    try:
        return _read_facets(read_text(path, max_bytes=MAX_MESH_BYTES).lower())
    except DescriptionError:  # it is not text
        raise BadMesh(f"its header counts {count:,} triangles, but it holds {max(room, 0):,}") from None


def _read_facets(text: str) -> Array:
    if "solid" not in text:
        raise BadMesh("it is not an STL file")
    count = text.count("endfacet")
    check_triangle_count(count)
    corners = _VERTEX.findall(text)
    if len(corners) != 3 * count or text.rfind("endsolid") < text.rfind("endfacet"):
        raise BadMesh("a facet does not have three vertices, or the file is cut short")
    try:
        return np.array(corners, float).reshape(-1, 3, 3)
    except ValueError as cause:
        raise BadMesh(f"a vertex is not three numbers ({cause!s:.100})") from None
