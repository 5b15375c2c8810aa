#include "analysis/strategy_terms.h"

#include <algorithm>
#include <utility>

#include "analysis/penalty.h"
#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

template <typename T>
T TermOrZero(const Schedule<T>& term, int t, Index rows, Index cols) {
  return term.empty() ? T(T::Zero(rows, cols)) : term[t];
}

template <typename T>
Schedule<T> GatherTerm(std::vector<StrategyTerms>& steps, T StrategyTerms::*term, bool finite,
                       bool keep_zero) {
  const auto is_zero = [term](const StrategyTerms& step) { return (step.*term).isZero(0); };
  if (!keep_zero && std::ranges::all_of(steps, is_zero)) return {};
  if (!finite) return std::move(steps.front().*term);
  std::vector<T> values;
  values.reserve(steps.size());
  for (StrategyTerms& step : steps) values.push_back(std::move(step.*term));
  return Schedule<T>::Steps(std::move(values));
}

}  // namespace

StrategyTerms TermsAt(const Game& played, int player, const Strategy& strategy, int t) {
  const Player& who = played.player(player);
  const Index k = strategy.memory(), m = who.inputs.size;
  const Index p = who.sees_state ? played.num_states() : who.readings.size;
  return {TermOrZero(strategy.F, t, k, k), TermOrZero(strategy.G, t, k, p),
          TermOrZero(strategy.H, t, m, k), TermOrZero(strategy.D, t, m, p),
          TermOrZero(strategy.Z, t, k, k), TermOrZero(strategy.f, t, k, 1),
          TermOrZero(strategy.h, t, m, 1)};
}

Strategy FromTerms(const Game& played, int player, std::vector<StrategyTerms> steps) {
  const Player& who = played.player(player);
  const bool finite = played.finite();
  const bool spell_out = !who.sees_state || steps.front().F.size() > 0;
  return {.player = who.name,
          .reads_state = who.sees_state,
          .F = GatherTerm(steps, &StrategyTerms::F, finite, spell_out),
          .G = GatherTerm(steps, &StrategyTerms::G, finite, spell_out),
          .H = GatherTerm(steps, &StrategyTerms::H, finite, spell_out),
          .D = GatherTerm(steps, &StrategyTerms::D, finite, who.sees_state),
          .Z = GatherTerm(steps, &StrategyTerms::Z, finite, false),
          .f = GatherTerm(steps, &StrategyTerms::f, finite, false),
          .h = GatherTerm(steps, &StrategyTerms::h, finite, false)};
}

Matrix InputWeight(const Game& game, int player, const Matrix& weight, int t) {
  if (weight.size() > 0) return weight;
  Matrix penalty = Penalty(game, player, t);
  if (!IsDefinite(penalty)) penalty.setIdentity();
  return penalty;
}

void CheckMemoryTool(const Game& game, int player, const Matrix& weight) {
  if (game.nonlinear() != nullptr) {
    throw InputError("only the strategies of a linear game can be mixed or truncated");
  }
  const Index m = Penalty(game, player).rows();
  if (weight.size() > 0 && (weight.rows() != m || weight.cols() != m || !IsDefinite(weight))) {
    throw InputError("input_weight", "must be positive definite, with a row for each input");
  }
}

}  // namespace lqgame
