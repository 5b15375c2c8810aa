"""An estimator takes one step forward: from the covariance Σ of the players' errors to their
filters and the next Σ. help(lqgame.EstimatorStep) tells what it is given."""

import numpy as np

import lqgame


@lqgame.register
class MyEstimator(lqgame.Estimator):
    """Designs each filter for a noisier sensor than the player has."""

    name = "my-plugin"
    distrust = lqgame.option(1.0, "The factor on the sensor noise.", min=1, max=1e6)

    def step(self, step: lqgame.EstimatorStep) -> lqgame.EstimatorOutput:
        # The errors move as e' = A e + E w, and the innovations are ν = C e + v.
        A, C, Sigma, model = step.dynamics.A, step.dynamics.C, step.covariance, step.model
        n = step.game.num_states
        E = np.tile(np.eye(n), (len(A) // n, 1))  # One w drives every player's error.
        innovation = C @ Sigma @ C.T + self.distrust * model.V
        cross = A @ Sigma @ C.T + E @ model.S

        L = np.zeros_like(cross)
        for player in step.game.players:  # Lᵢ = cov(e'ᵢ, νᵢ) cov(νᵢ)⁻¹.
            e, y = player.error, player.readings
            L[e, y] = cross[e, y] @ np.linalg.pinv(innovation[y, y], hermitian=True)
        filters = [None if p.sees_state else step.filter(p.name, L[p.error, p.readings])
                   for p in step.game.players]

        # With the filters, e' = (A − L C) e + G (w, v).
        transition, G = A - L @ C, np.hstack([E, -L])
        noise = np.block([[model.W, model.S], [model.S.T, model.V]])
        covariance = transition @ Sigma @ transition.T + G @ noise @ G.T
        return lqgame.EstimatorOutput(filters, (covariance + covariance.T) / 2, transition)
