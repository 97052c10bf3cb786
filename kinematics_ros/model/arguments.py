"""The default of an argument of `replace` for which None has a meaning of its own."""

from typing import Any

UNCHANGED: Any = ...
