// What one player can do against the others' strategies. These functions take a profile known to
// fit, and the game in which it is played.
#pragma once

#include <string>

#include "analysis/growth.h"
#include "lqgame/analysis.h"

namespace lqgame {

Response BestResponseAsPlayed(const Game& played, const Profile& profile, int player);

/// Whether the player's deviations must keep the loop stable. A loop that is not counts as an
/// infinite cost, which is no threat to a maximiser, nor in a general-sum game to a player who is
/// only ever rewarded for a large state.
bool IsHeldToStableLoops(const Game& game, const Player& player);

/// All that a certificate needs of one player. Costs are those that the player minimises.
struct Deviations {
  /// The best response, without its strategy. Absent if it could not be computed.
  std::optional<Response> response;
  std::string failure;  ///< Why it is absent.
  /// A lower bound that holds for time-varying and nonlinear strategies too.
  double outer_cost = -kInfinity;
  bool outer_is_cut = false;  ///< See LeastTimeVaryingCost.
  /// Unless it is futile, the two costs hold only for loops that are stable.
  Growth growth = Growth::kFutile;
};

/// `held` is IsHeldToStableLoops, in the whole game if this is one part of it. `unmoved` is as for
/// AssessAsPlayed.
Deviations BoundDeviations(const Game& played, const Profile& profile, int player, bool held,
                           const Game* unmoved = nullptr);

}  // namespace lqgame
