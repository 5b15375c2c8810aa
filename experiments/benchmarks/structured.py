"""A stationary zero-sum solve as an expert would write it in NumPy, using its structure.

The gains are those of full information, and the errors move on their own, so nothing is larger
than 2n × 2n. See docs/mathematics.md. It shares no code with lqgame.
"""
from collections.abc import Iterator

import numpy as np
from scipy.linalg import block_diag

from baselines import Array, Game, Operators

# Doubling squares its error at each step, so the next step would change nothing at 1e-12.
SETTLED = 1e-6


def riccati(A: Array, G: Array, P: Array) -> Array:
    """Solves X = P + AᵀX (I + G X)⁻¹A by doubling."""
    n = len(A)
    while True:
        solved = np.linalg.solve(np.eye(n) + G @ P, np.hstack([A, G]))
        step = A.T @ P @ solved[:, :n]
        P = P + step
        if np.abs(step).max() <= SETTLED * np.abs(P).max():
            return P
        A, G = A @ solved[:, :n], G + A @ solved[:, n:] @ A.T


def lyapunov(A: Array, X: Array) -> Array:
    """Sums Aᵏ X (Aᵏ)ᵀ by repeated squaring."""
    while True:
        step = A @ X @ A.T
        X = X + step
        if np.abs(step).max() <= SETTLED * np.abs(X).max():
            return X
        A = A @ A


def structured(game: Game, silent_steps: int = 0) -> Iterator[float]:
    """The cost after each step of the filters, which start as two Kalman filters."""
    A, W, (B1, B2), (n, m1) = game.A, game.W, game.B, game.B[0].shape
    shared = Operators(game)
    B, C, V, R = np.hstack(game.B), shared.C, shared.V, shared.R
    P = riccati(A, B @ np.linalg.solve(R, B.T), game.Q)
    curvature = R + B.T @ P @ B
    K = -np.linalg.solve(curvature, B.T @ P @ A)
    gains, B1K1, B2K2 = block_diag(K[:m1], K[m1:]), B1 @ K[:m1], B2 @ K[m1:]
    weight = gains.T @ curvature @ gains
    models = [A + B2K2, A + B1K1]
    A_bar, own = np.block([[models[0], -B2K2], [-B1K1, models[1]]]), block_diag(*models)
    Sigma = block_diag(*(riccati(Ai.T, Ci.T @ np.linalg.solve(Vi, Ci), W)
                         for Ai, Ci, Vi in zip(models, game.C, game.V)))
    while True:
        CSigma = (C @ Sigma) * shared.own_gain
        L = np.linalg.solve(CSigma @ C.T + V, CSigma).T
        AL = A_bar @ L
        loop = A_bar - AL @ C
        Sigma = loop @ Sigma @ loop.T + AL @ V @ AL.T + shared.W
        silent_steps -= 1
        if silent_steps < 0:
            L = own @ L
            loop = A_bar - L @ C
            errors = lyapunov(loop, np.tile(W, (2, 2)) + L @ V @ L.T)
            # A player's input moves the other's error, and each payoff must still curve its way.
            price = lyapunov(loop.T, weight)
            np.linalg.cholesky(curvature[:m1, :m1] + B1.T @ price[n:, n:] @ B1)
            np.linalg.cholesky(-curvature[m1:, m1:] - B2.T @ price[:n, :n] @ B2)
            yield float(np.vdot(P, W) + np.vdot(weight, errors))
