"""One rule for every time: the median over turns, in which the two sides alternate."""
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from statistics import median

BATCH_SECONDS = 0.05
MIN_ROUNDS, MAX_ROUNDS = 5, 21
ENOUGH_SECONDS = 15.0

# Does some work a few times, and returns the seconds that one took.
Batch = Callable[[], float]


class Failure(Exception):
    """A solver failed, or two answers disagree."""


def race(*batches: Batch) -> list[float]:
    """The median result of each. They take turns, so that a busy spell slows them all alike."""
    end = time.perf_counter() + ENOUGH_SECONDS
    rounds: list[list[float]] = []
    while len(rounds) < (MAX_ROUNDS if time.perf_counter() < end else MIN_ROUNDS):
        rounds.append([batch() for batch in batches])
    return [median(times) for times in zip(*rounds)]


@contextmanager
def first_core() -> Iterator[None]:
    """Keeps this thread, and the programs that it starts, on the same core as every other side.
    On a shared machine one virtual core can be twice as fast as the next for seconds on end."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def seconds_per_call(work: Callable[[], object], clock: Callable[[], float]) -> float:
    start, calls = clock(), 0
    while (elapsed := clock() - start) < BATCH_SECONDS:
        work()
        calls += 1
    return elapsed / calls


def python_batch(work: Callable[[], object]) -> Batch:
    def batch() -> float:
        with first_core():
            return seconds_per_call(work, time.process_time)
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
    return partial(seconds_per_call, lambda: run(*command, environment=environment),
                   time.perf_counter)
