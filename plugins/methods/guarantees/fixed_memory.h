// The best guarantees that a given memory allows.
#pragma once

#include "methods/guarantees/optimize.h"
#include "methods/guarantees/start.h"

namespace lqgame::guarantees {

struct MinimaxOptions {
  Index memory = 0;  ///< 0: the number of states.
  double tolerance = 1e-8;
  bool private_noise = false;
};

/// Improves one player's guarantee in the bracket, adding memory in stages. Returns whether it
/// ended at a local optimum. The barrier starts at `first_barrier`; see Path.
bool Improve(Bracket& bracket, int player, const MinimaxOptions& options, double first_barrier,
             Recorder& recorder);

struct MinimaxResult {
  Bracket bracket;
  std::array<bool, 2> converged = {};
};

MinimaxResult SolveMinimax(const StandardForm& form, MinimaxOptions options, Recorder& recorder);

}  // namespace lqgame::guarantees
