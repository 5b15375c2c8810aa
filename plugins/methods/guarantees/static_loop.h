// A strategy as static feedback around a fixed reply, which is the form in which to vary it.
#pragma once

#include <optional>

#include "methods/guarantees/guarantee.h"

namespace lqgame::guarantees {

/// A strategy is the static map Θ = [F G L; H D 0] from its signals (ξ, y, ζ) to (ξ', u).
Matrix ToParameters(const Compensator& strategy);
Compensator WithParameters(const Compensator& shape, const Matrix& Theta);

/// The loop of a guarantee's strategy and its reply, on the state z = (x, the reply's memory, ξ).
struct StaticLoop {
  /// Empty if the loop is within round-off of instability.
  static std::optional<StaticLoop> Close(const Game& game, const Guarantee& guarantee);

  Model plant;  ///< From (ξ', u) to the signals, with the cost that the player minimises.
  Matrix Theta;
  Matrix transition;  ///< Ā = A + BΘC.
  Matrix P;           ///< The cost-to-go.
  Matrix slope;  ///< BᵀPĀ + Nᵀ + RΘC: adding d to (ξ', u) costs 2 dᵀ slope z to first order.
};

struct Sensitivity {
  Matrix gradient;     ///< Of the barrier loss, by Θ.
  Matrix signals;      ///< Their covariance.
  Vector persistence;  ///< The correlation of each memory with itself a step later.
};

/// The reply is optimal, so it can be held fixed, which leaves two Lyapunov equations. Empty if the
/// loop is within round-off of instability.
std::optional<Sensitivity> Differentiate(const Game& game, const Guarantee& guarantee);

}  // namespace lqgame::guarantees
