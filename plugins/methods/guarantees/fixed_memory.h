// The best guarantees that a given memory allows.
#pragma once

#include "methods/guarantees/optimize.h"
#include "methods/guarantees/start.h"

namespace lqgame::guarantees {

/// A bounded strategy near the guarantee's, with up to `memory` coordinates. The new ones come from
/// the best response to its reply, which is where the strategy is wanting; if that is unbounded,
/// from the best response to `opponent`.
Guarantee Grow(const Game& game, const Guarantee& guarantee, const Guarantee& opponent,
               Index memory, double barrier, bool private_noise);

struct MinimaxOptions {
  Index memory = 0;  ///< 0: the number of states.
  double tolerance = 1e-8;
  bool private_noise = false;
};

struct MinimaxResult {
  Bracket bracket;
  std::array<bool, 2> converged = {};
};

MinimaxResult SolveMinimax(const StandardForm& form, const MinimaxOptions& options,
                           Progress& progress);

}  // namespace lqgame::guarantees
