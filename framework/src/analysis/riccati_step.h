// One step back of the Riccati recursion, for a minimum or for a saddle.
#pragma once

#include "lqgame/game.h"

namespace lqgame {

/// Adds to `cost` that of the model's multiplicative noise, for one who sees the next state s and
/// goes on to pay sᵀ P s.
void AddSeenNoiseCost(const Model& model, const Matrix& P, Cost* cost);

/// Replaces `slopes` by the U that minimises uᵀM u + 2 uᵀ slopes, column by column, or returns
/// false if there is none. M may be singular.
bool MinimizeQuadratic(const Matrix& M, Matrix* slopes);

/// The model's first cost, plus the discounted cost-to-go of the next state, is a quadratic in u.
/// Call Expand, then Minimize or FindSaddle, then Contract. If the cost-to-go has an empty q, only
/// quadratic terms are followed. It allocates nothing once it has seen a size.
class RiccatiStep {
 public:
  /// The arguments must stay as they are until Contract. The model's multiplicative noise is priced
  /// by `noise_price`, or without one by the cost-to-go.
  void Expand(const Model& model, double discount, const Cost& next,
              const Matrix* noise_price = nullptr);

  /// Each is false if the quadratic has no such point.
  [[nodiscard]] bool Minimize();
  [[nodiscard]] bool FindSaddle();

  /// Replaces the cost-to-go that was expanded by that of the step before.
  void Contract(Cost* value);

  /// The quadratic term that Contract replaced.
  const Matrix& replaced() const { return before_; }
  /// R + γ BᵀPB.
  const Matrix& curvature() const { return curvature_; }
  /// Half the quadratic's gradient at u = 0, as a map from (s, 1).
  const Matrix& slopes() const { return slopes_; }
  /// [K k], for u = K s + k.
  const Matrix& gains() const { return gains_; }

 private:
  void DropRoundOff();

  const Model* model_ = nullptr;
  const Matrix* next_P_ = nullptr;
  const Cost* cost_ = nullptr;  // The model's own, or `noisy_cost_`.
  double discount_ = 1;
  Cost noisy_cost_;
  Matrix BtP_, curvature_, slopes_, gains_, before_;
  Vector drift_;
};

}  // namespace lqgame
