"""From a mesh's address to its file, and from the file to triangles."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.formats.meshes.bounds import MAX_MESH_BYTES, BadMesh, check_triangle_count
from kinematics_ros.formats.meshes.dae import read_dae
from kinematics_ros.formats.meshes.obj import read_obj
from kinematics_ros.formats.meshes.stl import read_stl
from kinematics_ros.formats.packages import find_package
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.spatial.checks import Array

_READERS = {".stl": read_stl, ".obj": read_obj, ".dae": read_dae}
_ADDRESS = re.compile(r"(?:([A-Za-z][\w+.-]+)://)?(.*)", re.DOTALL)
_LFS_POINTER = b"version https://git-lfs"
_PACKAGE = re.compile(r"\w[\w.-]{0,200}")


def locate_mesh(address: str, near: Path | None = None, packages: dict[str, Path] | None = None) -> Path:
    """The local, regular file that a path, `file://` or `package://` address means.

    Packages and relative paths are sought from the file `near`, or else from the working directory.
    `packages` remembers those found, for the other meshes of the same file.
    Raises DescriptionError, naming the address.
    """
    near = near or Path("description").absolute()
    match = _ADDRESS.fullmatch(address.strip())
    assert match
    scheme, rest, folder = (match[1] or "file").lower(), match[2], near.parent
    subject = f"mesh {address!r:.300}"
    if scheme == "package":
        package, _, rest = rest.lstrip("/").partition("/")  # some published files have a third slash
        packages = {} if packages is None else packages
        found = packages.get(package) or (_PACKAGE.fullmatch(package) and find_package(package, near))
        if not found:
            raise DescriptionError(
                f"{subject}: package {package!r:.100} not found; source its workspace, or add the folder "
                "that holds it to ROS_PACKAGE_PATH"
            )
        packages[package], folder, rest = found, found, rest.lstrip("/")
    elif scheme != "file":
        raise DescriptionError(f"{subject}: only local files are read; use a path, file:// or package://")
    # An address may escape its spaces, and a path may have been written on Windows.
    paths = [folder / spelling for spelling in (rest, unquote(rest), rest.replace("\\", "/"))]
    path = next(filter(os.path.isfile, paths), None)
    if path is None:
        problem = "is not a regular file" if os.path.exists(paths[0]) else "does not exist"
        raise DescriptionError(f"{subject}: {paths[0]!s:.300} {problem}")
    return path


def read_mesh(path: Path) -> Array:
    """(T, 3, 3): the corners of each triangle. Raises DescriptionError, naming the file."""
    try:
        reader = _READERS.get(path.suffix.lower())
        if reader is None:
            raise BadMesh("only STL, OBJ and DAE meshes are read; convert it")
        if path.stat().st_size > MAX_MESH_BYTES:
            raise BadMesh(f"the file is larger than the limit of {MAX_MESH_BYTES / 2**20:g} MiB")
        with path.open("rb") as file:
            if file.read(len(_LFS_POINTER)) == _LFS_POINTER:
                raise BadMesh("it is only a Git LFS pointer; run `git lfs pull`")
        with np.errstate(all="ignore"):
            return checked_triangles(reader(path))
    except OSError as cause:
        raise DescriptionError(f"{path}: cannot be read: {cause.strerror}") from None
    except BadMesh as cause:
        raise DescriptionError(f"{path}: {cause}") from None


def checked_triangles(triangles: Array) -> Array:
    """The triangles, if their number and their corners are usable. Raises BadMesh."""
    check_triangle_count(len(triangles))
    if not len(triangles):
        raise BadMesh("it holds no triangles")
    if not (np.abs(triangles) <= MAX_MAGNITUDE).all():
        raise BadMesh(f"a vertex is not a number, or is beyond the limit of +-{MAX_MAGNITUDE:g}")
    return triangles
