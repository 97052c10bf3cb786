"""Expand a xacro file in a child process.

A xacro file is a program, and xacro keeps its state in globals. In a process of its own it can be
given a time and a memory limit, and our file reading, without touching the caller's xacro.
"""

import json
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.model.bounds import MAX_XACRO_SECONDS
from kinematics_ros.model.warn import warn

# The child imports what this process would, wherever it is started.
_START = "import sys; sys.path[:] = sys.argv[1:]; from kinematics_ros.formats.xacro_child import main; main()"


def expand_xacro(
    path: Path,
    arguments: Mapping[str, object] | None,
    seconds: float = MAX_XACRO_SECONDS,
    needs_links: bool = True,
) -> str:
    """The text that the file expands to: a URDF, or with `needs_links` false an SRDF.

    Raises DescriptionError, and passes warnings on.
    """
    if not isinstance(arguments, Mapping | None):
        raise InvalidInputError(f"xacro_args must map names to values, got {arguments!r:.80}")
    values = {str(k): str(v).lower() if isinstance(v, bool) else str(v) for k, v in (arguments or {}).items()}
    try:
        child = subprocess.run(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            input=json.dumps({"path": str(path), "arguments": values, "needs_links": needs_links}).encode(),
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise DescriptionError(
            f"{path}: xacro ran past the limit of {seconds:g} s; look for a macro that calls itself"
        ) from None
    if child.returncode != 0:
        last_words = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise DescriptionError(f"{path}: xacro ended with status {child.returncode}: {last_words:.300}")
    reply = json.loads(child.stdout.splitlines()[-1])
    for message in reply["warnings"]:
        warn(message)
    if "error" in reply:
        raise DescriptionError(reply["error"])
    return reply["urdf"]
