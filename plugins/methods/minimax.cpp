// For each player, the strategy of a given memory whose guarantee is best.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "lqgame/method.h"
#include "lqgame/solvability.h"
#include "methods/guarantees/coalition.h"
#include "methods/guarantees/finite_minimax.h"
#include "methods/guarantees/fixed_memory.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::guarantees {
namespace {

std::vector<Security> SolveZeroSum(const Game& game, const MinimaxOptions& options, int players,
                                   Recorder& recorder) {
  return (game.finite() ? SolveFiniteMinimax : SolveStationaryMinimax)(game, options, players,
                                                                       recorder);
}

/// Throws as SolveZeroSum does.
Security SolveAgainstTheRest(const Game& game, int player, MinimaxOptions options,
                             Recorder& recorder) {
  const CoalitionGame coalition(game, player);
  options.private_noise = options.private_noise && coalition.allows_private_noise();
  // The usual verdict on a game without a value gives advice that suits only the user's own game.
  const Game& duel = coalition.game();
  if (duel.finite() || !SolveSaddlePoint(duel)) {
    if (const std::string proof = WhyNoValue(duel); !proof.empty()) {
      throw SolveError(Status::kUnbounded, proof);
    }
  }
  if (!plugins::SignRefusal(duel).empty()) {
    throw SolveError(Status::kNotConverged, "its weight on their inputs is positive");
  }
  Security security = std::move(SolveZeroSum(duel, options, 1, recorder).front());
  security.strategy = coalition.Restore(std::move(security.strategy));
  security.loss += coalition.offset();
  return security;
}

/// A player without a guarantee stays idle. `failure` is then set to the first proof that there is
/// none, or else to the first failure.
std::vector<Security> SolveGeneralSum(const Game& game, const MinimaxOptions& options,
                                      Recorder& recorder, std::optional<SolveError>* failure) {
  plugins::RequireWellPosed(game);
  std::vector<Security> securities;
  for (int player = 0; player < game.num_players(); ++player) {
    const auto fail = [&](Status status, const char* reason) {
      securities.push_back({IdleProfile(game)[player]});
      if (*failure && (status != Status::kUnbounded || (*failure)->status() == status)) return;
      failure->emplace(
          status,
          fmt::format("for '{}' against all the others, {}. A guarantee needs a player who "
                      "can keep the loop stable alone, and whose own R has negative weights "
                      "on the others' inputs",
                      game.player(player).name, reason));
    };
    try {
      securities.push_back(SolveAgainstTheRest(game, player, options, recorder));
    } catch (const InputError& error) {
      fail(Status::kNotConverged, error.what());
    } catch (const SolveError& error) {
      fail(error.status(), error.what());
    }
  }
  return securities;
}

/// Why the search fell short for some player, or nothing.
std::optional<SolveError> Shortfall(const Game& game, const std::vector<Security>& securities,
                                    int iterations) {
  for (int player = 0; player < game.num_players(); ++player) {
    if (std::isfinite(securities[player].loss)) continue;
    return SolveError(
        Status::kNotConverged,
        fmt::format("no strategy with a finite guarantee was found for '{}', which does not prove "
                    "that there "
                    "is none. Try more memory, or a heavier penalty on the inputs against it",
                    game.player(player).name));
  }
  for (int player = 0; player < game.num_players(); ++player) {
    if (securities[player].converged) continue;
    return SolveError(Status::kNotConverged,
                      fmt::format("the guarantee of '{}' is short of an optimum after {} "
                                  "iterations. Try more iterations, a "
                                  "looser tolerance or another order",
                                  game.player(player).name, iterations));
  }
  return {};
}

std::string Success(const Game& game, const std::vector<Security>& securities) {
  std::vector<std::string> parts;
  Index memory = 0;
  for (int player = 0; player < game.num_players(); ++player) {
    const Security& security = securities[player];
    const Player& who = game.player(player);
    memory = std::max(memory, security.strategy.memory());
    parts.push_back(fmt::format("{:.6g} for '{}' (from {})", who.sign * security.loss, who.name,
                                ToString(security.start)));
  }
  return fmt::format("the guarantees are locally best for a memory of {}: {}", memory,
                     fmt::join(parts, ", "));
}

class Minimax final : public Method {
 public:
  explicit Minimax(const Options& options)
      : options_{.memory = options.Integer("order"),
                 .tolerance = options.Real("tolerance"),
                 .private_noise = options.Flag("private_noise"),
                 .pad = options.Integer("order") > 0},
        max_iterations_(options.Integer("max_iterations")) {}

  std::string Refusal(const Game& game) const override {
    if (game.num_players() == 1) return "it needs two players, and this game has one";
    if (game.has_multiplicative_noise()) return "it does not take multiplicative noise";
    return plugins::SignRefusal(game);
  }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    MinimaxOptions options = options_;
    if (options.memory == 0) options.memory = game.num_states();
    Recorder recorder(max_iterations_, callback);
    std::optional<SolveError> failure;
    std::vector<Security> securities = game.zero_sum()
                                           ? SolveZeroSum(game, options, 2, recorder)
                                           : SolveGeneralSum(game, options, recorder, &failure);
    if (!failure) failure = Shortfall(game, securities, recorder.iterations());
    Solution solution{failure ? recorder.Summarize(failure->status(), failure->what())
                              : recorder.Summarize(Status::kConverged, Success(game, securities))};
    const auto bounded = [](const Security& security) { return std::isfinite(security.loss); };
    if (std::ranges::none_of(securities, bounded)) return solution;
    for (int player = 0; player < game.num_players(); ++player) {
      const Player& who = game.player(player);
      Security& security = securities[player];
      auto& values = solution.details.values;
      values["memory." + who.name] = static_cast<double>(security.strategy.memory());
      if (bounded(security)) {
        values["guarantee." + who.name] = who.sign * security.loss;
        values["attempt." + who.name] = static_cast<int>(security.start);
      }
      solution.strategies.push_back(std::move(security.strategy));
    }
    return solution;
  }

  MinimaxOptions options_;
  int max_iterations_;
};

PluginInfo Describe() {
  return {
      .name = "minimax",
      .summary = "For each player, the strategy of a given memory with the best guarantee.",
      .options = {IntegerOption("order", 0, 0, 200,
                                "The memory of each strategy. With 0 it is the number of states."),
                  RealOption("tolerance", MinimaxOptions().tolerance, 1e-12, 0.1,
                             "Stop when a guarantee improves by less than this share."),
                  FlagOption("private_noise", false,
                             "Let the strategies draw noise of their own, to hide what they do."),
                  IntegerOption("max_iterations", 20'000, 1, 100'000'000,
                                "The most quasi-Newton steps, for all players together.")},
      .factory = MakeFactory<Minimax>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::guarantees
