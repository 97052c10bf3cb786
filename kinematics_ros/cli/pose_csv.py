"""Read poses from a CSV file, as people and spreadsheets save it.

A header is required: six bare numbers could be roll-pitch-yaw or ZYZ, and seven could have w first or last.
"""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats.text import read_text
from kinematics_ros.model.names import listing
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array

_GROUPS = {
    "xyz": ("x", "y", "z"),
    "rpy": ("roll", "pitch", "yaw"),
    "quat": ("qx", "qy", "qz", "qw"),
    "zyz": ("phi", "theta", "psi"),
}
_GROUP_OF = {name: group for group, names in _GROUPS.items() for name in names}
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
_ANGLES = {"rad": 1.0, "radians": 1.0} | dict.fromkeys(("deg", "degrees", "°"), math.radians(1))
_LABELS = {"", "name", "id", "label", "index", "point", "time", "t", "comment", "note"}  # ignored in silence
_SUMMARIES = {"total", "totals", "grand total", "subtotal", "sum", "average", "mean"}
_DELIMITERS = ",;\t| "
_MOST_LINES_ABOVE_HEADER = 100
_HEADING = re.compile(r"([a-z]+)(?:\s*[(\[]\s*(\S+?)\s*[)\]]|[\s_/]+(\S+)|(°))?")
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]|#+$)")  # but not a spreadsheet's #N/A, #REF! or ####
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


class _Column(NamedTuple):
    place: int
    scale: float


class _Cell(NamedTuple):
    line: int
    name: str
    text: str


def read_pose_csv(path: str, angle: float = 1.0) -> tuple[list[int], dict[str, Array]]:
    """Each pose's line number, and the columns in metres and radians under `xyz`, `rpy`, `quat` or `zyz`.

    `angle` is the radians in one unit of a column whose heading states none. Raises InvalidInputError,
    with the file and the line, for whatever is wrong or could be read in two ways.
    """
    lines = read_text(path, error=InvalidInputError).split("\n")
    try:
        first, delimiter, headings = _find_header(lines)
        columns = _read_header(headings, angle, first + 1, path)
        cells = list(_cells(lines, first, delimiter, headings, columns))
        if not cells:
            raise InvalidInputError(f"line {first + 1}: there is no pose under the header")
        _check_decimal_marks(cells, delimiter, columns)
        values = np.reshape([_number(cell) for cell in cells], (-1, len(columns)))
    except InvalidInputError as error:
        raise InvalidInputError(f"{path}, {error}") from None
    scaled = {name: values[:, i] * column.scale for i, (name, column) in enumerate(columns.items())}
    groups = {
        group: np.column_stack([scaled[name] for name in names])
        for group, names in _GROUPS.items()
        if names[0] in scaled
    }
    return [cell.line for cell in cells[:: len(columns)]], groups


def _rows(
    lines: list[str], first: int, delimiter: str, strict: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """Each row from line index `first` on, with its line number."""
    text = "\n".join(" ".join(line.split()) if delimiter == " " else line for line in lines[first:])
    text = (
        re.sub(f'" +(?=[{delimiter}\\n]|$)', '"', text) if delimiter != " " else text
    )  # padding after a quote
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = first + 1
    try:
        for row in reader:
            yield line, [_tidy(cell) for cell in row]
            line = first + 1 + reader.line_num
    except csv.Error as error:
        raise InvalidInputError(f"line {line}: {error}; is a quote left open?") from None


def _tidy(cell: str) -> str:
    if not cell.isascii():
        visible = "".join(c for c in cell if unicodedata.category(c) != "Cf")
        cell = visible.replace("\N{MINUS SIGN}", "-")
    return cell.strip()


def _find_header(lines: list[str]) -> tuple[int, str, list[str]]:
    """The line that names most columns, above the first row of numbers."""
    best: tuple[int, int, str, list[str]] = (0, 0, ",", [])
    for index, line in enumerate(lines[:_MOST_LINES_ABOVE_HEADER]):
        words = re.split(r"[\s,;|\"]+", _tidy(line))
        if sum(bool(_NUMBER.fullmatch(word)) for word in words) >= max(3, len(words) / 2) and line[0] != "#":
            break
        for delimiter in _DELIMITERS:
            row = next(_rows([line.lstrip("# ")[:10_000]], 0, delimiter, strict=False), (0, []))[1]
            named = sum(_heading(cell)[0] in _GROUP_OF for cell in row)
            if named > max(best[0], 1) or (named == best[0] > 1 and index > best[1] and line[0] != "#"):
                best = named, index, delimiter, row
    if not best[0]:
        raise InvalidInputError(
            "line 1: there is no header to say what the columns are; start with one such as "
            "x,y,z,roll,pitch,yaw or x,y,z,qx,qy,qz,qw"
        )
    return best[1:]


def _heading(cell: str) -> tuple[str, str]:
    """The name and unit in `X (mm)`, `roll_deg` or `pose.orientation.w`."""
    text = re.sub(r"^(\w+[./])*position[./_ ]", "", cell.lower()[:100])
    text = re.sub(r"^((\w+[./])*orientation|q)[./_ ](?=[xyzw]$)", "q", text)
    match = _HEADING.fullmatch(text)
    return (match[1], match[2] or match[3] or match[4] or "") if match else (text, "")


def _read_header(headings: list[str], angle: float, line: int, path: str) -> dict[str, _Column]:
    columns, unknown = {}, []
    for place, heading in enumerate(headings):
        name, unit = _heading(heading)
        if name not in _GROUP_OF:
            unknown += [heading] * (name not in _LABELS)
            continue
        units = {"xyz": {"": 1.0, **_LENGTHS}, "quat": {"": 1.0}}.get(_GROUP_OF[name], {"": angle, **_ANGLES})
        if unit not in units:
            known = ", ".join(filter(None, units)) or "no unit"
            raise InvalidInputError(
                f"line {line}: column {heading!r} has the unit {unit!r}; it takes {known}"
            )
        if name in columns:
            raise InvalidInputError(f"line {line}: there are two columns for {name}")
        columns[name] = _Column(place, units[unit])
    groups = [group for group, names in _GROUPS.items() if columns.keys() & set(names)]
    for group in groups:
        if missing := [name for name in _GROUPS[group] if name not in columns]:
            raise InvalidInputError(
                f"line {line}: {', '.join(_GROUPS[group])} go together, but there is "
                f"no column {listing(missing)}"
            )
    if len(turns := [group for group in groups if group != "xyz"]) > 1:
        both = " and as ".join(", ".join(_GROUPS[group]) for group in turns)
        raise InvalidInputError(f"line {line}: the orientation is given as {both}; keep one")
    if unknown:
        warn(f"{path}, line {line}: ignoring the column{'s' * (len(unknown) > 1)} {listing(unknown)}")
    return columns


def _cells(
    lines: list[str], first: int, delimiter: str, headings: list[str], columns: dict[str, _Column]
) -> Iterator[_Cell]:
    width = max(place for place, heading in enumerate(headings) if heading) + 1
    for line, row in _rows(lines, first + 1, delimiter):
        numbers = any(_NUMBER.fullmatch(cell) for cell in row)
        # A # starts a comment, unless it is in a column of labels, as in "#1".
        labelled = numbers and all(column.place for column in columns.values())
        if not any(row) or row == headings or (_COMMENT.match(row[0]) and not labelled):
            continue
        if row[0].lower().rstrip(":") in _SUMMARIES:
            raise InvalidInputError(
                f"line {line}: {row[0]!r} looks like a summary, not a pose; delete or rename it"
            )
        if any(row[width:]):
            hint = "; with decimal commas, separate the columns by semicolons" * (delimiter == ",")
            raise InvalidInputError(f"line {line}: {len(row)} values stand under {width} headings{hint}")
        for name, (place, _) in columns.items():
            yield _Cell(line, name, row[place] if place < len(row) else "")


def _number(cell: _Cell) -> float:
    if not cell.text:
        raise InvalidInputError(f"line {cell.line}: {cell.name} is missing")
    value = float(cell.text.replace(",", ".")) if _NUMBER.fullmatch(cell.text) else math.nan
    if not math.isfinite(value):
        raise InvalidInputError(
            f"line {cell.line}: {cell.name} is {cell.text[:40]!r}, which is not a plain, finite number"
        )
    return value


def _check_decimal_marks(cells: list[_Cell], delimiter: str, columns: dict[str, _Column]) -> None:
    """A comma or a point is a decimal mark, unless it could as well separate thousands."""
    numbers = [cell for cell in cells if _NUMBER.fullmatch(cell.text)]
    commas, points = ([cell for cell in numbers if mark in cell.text] for mark in ",.")
    if commas and points:
        raise InvalidInputError(
            f"line {commas[0].line}: {commas[0].text!r:.40} has a comma, but {points[0].text!r:.40} on line "
            f"{points[0].line} has a point; use one decimal mark, and no thousands separator"
        )
    doubtful = commas or (points if delimiter == ";" else [])
    # Only in millimetres is a thousand a likely value.
    if doubtful and all(
        _THOUSANDS.fullmatch(c.text) and columns[c.name].scale == _LENGTHS["mm"] for c in doubtful
    ):
        line, name, text = doubtful[0]
        raise InvalidInputError(
            f"line {line}: {name} is {text!r}, which could have decimals or a thousands separator; "
            f"write {re.sub('[.,]', '', text)} or {text}0"
        )
