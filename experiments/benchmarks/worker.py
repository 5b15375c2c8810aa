"""Times the NumPy and SciPy baselines in the Python that runs it: python worker.py FOLDER.

Each line of input names a baseline and its whole numbers. The answer is the time of one call.
"""
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy
import scipy.linalg

import baselines
from exchange import Folder
from structured import structured
from timing import python_batch


@cache
def work(folder: Folder, line: str) -> Callable[[], object]:
    name, *words = line.split()
    numbers = [int(word) for word in words]
    if name in ("riccati", "lyapunov"):
        solver, matrices = {"riccati": (scipy.linalg.solve_discrete_are, "ABQR"),
                            "lyapunov": (scipy.linalg.solve_discrete_lyapunov, "AQ")}[name]
        operands = [folder.read(matrix) for matrix in matrices]
        return lambda: solver(*operands)
    game = folder.last_game()
    if name == "best_response":
        return lambda: baselines.best_response(game, *numbers)
    steps = structured if name == "structured" else getattr(baselines, name)
    return lambda: next(steps(game, *numbers))


if __name__ == "__main__":
    print(f"NumPy {numpy.__version__}, SciPy {scipy.__version__}", flush=True)
    exchange = Folder(Path(sys.argv[1]))
    for request in sys.stdin:
        if request.isspace():  # The folder holds a new problem.
            work.cache_clear()
        else:
            print(python_batch(work(exchange, request))(), flush=True)
