// The exact gradient of an expected cost with respect to one player's strategy.
#pragma once

#include <optional>

#include "lqgame/strategy.h"

namespace lqgame {

struct Gradient {
  double cost = 0;  ///< As Evaluate gives it, in the game's sign.
  /// The derivative of the cost by each entry of F, G, H, Z, f, h and `initial`, and of D if the
  /// strategy reads the state. A term that varies with time has one for each step. For a constant
  /// or absent term there is one, that of changing it at every step.
  Strategy by;
  /// E σσᵀ for the signals σ = (ξ, y, 1) on which the strategy acts, times the weight of the step
  /// in the cost: for each step of a finite horizon, and else for all of them together. It is the
  /// metric of the natural gradient.
  Schedule<Matrix> signals;
};

/// The other strategies are held fixed. Against a best response this is therefore also the gradient
/// of the player's guarantee. `objective` indexes Evaluation::costs, and is the player's own by
/// default. It takes one pass forward and one back, or on an infinite horizon two Lyapunov
/// equations.
///
/// Empty if the loop is not stable or the cost overflows. Throws InputError if the arguments do not
/// fit, and for a game that is nonlinear or has delays; a method is never given one with delays.
std::optional<Gradient> CostGradient(const Game& game, const Profile& profile, int player,
                                     std::optional<int> objective = {});

}  // namespace lqgame
