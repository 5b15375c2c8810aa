"""Times Python functions and lqgame_measure by one rule: the least CPU time of a few batches."""
import json
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from baselines import Array, Game

BATCH_SECONDS = 0.1
MAX_BATCHES = 5
ENOUGH_SECONDS = 2.0


class Failure(Exception):
    """A solver failed, or two answers disagree."""


def best_of(batch: Callable[[], float]) -> float:
    """The least result of a few batches, or of one if that is long."""
    times = [batch()]
    while len(times) < MAX_BATCHES and sum(times) < ENOUGH_SECONDS:
        times.append(batch())
    return min(times)


def time_python(work: Callable[[], object]) -> float:
    def batch() -> float:
        start, calls = time.process_time(), 0
        while (elapsed := time.process_time() - start) < BATCH_SECONDS:
            work()
            calls += 1
        return elapsed / calls
    return best_of(batch)


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{' '.join(done.args)}: {done.stderr.strip()}")
    return done.stdout


@dataclass
class Bench:
    """The built programs, and a folder through which matrices pass to and from them."""

    build: Path
    folder: Path

    def once(self, task: str, *words: object, seconds: float = 0) -> dict[str, float]:
        """Google Benchmark's record of one batch: `cpu_time` and the task's counters."""
        report = run(self.build / "lqgame_measure", "--benchmark_format=json",
                     f"--benchmark_min_time={seconds or 1e-9}", task, self.folder, *words)
        record: dict[str, float] = json.loads(report)["benchmarks"][0]
        return record

    def measure(self, task: str, *words: object) -> dict[str, float]:
        record: dict[str, float] = {}

        def batch() -> float:
            record.update(self.once(task, *words, seconds=BATCH_SECONDS))
            return record["cpu_time"]
        seconds = best_of(batch)
        return record | {"cpu_time": seconds}

    def write(self, **matrices: Array) -> None:
        for name, matrix in matrices.items():
            np.append(matrix.shape, matrix.ravel(order="F")).tofile(self.folder / name)

    def read(self, name: str) -> Array:
        data = np.fromfile(self.folder / name)
        return np.ascontiguousarray(data[2:].reshape(int(data[0]), int(data[1]), order="F"))

    def last_game(self) -> Game:
        A, W, Q, x0, X0 = map(self.read, ["A", "W", "Q", "x0", "X0"])
        B, C, V, R = ([self.read(f"{name}1"), self.read(f"{name}2")] for name in "BCVR")
        return Game(A, W, Q, x0, X0, B, C, V, R)
