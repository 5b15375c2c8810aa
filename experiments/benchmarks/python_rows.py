"""The Python package: against python-control and QuantEcon, and what a call from Python costs."""
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import control
import numpy as np
import quantecon

import lqgame
from baselines import Array
from bench import Bench
from lines import Line, duration, factor, speed_up
from paper_rows import DEFAULT_METHOD, MAIN_GAME
from timing import Batch, Failure, python_batch, race

PEER_SIZES = 4, 64
GAIN_ACCURACY = 1e-6
DISCOUNT = 0.95  # RBLQ needs one.
MOST_OVERHEAD = 1.25
LEAST_THREAD_GAIN = 1.5
SOLVES_IN_A_BATCH = 600

Gains = Callable[[], Sequence[Array]]


def against_peer(work: str, ours: Gains, name: str, theirs: Gains) -> Line:
    """Both sides go from NumPy arrays to gains. Ours includes building and checking the game."""
    for our, their in zip(ours(), theirs(), strict=True):
        if np.abs(our - their).max() > GAIN_ACCURACY * np.abs(their).max():
            raise Failure(f"{work}: the gains differ from those of {name}")
    our_time, their_time = race(python_batch(ours), python_batch(theirs))
    return speed_up(f"{work}, from Python, no certificate", our_time, name, their_time)


def gains_of(names: Sequence[str], **keys: Any) -> Gains:
    def solve() -> Sequence[Array]:
        matrices = lqgame.solve(lqgame.Game(**keys), certify=False).details.matrices
        return [matrices[name] for name in names]
    return solve


def peers_at(n: int) -> Iterator[Line]:
    m = n // 2
    game = lqgame.random_game(1, states=n, inputs=(m, m), readings=(m, m), penalty_margin=10)
    model = game.model()
    A, W, Q, C, V = model.A, model.W, model.costs[0].Q, model.C[:m], model.V[:m, :m]
    B1, B2, R = model.B[:, :m], model.B[:, m:], model.costs[0].R[:m, :m]
    theta = np.abs(model.costs[0].R[m:, m:]).max()
    zero, none = np.zeros((m, m)), np.zeros((n, m))

    yield against_peer(
        f"LQG, n = {n}",
        gains_of(["K.a", "L.a"], A=A, W=W, players=[dict(name="a", B=B1, C=C, V=V)],
                 cost=dict(Q=Q, R=R)),
        "python-control's dlqr and dlqe",
        lambda: [-control.dlqr(A, B1, Q, R)[0], control.dlqe(A, np.eye(n), C, W, V)[0]])
    yield against_peer(
        f"general-sum, full information, n = {n}",
        gains_of(["K.a", "K.b"], A=A, W=W, discount=DISCOUNT, players=[
            dict(name="a", B=B1, cost=dict(Q=Q, R=dict(a=R))),
            dict(name="b", B=B2, cost=dict(Q=1, R=dict(b=1)))]),
        "QuantEcon's nnash",
        lambda: [-F for F in quantecon.nnash(A, B1, B2, Q, np.eye(n), R, np.eye(m), zero, zero,
                                             none, none, zero, zero, beta=DISCOUNT)[:2]])

    def robust_rule() -> Sequence[Array]:
        F, K, _ = quantecon.RBLQ(R, Q, A, B1, B2, DISCOUNT, theta).robust_rule()
        return -F, K

    yield against_peer(
        f"zero-sum, full information, n = {n}",
        gains_of(["K.a", "K.b"], A=A, W=W, discount=DISCOUNT,
                 players=[dict(name="a", B=B1), dict(name="b", B=B2)],
                 cost=dict(Q=Q, R=dict(a=R, b=-DISCOUNT * theta))),
        "QuantEcon's RBLQ", robust_rule)


def peers(bench: Bench) -> Iterator[Line]:
    for n in PEER_SIZES:
        yield from peers_at(n)


def from_python(bench: Bench) -> Iterator[Line]:
    game = lqgame.read_game(bench.game(MAIN_GAME))

    def solve() -> object:
        result = lqgame.solve(game)
        return result.cost, result.certificate

    ours, theirs = race(python_batch(solve), bench.batch("certify", MAIN_GAME, DEFAULT_METHOD))
    yield Line(f"{MAIN_GAME} from Python, with certificate", duration(ours),
               f"from C++ {duration(theirs)}", f"{factor(ours / theirs)} the time",
               f"under {MOST_OVERHEAD:g}×", ours / theirs < MOST_OVERHEAD)

    def on_threads(threads: int) -> Batch:
        def work(count: int) -> None:
            for _ in range(count):
                solve()

        def batch() -> float:
            start = time.perf_counter()
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(work, [SOLVES_IN_A_BATCH // threads] * threads))
            return (time.perf_counter() - start) / SOLVES_IN_A_BATCH
        return batch

    two, one = race(on_threads(2), on_threads(1))
    yield speed_up("the same on two Python threads", two, "one thread", one, LEAST_THREAD_GAIN)
