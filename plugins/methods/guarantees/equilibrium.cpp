#include "methods/guarantees/equilibrium.h"

#include <algorithm>

#include "methods/guarantees/descent.h"
#include "methods/guarantees/fixed_memory.h"
#include "methods/guarantees/relaxation.h"

namespace lqgame::guarantees {
namespace {

/// Each further tone of private noise gains less than the last, and takes longer to fit.
constexpr Index kTones = 4;

}  // namespace

Candidate SolveEquilibrium(const StandardForm& form, const Goal& goal, Recorder& recorder) {
  const Index small = std::min(form.game().num_states(), goal.max_memory);
  Bracket fixed = FindStart(form, small, 2, recorder);
  Bracket bracket = fixed;
  Candidate result{.attempt = 1, .route = std::string(ToString(bracket.start(0)))};
  const auto unfinished = [&] { return bracket.gap() > goal.gap && recorder.running(); };
  const auto descend = [&] {
    for (int player = 0; player < 2 && unfinished(); ++player) {
      Descend(bracket, player, goal, [&] { return recorder.Record(bracket.gap()); });
    }
  };
  const auto retry = [&](int attempt, const char* route, const MinimaxOptions& options,
                         double first_barrier) {
    const double before = bracket.gap();
    for (int player = 0; player < 2 && unfinished(); ++player) {
      Improve(fixed, player, options, first_barrier, recorder);
      bracket.Offer(fixed[player]);
    }
    descend();
    if (bracket.gap() < before) result = {.attempt = attempt, .route = route};
  };
  descend();
  retry(2, "the strategies of minimax", {.memory = small}, Path::kFirstBarrier);
  // What is left may be a game in which no strategies without noise are an equilibrium.
  if (goal.private_noise) {
    retry(3, "the strategies of minimax with private noise",
          {.memory = std::min(small + 2 * kTones, goal.max_memory),
           .tolerance = MinimaxOptions::kCoarse,
           .private_noise = true},
          MinimaxOptions::kCoarse);
  }
  if (bracket.gap() <= goal.gap) Compress(bracket, goal);
  result.strategies = bracket.Strategies();
  // The last word is that of the certificate, in the game as it was given.
  result.gap = Certified(form.original(), result.strategies).gap;
  return result;
}

}  // namespace lqgame::guarantees
