"""The figures, as Markdown and as a chart."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from matplotlib.figure import Figure
from race import Score

PACKAGES = ("numpy", "EAIK", "ik-geo", "py-opw-kinematics", "ssik", "pin", "coal", "mujoco-core")
FAULTS_SHOWN = 2  # for each line
OURS, PEER, MISSED = "#1565c0", "#757575", "#c62828"


@dataclass(frozen=True)
class Target:
    bound: float
    is_speedup: bool  # theirs / ours is to reach the bound; otherwise ours / theirs is to stay within it

    def __str__(self) -> str:
        return f"≥ {self.bound:g}x as fast" if self.is_speedup else f"≤ {self.bound:g}x"


def faster(times: float) -> Target:
    return Target(times, is_speedup=True)


def within(times: float) -> Target:
    return Target(times, is_speedup=False)


@dataclass(frozen=True)
class Line:
    work: str
    ours: float
    theirs: float
    rival: str
    target: Target
    unit: str = "µs"
    scores: Sequence[Score] = ()
    against_peer: bool = False

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours if self.target.is_speedup else self.ours / self.theirs

    @property
    def faults(self) -> list[str]:
        return [f"{self.work} ({score.name}): {fault}" for score in self.scores for fault in score.faults]

    @property
    def met(self) -> bool:
        in_time = (
            self.ratio >= self.target.bound if self.target.is_speedup else self.ratio <= self.target.bound
        )
        return in_time and not self.faults


def markdown(lines: list[Line]) -> str:
    targets = [
        (
            line.work,
            f"{_figure(line.ours)} {line.unit}",
            f"{_figure(line.theirs)} {line.unit}, {line.rival}",
            f"{line.ratio:.2f}x{' as fast' * line.target.is_speedup}",
            str(line.target),
            "met" if line.met else "MISSED" + ": wrong or lost answers" * bool(line.faults),
        )
        for line in lines
    ]
    answers = [
        (
            line.work,
            score.name,
            _figure(score.microseconds),
            f"{score.tally.solved:.1%}",
            f"{score.tally.exact:.3f}",
            f"{score.tally.inexact:.3f}",
            f"{score.tally.worst:.0e}",
            str(len(score.faults)),
        )
        for line in lines
        for score in line.scores
        if line.against_peer or score is line.scores[0] or score.faults
    ]
    parts = [_table(("Work", "Ours", "Peer", "Ratio", "Target", "Result"), targets)]
    if answers:
        heads = "Work", "Solver", "µs", "Poses solved", "Exact", "Inexact", "Worst exact", "Our faults"
        parts += [
            _table(heads, answers),
            "Exact and Inexact count answers per pose; only ours and ssik's are held to the joint limits.\n"
            "Our faults: wrong answers of ours or, beside a peer, its solutions within limits that we lack.",
        ]
    parts += [f"- {fault}" for line in lines for fault in line.faults[:FAULTS_SHOWN]]
    return "\n\n".join([*parts, machine()])


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text()
    processor = next(iter(re.findall(r"model name\s*: (.*)", info)), platform.machine())
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"{processor}, {len(os.sched_getaffinity(0))} cores{' with AVX2' * ('avx2' in info)}, "
        f"{platform.system()} {platform.machine()}.\nPython {platform.python_version()}, {versions}."
    )


def draw(lines: list[Line], path: Path) -> None:
    """Our time and the fastest peer's, on a logarithmic axis."""
    figure = Figure(figsize=(10, 1.5 + 0.42 * len(lines)), layout="constrained")
    axes = figure.subplots()
    ours, theirs, heights = [line.ours for line in lines], [line.theirs for line in lines], range(len(lines))
    axes.hlines(heights, ours, theirs, color="#cfd8dc", linewidth=3, zorder=2)
    axes.scatter(ours, heights, 70, OURS, zorder=4, label="kinematics_ros")
    axes.scatter(theirs, heights, 55, PEER, marker="s", zorder=3, label="the fastest peer")
    for height, line in enumerate(lines):
        side = 1 if line.ours < line.theirs else -1  # labels point away from each other
        for value, text, colour, outward in (
            (line.ours, _figure(line.ours), OURS, -side),
            (line.theirs, f"{_figure(line.theirs)} {line.rival}", "#424242", side),
        ):
            align = "left" if outward > 0 else "right"
            axes.annotate(
                text,
                (value, height),
                (9 * outward, 0),
                textcoords="offset points",
                ha=align,
                va="center",
                color=colour,
            )
        verdict = f"{max(line.ratio, 1 / line.ratio):.1f}x {'faster' if side > 0 else 'slower'}"
        verdict += "" if line.met else ", target missed"
        colour = OURS if line.met else MISSED
        axes.text(1.01, height, verdict, transform=axes.get_yaxis_transform(), va="center", color=colour)
    axes.set(
        xscale="log", xlim=(min(ours + theirs) / 4, max(ours + theirs) * 10), ylim=(len(lines) - 0.4, -0.6)
    )
    axes.set_xlabel("microseconds per pose, called from Python (logarithmic; less is better)")
    axes.set_yticks(heights, [line.work for line in lines])
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.tick_params(left=False)
    axes.grid(axis="x", color="#eeeeee")
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    figure.savefig(path, dpi=130)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def _table(heads: Sequence[str], body: Iterable[Sequence[str]]) -> str:
    rows = [heads, *body]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)
