// When to stop a fixed-point iteration.
#pragma once

#include <limits>
#include <optional>

#include "lqgame/fixed_point.h"

namespace lqgame {

/// A small step is not a small error: where residuals shrink at rate ρ, the error is the residual
/// over 1 − ρ. So the test is on that estimate.
class ConvergenceTest {
 public:
  ConvergenceTest(const StoppingRule& rule, FixedPointMap& map) : rule_(rule), map_(map) {}

  /// Judges the last entry of the summary's history, which is that of x. If the solve is over, sets
  /// its status and message and returns true.
  bool Finished(const Vector& x, Summary* summary);

  /// The map's own estimate of 1 / (1 − ρ). It is asked once, when the residual is first small.
  double amplification() const { return amplification_.value_or(1); }

 private:
  bool Stalled(int iteration) const;

  const StoppingRule& rule_;
  FixedPointMap& map_;
  std::optional<double> amplification_;
  double best_residual_ = std::numeric_limits<double>::infinity();
  int best_iteration_ = 0;
};

}  // namespace lqgame
