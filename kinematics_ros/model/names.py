"""Messages about names that do not exist."""

import difflib
from collections.abc import Iterable

_MOST_LISTED = 12
# difflib is slow, and quadratic in the length of a name.
_LONGEST_COMPARED = 64
_MOST_COMPARED = 500


def listing(names: Iterable[str], most: int = _MOST_LISTED) -> str:
    """`'a', 'b' and 3 more`."""
    names = list(names)
    shown = ", ".join(f"{name!r:.100}" for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


def not_found(kind: str, name: object, known: Iterable[str], most: int = _MOST_LISTED) -> str:
    """`link 'tol0' not found; did you mean 'tool0'?`, or the choices where none is close."""
    choices = list(known)
    folded = {choice.lower()[-_LONGEST_COMPARED:]: choice for choice in choices[:_MOST_COMPARED]}
    close = difflib.get_close_matches(str(name).lower()[-_LONGEST_COMPARED:], folded, n=1, cutoff=0.7)
    if close:
        advice = f"did you mean {folded[close[0]]!r:.100}?"
    else:
        advice = f"choose from {listing(choices, most)}" if choices else "there are none"
    return f"{kind} {name!r:.100} not found; {advice}"
