"""The paper's algorithms as a careful NumPy and SciPy user would write them.

They follow docs/mathematics.md and share no code with lqgame. The iterative ones are generators
of the cost after each iteration, so that the benchmark can stop them at the accuracy it wants.
"""
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag, solve_discrete_are

Array = NDArray[np.float64]


@dataclass
class Game:
    """A zero-sum game of two players. Each list holds the minimiser's matrix first."""

    A: Array
    W: Array
    Q: Array
    x0: Array
    X0: Array
    B: list[Array]
    C: list[Array]
    V: list[Array]
    R: list[Array]


class Operators:
    """One forward step and one backward step, with everything constant built once."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self.n, self.m1 = game.B[0].shape
        B1, B2 = game.B
        self.B = np.block([[B1, B2], [0 * B1, B2], [B1, 0 * B2]])
        self.C = block_diag(*game.C)
        self.V = block_diag(*game.V)
        self.R = block_diag(*game.R)
        self.W = block_diag(game.W, game.W)
        self.Q = block_diag(game.Q, 0 * self.W)
        self.shared_W = np.tile(game.W, (3, 3))
        self.own_gain = block_diag(*(np.ones_like(C) for C in game.C))
        self.no_gains = np.zeros((len(self.R), self.n))

    def forward(self, Sigma: Array, K: Array) -> tuple[Array, Array, Array]:
        """The next Σ, the filters' diag(A¹, A²) and their diag(L̄¹, L̄²)."""
        n, (B1, B2) = self.n, self.game.B
        B1K1, B2K2 = B1 @ K[:self.m1], B2 @ K[self.m1:]
        models = np.zeros_like(Sigma)
        models[:n, :n] = self.game.A + B2K2
        models[n:, n:] = self.game.A + B1K1
        A_bar = models.copy()
        A_bar[:n, n:] = -B2K2
        A_bar[n:, :n] = -B1K1

        CSigma = (self.C @ Sigma) * self.own_gain
        L = np.linalg.solve(CSigma @ self.C.T + self.V, CSigma).T
        AL = A_bar @ L
        loop = A_bar - AL @ self.C
        return loop @ Sigma @ loop.T + AL @ self.V @ AL.T + self.W, models, models @ L

    def backward(self, P: Array, models: Array, L: Array) -> tuple[Array, Array]:
        """The previous P, and the stacked gains."""
        n, m1, A = self.n, self.m1, self.game.A
        joint = np.zeros_like(P)
        joint[:n, :n] = A
        joint[n:2 * n, :n] = A - models[:n, :n]
        joint[2 * n:, :n] = A - models[n:, n:]
        joint[n:, n:] = models - L @ self.C

        BP = self.B.T @ P
        K = -np.linalg.solve(self.R + BP @ self.B, BP @ joint[:, :n])
        gain = np.zeros_like(BP)
        gain[:, :n] = K
        gain[:m1, n:2 * n] = -K[:m1]
        gain[m1:, 2 * n:] = -K[m1:]
        loop = joint + self.B @ gain
        return self.Q + gain.T @ self.R @ gain + loop.T @ P @ loop, K

    def noise_cost(self, P: Array, L: Array) -> float:
        """tr(P G W Gᵀ)."""
        n = self.n
        return float(np.vdot(P, self.shared_W) + np.vdot(P[n:, n:] @ L, L @ self.V))


def algorithm_2(game: Game, silent_steps: int = 0) -> Iterator[float]:
    """Value iteration. It spends no time on the cost of its first `silent_steps` steps."""
    operators = Operators(game)
    Sigma, P, K = operators.W, operators.Q, operators.no_gains
    while True:
        Sigma, models, L = operators.forward(Sigma, K)
        P, K = operators.backward(P, models, L)
        silent_steps -= 1
        if silent_steps < 0:
            yield operators.noise_cost(P, L)


def algorithm_1(game: Game, horizon: int, silent_steps: int = 0) -> Iterator[float]:
    """Forward and backward passes over a finite horizon."""
    operators = Operators(game)
    n = operators.n
    gains = [operators.no_gains] * horizon
    first = game.A @ game.X0 @ game.A.T + game.W
    start = np.tile(game.X0, (3, 3))
    start[:n, :n] += game.x0 @ game.x0.T
    while True:
        # Nothing has been read at step 0, so its filters have no gain.
        filters = [operators.forward(0 * operators.W, gains[0])[1:]]
        Sigma = block_diag(first, first)
        for K in gains[1:]:
            Sigma, models, L = operators.forward(Sigma, K)
            filters.append((models, L))

        silent_steps -= 1
        P, cost = operators.Q, 0.0
        for t in reversed(range(horizon)):
            if silent_steps < 0:
                cost += operators.noise_cost(P, filters[t][1])
            P, gains[t] = operators.backward(P, *filters[t])
        if silent_steps < 0:
            yield cost + float(np.vdot(P, start))


def best_response(game: Game, rounds: int) -> float:
    """The cost after the maximiser's last answer. Each answer is an LQG design for the state and
    the opponent's memory ξ' = F ξ + G y, u = H ξ."""
    F, G, H = np.zeros((0, 0)), np.zeros((0, len(game.V[1]))), np.zeros((len(game.R[1]), 0))
    cost = 0.0
    for me, other, sign in [(0, 1, 1.0), (1, 0, -1.0)] * rounds:
        A = np.block([[game.A, game.B[other] @ H], [G @ game.C[other], F]])
        B = np.pad(game.B[me], ((0, len(F)), (0, 0)))
        C = np.pad(game.C[me], ((0, 0), (0, len(F))))
        W = block_diag(game.W, G @ game.V[other] @ G.T)
        Q = sign * block_diag(game.Q, H.T @ game.R[other] @ H)
        R, V = sign * game.R[me], game.V[me]

        P = solve_discrete_are(A, B, Q, R)
        Sigma = solve_discrete_are(A.T, C.T, W, V)
        curvature = R + B.T @ P @ B
        H = -np.linalg.solve(curvature, B.T @ P @ A)
        G = np.linalg.solve(V + C @ Sigma @ C.T, C @ Sigma @ A.T).T
        F = A + B @ H - G @ C
        cost = sign * float(np.vdot(P, W) + np.vdot(curvature @ H, H @ Sigma))
    return cost
