// The method of Guan, Shames and Summers: Algorithm 1 on a finite horizon and Algorithm 2 on an
// infinite one, for any estimator, controller and solver.
#include <fmt/format.h>

#include "lqgame/linear_algebra.h"
#include "methods/recursion/algorithms.h"
#include "methods/recursion/solve.h"

namespace lqgame::plugins {
namespace {

// The spectral radius of the map's Jacobian at x, by central differences.
double ContractionRate(FixedPointMap& map, const Vector& x) {
  constexpr Index kMaxUnknowns = 2500;
  constexpr double kStep = 1e-6;
  if (x.size() > kMaxUnknowns) {
    throw InputError(
        "contraction_rate",
        fmt::format("it needs a dense Jacobian, and {} unknowns are past the limit of {}", x.size(),
                    kMaxUnknowns));
  }
  Vector scale, above, below;
  map.Scale(x, &scale);
  Matrix jacobian(x.size(), x.size());
  for (Index j = 0; j < x.size(); ++j) {
    const Vector nudge = kStep * scale(j) * Vector::Unit(x.size(), j);
    map.Apply(x + nudge, &above);
    map.Apply(x - nudge, &below);
    jacobian.col(j) = (above - below).cwiseQuotient(scale) / (2 * kStep);
  }
  return SpectralRadius(jacobian);
}

class ForwardBackward final : public Method {
 public:
  explicit ForwardBackward(const Options& options)
      : parts_(Parts::From(options, "forward-backward")),
        measures_rate_(options.Flag("contraction_rate")) {}

  std::string Refusal(const Game& game) const override { return parts_.Refusal(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const Algorithm algorithm = game.finite() ? SweepHorizon : IterateValues;
    if (!measures_rate_) return SolveGame(game, parts_, callback, algorithm);
    Search search(game, parts_, callback);
    Solution solution = RunSearch(search, algorithm);
    if (solution.summary.converged()) {
      const Outcome& outcome = search.outcome();
      solution.details.values["contraction_rate"] = ContractionRate(*outcome.map, outcome.x);
    }
    return solution;
  }

  Parts parts_;
  bool measures_rate_;
};

PluginInfo Describe() {
  std::vector<OptionSpec> options = Parts::Declare("iterate");
  options.push_back(FlagOption("contraction_rate", false,
                               "Also report the spectral radius of the map's Jacobian at the fixed "
                               "point."));
  return {.name = "forward-backward",
          .summary = "The paper's method, with limited belief order, on either horizon.",
          .options = std::move(options),
          .factory = MakeFactory<ForwardBackward>(),
          .default_priority = 10};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
