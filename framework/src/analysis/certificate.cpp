#include "analysis/certificate.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/best_response.h"
#include "analysis/moments.h"
#include "lqgame/independent_parts.h"

namespace lqgame {
namespace {

/// Two routes to one cost may differ by this share of the sizes of its terms before either is
/// doubted. A gain below the second share is round-off, and reported as none.
constexpr double kRoutesAgree = 1e-7;
constexpr double kNoGain = 1e-14;

LoopEvaluation SumOfCosts(const std::vector<IndependentPart>& parts) {
  const auto objectives = static_cast<std::size_t>(parts.front().game.num_objectives());
  const std::vector<double> zeros(objectives);
  LoopEvaluation sum{{.stable = true, .costs = zeros}, zeros};
  for (const IndependentPart& part : parts) {
    LoopEvaluation term = EvaluateCosts(Loop(part.game, part.profile));
    if (!term.evaluation.stable) return term;
    for (std::size_t i = 0; i < objectives; ++i) {
      sum.evaluation.costs[i] += term.evaluation.costs[i];
      sum.magnitudes[i] += term.magnitudes[i];
    }
  }
  return sum;
}

// What a player sees of one part tells it nothing of another, so it best-responds in each alone.
Deviations SumOfDeviations(const std::vector<IndependentPart>& parts, int player, bool held) {
  double cost = 0;
  Deviations sum{.outer_cost = 0};
  for (const IndependentPart& part : parts) {
    Deviations term = BoundDeviations(part.game, part.profile, player, held);
    if (!term.response || !term.response->bounded) {
      (term.response ? term.response->reason : term.failure) += fmt::format(
          ", within the independent part that begins at state {}", part.states.front() + 1);
      term.outer_cost = -kInfinity;
      return term;
    }
    cost += term.response->cost;
    sum.outer_cost += term.outer_cost;
    sum.outer_is_cut = sum.outer_is_cut || term.outer_is_cut;
    sum.growth = std::max(sum.growth, term.growth);
  }
  sum.response = Response{.bounded = true, .cost = cost};
  return sum;
}

// What keeps a best response from being the best of all strategies.
struct ScopeLimits {
  ScopeLimits(const Game& game, const Profile& profile) {
    const auto remembers = [](const Strategy& strategy) { return strategy.memory() > 0; };
    const bool hidden = game.num_errors() > 0 || std::ranges::any_of(profile, remembers);
    stationary = hidden && !game.finite() && game.discount() < 1;
    local = hidden && game.has_multiplicative_noise();
  }

  std::string Describe() const {
    if (!stationary && !local && !stable) return "all strategies";
    return fmt::format("{}{}strategies{}{}", stationary ? "stationary " : "",
                       stationary || local ? "linear " : "",
                       stable ? " that keep the loop stable" : "",
                       local ? ", as far as a local search finds" : "");
  }

  bool stationary, local;
  bool stable = false;
};

// The least that a player can make of what it minimises, within the scope and beyond it. Where that
// is not known it is −∞, the one bound that is always true.
struct LeastCosts {
  double within = -kInfinity;
  double outer = -kInfinity;
};

// `own` is what the player minimises, as it now stands.
LeastCosts Weigh(const Player& player, const Deviations& found, const Tally& own,
                 std::vector<std::string>* warnings) {
  // The two costs come by different routes, and a best response cannot be worse than the player's
  // own strategy. If it seems so by more than round-off, neither is to be trusted.
  const auto contradicts = [&](double least) {
    return least - own.value > kRoutesAgree * own.magnitude;
  };
  const auto rounded = [&](double least) {
    if (std::isinf(own.value)) return least;
    return own.value - least > kNoGain * own.magnitude ? least : own.value;
  };
  if (!found.response) {
    const double outer = contradicts(found.outer_cost) ? -kInfinity : rounded(found.outer_cost);
    warnings->push_back(fmt::format(
        "the best response of '{}' could not be computed, so its gain is {}: {}", player.name,
        std::isfinite(outer) ? "bounded as if it saw the state" : "not bounded here",
        found.failure));
    return {outer, outer};
  }
  const Response& response = *found.response;
  if (!response.bounded) {
    warnings->push_back(
        fmt::format("'{}' {} against these strategies: {}", player.name,
                    response.cost < 0 ? "can gain without bound" : "cannot keep the loop stable",
                    response.reason));
    return {};
  }
  if (contradicts(response.cost)) {
    warnings->push_back(fmt::format(
        "the best response of '{}' could not be computed, so its gain is not bounded here: "
        "round-off makes it seem worse than the player's own strategy ({:.10g} against {:.10g})",
        player.name, player.sign * response.cost, player.sign * own.value));
    return {};
  }
  return {rounded(response.cost), rounded(std::min(response.cost, found.outer_cost))};
}

const char* DescribeGain(Growth growth) {
  if (growth == Growth::kUnlimited) return "would gain without bound";
  return growth == Growth::kAtTheEnd ? "would gain in the last steps of a long horizon"
                                     : "may do better";
}

// Certificate and OuterBounds have these members in common.
template <typename Bounds>
void AddBound(const Game& game, const Player& player, double own, double least, Bounds* bounds) {
  bounds->regret.push_back(std::isinf(own) ? kInfinity : own - least);
  if (!game.zero_sum()) return;
  (player.sign > 0 ? bounds->lower : bounds->upper) = player.sign * least;
  if (game.num_players() == 1) bounds->upper = own;
}

}  // namespace

double Gap(double lower, double upper) {
  if (!std::isfinite(lower) || !std::isfinite(upper)) return kInfinity;
  return lower == upper ? 0 : (upper - lower) / std::max(std::abs(lower), std::abs(upper));
}

Assessment AssessAsPlayed(const Game& played, const Profile& profile, bool certify,
                          const Game* unmoved, const Matrix& likely_P) {
  std::vector<IndependentPart> parts;
  if (unmoved == nullptr) parts = SplitIntoParts(played, profile);
  const auto [evaluation, magnitudes] =
      parts.empty() ? EvaluateCosts(Loop(played, profile), likely_P) : SumOfCosts(parts);
  if (!certify) return {evaluation.stable, evaluation.costs};
  Certificate certificate{.gap = 0};
  OuterBounds outer;
  ScopeLimits limits(played, profile);
  if (!evaluation.stable) {
    certificate.warnings.emplace_back("these strategies leave the loop unstable");
  }
  for (int i = 0; i < played.num_players(); ++i) {
    const Player& player = played.player(i);
    const auto objective = static_cast<std::size_t>(player.objective);
    const Tally own{player.sign * evaluation.costs[objective], magnitudes[objective]};
    const bool held = IsHeldToStableLoops(played, player);
    const Deviations found = parts.empty() ? BoundDeviations(played, profile, i, held, unmoved)
                                           : SumOfDeviations(parts, i, held);
    const LeastCosts least = Weigh(player, found, own, &certificate.warnings);
    if (std::isfinite(least.within) && found.growth != Growth::kFutile) {
      limits.stable = true;
      certificate.warnings.push_back(fmt::format(
          "'{}' is held to strategies that keep the loop stable, and {} with an unstable one",
          player.name, DescribeGain(found.growth)));
    }
    if (found.outer_is_cut && std::isfinite(least.outer)) {
      certificate.warnings.push_back(
          fmt::format("the best filter of '{}' is too slow to settle to be followed, so its outer "
                      "bound holds but may be loose",
                      player.name));
    }
    AddBound(played, player, own.value, least.within, &certificate);
    AddBound(played, player, own.value, least.outer, &outer);
    certificate.gap = std::max(certificate.gap, Gap(least.within, own.value));
  }
  if (played.zero_sum() && evaluation.stable) {
    certificate.gap = Gap(certificate.lower, certificate.upper);
  }
  certificate.scope = limits.Describe();
  if (limits.stationary || limits.local) certificate.outer = std::move(outer);
  return {evaluation.stable, evaluation.costs, std::move(certificate)};
}

}  // namespace lqgame
