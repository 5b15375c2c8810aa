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

  PolicyMap(Steps& steps, const Unknowns& start, Caution caution, double tolerance);

  std::string Objection(const Vector& x) override;
  double Amplification(const Vector& x) override;

 private:
  void Step(const Unknowns& now, Unknowns* next) override;
  void UpdateFilters(const Unknowns& now, const Unknowns& scale, Unknowns* next);
  void UpdateGains(const Unknowns& now, const Unknowns& scale, Unknowns* next);
  void SumSlopes(const Unknowns& now, Unknowns* next);

  /// Moves `after` on along the series from `before`, and returns the doublings allowed in the end.
  int Sum(const Matrix& before, const Matrix& scale, int doublings, Matrix* after);

  Caution caution_;
  double tolerance_;
  Matrix transition_, change_, decay_;
  Vector slope_change_;
  std::vector<CostToGo> stepped_;
};

}  // namespace lqgame::plugins
