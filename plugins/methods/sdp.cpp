// The minimiser's globally best guarantee against a maximiser who is granted the state, and the
// maximiser's best response to it on its own sensor.
#include <fmt/format.h>

#include <utility>

#include "lqgame/guarantee.h"
#include "lqgame/method.h"
#include "lqgame/recorder.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

class Sdp final : public Method {
 public:
  explicit Sdp(const Options& options) : tolerance_(options.Real("tolerance")) {}

  std::string Refusal(const Game& game) const override { return WhyNoGuaranteeProgram(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    RequireWellPosed(game);
    Recorder recorder(1, callback);
    GuaranteeResult result = SolveGuaranteeProgram(game, tolerance_);
    Solution solution;
    if (result.guarantee == kInfinity) {
      if (result.status != Status::kUnbounded) RequireNoIdleModes(game);
      if (result.penalty_factor.value_or(kInfinity) < kInfinity) {
        solution.details.values["penalty_factor"] = result.penalty_factor.value_or(0);
      }
      solution.summary = recorder.Summarize(result.status, result.message);
      return solution;
    }

    const Strategy& own = result.strategy;
    solution.details.values["guarantee"] = result.guarantee;
    solution.details.matrices["K." + own.player] = own.reads_state ? own.D : own.H;
    if (!own.reads_state) solution.details.matrices["L." + own.player] = own.G;
    solution.strategies = IdleProfile(game);
    solution.strategies[0] = own;
    Response response = BestResponse(game, solution.strategies, 1);
    if (!response.bounded) {
      throw SolveError(Status::kNotConverged,
                       fmt::format("the best response of '{}' contradicts the program: {}",
                                   game.player(1).name, response.reason));
    }
    solution.strategies[1] = std::move(response.strategy);
    recorder.Record(result.error);
    solution.summary = recorder.Summarize(result.status, result.message);
    return solution;
  }

  double tolerance_;
};

PluginInfo Describe() {
  return {.name = "sdp",
          .summary = "The minimiser's globally best guarantee if the maximiser saw the state.",
          .options = {RealOption("tolerance", 1e-7, 1e-12, 1,
                                 "How close to the optimum the guarantee must be shown to be.")},
          .factory = MakeFactory<Sdp>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
