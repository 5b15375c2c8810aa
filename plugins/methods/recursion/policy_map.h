// Policy iteration as a map, with the same fixed points as the paper's Algorithm 2. For one player
// it is the method of Hewer, "An iterative technique for the computation of the steady state gains
// for the discrete optimal regulator", IEEE Trans. Automat. Control 16 (1971).
#pragma once

#include "methods/recursion/rough_series.h"
#include "methods/recursion/stationary_map.h"

namespace lqgame::plugins {

/// How far one step of policy iteration may go.
struct StepLimits {
  /// So many doublings sum the series of any loop that round-off can tell from an unstable one.
  static constexpr int kWholeSeries = 50;

  /// The largest change of Σ or P, relative to its scale. The default only keeps the sum for an
  /// unstable loop from overflowing.
  double max_change = 10;
  /// At most 2^max_doublings terms are summed. Below kWholeSeries this is modified policy
  /// iteration.
  int max_doublings = kWholeSeries;
  /// Whether a map of the filters alone may use RoughSeries. It then depends a little on the points
  /// before, which would spoil a Jacobian by finite differences.
  bool rough_sums = false;
};

/// With filters and gains held fixed, Σ and P each follow a Lyapunov recursion, so the change made
/// by one plain step goes on as Φ Δ Φᵀ, Φ² Δ Φ²ᵀ, … Summing that series evaluates the policy, and a
/// further plain step improves it. This needs nothing of the plugins but their Φ.
///
/// The safeguard is to sum fewer terms whenever the sum is not finite, exceeds the limits, or leads
/// to a point where the next step is undefined. With one term the step is plain value iteration.
class PolicyMap final : public StationaryMap {
 public:
  PolicyMap(Steps& steps, Unknowns start, Moving moving, StepLimits limits, double tolerance);

  /// Gives the start the cost-to-go of its own gains and filters. False if they have none.
  bool EvaluateStart();

  std::string Objection(const Vector& x) override;
  double Amplification(const Vector& x) override;

 private:
  bool Step(const Unknowns& now, Unknowns* next) override;

  /// Each returns whether it went further than a plain step.
  bool UpdateFilters(const Unknowns& now, const Unknowns& scale, Unknowns* next);
  bool UpdateGains(const Unknowns& now, const Unknowns& scale, Unknowns* next);

  /// Moves `after` on along the series from `before`, and returns whether it did. `doublings` comes
  /// down to what the safeguard allows.
  bool Sum(const Matrix& before, const Matrix& scale, int* doublings, Matrix* after);
  double SizeOfChange() const;
  void SumSlopes(const Unknowns& now, Unknowns* next);

  StepLimits limits_;
  double tolerance_;
  double negligible_;  // A relative change whose series is not worth summing.
  Matrix transition_, change_, decay_;
  Vector weights_, slope_change_;
  std::vector<CostToGo> stepped_;
  RoughSeries rough_series_;
};

}  // namespace lqgame::plugins
