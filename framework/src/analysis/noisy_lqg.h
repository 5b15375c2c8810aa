// A locally best linear strategy, for one who must estimate the state under multiplicative noise.
#pragma once

#include "analysis/lqg.h"

namespace lqgame {

struct NoisyLqgProblem {
  /// That of `player`, who is the open player of `loop`. Both have that player's cost alone, and
  /// the multiplicative noise.
  const LqgProblem& problem;
  const Loop& loop;
  const Player& player;
  /// A strategy to improve on.
  const Strategy& own;
  /// The `next_costs` of the problem in which no state is hidden, or none if that is unbounded.
  const std::vector<Matrix>& informed_costs;
  /// Whether a loop that is not stable counts, if the cost falls without bound in it.
  bool may_leave_stability = false;
};

/// The best of the local optima that several starts lead to. It is unbounded only with a proof.
/// `control` is that of the additive problem which the strategy solves. Throws SolveError if no
/// start leads to an optimum as good as the player's own strategy.
LqgSolution SolveNoisyLqg(const NoisyLqgProblem& noisy);

}  // namespace lqgame
