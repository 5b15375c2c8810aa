// The most that a minimiser can guarantee against a maximiser who is granted the state of the whole
// loop, the minimiser's memory included. That problem is convex, so its optimum is global, and the
// guarantee holds whatever the maximiser's sensor is.
//
// "Every strategy" here means every time-invariant linear one, of any memory, that keeps the loop
// stable. Every function is thread-safe.
#pragma once

#include <optional>
#include <string>

#include "lqgame/analysis.h"
#include "lqgame/error.h"

namespace lqgame {

/// Why the functions below do not take the game, or nothing if they do. They throw that reason as
/// an InputError.
std::string WhyNoGuaranteeProgram(const Game& game);

struct LeastPenalty {
  /// With its penalty multiplied by less than this, the maximiser is proved to gain without bound
  /// against every strategy. Infinite if no factor will do.
  double factor = 0;
  /// The maximiser's block of R times that factor, if the block is a multiple of I.
  std::optional<double> penalty;
  /// Whether a bounded strategy was found just above the factor, so that it is also sufficient.
  bool sufficient = false;
  /// The above in plain words.
  std::string explanation;
};

/// By bisection on two Riccati equations. It does not depend on the noise.
LeastPenalty FindLeastPenalty(const Game& game);

struct GuaranteeResult {
  /// kConverged: `guarantee` is the optimum. kUnbounded: it is proved that every strategy leaves
  /// the maximiser's payoff unbounded. kNotConverged: no verdict.
  Status status = Status::kNotConverged;
  std::string message;
  /// The worst cost of `strategy`, by a Riccati equation that owes nothing to the program. Where
  /// it is infinite there is no strategy.
  double guarantee = kInfinity;
  /// How far the dual program leaves `guarantee` from the optimum, relative to its size.
  double error = kInfinity;
  /// The minimiser's: the full-information gain, on the state or on an observer's estimate of it.
  Strategy strategy;
  /// LeastPenalty::factor, if the status is kUnbounded.
  std::optional<double> penalty_factor;
};

/// Solves the semidefinite program until `error` is at most `tolerance`.
GuaranteeResult SolveGuaranteeProgram(const Game& game, double tolerance = 1e-7);

}  // namespace lqgame
