// A strategy bounds the maximiser's payoff exactly if two problems of state feedback do: the game
// with full information, and the transpose of the estimation problem that it leaves.
#include <fmt/format.h>

#include "analysis/penalty.h"
#include "convex/error_system.h"
#include "convex/scope.h"
#include "convex/state_feedback.h"
#include "convex/unbounded.h"
#include "lqgame/guarantee.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// How far above the factor a strategy is sought. Its gains grow without limit towards the factor.
constexpr double kSufficiencyMargin = 1e-3;

/// Round-off can spoil the proof at a stray penalty, which stops a bisection short. The next one
/// starts above it.
constexpr int kMaxSearches = 4;

bool ProveNoGuarantee(const Game& game) {
  const RiccatiSolution saddle = SolveStateFeedback(game);
  if (!saddle) return ProveUnbounded(game);
  if (game.player(0).sees_state) return false;
  const Game estimation = Transposed(MakeErrorSystem(game, saddle));
  return !SolveStateFeedback(estimation) && ProveUnbounded(estimation);
}

bool FindGuarantee(const Game& game) {
  const RiccatiSolution saddle = SolveStateFeedback(game);
  return saddle && (game.player(0).sees_state || FindBoundedGain(MakeErrorSystem(game, saddle)));
}

/// Where the arithmetic fails, nothing is proved and nothing is found.
bool Settles(bool (*question)(const Game&), const Game& game) {
  try {
    return question(Undelayed(game).game());
  } catch (const SolveError&) {
    return false;
  }
}

std::string Explain(const Game& game, const LeastPenalty& least) {
  const std::string &minimizer = game.player(0).name, &maximizer = game.player(1).name;
  if (least.factor == kInfinity) {
    return fmt::format("no multiple of the penalty of {} lets {} bound its payoff", maximizer,
                       minimizer);
  }
  if (least.factor == 0) {
    return least.sufficient ? fmt::format("{} can bound the payoff of {} however small its penalty",
                                          minimizer, maximizer)
                            : fmt::format("no penalty of {} is proved too small", maximizer);
  }
  return fmt::format("{} can bound the payoff of {} {} its penalty is {}", minimizer, maximizer,
                     least.sufficient ? "when, and only when," : "only if",
                     DescribePenaltyFactor(game, 1, least.factor));
}

}  // namespace

LeastPenalty FindLeastPenalty(const Game& game) {
  RequireGuaranteeProgram(game);
  const auto not_too_small = [](const Game& scaled) { return !Settles(ProveNoGuarantee, scaled); };
  LeastPenalty least;
  double from = 1;
  for (int search = 0; search < kMaxSearches; ++search) {
    least.factor = from * CriticalPenaltyFactor(WithPenaltyScaled(game, 1, from), 1, not_too_small)
                              .value_or(kInfinity);
    if (least.factor == kInfinity) break;
    // A factor of 0 stands for less than the bisection tries, and is confirmed at this one.
    from = least.factor > 0 ? least.factor * (1 + kSufficiencyMargin) : kSufficiencyMargin;
    const Game above = WithPenaltyScaled(game, 1, from);
    least.sufficient = Settles(FindGuarantee, above);
    if (least.sufficient || not_too_small(above)) break;
  }
  if (const std::optional<double> r = ScalarPenalty(game, 1); r && least.factor < kInfinity) {
    least.penalty = *r * least.factor + 0.0;
  }
  least.explanation = Explain(game, least);
  return least;
}

}  // namespace lqgame
