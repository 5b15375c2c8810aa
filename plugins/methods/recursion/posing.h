// Whether a game is well posed, and the Riccati equations of its simpler relatives.
#pragma once

#include <string>

#include "lqgame/equations.h"
#include "lqgame/game.h"

namespace lqgame::plugins {

/// Points out the sign convention if the maximiser's penalty is positive. Otherwise nothing.
std::string SignRefusal(const Game& game);

/// Throws InputError, with the mode and its states, if a stationary game is not stabilisable or not
/// detectable. A minimiser has to manage alone; players with costs of their own may do so together.
void RequireWellPosed(const Game& game);

/// Throws InputError if the first player, left alone, has no best stationary strategy because its
/// cost does not see, or no noise excites, a mode on the unit circle.
void RequireNoIdleModes(const Game& game);

/// The first player's LQR problem with the others idle. Multiplicative noise is ignored, here and
/// below.
RiccatiSolution SolveAlone(const Game& game);

/// The saddle point of a zero-sum game in which everyone sees the state.
RiccatiSolution SolveSaddle(const Game& game);

/// The Kalman predictor of a player who believes in x' = A x + w. Its P is the error covariance.
RiccatiSolution SolveFilter(const Game& game, const Player& player, const Matrix& A);

/// Whether u = K x is stabilising while every player but the first is idle.
bool MinimizerStabilizes(const Game& game, const Matrix& K);

}  // namespace lqgame::plugins
