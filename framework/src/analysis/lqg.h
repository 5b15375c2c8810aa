// The ordinary LQG problem of one decision maker, which is what a best response comes down to.
#pragma once

#include <functional>

#include "analysis/growth.h"
#include "analysis/loop.h"
#include "lqgame/analysis.h"

namespace lqgame {

struct LqgProblem {
  /// The states that have to be estimated.
  Range hidden() const { return {seen, start.mean.size() - seen}; }

  /// The model at a step, valid until the next call. Its only cost is to be minimised. It may have
  /// multiplicative noise only if no state is hidden.
  std::function<const Model&(int)> at;
  /// Whether two steps are known to have the same model.
  std::function<bool(int, int)> are_alike;
  Cost final_cost;
  std::optional<int> horizon;
  double discount = 1;
  Moments start;
  /// How the mean of the first state follows from the decision maker's estimate of x₀.
  Matrix from_estimate;
  /// The number of leading states that are seen at once. If it is 0, there is a sensor instead.
  Index seen = 0;
  /// A gain on x that may put a stationary problem in ErrorForm, or none.
  Matrix likely_gain;
  /// The model with its true noise, if `at` also has, at the weight (1 − γ) / γ, that of a step
  /// before the first. Only a filter that varies with time can tell the two apart.
  std::optional<Model> unmoved;
};

struct LqgSolution {
  /// If `bounded` is false the cost is −∞, or +∞ where no strategy keeps the loop stable.
  Response response;
  /// What the cost would be if no state were hidden.
  double informed_cost = 0;
  /// On an infinite horizon. The filter is absent if no state is hidden.
  Regulator control;
  std::optional<Regulator> filter;
  /// If asked for: by step, the quadratic cost-to-go of the next state.
  std::vector<Matrix> next_costs;
};

/// What to compute besides the cost. On a long horizon these take far more memory than it does.
enum class LqgOutput { kCostOnly, kStrategy, kCostToGo };

/// The least cost over all strategies. On an infinite horizon they must keep the loop stable, and
/// with a discount be stationary too. Throws SolveError if the arithmetic cannot settle it.
LqgSolution SolveLqg(const LqgProblem& problem, LqgOutput output);

/// What SolveLqg does on a finite horizon.
LqgSolution SolveFiniteLqg(const LqgProblem& problem, int horizon, LqgOutput output);

// The next two take the bounded solution of a problem on an infinite horizon.

/// What strategies gain that do not keep the loop stable.
Growth JudgeGrowth(const LqgProblem& problem, const LqgSolution& solution);

/// With a discount, the least cost of strategies that may vary with time. It is that of the
/// time-varying Kalman filter, or a lower bound if that is very slow to settle. Then it sets `cut`.
double LeastTimeVaryingCost(const LqgProblem& problem, const LqgSolution& solution, bool* cut);

}  // namespace lqgame
