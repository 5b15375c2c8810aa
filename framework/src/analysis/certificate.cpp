#include "analysis/certificate.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/best_response.h"
#include "analysis/moments.h"
#include "lqgame/error.h"

namespace lqgame {
namespace {

double Gap(double lower, double upper) {
  if (!std::isfinite(lower) || !std::isfinite(upper)) return kInfinity;
  return lower == upper ? 0 : (upper - lower) / std::max(std::abs(lower), std::abs(upper));
}

std::string Scope(const Game& game, const Profile& profile) {
  const bool nothing_hidden =
      game.num_errors() == 0 &&
      std::ranges::all_of(profile, [](const Strategy& strategy) { return strategy.memory() == 0; });
  if (!game.finite() && game.discount() < 1 && !nothing_hidden)
    return "stationary linear strategies";
  return game.has_multiplicative_noise() ? "linear strategies" : "all strategies";
}

// The least that the player can make of what it minimises, which is now `own`. Where that is not
// known the answer is −∞, the one bound that is always true.
double LeastCost(const Game& game, const Profile& profile, int index, double own, double magnitude,
                 std::vector<std::string>* warnings) {
  const Player& player = game.player(index);
  try {
    const Response response = BestResponseAsPlayed(game, profile, index);
    const double least = player.sign * response.cost;
    if (!response.bounded) {
      warnings->push_back(fmt::format(
          fmt::runtime(least < 0 ? "'{}' can gain without bound against these strategies: {}"
                                 : "'{}' cannot keep the loop stable against these strategies: {}"),
          player.name, response.reason));
      return -kInfinity;
    }
    if (std::isinf(own)) return least;
    // The two costs come by different routes, and a best response cannot be worse than the player's
    // own strategy. If it seems so by more than round-off, neither is to be trusted.
    if (least - own > 1e-7 * magnitude) {
      throw SolveError(Status::kNotConverged,
                       fmt::format("round-off makes it seem worse than the player's own strategy "
                                   "({:.10g} against {:.10g})",
                                   response.cost, player.sign * own));
    }
    return own - least > 1e-14 * magnitude ? least : own;
  } catch (const SolveError& error) {
    warnings->push_back(
        fmt::format("the best response of '{}' could not be computed, so its gain "
                    "is not bounded here: {}",
                    player.name, error.what()));
    return -kInfinity;
  }
}

}  // namespace

Assessment AssessAsPlayed(const Game& played, const Profile& profile, bool certify) {
  const auto [evaluation, magnitudes] = EvaluateLoop(Loop(played, profile));
  if (!certify) return {evaluation.stable, evaluation.costs};
  Certificate certificate{.gap = 0, .scope = Scope(played, profile)};
  if (!evaluation.stable)
    certificate.warnings.emplace_back("these strategies leave the loop unstable");
  if (played.zero_sum()) certificate.upper = evaluation.costs.front();

  for (int i = 0; i < played.num_players(); ++i) {
    const Player& player = played.player(i);
    const auto objective = static_cast<std::size_t>(player.objective);
    const double own = player.sign * evaluation.costs[objective];
    const double least =
        LeastCost(played, profile, i, own, magnitudes[objective], &certificate.warnings);
    certificate.regret.push_back(std::isinf(own) ? kInfinity : own - least);
    certificate.gap = std::max(certificate.gap, Gap(least, own));
    if (!played.zero_sum()) continue;
    if (player.sign > 0) {
      certificate.lower = least;
    } else {
      certificate.upper = -least;
    }
  }
  if (played.zero_sum() && evaluation.stable) {
    certificate.gap = Gap(certificate.lower, certificate.upper);
  }
  return {evaluation.stable, evaluation.costs, std::move(certificate)};
}

}  // namespace lqgame
