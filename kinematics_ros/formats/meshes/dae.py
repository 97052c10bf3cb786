"""COLLADA, through pycollada. As in RViz, the file's unit applies and its up axis does not."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from kinematics_ros.formats.meshes.bounds import MAX_MESH_BYTES, BadMesh, check_triangle_count
from kinematics_ros.formats.meshes.polygons import triangulate
from kinematics_ros.formats.text import read_text
from kinematics_ros.formats.xml_tree import parse_xml, well_formed
from kinematics_ros.spatial.checks import Array

_MOST_PLACEMENTS = 100_000  # nodes that repeat each other can multiply without end
# Removed before parsing, so that no fault in them matters and no texture is opened.
_LOOKS = {
    *(f"library_{kind}s" for kind in ("image", "effect", "material", "light", "camera", "animation")),
    *("asset", "bind_material", "instance_light", "instance_camera", "extra", "lines", "linestrips"),
}
_NOT_READ = {"instance_controller": "skinned meshes", "ph": "polygons with holes", "skew": "skewed nodes"}
# pycollada would read these as zero. As infinity they are refused in a vertex, and do no harm in a normal.
_NOT_A_NUMBER = re.compile(r"nan(?:\(ind\))?|1\.#\w+", re.IGNORECASE)


def read_dae(path: Path) -> Array:
    text = well_formed(read_text(path, max_bytes=MAX_MESH_BYTES))
    parse_xml(text, str(path))  # refuses entities and deep nesting, which pycollada's parser would follow
    try:
        import collada
    except ImportError:
        raise BadMesh("reading DAE takes pycollada (python3-collada); install it") from None
    try:
        root = ElementTree.fromstring(text)
        if root.tag.rpartition("}")[2] != "COLLADA":
            raise BadMesh("it is not a COLLADA file")
        unit = root.find("{*}asset/{*}unit")
        metres = 1.0 if unit is None else float(unit.get("meter", "1").replace(",", "."))
        if not metres > 0:
            raise BadMesh(f"its unit is {metres} m")
        document = collada.Collada(io.BytesIO(ElementTree.tostring(_only_geometry(root))))
        return metres * np.concatenate([np.zeros((0, 3, 3)), *_placed_triangles(document)])
    except BadMesh:
        raise
    except Exception as cause:  # pycollada meets a damaged file with errors of every kind
        raise BadMesh(f"not valid COLLADA: {cause!s:.200}") from None


def _only_geometry(root: ElementTree.Element) -> ElementTree.Element:
    for element in root.iter():
        tags = [child.tag.rpartition("}")[2] for child in element]
        for tag in _NOT_READ.keys() & tags:
            raise BadMesh(f"{_NOT_READ[tag]} are not read; export plain triangles")
        element[:] = [child for child, tag in zip(element, tags) if tag not in _LOOKS]
    for numbers in root.iterfind(".//{*}float_array"):
        numbers.text = _NOT_A_NUMBER.sub("inf", numbers.text or "")
    return root


def _placed_triangles(document: Any) -> Iterator[Array]:
    scenes = [document.scene] if document.scene else document.scenes[:1]
    pending = [(node, np.eye(4)) for scene in scenes for node in scene.nodes]
    count = 0
    for _ in range(_MOST_PLACEMENTS):
        if not pending:
            return
        node, pose = pending.pop()
        if not hasattr(node, "geometry"):
            pose = pose @ node.matrix
            pending += [(child, pose) for child in node.children]
            continue
        for primitive in filter(len, node.geometry.primitives):
            if primitive.vertex_index.min() < 0:
                raise BadMesh("a face names a vertex by a negative number")
            corners = primitive.vertex[primitive.vertex_index.ravel()] @ pose[:3, :3].T + pose[:3, 3]
            sizes = getattr(primitive, "vcounts", np.full(len(corners) // 3, 3))
            triangles = triangulate(corners, np.asarray(sizes, np.intp))
            check_triangle_count(count := count + len(triangles))
            yield triangles[:, ::-1] if np.linalg.det(pose) < 0 else triangles  # a mirror turns it inside out
    raise BadMesh(f"it places more than the limit of {_MOST_PLACEMENTS:,} nodes")
