"""Where the bundled robots' files are."""

from pathlib import Path


def data_folder(name: str) -> Path:
    """The folder `urdf` or `config`: the installed copy, else the one in the source tree."""
    # With colcon's --symlink-install this file is a link: the installed data lies beside the link,
    # and the source tree beside its target.
    installed = Path(__file__).parents[1] / "data" / name
    return installed if installed.is_dir() else Path(__file__).resolve().parents[2] / name


def bundled_robots() -> list[str]:
    """The names that `load_robot` knows, in alphabetical order."""
    return sorted(path.stem for path in data_folder("urdf").glob("*.urdf"))
