// For each player, the strategy of a given memory whose guarantee is best.
#include <fmt/format.h>

#include "methods/guarantees/fixed_memory.h"
#include "methods/guarantees/report.h"

namespace lqgame::guarantees {
namespace {

class Minimax final : public Method {
 public:
  explicit Minimax(const Options& options)
      : options_{.memory = options.Integer("order"),
                 .tolerance = options.Real("tolerance"),
                 .private_noise = options.Flag("private_noise")},
        max_iterations_(options.Integer("max_iterations")) {}

  std::string Refusal(const Game& game) const override { return WhyNotStandard(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const StandardForm form(game);
    Recorder recorder(max_iterations_, callback);
    auto [bracket, converged] = SolveMinimax(form, options_, recorder);
    // A strategy that has no use for some of its memory leaves that at zero.
    for (int player = 0; player < 2 && options_.memory > 0; ++player) {
      Guarantee padded = bracket[player];
      padded.strategy = Resized(padded.strategy, options_.memory);
      bracket.Replace(std::move(padded));
    }
    for (int player = 0; player < 2; ++player) {
      if (converged[player]) continue;
      return Report(bracket, recorder, Status::kNotConverged,
                    fmt::format("the guarantee of '{}' is short of an optimum after {} iterations. "
                                "Try more iterations, a looser tolerance or another order",
                                game.player(player).name, recorder.iterations()));
    }
    return Report(bracket, recorder, Status::kConverged,
                  fmt::format("both guarantees are locally best for a memory of {}, and leave a "
                              "gap of {:.1e}",
                              bracket.memory(), bracket.gap()));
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
                                "The most quasi-Newton steps, for both players together.")},
      .factory = MakeFactory<Minimax>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::guarantees
