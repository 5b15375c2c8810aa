// From an algorithm to what a method returns.
#pragma once

#include "methods/recursion/search.h"

namespace lqgame::plugins {

/// One of those in algorithms.h.
using Algorithm = void (*)(Search& search);

/// Runs the algorithm, and lists the equilibria if that was asked for. A success says which attempt
/// found it. A failure is kUnbounded only with a proof, and comes with advice.
Solution RunSearch(Search& search, Algorithm algorithm);

/// The same in a search of its own, or in one for each independent part of the game.
Solution SolveGame(const Game& game, const Parts& parts, const IterationCallback& callback,
                   Algorithm algorithm);

}  // namespace lqgame::plugins
