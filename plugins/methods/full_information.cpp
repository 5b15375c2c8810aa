// The baseline in which every sensor is replaced by the state: the feedback saddle point of a
// zero-sum game, or the feedback Nash equilibrium of a general-sum one.
#include <fmt/format.h>

#include "methods/recursion/algorithms.h"
#include "methods/recursion/posing.h"
#include "methods/recursion/transcript.h"

namespace lqgame::plugins {
namespace {

[[noreturn]] void ExplainFailure(const Game& game, const std::string& failure) {
  RequireWellPosed(game);
  const RiccatiSolution alone = SolveAlone(game);
  if (alone) {
    throw SolveError(Status::kUnbounded,
                     fmt::format("'{}' can gain without bound, so the game has no value: {}. Try a "
                                 "larger penalty; 'lqgame check' gives the least that serves",
                                 game.players().back().name, failure));
  }
  RequireNoIdleModes(game);
  throw SolveError(
      Status::kDiverged,
      fmt::format("even alone, '{}' has no one best stabilising gain: {}. Check that "
                  "its weights [Q N; N' R] are positive semidefinite and its R definite",
                  game.player(0).name, alone.failure));
}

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
    parts_.tolerance = options.Real("tolerance");
    parts_.max_iterations = options.Integer("max_iterations");
  }

  std::string Refusal(const Game& game) const override { return SignRefusal(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const Game seen = WithFullInformation(game);
    if (!seen.finite() && seen.zero_sum() && !seen.has_multiplicative_noise()) {
      const RiccatiSolution saddle = SolveSaddle(seen);
      if (!saddle) ExplainFailure(seen, saddle.failure);
      if (!seen.affine()) return FromRiccati(seen, saddle);
    }
    Search search(seen, parts_, callback);
    return search.Finish(*(seen.finite() ? SweepHorizon(search) : IteratePolicies(search)));
  }

  Parts parts_ = FullInformationParts();
};

PluginInfo Describe() {
  return {.name = "full-information",
          .summary = "A baseline: the equilibrium if every player saw the state.",
          .options = Parts::DeclareStopping(1e-11),
          .factory = MakeFactory<FullInformation>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
