"""Tables, JSON, messages and the progress bar."""

import json
import math
import re
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from kinematics_ros.analysis.inputs import Progress

_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_ANGLES = re.compile(
    rf"{_NUMBER}(?= rad\b)|(?<= rad, ){_NUMBER}(?= past)|(?<= rad, past its soft limit of ){_NUMBER}"
)
_WIDTH = 100
_QUIET_SECONDS, _REDRAW_SECONDS, _BAR_WIDTH = 0.5, 0.1, 30


def note(message: str) -> None:
    """One line on standard error, whatever a file put into the message."""
    print("kinematics:", re.sub(" {2,}", " ", printable(message)), file=sys.stderr)


def printable(text: str) -> str:
    """Without the control characters that a name could send to the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def show(text: str) -> None:
    """Print lines that hold names."""
    print("\n".join(map(printable, text.split("\n"))))


def show_wrapped(text: str) -> None:
    show(textwrap.fill(text, _WIDTH, break_on_hyphens=False))


def fixed(values: Iterable[float], places: int) -> list[str]:
    return [f"{round(float(value), places) + 0.0:.{places}f}" for value in values]  # adding zero clears -0.0


def print_table(rows: Sequence[Sequence[str]], left: Sequence[int] = ()) -> None:
    """Columns are aligned right, except those numbered in `left`. Empty ones are dropped."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        cells = (
            cell.ljust(w) if i in left else cell.rjust(w) for i, (cell, w) in enumerate(zip(row, widths)) if w
        )
        print(printable("  ".join(cells).rstrip()))


def print_json(document: object) -> None:
    print(json.dumps(_plain(document), allow_nan=False))


def in_flags(message: str, degrees: bool = False) -> str:
    """Reword the library's advice, so that it can be pasted into the command."""
    message = re.sub(r"\btask='(\w+)'", r"--task \1", message)
    message = message.replace(" and orientation_tolerance=", " orientation_tolerance=")
    message = re.sub(r"\b(position|orientation)_tolerance=", r"--\1-tolerance ", message)
    message = message.replace("ignore the limits", "use --ignore-limits")
    message = message.replace("Ignore the limits", "Use --ignore-limits")
    message = re.sub(r"(?:(?<=them )|(?<=given ))as (actuated|loops)\b", r"with --\1", message)
    message = message.replace("set soft_limits", "use --soft-limits")
    if degrees:
        message = re.sub(
            f"(?<=--orientation-tolerance ){_NUMBER}", lambda m: f"{60 * float(m[1]):g}", message
        )
        message = _ANGLES.sub(lambda m: f"{math.degrees(float(m[0])):.4g}", message)
        message = re.sub(r"(?<=\d) rad\b", " deg", message)
    return message


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """On a terminal's standard error, once the work has proved slow; wiped at the end."""
    due, line = time.monotonic() + _QUIET_SECONDS, ""

    def report(done: int, total: int) -> None:
        nonlocal due, line
        if time.monotonic() >= due and sys.stderr.isatty():
            due = time.monotonic() + _REDRAW_SECONDS
            line = f"{label} [{'#' * (_BAR_WIDTH * done // total):<{_BAR_WIDTH}}] {100 * done // total:3d}%"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield report
    finally:
        if line:
            print(f"\r{' ' * (len(line) + 2)}\r", end="", file=sys.stderr, flush=True)


def _plain(value: object) -> object:
    """Without NumPy's types, and with null for infinity, which JSON lacks."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
