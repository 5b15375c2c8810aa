// One step of a strategy with every term at its full size, for code that builds strategies.
#pragma once

#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

struct StrategyTerms {
  Matrix F, G, H, D, Z;
  Vector f, h;
};

/// `played` is the game as played.
StrategyTerms TermsAt(const Game& played, int player, const Strategy& strategy, int t);

/// The strategy with these terms: one for each step, or only one on an infinite horizon. Those that
/// are zero throughout are left out, where they are optional. The caller sets `initial`.
Strategy FromTerms(const Game& played, int player, std::vector<StrategyTerms> steps);

/// `weight`, or if that is empty the player's penalty at step t, or I if that is not definite.
Matrix InputWeight(const Game& game, int player, const Matrix& weight, int t);

/// Throws InputError unless the game is linear and has such a player, and a weight that is given is
/// positive definite and of the size of the player's input.
void CheckMemoryTool(const Game& game, int player, const Matrix& weight);

}  // namespace lqgame
