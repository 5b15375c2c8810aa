// Solving a game of independent parts one part at a time.
#pragma once

#include <optional>

#include "methods/recursion/solve.h"

namespace lqgame::plugins {

/// As SolveGame, or nothing if the game is whole, or the plugins might not treat it part by part.
/// The parts share one history and one budget.
std::optional<Solution> SolveByParts(const Game& game, const Parts& parts,
                                     const IterationCallback& callback, Algorithm algorithm);

}  // namespace lqgame::plugins
