// One player of a general-sum game against all the others.
#pragma once

#include "lqgame/strategy.h"

namespace lqgame::guarantees {

/// The zero-sum game in which the player minimises its own cost, and a coalition of all the others
/// maximises it. They pool their inputs and their readings, so what the player guarantees there it
/// guarantees whatever each of them does alone.
class CoalitionGame {
 public:
  CoalitionGame(const Game& original, int player);

  /// The player comes first.
  const Game& game() const { return game_; }

  /// What the original game adds to each cost of this one.
  double offset() const { return offset_; }

  /// Whether the guarantee would hold of a strategy with private noise. It might not if the player
  /// and a member see the state, and another member's sensor picks up the player's input.
  bool allows_private_noise() const { return allows_private_noise_; }

  /// The player's strategy in the original game.
  Strategy Restore(Strategy strategy) const;

 private:
  Index states_;
  Game game_;
  double offset_ = 0;
  bool allows_private_noise_ = true;
};

}  // namespace lqgame::guarantees
