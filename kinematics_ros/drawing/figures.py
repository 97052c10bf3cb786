"""What every plot shares. Matplotlib is imported only when one is made."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GREY, RED, ORANGE = "#555b66", "#c62828", "#f28c1a"


def literal(text: str) -> str:
    """Escape the dollar signs in a name, or Matplotlib would read it as a formula."""
    return text.replace("$", r"\$")


def new_figure(width: float, height: float, layout: Any = "constrained") -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=100, layout=layout)
