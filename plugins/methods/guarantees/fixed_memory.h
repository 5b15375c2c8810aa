// The best stationary guarantees that a given memory allows.
#pragma once

#include <vector>

#include "methods/guarantees/optimize.h"
#include "methods/guarantees/start.h"

namespace lqgame::guarantees {

/// Improves one player's guarantee in the bracket, adding memory in stages. Returns whether it
/// ended at a local optimum. The barrier starts at `first_barrier`; see Path.
bool Improve(Bracket& bracket, int player, const MinimaxOptions& options, double first_barrier,
             Recorder& recorder);

/// For the first `players` of a zero-sum game. Throws as StandardForm and FindStart do.
std::vector<Security> SolveStationaryMinimax(const Game& game, const MinimaxOptions& options,
                                             int players, Recorder& recorder);

}  // namespace lqgame::guarantees
