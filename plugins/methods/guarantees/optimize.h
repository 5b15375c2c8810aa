// Improves a guarantee at a fixed memory, by BFGS along the barrier's central path.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/guarantee.h"

namespace lqgame::guarantees {

struct Path {
  double scale = 1;  ///< The size of the cost. The other members are relative to it.
  /// The barrier falls from the first to the last, which bounds the error that it leaves.
  double first_barrier = 0.1;
  double last_barrier = 1e-8;
  /// The most iterations to spend on one barrier.
  int patience = 1'000'000;
  Guarantee rival = {};  ///< See IsBluff.
};

struct Optimum {
  Guarantee guarantee;  ///< The best on the way, and so no worse than the start.
  bool converged = false;
  /// The point of the path at its last barrier.
  Guarantee centre;
};

/// `start` must be bounded.
Optimum Optimize(const Game& game, const Guarantee& start, const Path& path, Recorder& recorder);

}  // namespace lqgame::guarantees
