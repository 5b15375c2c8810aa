// Linear strategies: what every method returns and every analysis takes.
#pragma once

#include <string>
#include <vector>

#include "lqgame/game.h"

namespace lqgame {

/// A linear system with memory ξ, from what a player observes to its input:
///
///   ξ' = F ξ + G y + f + ζ,   u = H ξ + D y + h,   ζ ~ N(0, Z) private to the player.
///
/// y is the player's reading, or the state if `reads_state`. A reading arrives after the player has
/// moved, so only a strategy that reads the state may have D. An absent term is zero. Terms may
/// vary with time on a finite horizon; the size of the memory does not.
struct Strategy {
  std::string player;
  bool reads_state = false;

  Schedule<Matrix> F, G, H, D, Z;
  Schedule<Vector> f, h;

  /// ξ₀ for a player who believes that the first state is the game's x0.
  Vector initial;
  /// For one who believes that it is z: ξ₀ = initial + from_estimate · (z − x0).
  Matrix from_estimate;
  /// The player's estimate of the state is to_estimate · ξ. Empty if it keeps none.
  Matrix to_estimate;

  Index memory() const { return initial.size(); }

  /// ξ₀ for a player whose estimate of the first state is `estimate`.
  Vector Start(const Game& game, const Vector& estimate) const;
};

/// One strategy for each player, in the game's order.
using Profile = std::vector<Strategy>;

/// Every player plays u = 0.
Profile IdleProfile(const Game& game);

/// Throws InputError, with the key at fault, unless the profile fits the game and is finite.
void Validate(const Game& game, const Profile& profile);

/// The game in which the profile is played: players whose strategies read the state see the state.
Game GameAsPlayed(const Game& game, const Profile& profile);

}  // namespace lqgame
