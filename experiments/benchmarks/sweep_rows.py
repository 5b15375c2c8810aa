"""An experiment of many small cells, on one core and on two."""
import os
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from bench import HERE, Bench
from lines import Line, speed_up
from timing import Failure, race, run


def sweep(bench: Bench) -> Iterator[Line]:
    if len(os.sched_getaffinity(0)) < 2:
        yield Line("sweep on two cores", "", "", "not measured: there is only one core")
        return
    tables = set()

    def batch(jobs: int) -> float:
        output, start = Path(mkdtemp(dir=bench.folder)), time.perf_counter()
        run(bench.program, "run", HERE / "sweep.yaml", "-o", output, "-j", jobs)
        seconds = time.perf_counter() - start
        tables.add((output / "costs.csv").read_text())
        return seconds

    def side_by_side() -> float:
        """What the machine allows: two runs that share nothing, for each run."""
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(batch, [1, 1])) / 2
    one, two, apart = race(partial(batch, 1), partial(batch, 2), side_by_side)
    if len(tables) > 1:
        raise Failure("the sweep gives different tables on one core and on two")
    yield speed_up("sweep on two cores", two, "one core", one, 1.8)
    yield speed_up("two separate sweeps at once", apart, "one core", one)
