// The verdicts that every method gives on a game that has no solution, and the Riccati equations of
// one player alone. Multiplicative noise is ignored.
#pragma once

#include <string>

#include "lqgame/solvability.h"

namespace lqgame::plugins {

/// Points out the sign convention if the maximiser's penalty is positive. Otherwise nothing.
std::string SignRefusal(const Game& game);

/// Throws InputError, naming the mode, if a stationary game has no best stable loop:
/// - It is not stabilisable or not detectable. A minimiser has to manage alone; players with costs
///   of their own may do so together.
/// - The cost falls as a pole nears the unit circle, and no stabilising gain attains its infimum.
/// - The same of the filter, in a game of one player or without any process noise.
void RequireWellPosed(const Game& game);

/// The last two tests above for the first player, as if it were alone. Another player's input may
/// excite a mode that no noise does, so the game may have a solution all the same.
void RequireNoIdleModes(const Game& game);

/// The verdict on a stationary zero-sum game for which SolveSaddlePoint gave this failure. Throws
/// as RequireWellPosed does, or else SolveError: kUnbounded with a proof, and otherwise
/// kNotConverged.
[[noreturn]] void ThrowNoSaddle(const Game& game, const std::string& failure);

/// The first player's LQR problem with the others idle.
RiccatiSolution SolveAlone(const Game& game);

/// The Kalman predictor of a player who believes in x' = A x + w. Its P is the error covariance.
RiccatiSolution SolveFilter(const Game& game, const Player& player, const Matrix& A);

/// The same by EstimateRiccati.
RiccatiSolution EstimateFilter(const Game& game, const Player& player, const Matrix& A);

}  // namespace lqgame::plugins
