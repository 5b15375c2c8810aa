"""Measures lqgame against NumPy, SciPy and SLICOT, and prints a Markdown table.

The exit status is 1 if a solver fails or two answers disagree, and 3 if a target is missed.
"""
import argparse
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy
import scipy

from rows import ROWS, Line
from timing import Bench, Failure

WIDTHS = (30, 17, 30, 37, 18, 7)
VERDICTS = {None: "", True: "met", False: "MISSED"}


def show(*cells: str) -> None:
    print("|", " | ".join(cell.ljust(width) for cell, width in zip(cells, WIDTHS)), "|", flush=True)


def processor() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return name[1] if name else "Unknown processor"


def main() -> int:
    parser = argparse.ArgumentParser(prog="experiments/benchmarks/run", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}")
    arguments = parser.parse_args()
    for name in arguments.rows:
        if name not in ROWS:
            parser.error(f"there is no row '{name}'; the rows are {', '.join(ROWS)}")

    print(f"{processor()}; NumPy {numpy.__version__}, SciPy {scipy.__version__}\n")
    show("work", "lqgame", "baseline", "result", "target", "verdict")
    show(*("-" * width for width in WIDTHS))
    lines: list[Line] = []
    failed = False
    for name in arguments.rows or ROWS:
        try:
            with TemporaryDirectory() as folder:
                for line in ROWS[name](Bench(arguments.build, Path(folder))):
                    lines.append(line)
                    show(line.work, line.ours, line.baseline, line.result, line.target,
                         VERDICTS[line.met])
        except Failure as failure:
            show(name, "", "", "", "", "FAILED")
            print(failure, file=sys.stderr)
            failed = True
    if failed:
        return 1
    return 3 if any(line.met is False for line in lines) else 0


if __name__ == "__main__":
    sys.exit(main())
