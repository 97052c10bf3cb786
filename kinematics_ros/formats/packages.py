"""Resolve xacro's `$(find package)`, with or without ROS."""

import os
import re
from collections import deque
from collections.abc import Iterator
from pathlib import Path

_MOST_FOLDERS = 5_000  # per place searched


def find_package(name: str, near: Path) -> Path | None:
    """A package's folder: the installed one if ROS knows it, else its sources near the file `near`."""
    for prefix in _search_path("AMENT_PREFIX_PATH"):
        if (prefix / "share/ament_index/resource_index/packages" / name).is_file():
            return prefix / "share" / name
    own = next((folder for folder in near.parents if _package_name(folder)), None)
    if own is not None:
        workspace = [folder for folder in own.parents if folder.name == "src"][:1]
        places = [own, own.parent, *workspace]
    else:
        places = []
    for place in places + _search_path("ROS_PACKAGE_PATH"):
        for package, folder in _packages_below(place):
            if package == name:
                return folder
    # People also copy a package's urdf folder out without its manifest.
    return next((folder for folder in near.parents if folder.name == name), None)


def _search_path(variable: str) -> list[Path]:
    return [Path(entry).absolute() for entry in os.environ.get(variable, "").split(os.pathsep) if entry]


def _packages_below(top: Path) -> Iterator[tuple[str, Path]]:
    """Nearest first. Like colcon, it looks neither inside packages nor in ignored folders."""
    pending = deque([top])
    for _ in range(_MOST_FOLDERS):
        if not pending:
            return
        folder = pending.popleft()
        if name := _package_name(folder):
            yield name, folder
        elif not os.path.exists(folder / "COLCON_IGNORE"):
            _, below, _ = next(os.walk(folder), ("", list[str](), list[str]()))
            pending.extend(folder / child for child in sorted(below) if not child.startswith("."))


def _package_name(folder: Path) -> str | None:
    try:
        manifest = (folder / "package.xml").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    name = re.search(r"<name>\s*([\w.-]+)\s*</name>", manifest)
    return name[1] if name else None
