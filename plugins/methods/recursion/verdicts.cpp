#include "methods/recursion/verdicts.h"

#include <fmt/format.h>

#include "lqgame/analysis.h"
#include "lqgame/solvability.h"
#include "methods/recursion/full_information.h"

namespace lqgame::plugins {
namespace {

[[noreturn]] void ThrowUnbounded(const Game& game, const std::string& proof) {
  const bool has_threshold =
      game.zero_sum() && game.num_players() == 2 && !game.has_multiplicative_noise();
  throw SolveError(
      Status::kUnbounded,
      fmt::format("the game has no {}: {}. Try a larger penalty on that player's input{}",
                  game.zero_sum() ? "value" : "equilibrium", proof,
                  has_threshold
                      ? "; 'lqgame check' gives the least that serves with full information"
                      : ""));
}

// Whether a player with a sensor can do as much as one who sees the state. In a zero-sum game the
// unbounded play is open loop, since the means follow from the other's strategy. Multiplicative
// noise spoils that, because it grows with the play.
bool SensorsAreIrrelevant(const Game& game) {
  return game.num_errors() == 0 || (game.zero_sum() && !game.has_multiplicative_noise());
}

std::string ProveOnFiniteHorizon(const Game& game) {
  try {
    // No filter enters the last step.
    FullInformationGains(game, SensorsAreIrrelevant(game) ? 0 : game.horizon() - 1);
  } catch (const SolveError& error) {
    if (error.status() == Status::kUnbounded) return error.what();
  }
  return {};
}

std::string Prove(const Game& game) {
  if (game.finite()) {
    std::string proof = ProveOnFiniteHorizon(game);
    return !proof.empty() || SensorsAreIrrelevant(game) ? proof : WhyNoValue(game);
  }
  if (game.num_players() > 1) return WhyNoValue(game);
  return ProveUnboundedResponse(game, IdleProfile(game), 0);
}

}  // namespace

void ThrowIfUnbounded(const Game& game) {
  const std::string proof = Prove(game);
  if (!proof.empty()) ThrowUnbounded(game, proof);
}

void ThrowUnboundedAgainstLimitedOrder(const std::string& proof) {
  throw SolveError(Status::kUnbounded,
                   fmt::format("against the strategies of limited belief order, {}. The game may "
                               "still have a value. Try a "
                               "larger penalty on that player's input, or the method 'nash'",
                               proof));
}

std::string ProveUnboundedResponse(const Game& game, const Profile& profile, int player) {
  try {
    const Response response = BestResponse(game, profile, player);
    if (response.bounded || game.player(player).sign * response.cost > 0) return {};
    return fmt::format("'{}' can gain without bound: {}", game.player(player).name,
                       response.reason);
  } catch (const SolveError&) {
    return {};  // The arithmetic could not settle it.
  }
}

}  // namespace lqgame::plugins
