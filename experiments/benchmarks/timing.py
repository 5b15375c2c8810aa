"""One rule for every time: the median over turns, in which the two sides alternate."""
import os
import subprocess
import time
from collections.abc import Callable
from statistics import median

BATCH_SECONDS = 0.05
MAX_ROUNDS = 9
ENOUGH_SECONDS = 8.0

# Does some work a few times, and returns the seconds that one took.
Batch = Callable[[], float]


class Failure(Exception):
    """A solver failed, or two answers disagree."""


def race(*batches: Batch) -> list[float]:
    """The median result of each. They take turns, so that a busy spell slows them all alike."""
    start, rounds = time.perf_counter(), [[batch() for batch in batches]]
    while len(rounds) < MAX_ROUNDS and time.perf_counter() - start < ENOUGH_SECONDS:
        rounds.append([batch() for batch in batches])
    return [median(times) for times in zip(*rounds)]


def python_batch(work: Callable[[], object],
                 clock: Callable[[], float] = time.process_time) -> Batch:
    def batch() -> float:
        start, calls = clock(), 0
        while (elapsed := clock() - start) < BATCH_SECONDS:
            work()
            calls += 1
        return elapsed / calls
    return batch


def run(*command: object, environment: dict[str, str] | None = None) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          env=environment)
    if done.returncode != 0:
        raise Failure(f"{' '.join(done.args)}: {done.stderr.strip()}")
    return done.stdout


def command_batch(*command: object) -> Batch:
    """From start to exit, as a user waits for it: without the benchmark's own settings."""
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OPENBLAS_", "MALLOC_"))}
    return python_batch(lambda: run(*command, environment=environment), time.perf_counter)
