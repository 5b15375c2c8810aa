// Two steps of an iterative method: move a strategy towards another, and cut its memory back.
//
//   const Strategy target = BestResponse(game, profile, i).strategy;
//   profile[i] = MixStrategies(game, profile, i, target, 0.5);
//   profile[i] = TruncateMemory(game, profile, i, {.max_memory = 12});
//
// Both take either horizon, and throw InputError if a strategy does not fit the game. Both weigh
// the player's input by `input_weight`. Its default is the player's own block of R, or I if that is
// not definite. A player with a delay above 1 also needs memory to hold its readings back, which
// comes on top of the sizes below.
#pragma once

#include <limits>

#include "lqgame/strategy.h"

namespace lqgame {

/// The strategy that plays (1 − share) of what the player's own in the profile advises, and `share`
/// of what `other` does. It has both memories, in that order. Their private noises are independent.
/// A share below 0 or above 1 extrapolates.
///
/// Each memory is told the input that was really played, as an observer would be. Side by side, two
/// strategies that are unstable by themselves would drift apart unseen by the loop. To first order
/// in their difference, the result is the weighted sum of the two.
Strategy MixStrategies(const Game& game, const Profile& profile, int player, const Strategy& other,
                       double share, const Matrix& input_weight = {});

struct TruncationOptions {
  Index max_memory = std::numeric_limits<Index>::max();
  /// The memory is cut further while the squares of the Hankel singular values that it loses are at
  /// most this share of the sum of all. The player's regret changes by about that share of what its
  /// feedback costs.
  double tolerance = 0;
  Matrix input_weight = {};
};

/// The player's strategy with a smaller memory, by balanced truncation (Moore, IEEE Trans. Autom.
/// Control 26, 1981) with the Gramians of the closed loop: see Balancing in lqgame/diagnosis.h. On
/// a finite horizon each step has its own coordinates.
///
/// The new memory is balanced, most important coordinate first, and has zero mean in this loop. The
/// mean of the input is kept exactly, in f and h. `to_estimate` survives only on an infinite
/// horizon and if the old memory had zero mean too. Nothing is promised of another loop, so certify
/// the result. Throws SolveError if the loop is not stable, or its moments overflow.
Strategy TruncateMemory(const Game& game, const Profile& profile, int player,
                        const TruncationOptions& options = {});

}  // namespace lqgame
