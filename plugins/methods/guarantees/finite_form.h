// The standard form of a two-player zero-sum game on a finite horizon.
#pragma once

#include <vector>

#include "methods/guarantees/worst_case.h"

namespace lqgame::guarantees {

/// As in StandardForm, the means follow the saddle path of the full-information game, and what is
/// left is a game of zero mean. At each step, each input is scaled so that its block of R + BᵀPB
/// with full information is ±I.
class FiniteForm {
 public:
  /// Throws as ThrowNoSaddle does.
  explicit FiniteForm(Game original);

  const Game& game() const { return game_; }

  /// What the means add to every cost of the standard game.
  double offset() const { return offset_; }

  /// The saddle point of the standard game with full information.
  const Profile& informed() const { return informed_; }

  /// The same strategy in the original game.
  Strategy Restore(int player, Steps steps) const;

 private:
  Game original_;
  Profile saddle_;                    // Of the original game, with full information.
  std::vector<Matrix> input_scales_;  // The original u is this times the standard one.
  Game game_;
  Profile informed_;
  double offset_ = 0;
};

}  // namespace lqgame::guarantees
