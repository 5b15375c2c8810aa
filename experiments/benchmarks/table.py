"""Measures lqgame against its baselines and against release 1.0, and prints a Markdown table.

The exit status is 1 if a solver fails or two answers disagree, and 3 if a target is missed.
"""
import argparse
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Bench
from dense_rows import dense, dense_cold, dense_command, parts
from equation_rows import lyapunov, riccati
from lines import Line
from nonlinear_rows import intersection, nonlinear_horizon, one_player
from paper_rows import best_response, finite, horizon, paper, start
from python_rows import from_python, peers
from sweep_rows import sweep
from timing import Failure

ROWS = {row.__name__.replace("_", "-"): row
        for row in (paper, finite, horizon, best_response, start, dense, dense_cold, dense_command,
                    parts, riccati, lyapunov, nonlinear_horizon, one_player, intersection,
                    from_python, peers, sweep)}
VERDICTS = {None: "", True: "met", False: "MISSED"}


def show(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def processor() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return name[1] if name else "Unknown processor"


def measure(bench: Bench, rows: list[str]) -> int:
    print(processor(), *(f"{name}: {worker.versions}" for name, worker in bench.workers.items()),
          sep="; ", end="\n\n")
    headings = "work", "lqgame", "1.0", "baseline", "result", "target", "verdict"
    show(*headings)
    show(*["---"] * len(headings))
    lines: list[Line] = []
    failed = False
    for name in rows:
        try:
            for line in ROWS[name](bench):
                lines.append(line)
                show(line.work, line.ours, line.release, line.baseline, line.result, line.target,
                     VERDICTS[line.met])
        except Failure as failure:
            show(name, "", "", "", "", "", "FAILED")
            print(failure, file=sys.stderr)
            failed = True
    if failed:
        return 1
    return 3 if any(line.met is False for line in lines) else 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="experiments/benchmarks/run", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--release", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}")
    arguments = parser.parse_args()
    for name in arguments.rows:
        if name not in ROWS:
            parser.error(f"there is no row '{name}'; the rows are {', '.join(ROWS)}")

    with TemporaryDirectory() as folder:
        return measure(Bench(arguments.build, arguments.release, Path(folder)),
                       arguments.rows or list(ROWS))


if __name__ == "__main__":
    sys.exit(main())
