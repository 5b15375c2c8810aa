// A nonlinear game one step at a time, and its expansion about a point: what a method for such
// games is built from.
#pragma once

#include <memory>
#include <string>

#include "lqgame/nonlinear.h"

namespace lqgame {

/// Continuous time is integrated, and costs are discounted to step 0. It is immutable, cheap to
/// copy, and safe to share between threads. The functions size their own values and Jacobians.
class Discretization {
 public:
  /// Throws InputError if the game is linear.
  explicit Discretization(const Game& game);

  const Game& game() const;
  bool exact_derivatives() const;

  /// z = (x, u) ↦ (x', the step's cost for each objective).
  const SmoothFunction& step() const;
  /// x ↦ the final cost of each objective. Call it with t at the horizon.
  const SmoothFunction& final_costs() const;
  /// z ↦ the readings of a player, who has none if it sees the state.
  const SmoothFunction& sensor(int player) const;

  // These three fill in the linear game of the deviations from z. The first two return whether all
  // that they wrote is finite.

  /// Everything but the weights Q, N and R and the covariances.
  [[nodiscard]] bool Linearize(int t, const Vector& z, Model* model) const;
  /// Q, N and R: half the Hessian of the objective's Lagrangian, its cost + costateᵀx'.
  [[nodiscard]] bool SetWeights(int t, const Vector& z, int objective, const Vector& costate,
                                Cost* cost) const;
  /// W, V and S.
  void SetNoise(int t, const Vector& z, Model* model) const;

  /// The expansion of an objective's final cost about x, on the same terms.
  [[nodiscard]] bool ExpandFinalCost(const Vector& x, int objective, Cost* cost) const;

  /// Names the formula that has no finite value or derivative at z, with the step and the values.
  /// At the horizon z is x.
  std::string WhyUndefined(int t, const Vector& z) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace lqgame
