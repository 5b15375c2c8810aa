#include "methods/guarantees/equilibrium.h"

#include <algorithm>

#include "methods/guarantees/fixed_memory.h"

namespace lqgame::guarantees {

Bracket SolveEquilibrium(const StandardForm& form, const Goal& goal, Progress& progress) {
  const Index small = std::min(form.game().num_states(), goal.max_memory);
  Bracket bracket = FindStart(form, small, progress);
  const auto unfinished = [&] { return bracket.gap() > goal.gap && progress.running(); };
  const auto descend = [&] {
    for (int player = 0; player < 2 && unfinished(); ++player) {
      Descend(bracket, player, goal, [&] { return progress.Record(bracket.gap()); });
    }
  };
  descend();
  if (unfinished()) {
    const Bracket fixed = SolveMinimax(form, {.memory = small}, progress).bracket;
    for (int player = 0; player < 2; ++player) bracket.Offer(fixed[player]);
    descend();
  }
  if (bracket.gap() <= goal.gap) Compress(bracket, goal);
  return bracket;
}

}  // namespace lqgame::guarantees
