"""Time kinematics_ros beside other solvers, on the same poses and in interleaved rounds.

A time is the mean over the poses, so rare slow ones count, and then the median over the rounds.
Every answer is checked by forward kinematics, outside the timing. The exit status is 1 if we gave a
wrong answer or lost one; a missed target is only reported.
"""

import argparse
import sys
from pathlib import Path

import report
from rows import ROWS

from kinematics_ros.kernel import native


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description=__doc__,
        epilog="rows:\n" + "\n".join(f"  {name:11}{row.__doc__}" for name, row in ROWS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help="what to measure; by default, all")
    parser.add_argument("--chart", type=Path, metavar="PATH", help="draw the times beside peers' as a PNG")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"no row named {unknown[0]!r}; choose from {', '.join(ROWS)}")
    if arguments.chart and not arguments.chart.parent.is_dir():
        parser.error(f"no folder {arguments.chart.parent} for the chart")
    if native is None:
        parser.error("the kernel is not built: install a C compiler and delete .workspace/benchmark/built")

    lines: list[report.Line] = []
    for name in arguments.rows or ROWS:
        print(f"Measuring {name} ...", file=sys.stderr)
        lines += ROWS[name]()
    print(report.markdown(lines))
    if arguments.chart:
        if not (beside_peers := [line for line in lines if line.against_peer]):
            parser.error("nothing to chart: none of these rows has a peer")
        report.draw(beside_peers, arguments.chart)
    return int(any(line.faults for line in lines))


if __name__ == "__main__":
    sys.exit(main())
