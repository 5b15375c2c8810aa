"""Large stationary games, against an expert's NumPy and against release 1.0."""
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

from baselines import Array, Game, algorithm_2
from bench import Bench, Build
from exchange import Folder
from lines import (Line, against_fastest, against_release, duration, factor, require_agreement,
                   steps_to_accuracy)
from paper_rows import DEFAULT_METHOD
from structured import structured
from timing import command_batch, race

TARGETS = {16: 5, 64: 2, 256: 1.2}
PART_STATES = 16


def sampled_faster(game: Game, step: float) -> Game:
    """The game with each step cut to this share of itself, as when a plant is sampled quickly."""
    identity = np.eye(len(game.A))
    return replace(game, A=identity + step * (game.A - identity), W=step * game.W, Q=step * game.Q,
                   B=[step * B for B in game.B], V=[V / step for V in game.V],
                   R=[step * R for R in game.R])


def random_game(bench: Bench, n: int) -> Game:
    """It is kept in the build folder, since finding its least penalty takes minutes at n = 256."""
    folder = bench.build / f"random-game-{n}"
    if not (folder / "R2").exists():
        folder.mkdir(exist_ok=True)
        Build(bench.build, folder).once("solve", n, DEFAULT_METHOD)
    return Folder(folder).last_game()


def quick_and_slow(bench: Bench, n: int) -> Iterator[tuple[str, Game, Path]]:
    """A random game that settles within tens of steps, and the same at the paper's time step."""
    quick = random_game(bench, n)
    for pace, game in ("quick", quick), ("slow", sampled_faster(quick, 0.1)):
        yield f"dense, n = {n}, {pace}", game, bench.files.write_game(game)


def dense(bench: Bench) -> Iterator[Line]:
    for n, target in TARGETS.items():
        for work, game, file in quick_and_slow(bench, n):
            task = "solve", file, DEFAULT_METHOD
            steps = steps_to_accuracy(structured(game), bench.once(*task)["cost"])
            times = bench.compare_task(task, **bench.numpy("structured", steps - 1))
            yield against_fastest(f"{work}, no certificate", times, "structured", target)


def dense_cold(bench: Bench) -> Iterator[Line]:
    for work, game, file in quick_and_slow(bench, 64):
        task = "solve", file, DEFAULT_METHOD
        steps = steps_to_accuracy(algorithm_2(game), bench.once(*task)["cost"])
        times = bench.compare_task(task, **bench.numpy("algorithm_2", steps - 1))
        yield against_fastest(f"{work}, no certificate", times, "Algorithm 2", 3)


def dense_command(bench: Bench) -> Iterator[Line]:
    for n in 64, 256:
        for work, _, file in quick_and_slow(bench, n):
            times = bench.compare(lambda build: command_batch(
                build.program, "solve", file, "-o", bench.folder / "result.json"))
            yield against_release(f"{work}, with certificate, file to file", times, 3)


def hidden_parts(part: Game, count: int) -> Game:
    """Copies of a game, each with noise of its own size, and with everything shuffled."""
    generator = np.random.default_rng(count)
    sizes = np.linspace(1, 2, count)

    def tiled(M: Array, rows: Array, columns: Array, scales: Array = np.ones(count)) -> Array:
        return np.asarray(block_diag(*(scale * M for scale in scales))[np.ix_(rows, columns)])

    def order(size: int) -> Array:
        return np.asarray(generator.permutation(count * size))
    x, u, y = order(len(part.A)), [order(len(R)) for R in part.R], [order(len(V)) for V in part.V]
    return replace(part, A=tiled(part.A, x, x), W=tiled(part.W, x, x, sizes), Q=tiled(part.Q, x, x),
                   B=[tiled(B, x, ui) for B, ui in zip(part.B, u)],
                   C=[tiled(C, yi, x) for C, yi in zip(part.C, y)],
                   V=[tiled(V, yi, yi, sizes) for V, yi in zip(part.V, y)],
                   R=[tiled(R, ui, ui) for R, ui in zip(part.R, u)])


def parts(bench: Bench) -> Iterator[Line]:
    """The time includes reading the dense game and filling the dense result, which grow as k²."""
    part = random_game(bench, PART_STATES)
    alone = bench.once("certify", PART_STATES, DEFAULT_METHOD)["cost"]
    for count in 4, 16, 64:
        task = "certify", bench.files.write_game(hidden_parts(part, count)), DEFAULT_METHOD
        require_agreement(bench.once(*task)["cost"], 1.5 * count * alone)
        whole, one = race(bench.batch(*task), bench.batch("certify", PART_STATES, DEFAULT_METHOD))
        yield Line(f"{count} hidden parts, with certificate", duration(whole),
                   f"one part {duration(one)}", f"{factor(whole / count / one)} as long a part")
