"""The process that xacro_runner starts: a JSON request on standard input, a JSON reply on output.

It replaces functions inside xacro, so nothing else may call it.
"""

import contextlib
import io
import json
import os
import re
import sys
import warnings
from functools import cache
from pathlib import Path
from typing import Any
from xml.dom import expatbuilder, minidom

import xacro
from xacro import substitution_args

from kinematics_ros.errors import DescriptionError, KinematicsWarning
from kinematics_ros.formats.packages import find_package
from kinematics_ros.formats.text import read_text
from kinematics_ros.formats.xml_tree import Element, parse_xml, well_formed
from kinematics_ros.model.bounds import MAX_FILE_BYTES, MAX_XACRO_BYTES
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.model.warn import warn

# Stands in for the folder of a package that is absent, which is harmless if only meshes are in it.
_ABSENT = "/absent-package/"


def main() -> None:
    request = json.load(sys.stdin)
    _limit_memory()
    reply: dict[str, Any] = {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            reply["urdf"] = _expand(request["path"], request["arguments"], request["needs_links"])
        except Exception as error:  # the file's expressions can raise anything
            reply["error"] = _explain(error, request["path"])
    reply["warnings"] = list(dict.fromkeys(str(w.message) for w in caught if w.category is KinematicsWarning))
    print("\n" + json.dumps(reply))


def _expand(path: str, arguments: dict[str, str], needs_links: bool) -> str:
    known: set[str] = set()
    macros: list[Element] = []

    def parse(_: None, filename: str) -> minidom.Document:
        text = well_formed(_read(filename))
        top = parse_xml(text, filename)  # refuses entities, and gives the same messages as for a URDF
        if not macros:  # the file's own, or else those of the first that it includes
            macros.extend(element for element in top.iter("xacro:macro") if isinstance(element, Element))
        known.update(
            re.findall(r"""(?:\$\(arg\s+|arg\(['"]|xacro:arg\s[^>]{0,200}?name=['"])([^\s'")]+)""", text)
        )
        return expatbuilder.parseString(text, namespaces=False)

    @cache
    def find(package: str) -> str:
        return str(find_package(package, Path(os.path.abspath(path))) or _ABSENT + package)

    xacro.parse = parse
    xacro.open = lambda filename, *_, **__: io.StringIO(_read(filename))  # for load_yaml
    substitution_args._eval_find = substitution_args._eval_dict["find"] = find
    with contextlib.redirect_stderr(io.StringIO()) as remarks:
        document = xacro.process_file(path, mappings=dict(arguments))
    if remarks.getvalue().strip():
        warn(f"{path}: xacro says: {' '.join(remarks.getvalue()[:500].split())}")
    for name in arguments:
        if name not in known:
            warn(f"{path}: ignoring one of xacro_args: " + not_found("argument", name, sorted(known)))
    if needs_links and not document.getElementsByTagName("link"):
        problem = (
            _only_macros(macros, path, "links") if macros else "it has no links; load a file that includes it"
        )
        switches = f". Or do its arguments, {listing(sorted(known))}, switch the robot off?" * bool(known)
        raise DescriptionError(f"{path}: {problem}{switches}")
    jointless = needs_links and not document.getElementsByTagName("joint")
    if jointless and any(macro.findall(".//joint") for macro in macros):
        warn(f"{path}: {_only_macros(macros, path, 'joints')}")
    text = document.documentElement.toprettyxml(indent="  ")
    if len(text) > MAX_FILE_BYTES:
        raise DescriptionError(f"{path}: it expands past the limit of {MAX_FILE_BYTES / 2**20:g} MiB")
    text = "".join(line + "\n" for line in text.split("\n") if line.strip())
    return '<?xml version="1.0"?>\n' + re.sub(f"(file://)?{_ABSENT}", "package://", text)


def _only_macros(macros: list[Element], path: str, lacking: str) -> str:
    names = [macro.get("name", "").removeprefix("xacro:") for macro in macros]
    name, macro = max(zip(names, macros), key=lambda pair: len(list(pair[1].iter())))  # the robot is largest
    needed = [word for word in macro.get("params", "").split() if re.fullmatch(r"\w+", word)]
    values = "".join(f' {word}="..."' for word in needed)
    return (
        f"it only defines the macro{'s' * (len(names) > 1)} {listing(names)}, and no {lacking}. Load a file "
        f'that calls one, or write one with <xacro:include filename="{Path(path).name}"/> and '
        f"<xacro:{name}{values}/> in its <robot>"
    )


def _read(filename: str) -> str:
    if filename.startswith(_ABSENT):
        package, _, rest = filename.removeprefix(_ABSENT).partition("/")
        raise DescriptionError(
            f"package {package!r} not found, and {rest!r} is needed from it; source the workspace "
            "that has it, or add its folder to ROS_PACKAGE_PATH"
        )
    return read_text(filename)


def _explain(error: BaseException, path: str) -> str:
    cause = error
    while isinstance(getattr(cause, "exc", None), BaseException):  # xacro wraps what it catches
        cause = cause.exc  # type: ignore[attr-defined]
    if isinstance(cause, MemoryError):
        problem = f"xacro ran past the memory limit of {MAX_XACRO_BYTES / 2**30:g} GiB"
    elif isinstance(cause, RecursionError):
        problem = "macros or includes are nested too deeply; look for one that calls itself"
    elif isinstance(cause, substitution_args.ArgException):
        problem = (
            f"the xacro argument {str(cause)!r} has no value; pass one, or give its <xacro:arg> a default"
        )
    elif isinstance(cause, DescriptionError):
        return str(cause) if str(cause).startswith(path) else f"{path}: {cause}"
    else:
        problem = " ".join(str(error).split()) or type(error).__name__
    where = path
    if xacro.filestack and xacro.filestack[-1] != path:
        where += f", in {xacro.filestack[-1]}"
    if getattr(xacro, "macrostack", None):
        where += f", in macro {xacro.macrostack[-1].body.getAttribute('name')!r}"
    return f"{where}: {problem:.500}"


def _limit_memory() -> None:
    """Allow MAX_XACRO_BYTES more than the imports took, where the system can enforce it (Linux)."""
    with contextlib.suppress(ImportError, OSError, ValueError):
        import resource

        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + MAX_XACRO_BYTES,) * 2)
