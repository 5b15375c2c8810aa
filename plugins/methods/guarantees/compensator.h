// The strategies that nash and minimax search over.
#pragma once

#include "lqgame/strategy.h"

namespace lqgame::guarantees {

/// A stationary strategy of zero mean, or one step of a time-varying one, with every term at its
/// full size:
///
///   ξ' = F ξ + G y + L ζ,   u = H ξ + D y,   ζ ~ N(0, I).
///
/// L has no columns without private noise, and D is zero unless y is the state.
struct Compensator {
  Matrix F, G, L, H, D;
  bool reads_state = false;

  Index memory() const { return F.rows(); }
};

/// u = D y.
Compensator Memoryless(const Matrix& D, bool reads_state);

/// u = 0, for this player of the game.
Compensator Idle(const Game& game, int player);

/// The F, G, H and D of a player's strategy at step t.
Compensator FromStrategy(const Game& game, int player, const Strategy& strategy, int t = 0);

Strategy ToStrategy(const Game& game, int player, const Compensator& compensator);

/// The profile in which `player` plays `own` and its opponent plays `other`.
Profile Pair(const Game& game, int player, const Compensator& own, const Compensator& other);

/// In the memory `to` · ξ, where `to` · `from` = I.
Compensator Project(const Compensator& compensator, const Matrix& to, const Matrix& from);

/// The first `memory` coordinates, or with more of them that stay at zero.
Compensator Resized(const Compensator& compensator, Index memory);

}  // namespace lqgame::guarantees
