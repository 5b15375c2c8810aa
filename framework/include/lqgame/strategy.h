// Linear strategies: what every method returns and every analysis takes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lqgame/game.h"

namespace lqgame {

/// The path about which a strategy for a nonlinear game was designed. One column for each step.
struct Plan {
  Matrix x;  ///< horizon + 1 columns.
  Matrix u;  ///< The inputs of all players, stacked.
  Matrix y;  ///< The readings of this player. Empty if it reads the state.
  /// The stacked gains of all players, for a memory that is the deviation of an estimate from x:
  /// the filter then also follows the curvature of the dynamics and of its sensor.
  Schedule<Matrix> K;
};

/// A linear system with memory ξ, from what a player observes to its input:
///
///   ξ' = F ξ + G y + f + ζ,   u = H ξ + D y + h,   ζ ~ N(0, Z) private to the player.
///
/// y is the player's reading of this step, or the state if `reads_state`. Only a strategy that
/// reads the state, or whose player has delay 0, may have D. With a delay d above 1, the memory
/// holds each reading back until it may be used: H Fᵏ G = 0 for k < d − 1. An absent term is zero.
/// Terms may vary with time on a finite horizon; the size of the memory does not.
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
  /// In a nonlinear game the terms above act on deviations from this path, if there is one. A
  /// linear game ignores it.
  std::optional<Plan> plan = {};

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
