// What a strategy guarantees on a finite horizon, and the gradient of that.
#pragma once

#include <vector>

#include "lqgame/analysis.h"
#include "methods/guarantees/compensator.h"

namespace lqgame::guarantees {

/// One compensator for each step, all of one memory, which starts at zero.
using Steps = std::vector<Compensator>;

Steps ToSteps(const Game& game, int player, const Strategy& strategy);
Strategy ToStrategy(const Game& game, int player, const Steps& steps);

struct WorstCase {
  /// The cost of the opponent's best reply, in the sign that the player minimises.
  double loss = kInfinity;
  /// loss − ε Σₜ γᵗ log det (R + BᵀPB): see Guarantee.
  double barrier_loss = kInfinity;
  /// By step: the opponent's R + BᵀPB.
  std::vector<Matrix> curvatures = {};
  /// By step, if asked for: the gradient of `barrier_loss` by Θ = [F G L; H D 0], and the
  /// covariance of the signals (ξ, y, ζ) that Θ acts on.
  std::vector<Matrix> gradients = {}, signals = {};

  bool bounded() const { return loss < kInfinity; }
};

/// Finds worst cases in a two-player zero-sum game, leaving out its means. The loss is that of
/// BestResponse. It is worked out again here because the barrier and the gradient need the terms of
/// both recursions, and with them cost less than one pass over the closed loop.
class WorstCaseAnalysis {
 public:
  WorstCaseAnalysis(Game game, int player);

  const Game& game() const { return game_; }
  int player() const { return player_; }

  /// `barrier` is ε.
  WorstCase Find(const Steps& strategy, double barrier = 0, bool differentiate = false) const;

  /// One step of the game, from (x, u, v) to (x', y, the opponent's reading), where u and y are the
  /// player's and v is the opponent's input.
  struct Plant {
    Matrix map;
    Matrix noise;   ///< The covariance of what noise adds to those outputs.
    Matrix weight;  ///< On (x, u, v), in the sign that the opponent minimises.
  };

 private:
  Game game_;
  int player_;
  std::vector<Plant> plants_;  // Only one if the game does not vary.
};

}  // namespace lqgame::guarantees
