// Policy iteration as a map, with the same fixed points as the paper's Algorithm 2.
#pragma once

#include "methods/recursion/stationary_map.h"

namespace lqgame::plugins {

/// With filters and gains held fixed, Σ and P each follow a Lyapunov recursion, so the change made
/// by one plain step goes on as Φ Δ Φᵀ, Φ² Δ Φ²ᵀ, … Summing that series evaluates the policy, and a
/// further plain step improves it. This needs nothing of the plugins but their Φ.
///
/// The safeguard is to sum fewer terms whenever the sum is not finite, leaps too far, or leads to a
/// point where the next step is undefined. With one term the step is plain value iteration.
class PolicyMap final : public StationaryMap {
 public:
  struct Caution {
    /// How far a step may move Σ or P, relative to its scale.
    double leap;
    /// At most 2^doublings terms are summed.
    int doublings;
  };

  PolicyMap(Steps& steps, const Unknowns& start, Moving moving, Caution caution, double tolerance);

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
  void SumSlopes(const Unknowns& now, Unknowns* next);

  Caution caution_;
  double tolerance_;
  double negligible_;  // A relative change whose series is not worth summing.
  Matrix transition_, change_, decay_;
  Vector slope_change_;
  std::vector<CostToGo> stepped_;
};

}  // namespace lqgame::plugins
