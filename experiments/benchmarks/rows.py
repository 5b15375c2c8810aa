"""The rows of the benchmark. Each measures both sides, and raises Failure if they disagree."""
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import geometric_mean
from tempfile import mkdtemp

import numpy as np
from scipy.linalg import solve_discrete_are, solve_discrete_lyapunov

import baselines
from baselines import Array
from timing import Batch, Bench, Failure, python_batch, race, run

HERE = Path(__file__).resolve().parent
GAMES = HERE.parent / "games"
MAIN_GAME = GAMES / "equal-sensors.yaml"
PAPER_GAMES = ["equal-sensors", "sharp-pursuer", "sharp-evader", "slow-pursuer", "noisy-pursuer",
               "agile-noisy-pursuer"]
ORDERS = [4, 16, 64, 256]
ACCURACY = 1e-8
MAX_STEPS = 50_000
DEFAULT_METHOD = ""


@dataclass
class Line:
    work: str
    ours: str
    baseline: str
    result: str
    target: str = ""
    met: bool | None = None


def duration(seconds: float) -> str:
    for unit, size in ("µs", 1e-6), ("ms", 1e-3):
        if seconds < 999.5 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def speed_up(work: str, ours: float, name: str, theirs: float, target: float = 0) -> Line:
    ratio = theirs / ours
    line = Line(work, duration(ours), f"{name} {duration(theirs)}", f"{float(f'{ratio:.3g}'):g}×")
    if target:
        line.target, line.met = f"{target:g}×", ratio >= target
    return line


def agree(ours: float, theirs: float) -> bool:
    return abs(ours - theirs) <= ACCURACY * abs(ours)


def require_agreement(ours: float, theirs: float) -> None:
    if not agree(ours, theirs):
        raise Failure(f"the costs {ours:.12g} and {theirs:.12g} differ by more than {ACCURACY:g}")


def steps_to_accuracy(costs: Iterator[float], cost: float) -> int:
    """The fewest steps after which an algorithm stays at `cost`."""
    last_miss = 0
    for step, value in enumerate(islice(costs, MAX_STEPS), start=1):
        if not agree(cost, value):
            last_miss = step
        elif step > 1.2 * last_miss + 2:
            return last_miss + 1
    raise Failure(f"the baseline does not settle at the cost {cost:.12g}")


def to_accuracy(algorithm: Callable[[int], Iterator[float]], cost: float) -> tuple[Batch, int]:
    """The steps are counted beforehand, so the baseline pays neither for a stopping test nor for a
    step too many."""
    steps = steps_to_accuracy(algorithm(0), cost)
    return python_batch(lambda: next(algorithm(steps - 1))), steps


def value_iteration(bench: Bench, game: Path, cost: float) -> Batch:
    """forward-backward with iterate, at the loosest tolerance that gives `cost`."""
    for digits in range(6, 14):
        method = f"forward-backward:solver=iterate,tolerance=1e-{digits}"
        if agree(cost, bench.once("solve", game, method)["cost"]):
            return bench.batch("solve", game, method)
    raise Failure(f"forward-backward does not reach the cost {cost:.12g} on {game.stem}")


def paper(bench: Bench) -> Iterator[Line]:
    times = []
    for name in PAPER_GAMES:
        file = GAMES / f"{name}.yaml"
        cost = bench.once("solve", file, DEFAULT_METHOD)["cost"]
        baseline, _ = to_accuracy(partial(baselines.algorithm_2, bench.last_game()), cost)
        times.append(race(bench.batch("solve", file, DEFAULT_METHOD), baseline,
                          value_iteration(bench, file, cost)))
        yield speed_up(name, times[-1][0], "NumPy", times[-1][1])
    default, numpy, iterate = map(geometric_mean, zip(*times))
    yield speed_up("six games, geometric mean", default, "NumPy", numpy, 500)
    yield speed_up("six games, geometric mean", default, "`iterate`", iterate, 10)


def finite(bench: Bench) -> Iterator[Line]:
    task = "solve", MAIN_GAME, DEFAULT_METHOD, "horizon=1000"
    cost = bench.once(*task)["cost"]
    baseline, _ = to_accuracy(partial(baselines.algorithm_1, bench.last_game(), 1000), cost)
    ours, numpy = race(bench.batch(*task), baseline)
    yield speed_up("Algorithm 1, T = 1000", ours, "NumPy", numpy, 50)


def best_response(bench: Bench) -> Iterator[Line]:
    # The players' costs first differ by less than this tolerance in round five.
    task = "solve", MAIN_GAME, "best-response:absolute_tolerance=1e-5"
    cost = bench.once(*task)["cost"]
    baseline = partial(baselines.best_response, bench.last_game(), 5)
    require_agreement(cost, baseline())
    ours, scipy = race(bench.batch(*task), python_batch(baseline))
    yield speed_up("best response, five rounds", ours, "SciPy", scipy, 10)


def compare_solvers(bench: Bench, equation: str, scipy: Callable[[], Array],
                    residual: Callable[[Array], Array], target: float) -> Line:
    """Against the faster of SLICOT and SciPy, and against the smaller of their residuals."""
    batches, answers = {"SciPy": python_batch(scipy)}, {"SciPy": scipy()}
    for solver in "SLICOT", "lqgame":
        batches[solver] = bench.batch(equation, solver.lower())
        batches[solver]()
        answers[solver] = bench.read("X")
    times = dict(zip(batches, race(*batches.values())))
    X, norm = answers.pop("lqgame"), np.linalg.norm
    for solver, answer in answers.items():
        if not norm(answer - X) <= ACCURACY * norm(X):
            raise Failure(f"{solver} and lqgame disagree on a {equation} equation")

    def error(answer: Array) -> float:
        # In extended precision, or the rounding of this check would swamp what it measures.
        return float(norm(residual(answer.astype(np.longdouble))) / norm(X))
    ours, theirs = error(X), min(map(error, answers.values()))
    fastest = min(answers, key=lambda solver: times[solver])
    line = speed_up(f"{equation.title()}, n = {len(X)}", times["lqgame"], fastest, times[fastest],
                    target)
    line.baseline = ", ".join(f"{solver} {duration(times[solver])}" for solver in answers)
    line.result += f", residual {ours:.0e} against {theirs:.0e}"
    line.met = line.met and ours <= theirs
    return line


def random_system(n: int, radius: float) -> tuple[Array, Array, Array]:
    """A with the given spectral radius, B with n/2 columns, and a positive definite Q."""
    generator = np.random.default_rng(n)
    A, B, C = (generator.standard_normal((n, cols)) / np.sqrt(n) for cols in (n, n // 2, n))
    return A * radius / max(abs(np.linalg.eigvals(A))), B, C @ C.T + np.eye(n)


def riccati_residual(A: Array, B: Array, Q: Array, R: Array, P: Array) -> Array:
    # In this form an error in K counts only to second order.
    rounded = P.astype(float)
    K = -np.linalg.solve(R + B.T @ rounded @ B, B.T @ rounded @ A).astype(P.dtype)
    loop = A + B @ K
    return np.asarray(Q + K.T @ R @ K + loop.T @ P @ loop - P)


def lyapunov_residual(A: Array, Q: Array, X: Array) -> Array:
    return np.asarray(A @ X @ A.T + Q - X)


def riccati(bench: Bench) -> Iterator[Line]:
    for n in ORDERS:
        (A, B, Q), R = random_system(n, 1.1), np.eye(n // 2)
        bench.write(A=A, B=B, Q=Q, R=R)
        yield compare_solvers(bench, "riccati", partial(solve_discrete_are, A, B, Q, R),
                              partial(riccati_residual, A, B, Q, R), 3)


def lyapunov(bench: Bench) -> Iterator[Line]:
    for n in ORDERS:
        A, _, Q = random_system(n, 0.99)
        bench.write(A=A, Q=Q)
        yield compare_solvers(bench, "lyapunov", partial(solve_discrete_lyapunov, A, Q),
                              partial(lyapunov_residual, A, Q), 1)


def sampled_faster(game: baselines.Game, step: float) -> baselines.Game:
    """The game with each step cut to this share of itself, as when a plant is sampled quickly."""
    identity = np.eye(len(game.A))
    return replace(game, A=identity + step * (game.A - identity), W=step * game.W, Q=step * game.Q,
                   B=[step * B for B in game.B], V=[V / step for V in game.V],
                   R=[step * R for R in game.R])


def dense(bench: Bench) -> Iterator[Line]:
    """A random game that settles within tens of steps, and the same at the paper's time step."""
    for n in 64, 256:
        bench.once("solve", n, DEFAULT_METHOD)
        random = bench.last_game()
        for game in random, sampled_faster(random, 0.1):
            task = "solve", bench.write_game(game), DEFAULT_METHOD
            record = bench.once(*task)
            baseline, steps = to_accuracy(partial(baselines.algorithm_2, game), record["cost"])
            ours, numpy, dgemm = race(bench.batch(*task), baseline, bench.batch("dgemm", 3 * n))
            line = speed_up(f"dense, n = {n}, {steps} steps", ours, "NumPy", numpy, 3)
            peak = 2 * (3 * n) ** 3 / dgemm
            line.result += f", at {record['flops'] / ours / peak:.0%} of {peak / 1e9:.0f} Gflop/s"
            yield line


def horizon(bench: Bench) -> Iterator[Line]:
    """Linear growth is tenfold. Half as much again is allowed for the data leaving the caches."""
    stationary = bench.once("solve", MAIN_GAME, DEFAULT_METHOD)["cost"]
    tasks = {steps: ("certify", MAIN_GAME, DEFAULT_METHOD, f"horizon={steps}")
             for steps in (1_000, 10_000, 100_000)}

    def first_call(steps: int) -> float:
        return bench.once(*tasks[steps])["cpu_time"]
    records = []
    for steps, seconds in zip(tasks, race(*(partial(first_call, steps) for steps in tasks))):
        records.append(bench.once(*tasks[steps]) | {"cpu_time": seconds})
        memory = records[-1]["peak_bytes"]
        line = Line(f"T = {steps:,} with certificate",
                    f"{duration(seconds)}, {memory / 2**20:.0f} MiB", "", "")
        if len(records) > 1:
            growth = seconds / records[-2]["cpu_time"], memory / records[-2]["peak_bytes"]
            line.baseline = f"T = {steps // 10:,}"
            line.result = "time {:.1f}×, memory {:.1f}×".format(*growth)
            line.target, line.met = "at most 15×, 1 GiB", max(growth) <= 15 and memory < 2**30
        yield line
    require_agreement(stationary, (records[2]["cost"] - records[1]["cost"]) / 90_000)


def sweep(bench: Bench) -> Iterator[Line]:
    if len(os.sched_getaffinity(0)) < 2:
        yield Line("sweep on two cores", "", "", "not measured: there is only one core")
        return
    tables = set()

    def batch(jobs: int) -> float:
        output, start = Path(mkdtemp(dir=bench.folder)), time.perf_counter()
        run(bench.build / "lqgame", "run", HERE / "sweep.yaml", "-o", output, "-j", jobs)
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


ROWS = {row.__name__.replace("_", "-"): row
        for row in (paper, finite, best_response, riccati, lyapunov, dense, horizon, sweep)}
