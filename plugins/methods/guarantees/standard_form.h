// Reduces every stationary two-player zero-sum game with additive noise to one kind.
#pragma once

#include "lqgame/equations.h"
#include "methods/guarantees/compensator.h"

namespace lqgame::guarantees {

/// A two-player zero-sum game splits into a game of zero mean and a deterministic one, which is the
/// full-information game, because both players know the means. The standard form is the first, with
///
///  - the discount γ moved into the matrices: √γ A, √γ B, W γ / (1 − γ) + X0, S √γ / (1 − γ)
///    and V / (1 − γ);
///  - no feedthrough from a player's input to its own sensor, which the player can subtract;
///  - each input scaled so that its block of R + BᵀPB with full information is ±I.
class StandardForm {
 public:
  /// Throws InputError if the game is ill posed, and as ThrowNoSaddle does.
  explicit StandardForm(Game original);

  const Game& original() const { return original_; }
  const Game& game() const { return game_; }

  /// What the means add to every cost of the standard game.
  double offset() const { return offset_; }

  /// The player's strategy in the standard game with full information.
  Compensator FullInformation(int player) const;

  /// The same strategies in the original game. With a discount and a mean that is not zero, each
  /// has n more memories, which hold the mean of the state.
  Profile Restore(const Compensator& minimizer, const Compensator& maximizer) const;

 private:
  Strategy Rescale(int player, Compensator compensator) const;
  void AddMeans(int player, Strategy* strategy) const;

  Game original_;
  RiccatiSolution saddle_;  // Of the original game, with full information.
  Matrix input_scale_;      // The original u is input_scale_ times the standard one.
  Game game_;
  Vector mean_input_;  // The mean of u is saddle_.K x̄ + mean_input_.
  double offset_ = 0;
};

}  // namespace lqgame::guarantees
