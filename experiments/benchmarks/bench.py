"""What a row of the benchmark works with: the builds of lqgame, and two installations of NumPy."""
import json
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from exchange import Folder
from timing import BATCH_SECONDS, Batch, Failure, race, run

HERE = Path(__file__).resolve().parent
# The system's NumPy uses the BLAS that lqgame does. PyPI's brings its own.
PYTHONS = {"same BLAS": "/usr/bin/python3", "PyPI": sys.executable}


class Worker:
    """A running worker.py."""

    def __init__(self, python: str, folder: Path) -> None:
        self.process = subprocess.Popen([python, "-B", HERE / "worker.py", folder], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.versions = self.receive()

    def send(self, *words: object) -> None:
        print(*words, file=self.process.stdin, flush=True)

    def receive(self) -> str:
        line = self.process.stdout.readline() if self.process.stdout else ""
        if not line:
            raise Failure("a NumPy baseline failed")
        return str(line).strip()

    def batch(self, *words: object) -> Batch:
        def ask() -> float:
            self.send(*words)
            return float(self.receive())
        self.send()
        return ask


@dataclass
class Build:
    """A built checkout."""

    build: Path
    folder: Path

    @property
    def program(self) -> Path:
        return self.build / "lqgame"

    def game(self, name: str) -> Path:
        return self.build / "share/lqgame/experiments/games" / f"{name}.yaml"

    def once(self, task: str, *words: object, seconds: float = 0) -> dict[str, float]:
        """Google Benchmark's record of one batch: `cpu_time` and the task's counters. A batch with
        a length is warmed up, as the baselines are; one without is a process's first call. The
        first of the words may be the name of a shipped game."""
        first = self.game(str(words[0])) if self.game(str(words[0])).exists() else words[0]
        report = run(self.build / "lqgame_measure", "--benchmark_format=json",
                     f"--benchmark_min_warmup_time={1e-9 if seconds else 0}",
                     f"--benchmark_min_time={seconds or 1e-9}", task, self.folder, first,
                     *words[1:])
        record: dict[str, float] = json.loads(report)["benchmarks"][0]
        return record

    def batch(self, task: str, *words: object) -> Batch:
        return lambda: self.once(task, *words, seconds=BATCH_SECONDS)["cpu_time"]


@dataclass
class Times:
    """Seconds, for one piece of work."""

    ours: float
    release: float | None
    others: dict[str, float]


class Bench(Build):
    """This checkout, release 1.0 if it could be built, and the NumPy workers."""

    def __init__(self, build: Path, release: Path | None, folder: Path) -> None:
        super().__init__(build, folder)
        self.release = Build(release, folder) if release else None
        self.files = Folder(folder)
        self.workers = {name: Worker(python, folder) for name, python in PYTHONS.items()}

    def numpy(self, *words: object) -> dict[str, Batch]:
        """A baseline of worker.py on the problem that is now in the folder, in each NumPy."""
        return {name: worker.batch(*words) for name, worker in self.workers.items()}

    def compare(self, ours: Callable[[Build], Batch], **others: Batch) -> Times:
        """Races some work in this checkout against the same in 1.0, and against the others."""
        builds = [self, self.release] if self.release else [self]
        times = race(*map(ours, builds), *others.values())
        return Times(times[0], times[1] if self.release else None,
                     dict(zip(others, times[len(builds):])))

    def compare_task(self, task: tuple[object, ...], **others: Batch) -> Times:
        return self.compare(lambda build: build.batch(str(task[0]), *task[1:]), **others)
