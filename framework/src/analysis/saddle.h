// The tests behind SolveSaddlePoint, for a zero-sum game in which everyone sees the state.
#pragma once

#include <optional>

#include "analysis/growth.h"

namespace lqgame {

/// Where the Riccati recursion of the saddle stops.
struct Breakdown {
  int steps_to_go = 0;
  /// One whose own block of R + BᵀPB strictly has the wrong sign, if that is the cause.
  const Player* gainer = nullptr;
};

/// Goes back from the final cost or, on an infinite horizon, from none until the recursion rests.
std::optional<Breakdown> FindBreakdown(const Game& game);

/// Whether there is a saddle point, against which the maximiser has no lasting gain by growth.
bool HasStationaryValue(const Game& game);

/// Against the minimiser's gain in a stabilising solution whose curvature is a saddle.
Growth GrowthForMaximizer(const Game& game, const RiccatiSolution& saddle);

}  // namespace lqgame
