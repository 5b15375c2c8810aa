// Follows a strategy from an easy game, at the parameter 0, to the true one, at 1.
#pragma once

#include <functional>
#include <vector>

#include "methods/guarantees/central_path.h"

namespace lqgame::guarantees {

struct Homotopy {
  /// Whether the present strategy is bounded in the game at this parameter.
  std::function<bool(double)> bounded;
  /// Moves it away from the edge of the strategies that are bounded there. False if it cannot.
  std::function<bool(double)> centre;
};

/// Raises the parameter nearly as far as the strategy stays bounded, centres the strategy there,
/// and repeats. Returns whether it reached 1.
bool Continue(const Homotopy& homotopy, const Recorder& recorder);

/// A few steps with a barrier as large as the cost, which centre a strategy.
Path CentringPath(double cost);

/// The design to follow, of those for kDesignNoise: one whose noise is of the size of the cost.
template <typename Design>
const Design& Moderate(const std::vector<Design>& designs) {
  return designs[designs.size() / 3];
}

}  // namespace lqgame::guarantees
