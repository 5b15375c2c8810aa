#include "methods/guarantees/equilibrium.h"

#include <algorithm>

#include "methods/guarantees/fixed_memory.h"

namespace lqgame::guarantees {
namespace {

/// Each further tone of private noise gains less than the last, and takes longer to fit.
constexpr Index kTones = 4;

}  // namespace

Bracket SolveEquilibrium(const StandardForm& form, const Goal& goal, Recorder& recorder) {
  const Index small = std::min(form.game().num_states(), goal.max_memory);
  Bracket bracket = FindStart(form, small, recorder);
  const auto unfinished = [&] { return bracket.gap() > goal.gap && recorder.running(); };
  const auto descend = [&] {
    for (int player = 0; player < 2 && unfinished(); ++player) {
      Descend(bracket, player, goal, [&] { return recorder.Record(bracket.gap()); });
    }
  };
  descend();
  if (unfinished()) {
    Bracket fixed = SolveMinimax(form, {.memory = small}, recorder).bracket;
    for (int player = 0; player < 2; ++player) bracket.Offer(fixed[player]);
    descend();
    // What is left may be a game in which no strategies without noise are an equilibrium.
    const MinimaxOptions noisy{.memory = std::min(small + 2 * kTones, goal.max_memory),
                               .tolerance = 1e-4,
                               .private_noise = true};
    for (int player = 0; player < 2 && goal.private_noise && unfinished(); ++player) {
      Improve(fixed, player, noisy, noisy.tolerance, recorder);
      bracket.Offer(fixed[player]);
    }
    descend();
  }
  if (bracket.gap() <= goal.gap) Compress(bracket, goal);
  return bracket;
}

}  // namespace lqgame::guarantees
