"""The Riccati and Lyapunov solvers, against SciPy and SLICOT."""
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.linalg import solve_discrete_are, solve_discrete_lyapunov

from baselines import Array
from bench import Bench
from lines import ACCURACY, Line, against_fastest
from timing import Failure

ORDERS = [4, 16, 64, 256]


def compare_solvers(bench: Bench, equation: str, scipy: Callable[[], Array],
                    residual: Callable[[Array], Array], target: float) -> Line:
    """Against the faster of SLICOT and SciPy, and against the smaller of their residuals."""
    answers = {"SciPy": scipy()}
    for solver in "SLICOT", "lqgame":
        bench.once(equation, solver.lower())
        answers[solver] = bench.files.read("X")
    times = bench.compare_task((equation, "lqgame"), **bench.numpy(equation),
                               SLICOT=bench.batch(equation, "slicot"))
    X, norm = answers.pop("lqgame"), np.linalg.norm
    for solver, answer in answers.items():
        if not norm(answer - X) <= ACCURACY * norm(X):
            raise Failure(f"{solver} and lqgame disagree on a {equation} equation")

    def error(answer: Array) -> float:
        # In extended precision, or the rounding of this check would swamp what it measures.
        return float(norm(residual(answer.astype(np.longdouble))) / norm(X))
    ours, theirs = error(X), min(map(error, answers.values()))
    line = against_fastest(f"{equation.title()}, n = {len(X)}", times, "SciPy", target)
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
        bench.files.write(A=A, B=B, Q=Q, R=R)
        yield compare_solvers(bench, "riccati", partial(solve_discrete_are, A, B, Q, R),
                              partial(riccati_residual, A, B, Q, R), 3)


def lyapunov(bench: Bench) -> Iterator[Line]:
    for n in ORDERS:
        A, _, Q = random_system(n, 0.99)
        bench.files.write(A=A, Q=Q)
        yield compare_solvers(bench, "lyapunov", partial(solve_discrete_lyapunov, A, Q),
                              partial(lyapunov_residual, A, Q), 1)
