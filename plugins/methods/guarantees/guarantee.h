// What one strategy guarantees in a standard game.
#pragma once

#include <optional>

#include "lqgame/analysis.h"
#include "methods/guarantees/compensator.h"

namespace lqgame::guarantees {

/// A strategy, and the opponent's best reply to it.
struct Guarantee {
  int player = 0;
  Compensator strategy;
  /// The cost of the reply, in the sign that the player minimises. Infinite if there is no reply.
  double loss = kInfinity;
  /// loss − ε log det (R + BᵀPB), which rises ever more steeply as the opponent's payoff nears
  /// being unbounded. It is the loss against an opponent who is also paid for its entropy.
  double barrier_loss = kInfinity;
  /// That opponent's reply: the best one, plus input noise of covariance ε (R + BᵀPB)⁻¹.
  Compensator reply;

  bool bounded() const { return loss < kInfinity; }
};

/// `barrier` is ε.
Guarantee Assess(const Game& game, int player, Compensator strategy, double barrier = 0);

/// The minimiser's reply must keep the loop stable, so a maximiser can raise its bound at will by
/// threatening an instability that would ruin it. A bounded minimiser calls that bluff: this says
/// whether `guarantee` is a maximiser's whose loop with the bounded `rival` is not stable.
bool IsBluff(const Game& game, const Guarantee& guarantee, const Guarantee& rival);

/// How much of a memory to keep: at most `max_memory` coordinates, and no more than it takes to
/// leave out a cost of about `error`.
struct Trim {
  Index max_memory = 0;
  double error = 0;
};

/// A strategy in the coordinates that balance its loop with an opponent's. Dropping the last of
/// them is balanced truncation: B. C. Moore, "Principal component analysis in linear systems:
/// controllability, observability, and model reduction", IEEE Trans. Autom. Control 26 (1981).
struct Balanced {
  Compensator strategy;
  Vector values;

  Compensator Truncated(Trim trim) const;
};

/// Empty if that loop is not stable.
std::optional<Balanced> Balance(const Game& game, int player, const Compensator& strategy,
                                const Compensator& opponent);

/// The guarantee's strategy, mixed with `target` and then truncated. Empty if the mixture is not
/// stable against the guarantee's reply.
std::optional<Compensator> MoveTowards(const Game& game, const Guarantee& guarantee,
                                       const Compensator& target, double share, Trim trim);

}  // namespace lqgame::guarantees
