"""The paper's games, against its algorithms in NumPy and against release 1.0."""
from collections.abc import Iterator
from statistics import geometric_mean

import baselines
from bench import Bench, Times
from lines import (Line, against_fastest, against_release, agree, duration, factor,
                   require_agreement, speed_up, steps_to_accuracy)
from timing import Batch, Failure, command_batch

MAIN_GAME = "equal-sensors"
PAPER_GAMES = [MAIN_GAME, "sharp-pursuer", "sharp-evader", "slow-pursuer", "noisy-pursuer",
               "agile-noisy-pursuer"]
DEFAULT_METHOD = ""


def value_iteration(bench: Bench, game: str, cost: float) -> Batch:
    """forward-backward with iterate, at the loosest tolerance that gives `cost`."""
    for digits in range(6, 14):
        method = f"forward-backward:solver=iterate,tolerance=1e-{digits}"
        if agree(cost, bench.once("solve", game, method)["cost"]):
            return bench.batch("solve", game, method)
    raise Failure(f"forward-backward does not reach the cost {cost:.12g} on {game}")


def mean_of(games: list[Times]) -> Times:
    releases = [times.release for times in games if times.release]
    return Times(geometric_mean(times.ours for times in games),
                 geometric_mean(releases) if releases else None,
                 {name: geometric_mean(times.others[name] for times in games)
                  for name in games[0].others})


def with_range(line: Line, ratios: list[float]) -> Line:
    if ratios:
        line.result += f" ({factor(min(ratios))} to {factor(max(ratios))})"
    return line


def paper(bench: Bench) -> Iterator[Line]:
    plain, certified, iterated = [], [], []
    for name in PAPER_GAMES:
        cost = bench.once("solve", name, DEFAULT_METHOD)["cost"]
        steps = steps_to_accuracy(baselines.algorithm_2(bench.files.last_game()), cost)
        plain.append(bench.compare_task(("solve", name, DEFAULT_METHOD),
                                        **bench.numpy("algorithm_2", steps - 1),
                                        iterate=value_iteration(bench, name, cost)))
        iterated.append(plain[-1].others.pop("iterate"))
        certified.append(bench.compare_task(("certify", name, DEFAULT_METHOD)))
        yield against_fastest(f"{name}, no certificate", plain[-1], "Algorithm 2")
    work, mean = "six games, no certificate", mean_of(plain)
    yield with_range(against_fastest(work, mean, "Algorithm 2", 1000),
                     [min(times.others.values()) / times.ours for times in plain])
    yield with_range(speed_up(work, mean.ours, "lqgame's `iterate`", geometric_mean(iterated), 10),
                     [seconds / times.ours for seconds, times in zip(iterated, plain)])
    yield with_range(against_release("six games, with certificate", mean_of(certified), 2),
                     [times.release / times.ours for times in certified if times.release])


def finite(bench: Bench) -> Iterator[Line]:
    task = "solve", MAIN_GAME, DEFAULT_METHOD, "horizon=1000"
    cost = bench.once(*task)["cost"]
    steps = steps_to_accuracy(baselines.algorithm_1(bench.files.last_game(), 1000), cost)
    times = bench.compare_task(task, **bench.numpy("algorithm_1", 1000, steps - 1))
    yield against_fastest("T = 1,000, no certificate", times, "Algorithm 1", 50)


def best_response(bench: Bench) -> Iterator[Line]:
    # The players' costs first differ by less than this tolerance in round five.
    task = "solve", MAIN_GAME, "best-response:absolute_tolerance=1e-5"
    cost = bench.once(*task)["cost"]
    require_agreement(cost, baselines.best_response(bench.files.last_game(), 5))
    times = bench.compare_task(task, **bench.numpy("best_response", 5))
    yield against_fastest("best response, five rounds", times, "SciPy", 10)


def horizon(bench: Bench) -> Iterator[Line]:
    """Linear growth is tenfold. Half as much again is allowed for the data leaving the caches."""
    def task(steps: int) -> tuple[str, ...]:
        return "certify", MAIN_GAME, DEFAULT_METHOD, f"horizon={steps}"

    def first_call(steps: int) -> Times:
        return bench.compare(lambda build: lambda: build.once(*task(steps))["cpu_time"])

    short, long = first_call(10_000), first_call(100_000)
    records = bench.once(*task(10_000)), bench.once(*task(100_000))
    stationary = bench.once("solve", MAIN_GAME, DEFAULT_METHOD)["cost"]
    require_agreement(stationary, (records[1]["cost"] - records[0]["cost"]) / 90_000)
    work, memory = "T = 100,000, with certificate", records[1]["peak_bytes"]
    yield against_release(work, long, 2)
    growth = long.ours / short.ours
    yield Line(work, duration(long.ours), f"T = 10,000: {duration(short.ours)}",
               f"{factor(growth)} as long", "at most 15×", growth <= 15)
    if bench.release:
        before = bench.release.once(*task(100_000))["peak_bytes"]
        yield Line("its peak memory", f"{memory / 2**20:.0f} MiB", "1.0", factor(before / memory),
                   "2×", before >= 2 * memory, f"{before / 2**20:.0f} MiB")


def start(bench: Bench) -> Iterator[Line]:
    times = bench.compare(
        lambda build: command_batch(build.program, "solve", build.game(MAIN_GAME)))
    yield against_release(f"`lqgame solve {MAIN_GAME}`, start to exit", times, 2)
