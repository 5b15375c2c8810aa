// The ordinary LQG problem of one decision maker, which is what a best response comes down to.
#pragma once

#include <functional>

#include "analysis/loop.h"
#include "lqgame/analysis.h"

namespace lqgame {

struct LqgProblem {
  /// The model at a step, valid until the next call. Its only cost is to be minimised, and its
  /// multiplicative noise is ignored.
  std::function<const Model&(int)> at;
  Cost final_cost;
  std::optional<int> horizon;
  double discount = 1;
  Moments start;
  /// How the mean of the first state follows from the decision maker's estimate of x₀.
  Matrix from_estimate;
  /// The number of leading states that are seen at once. If it is 0, there is a sensor instead.
  Index seen = 0;
};

/// The least cost and a strategy that attains it. If `bounded` is false the cost is −∞, or +∞ where
/// no strategy keeps the loop stable.
Response SolveLqg(const LqgProblem& problem);

}  // namespace lqgame
