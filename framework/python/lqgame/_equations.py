"""Discrete-time Riccati and Lyapunov equations. Every answer is verified."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_array
from ._display import Record
from ._errors import SolveError, blame

_ASYMMETRY = 1e-9  # Relative to the largest entry. A game's weights may have as much.


@dataclass(eq=False, repr=False)
class RiccatiSolution(Record):
    """P, the gain of u = K x, the `curvature` R + BᵀPB, and the relative `residual`."""

    P: Array
    K: Array
    curvature: Array
    residual: float


def _matrix(value: ArrayLike, key: str, rows: int | None = None,
            columns: int | None = None) -> Array:
    """As in a game, a number is that multiple of I, and a flat list is a column."""
    M = as_array(value, key)
    if not np.isfinite(M).all():
        raise blame(key, "expected finite numbers")
    if M.ndim == 0:
        M = M * np.eye(rows or 1)
    elif M.ndim == 1:
        M = M[np.newaxis] if rows == 1 else M[:, np.newaxis]
    wanted = (rows or len(M), columns or (M.shape[-1] if rows else len(M)))
    if M.shape != wanted or M.size == 0:
        found = " x ".join(map(str, M.shape))
        raise blame(key, f"expected a {wanted[0] or 1} x {wanted[1] or 1} matrix, found {found}")
    return M


def _symmetric(value: ArrayLike, key: str, size: int) -> Array:
    M = _matrix(value, key, size, size)
    if np.abs(M - M.T).max() > _ASYMMETRY * np.abs(M).max():
        raise blame(key, "expected a symmetric matrix")
    return (M + M.T) / 2


def solve_riccati(A: ArrayLike, B: ArrayLike, Q: ArrayLike, R: ArrayLike,
                  N: ArrayLike | None = None) -> RiccatiSolution:
    """The solution, with A + BK stable, of P = Q + AᵀPA − (AᵀPB + N) (R + BᵀPB)⁻¹ (BᵀPA + Nᵀ).

    Q and R may be singular or indefinite. The gain is that of u = K x, so it is the negative of
    `dlqr`'s. Raises SolveError, with the condition that failed, if it finds no such solution.
    """
    A = _matrix(A, "A")
    B = _matrix(B, "B", len(A))
    n, m = B.shape
    cross = np.zeros((n, m)) if N is None else _matrix(N, "N", n, m)
    return _core.solve_riccati([A, B, _symmetric(Q, "Q", n), _symmetric(R, "R", m), cross])


def solve_lyapunov(A: ArrayLike, Q: ArrayLike) -> Array:
    """The solution of X = A X Aᵀ + Q, for symmetric Q. Raises SolveError unless A is stable."""
    A = _matrix(A, "A")
    X = _core.solve_lyapunov([A, _symmetric(Q, "Q", len(A))])
    if X is None:
        raise SolveError("diverged", "A is not stable, or is too close to that for the arithmetic")
    return X
