// Best-response dynamics, the paper's "unlimited belief order". The first player answers idle
// opponents, and then all take turns. Each response has memory for the state and for the others'
// memories, so it adds one order of belief.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "lqgame/analysis.h"
#include "lqgame/method.h"
#include "lqgame/solvability.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

// How far the costs move in a round, once its first response is made. For two players of a zero-sum
// game that is the distance between a lower and an upper bound on its value.
struct Movement {
  void Add(const std::vector<double>& before, const std::vector<double>& after) {
    for (std::size_t i = 0; i < before.size(); ++i) {
      const double change = std::abs(after[i] - before[i]);
      if (change == 0) continue;
      if (!std::isfinite(change)) absolute = relative = kInfinity;
      absolute = std::max(absolute, change);
      relative = std::fmax(relative, change / std::max(std::abs(before[i]), std::abs(after[i])));
    }
  }

  double absolute = 0;
  double relative = 0;
};

// The proof concerns the strategies reached, not the game. It ends a zero-sum game as unbounded,
// since they then guarantee nothing. In a general-sum game it only shows a bad iterate.
[[noreturn]] void ThrowNoResponse(const Game& game, const Player& player,
                                  const Response& response) {
  const bool gains = player.sign * response.cost < 0;
  const Status status = !game.zero_sum() ? Status::kNotConverged
                        : gains          ? Status::kUnbounded
                                         : Status::kDiverged;
  std::string advice = "The game may still have an equilibrium: try the method 'nash'";
  if (game.num_players() == 1) {
    advice = "Check its weights Q, N and R, and 'lqgame check'";
  } else if (const std::string proof = WhyNoValue(game); !proof.empty()) {
    advice = fmt::format("No strategy would do, since {}. Try a larger penalty", proof);
  }
  throw SolveError(status,
                   fmt::format("'{}' {} against the strategies reached: {}. {}", player.name,
                               gains ? "can gain without bound" : "cannot keep the loop stable",
                               response.reason, advice));
}

class BestResponseDynamics final : public Method {
 public:
  explicit BestResponseDynamics(const Options& options)
      : tolerance_(options.Real("tolerance")),
        absolute_tolerance_(options.Real("absolute_tolerance")),
        max_rounds_(options.Integer("max_iterations")),
        max_memory_(options.Integer("max_memory")) {}

  std::string Refusal(const Game& game) const override { return SignRefusal(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    RequireWellPosed(game);
    const auto start = std::chrono::steady_clock::now();
    Solution solution{.strategies = IdleProfile(game)};
    Summary& summary = solution.summary;
    const auto finish = [&](Status status, std::string message) {
      summary.status = status;
      summary.message = std::move(message);
      return std::move(solution);
    };
    for (int round = 1;; ++round) {
      Movement moved;
      try {
        moved = PlayRound(game, &solution);
      } catch (const SolveError& error) {
        if (solution.details.series.empty()) solution.strategies.clear();
        return finish(error.status(), fmt::format("in round {}, {}", round, error.what()));
      }
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      summary.history.push_back({summary.iterations = round, moved.relative, elapsed.count()});
      const bool wanted = callback(summary.history.back());
      const std::string progress = fmt::format(
          "in round {} the players' costs differ by {:.1e}, or "
          "{:.1e} of their size",
          round, moved.absolute, moved.relative);
      if (moved.relative <= tolerance_ || moved.absolute < absolute_tolerance_) {
        return finish(Status::kConverged, progress);
      }
      if (!wanted) return finish(Status::kNotConverged, "stopped by the callback");
      if (round == max_rounds_) {
        return finish(
            Status::kNotConverged,
            fmt::format(
                "{}, which is above tolerance {:g}. Try more iterations, or the method 'nash'",
                progress, tolerance_));
      }
    }
  }

  Movement PlayRound(const Game& game, Solution* solution) const {
    Profile& profile = solution->strategies;
    Movement moved;
    std::vector<double> costs;
    for (int i = 0; i < game.num_players(); ++i) {
      const Player& player = game.player(i);
      CheckMemory(game, profile, i);
      Response response = BestResponse(game, profile, i);
      if (!response.bounded) ThrowNoResponse(game, player, response);
      auto& series = solution->details.series;
      series["cost." + player.name].push_back(response.cost);
      series["memory." + player.name].push_back(static_cast<double>(response.strategy.memory()));
      profile[static_cast<std::size_t>(i)] = std::move(response.strategy);
      std::vector<double> after =
          game.zero_sum() ? std::vector{response.cost} : Evaluate(game, profile).costs;
      moved.Add(costs, after);
      costs = std::move(after);
    }
    return moved;
  }

  void CheckMemory(const Game& game, const Profile& profile, int player) const {
    constexpr double kMaxBytes = 2.0 * (1 << 30);
    Index memory = game.num_states() - profile[static_cast<std::size_t>(player)].memory();
    for (const Strategy& strategy : profile) memory += strategy.memory();
    // On a finite horizon, a response keeps a matrix F for every step.
    const double steps = std::max(1, game.horizon());
    const auto limit = std::min<Index>(max_memory_, std::lround(std::sqrt(kMaxBytes / 8 / steps)));
    if (memory <= limit) return;
    throw SolveError(
        Status::kNotConverged,
        fmt::format("'{}' would need a memory of {}, past the limit of {}. Try a looser "
                    "tolerance, or the method 'nash'",
                    game.player(player).name, memory, limit));
  }

  double tolerance_;
  double absolute_tolerance_;
  int max_rounds_;
  int max_memory_;
};

PluginInfo Describe() {
  return {
      .name = "best-response",
      .summary = "Players best-respond in turn, with unlimited belief order and growing memory.",
      .options = {RealOption("tolerance", 1e-7, 0, 0.1,
                             "Stop when the players' costs in a round differ by this share."),
                  RealOption("absolute_tolerance", 0, 0, kInfinity,
                             "Or by less than this amount. The paper's table uses 1e-5."),
                  IntegerOption("max_iterations", 60, 1, 10'000, "The most rounds to play."),
                  IntegerOption("max_memory", 600, 1, 10'000,
                                "The largest memory of a response. Time grows with its cube.")},
      .factory = MakeFactory<BestResponseDynamics>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
