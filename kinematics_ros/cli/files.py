"""Write results, and never over a file that the user did not mean to lose."""

import csv
import io
import os
import re
import shutil
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from kinematics_ros.cli.output import note
from kinematics_ros.errors import InvalidInputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PICTURES = (".png", ".svg", ".pdf")
_FORMULA = re.compile(r"\s*(?!-[\d.]+(e[-+]\d+)?\Z)[-=+@]")  # but not a negative number


def check_destinations(args: Namespace) -> None:
    """Refuse an --output or --plot that cannot be written, before any work is spent on it."""
    output, plot = getattr(args, "output", None), getattr(args, "plot", None)
    if plot and plot.suffix.lower() not in _PICTURES:
        raise InvalidInputError(f"--plot {plot}: the name must end in .png, .svg or .pdf")
    if plot and plot == output:
        raise InvalidInputError(f"--plot and --output both name {plot}")
    for path in filter(None, (output, plot)):
        if not os.path.isdir(path.parent):
            raise InvalidInputError(f"{path}: the folder {path.parent} does not exist")
        if os.path.isdir(path):
            raise InvalidInputError(f"{path} is a folder; name a file")
        if os.path.lexists(path) and not args.force:
            raise InvalidInputError(f"{path} exists; choose another name, or add --force to overwrite it")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], force: bool) -> None:
    text = io.StringIO()
    cells = (
        [_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in chain([header], rows)
    )
    csv.writer(text, lineterminator="\n").writerows(cells)
    write(path, text.getvalue().encode(), force)


def write_plot(args: Namespace, draw: Callable[[], "Figure"], anything: bool = True) -> None:
    """To the file of --plot, if there is `anything` to draw."""
    if not anything:
        note(f"there is nothing to draw, so {args.plot} is not written")
        return
    picture = io.BytesIO()
    draw().savefig(picture, format=args.plot.suffix[1:].lower())
    write(args.plot, picture.getvalue(), args.force)


def write(path: Path, data: bytes, force: bool) -> None:
    """An old file is replaced only once the new one is whole."""
    try:
        if not (force and path.exists()):
            _create(path, data)
        elif path.is_file():
            old = path.resolve()
            draft = old.with_name(f".kinematics-{os.getpid()}")
            _create(draft, data)
            shutil.copymode(old, draft)
            draft.replace(old)
        else:  # a pipe or a device
            path.write_bytes(data)
    except OSError as error:
        raise InvalidInputError(f"{path}: cannot be written: {error.strerror}") from None


def _as_text(cell: str) -> str:
    """A spreadsheet would run a name such as `=1+1` as a formula, unless an apostrophe leads it."""
    return "'" + cell if _FORMULA.match(cell) else cell


def _create(path: Path, data: bytes) -> None:
    with open(path, "xb") as file:
        try:
            file.write(data)
            file.flush()
        except BaseException:
            path.unlink()
            raise
