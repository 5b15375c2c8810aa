"""Times Python functions and lqgame_measure by one rule: the least CPU time of many batches."""
import json
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from baselines import Array, Game

BATCH_SECONDS = 0.05
MAX_ROUNDS = 15
ENOUGH_SECONDS = 25.0

# Does some work a few times, and returns the seconds that one took.
Batch = Callable[[], float]


class Failure(Exception):
    """A solver failed, or two answers disagree."""


def race(*batches: Batch) -> list[float]:
    """The least result of each. They take turns, so that a busy spell slows them all alike."""
    start, rounds = time.perf_counter(), [[batch() for batch in batches]]
    while len(rounds) < MAX_ROUNDS and time.perf_counter() - start < ENOUGH_SECONDS:
        rounds.append([batch() for batch in batches])
    return [min(times) for times in zip(*rounds)]


def python_batch(work: Callable[[], object]) -> Batch:
    def batch() -> float:
        start, calls = time.process_time(), 0
        while (elapsed := time.process_time() - start) < BATCH_SECONDS:
            work()
            calls += 1
        return elapsed / calls
    return batch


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
        """Google Benchmark's record of one batch: `cpu_time` and the task's counters. A batch with
        a length is warmed up, as the baselines are; one without is a process's first call."""
        report = run(self.build / "lqgame_measure", "--benchmark_format=json",
                     f"--benchmark_min_warmup_time={1e-9 if seconds else 0}",
                     f"--benchmark_min_time={seconds or 1e-9}", task, self.folder, *words)
        record: dict[str, float] = json.loads(report)["benchmarks"][0]
        return record

    def batch(self, task: str, *words: object) -> Batch:
        return lambda: self.once(task, *words, seconds=BATCH_SECONDS)["cpu_time"]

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

    def write_game(self, game: Game) -> Path:
        def saved(name: str, matrix: Array) -> dict[str, str]:
            np.save(self.folder / f"{name}.npy", matrix)
            return {"file": f"{name}.npy"}
        players = [{"name": f"p{i}", "B": saved(f"B{i}", game.B[i]),
                    "C": saved(f"C{i}", game.C[i]), "V": saved(f"V{i}", game.V[i])} for i in (0, 1)]
        penalties = {f"p{i}": saved(f"R{i}", game.R[i]) for i in (0, 1)}
        file = self.folder / "game.json"
        file.write_text(json.dumps({"A": saved("A", game.A), "W": saved("W", game.W),
                                    "players": players,
                                    "cost": {"Q": saved("Q", game.Q), "R": penalties}}))
        return file
