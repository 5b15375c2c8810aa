// The baseline in which the first player is alone: its best response to idle others.
#include <fmt/format.h>

#include "lqgame/analysis.h"
#include "lqgame/method.h"
#include "methods/recursion/posing.h"

namespace lqgame::plugins {
namespace {

// A best response settles for the infimum where no stationary strategy attains it. A solution may
// not, so this refuses such games.
void CheckStationary(const Game& game, Details* details) {
  const Player& player = game.player(0);
  const RiccatiSolution control = SolveAlone(game);
  const RiccatiSolution filter = player.sees_state ? RiccatiSolution{.failure = {}}
                                                   : SolveFilter(game, player, game.model().A);
  if (!control || !filter) {
    RequireWellPosed(game);
    RequireNoIdleModes(game);
  }
  if (game.has_multiplicative_noise()) return;
  if (control) details->matrices["P"] = control.P;
  if (filter.P.size() > 0 && filter) details->matrices["Sigma"] = filter.P;
}

class Lqg final : public Method {
  Solution DoSolve(const Game& game, const IterationCallback& /*callback*/) override {
    const std::string& name = game.player(0).name;
    Solution solution{.strategies = IdleProfile(game)};
    if (!game.finite()) CheckStationary(game, &solution.details);
    Response response = BestResponse(game, solution.strategies, 0);
    if (!response.bounded) {
      throw SolveError(
          response.cost < 0 ? Status::kUnbounded : Status::kDiverged,
          fmt::format("even alone, '{}' has no best strategy: {}. Check its weights Q, "
                      "N and R, and 'lqgame check'",
                      name, response.reason));
    }
    const Strategy& strategy = solution.strategies[0] = std::move(response.strategy);
    solution.details.matrices["K." + name] = strategy.reads_state ? strategy.D : strategy.H;
    if (!strategy.reads_state) solution.details.matrices["L." + name] = strategy.G;
    solution.summary = {
        .status = Status::kConverged,
        .message = fmt::format("the best strategy of '{}' while no one else acts", name),
        .iterations = 1,
        .history = {{.number = 1}}};
    return solution;
  }
};

PluginInfo Describe() {
  return {.name = "lqg",
          .summary = "A baseline: the first player's LQG strategy, with the others idle.",
          .factory = MakeFactory<Lqg>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
