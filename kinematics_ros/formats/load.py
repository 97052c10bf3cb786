"""From a name, a file or text to a Robot."""

import os
from collections.abc import Mapping
from pathlib import Path

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.formats.loops import close_loops
from kinematics_ros.formats.resources import bundled_robots, data_folder
from kinematics_ros.formats.text import read_text, tidy
from kinematics_ros.formats.urdf import read_urdf
from kinematics_ros.formats.xml_tree import well_formed
from kinematics_ros.model.bounds import MAX_FILE_BYTES, MAX_YAML_BYTES
from kinematics_ros.model.names import not_found
from kinematics_ros.model.robot import Robot
from kinematics_ros.model.tree import arrange, split_second_parents

File = str | os.PathLike[str]


def load_robot(
    source: File, *, xacro_args: Mapping[str, object] | None = None, loops: File | None = None
) -> Robot:
    """Load a bundled robot by name, or a `.urdf`, `.xacro` or DH `.yaml` file.

    `xacro_args` gives values to a xacro file's arguments. A xacro file is a program: load only those
    that you trust. `loops` is a YAML or XML file of closures that stand beside the description.
    Raises DescriptionError, naming the file, the element and the fix.
    """
    path = _locate(source)
    suffix = path.suffix.lower()
    if xacro_args and suffix != ".xacro":
        raise InvalidInputError(f"xacro_args were given, but {source} is not a .xacro file")
    # These readers are imported here, so that a program with a plain URDF starts sooner.
    if suffix == ".xacro":
        from kinematics_ros.formats.xacro_runner import expand_xacro

        return _build(expand_xacro(path, xacro_args), f"{path} (as expanded)", loops, path)
    if suffix in (".yaml", ".yml"):
        from kinematics_ros.formats.dh_table import read_table
        from kinematics_ros.formats.dh_urdf import table_urdf

        table = read_table(read_text(path, max_bytes=MAX_YAML_BYTES), str(path), path.stem)
        return _build(table_urdf(table), f"{path} (as URDF)", loops, path)
    return _build(read_text(path), str(path), loops, path)


def parse_urdf(text: str, *, loops: File | None = None) -> Robot:
    """Read plain URDF text, as from the `robot_description` topic. It is never run through xacro.

    `loops` is as for `load_robot`. Raises DescriptionError, naming the element and the fix.
    """
    if not isinstance(text, str):
        raise InvalidInputError(f"parse_urdf takes a str, got {type(text).__name__}; load_robot takes files")
    return _build(text, "URDF text", loops)


def _build(text: str, where: str, loops: File | None, path: Path | None = None) -> Robot:
    if len(text) > MAX_FILE_BYTES:
        raise DescriptionError(f"{where}: larger than the limit of {MAX_FILE_BYTES / 2**20:g} MiB")
    text = well_formed(tidy(text))
    description = read_urdf(text, where)
    tree, second_parents = split_second_parents(description.joints)
    root, joints = arrange(description.links, tree, where)
    robot = Robot(description.name, root, joints, text, where, path and path.absolute())
    return close_loops(robot, description.top, second_parents, loops)


def _locate(source: File) -> Path:
    name = os.fspath(source) if isinstance(source, os.PathLike) else source
    if not isinstance(name, str):
        raise InvalidInputError(f"load_robot takes a name or a path, got {type(source).__name__}")
    if name.lstrip("\ufeff \t\r\n").startswith("<"):
        raise InvalidInputError("load_robot takes a name or a path; give URDF text to parse_urdf")
    bundled = bundled_robots()
    if name in bundled:
        return data_folder("urdf") / f"{name}.urdf"
    path = Path(os.path.expanduser(name) if "\0" not in name else name)
    if not (path.suffix or os.sep in name or os.path.exists(name)):
        raise DescriptionError(not_found("robot", name, bundled, most=len(bundled)))
    return path
