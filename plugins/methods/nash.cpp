// An equilibrium of unlimited belief order, to a certified gap, with the memory held down by
// balanced truncation.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/method.h"
#include "lqgame/solvability.h"
#include "methods/guarantees/attempts.h"
#include "methods/guarantees/equilibrium.h"
#include "methods/guarantees/relaxation.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::guarantees {
namespace {

/// A gap of 1e-7 has needed up to about four memories for each state, and more in small games.
constexpr Index kMemoryForEachState = 6;
constexpr Index kMemoryOfSmallGames = 24;

/// There each strategy has a guarantee of its own, which the search can lower step by step.
bool HasStandardForm(const Game& game) {
  return game.zero_sum() && game.num_players() == 2 && !game.finite() &&
         !game.has_multiplicative_noise() && SolveSaddlePoint(game);
}

std::string Verdict(const Candidate& found, const Goal& goal) {
  if (std::isinf(found.gap)) {
    return "no attempt found strategies against which every player's gain is bounded, which does "
           "not prove that there are none. Try heavier penalties on the inputs";
  }
  std::string shortfall;
  if (found.gap > goal.gap) {
    const bool noisy = std::ranges::any_of(
        found.strategies, [](const Strategy& strategy) { return !strategy.Z.empty(); });
    shortfall = fmt::format(
        ", which is above tolerance {:g}{}. The bounds hold all the same, and a looser tolerance "
        "accepts them",
        goal.gap, noisy ? "; these strategies use private noise" : "");
  }
  return fmt::format("the gap is {:.1e} with a memory of {}{}; found by attempt {}, from {}",
                     found.gap, LargestMemory(found.strategies), shortfall, found.attempt,
                     found.route);
}

class Nash final : public Method {
 public:
  explicit Nash(const Options& options)
      : tolerance_(options.Real("tolerance")),
        max_memory_(options.Integer("max_memory")),
        max_iterations_(options.Integer("max_iterations")),
        private_noise_(options.Flag("private_noise")) {}

  std::string Refusal(const Game& game) const override { return plugins::SignRefusal(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const Index enough = std::max(kMemoryOfSmallGames, kMemoryForEachState * game.num_states());
    const Goal goal{tolerance_, max_memory_ > 0 ? max_memory_ : enough, private_noise_};
    Recorder recorder(max_iterations_, callback);
    Candidate found = HasStandardForm(game) ? SolveEquilibrium(StandardForm(game), goal, recorder)
                                            : SearchFromSeveralStarts(game, goal, recorder);
    const Status status = found.gap <= goal.gap ? Status::kConverged : Status::kNotConverged;
    Solution solution{recorder.Summarize(status, Verdict(found, goal)),
                      std::move(found.strategies)};
    if (std::isfinite(found.gap)) solution.details.values["attempt"] = found.attempt;
    for (std::size_t i = 0; i < solution.strategies.size(); ++i) {
      solution.details.values["memory." + game.players()[i].name] =
          static_cast<double>(solution.strategies[i].memory());
    }
    return solution;
  }

  double tolerance_;
  int max_memory_;
  int max_iterations_;
  bool private_noise_;
};

PluginInfo Describe() {
  return {
      .name = "nash",
      .summary = "An equilibrium of unlimited belief order, to a certified gap.",
      .options =
          {RealOption("tolerance", 1e-7, 1e-12, 1, "The certified gap to reach."),
           IntegerOption("max_memory", 0, 0, 1000,
                         "The largest memory of a strategy. With 0 it is six times the "
                         "number of states, and at least 24."),
           FlagOption(
               "private_noise", true,
               "Where nothing else narrows the gap, let the strategies draw noise of their own."),
           IntegerOption("max_iterations", 20'000, 1, 100'000'000,
                         "The most steps to take, of all kinds.")},
      .factory = MakeFactory<Nash>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::guarantees
