#include "methods/recursion/parts.h"

#include <algorithm>

#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

// Enough to find most equilibria of a small game.
constexpr int kStartsForPick = 50;

// Equilibria are told apart by their distance, so each must be known far better than that.
constexpr double kListingTolerance = 1e-9;

}  // namespace

std::vector<OptionSpec> Parts::Declare(const std::string& default_solver) {
  std::vector<OptionSpec> options = DeclareSearch(StoppingRule().tolerance);
  options.insert(
      options.begin(),
      {PluginOption("estimator", PluginKind::kEstimator, "paper", "The forward step."),
       PluginOption("controller", PluginKind::kController, "paper", "The backward step."),
       PluginOption("solver", PluginKind::kSolver, default_solver, "What finds the fixed point.")});
  return options;
}

std::vector<OptionSpec> Parts::DeclareSearch(double default_tolerance) {
  return {RealOption("tolerance", default_tolerance, 1e-16, 0.1,
                     "The estimated relative error at which to stop."),
          IntegerOption("max_iterations", StoppingRule().max_iterations, 1, 100'000'000,
                        "The number of iterations after which to give up."),
          IntegerOption("starts", 0, 0, 10'000,
                        "In a general-sum game, also seek equilibria from so many seeded random "
                        "starts, and list those that differ."),
          IntegerOption("pick", 1, 1, 10'000,
                        "Which equilibrium of that list to return. Alone, it implies 50 starts.")};
}

Parts Parts::From(const Options& options, std::string method) {
  Parts parts{.estimator = options.Create<Estimator>("estimator"),
              .controller = options.Create<Controller>("controller"),
              .solver = options.Create<FixedPointSolver>("solver"),
              .method = std::move(method)};
  parts.ReadSearch(options);
  return parts;
}

void Parts::ReadSearch(const Options& options) {
  tolerance = options.Real("tolerance");
  max_iterations = options.Integer("max_iterations");
  starts = options.Integer("starts");
  pick = options.Integer("pick");
  if (starts == 0 && pick > 1) starts = kStartsForPick;
  if (starts > 0) tolerance = std::min(tolerance, kListingTolerance);
}

std::string Parts::Refusal(const Game& game) const {
  if (const std::string why = estimator->Refusal(game); !why.empty()) {
    return estimator->label() + ": " + why;
  }
  if (const std::string why = controller->Refusal(game); !why.empty()) {
    return controller->label() + ": " + why;
  }
  return SignRefusal(game);
}

}  // namespace lqgame::plugins
