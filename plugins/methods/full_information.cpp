// The baseline in which every sensor is replaced by the state: the feedback saddle point of a
// zero-sum game, or the feedback Nash equilibrium of a general-sum one.
#include <fmt/format.h>

#include "methods/linearization/solve.h"
#include "methods/recursion/algorithms.h"
#include "methods/recursion/full_information.h"
#include "methods/recursion/solve.h"
#include "methods/recursion/transcript.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

Solution FromRiccati(const Game& game, const RiccatiSolution& saddle) {
  Transcript transcript(game);
  transcript.AddControl(StepContext::kStationary, {},
                        {.K = saddle.K, .k = Vector::Zero(saddle.K.rows())}, {{.P = saddle.P}});
  Solution solution = transcript.Take();
  solution.summary = {.status = Status::kConverged,
                      .message = fmt::format(
                          "the Riccati equation has the relative residual {:.1e}", saddle.residual),
                      .iterations = 1,
                      .history = {{.number = 1, .residual = saddle.residual}}};
  return solution;
}

class FullInformation final : public Method {
 public:
  explicit FullInformation(const Options& options) {
    parts_.method = "full-information";
    parts_.ReadSearch(options);
  }

  std::string Refusal(const Game& game) const override {
    if (game.nonlinear() == nullptr) return SignRefusal(game);
    return parts_.starts > 0 ? "its options starts and pick are for linear games" : "";
  }
  bool takes_nonlinear_games() const override { return true; }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    if (game.nonlinear() != nullptr) {
      return linearization::SolveWithFullInformation(game, parts_.tolerance, parts_.max_iterations,
                                                     callback);
    }
    const Game seen = WithFullInformation(game);
    if (!seen.finite() && seen.zero_sum() && !seen.has_multiplicative_noise()) {
      const RiccatiSolution saddle = SolveSaddlePoint(seen);
      if (!saddle) ThrowNoSaddle(seen, saddle.failure);
      if (!seen.affine() && parts_.starts == 0) return FromRiccati(seen, saddle);
    }
    return SolveGame(seen, parts_, callback, seen.finite() ? SweepHorizon : IteratePolicies);
  }

  Parts parts_ = FullInformationParts();
};

PluginInfo Describe() {
  return {.name = "full-information",
          .summary = "A baseline: the equilibrium if every player saw the state.",
          .options = Parts::DeclareSearch(1e-11),
          .factory = MakeFactory<FullInformation>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
