// Improves a stationary guarantee at a fixed memory.
#pragma once

#include "methods/guarantees/central_path.h"
#include "methods/guarantees/guarantee.h"

namespace lqgame::guarantees {

struct Optimum {
  Guarantee guarantee;  ///< The best on the way, and so no worse than the start.
  bool converged = false;
  /// The point of the path at its last barrier.
  Guarantee centre;
};

/// `start` must be bounded. For `rival`, see IsBluff.
Optimum Optimize(const Game& game, const Guarantee& start, const Guarantee& rival, const Path& path,
                 Recorder& recorder);

}  // namespace lqgame::guarantees
