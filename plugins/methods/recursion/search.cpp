#include "methods/recursion/search.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/registry.h"
#include "methods/recursion/posing.h"

namespace lqgame::plugins {
namespace {

std::string Advice(const Game& game, Status status, bool warmed_up) {
  if (warmed_up) {
    return "The solve converged until the estimator was shown the cost-to-go, whose error block "
           "may be near to singular; try an estimator that does not read it";
  }
  switch (status) {
    case Status::kUnbounded:
      return "Try a larger penalty on that player's input; 'lqgame check' gives the least that "
             "serves with full information";
    case Status::kDiverged:
      return game.has_multiplicative_noise()
                 ? "The multiplicative noise may be too strong for any strategy; otherwise try the "
                   "solver 'damped'"
                 : "Try the solver 'damped', another estimator, or larger penalties";
    default:
      return "Try more iterations, or another solver, such as 'damped' or 'newton'";
  }
}

}  // namespace

Parts Parts::From(const Options& options) {
  return {options.Create<Estimator>("estimator"), options.Create<Controller>("controller"),
          options.Create<FixedPointSolver>("solver"), options.Real("tolerance"),
          options.Integer("max_iterations")};
}

std::vector<OptionSpec> Parts::Declare(const std::string& default_solver) {
  std::vector<OptionSpec> options = DeclareStopping(StoppingRule().tolerance);
  options.insert(
      options.begin(),
      {PluginOption("estimator", PluginKind::kEstimator, "paper", "The forward step."),
       PluginOption("controller", PluginKind::kController, "paper", "The backward step."),
       PluginOption("solver", PluginKind::kSolver, default_solver, "What finds the fixed point.")});
  return options;
}

std::vector<OptionSpec> Parts::DeclareStopping(double default_tolerance) {
  return {RealOption("tolerance", default_tolerance, 1e-16, 0.1,
                     "The estimated relative error at which to stop."),
          IntegerOption("max_iterations", StoppingRule().max_iterations, 1, 100'000'000,
                        "The number of iterations after which to give up.")};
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

Search::Search(const Game& game, const Parts& parts, IterationCallback callback)
    : parts_(parts),
      steps_(game, *parts.estimator, *parts.controller),
      callback_(std::move(callback)) {}

bool Search::RunTo(GameMap& map, double tolerance, int limit) {
  const Iteration before = summary_.history.empty() ? Iteration{} : summary_.history.back();
  const auto record = [&](const Iteration& iteration) {
    summary_.history.push_back(
        {++summary_.iterations, iteration.residual, before.seconds + iteration.seconds});
    stopped_ = !callback_(summary_.history.back());
    return !stopped_;
  };
  FixedPoint found = parts_.solver->Solve(
      map, {tolerance, std::min(limit, parts_.max_iterations - before.number), record});
  ++runs_;
  x_ = std::move(found.x);
  summary_.status = found.summary.status;
  summary_.message = std::move(found.summary.message);
  return summary_.converged();
}

bool Search::PrepareTo(GameMap& map, double tolerance, int limit) {
  steps_.ShowCostToGo(false);
  if (!RunTo(map, tolerance, limit)) return false;
  summary_.status = Status::kNotConverged;
  summary_.message = "stopped between two stages of the search";
  return !over();
}

bool Search::Prepare(GameMap& map, int limit) { return PrepareTo(map, parts_.tolerance, limit); }

bool Search::WarmUp(GameMap& map, int limit) {
  if (!PrepareTo(map, 1e-3, limit)) return false;
  steps_.ShowCostToGo(true);
  warmed_up_ = true;
  return true;
}

bool Search::Run(GameMap& map, int limit) { return RunTo(map, parts_.tolerance, limit); }

bool Search::WarmUpAndRun(GameMap& map, int limit) {
  if (needs_warm_up()) {
    if (!WarmUp(map, limit)) return false;
    map.Restart(x_);
  }
  return Run(map, limit);
}

bool Search::BreaksDown(GameMap& map) {
  constexpr int kLongestGame = 20'000;
  steps_.ShowCostToGo(false);
  Summary plain = Registry()
                      .Create<FixedPointSolver>("iterate")
                      ->Solve(map, {.tolerance = 1e-3, .max_iterations = kLongestGame})
                      .summary;
  if (plain.status != Status::kUnbounded) return false;
  ++runs_;
  summary_.status = plain.status;
  summary_.message = std::move(plain.message);
  return true;
}

bool Search::over() const {
  if (runs_ == 0) return false;
  return summary_.converged() || summary_.status == Status::kFailed || stopped_ ||
         summary_.iterations >= parts_.max_iterations;
}

Solution Search::Finish(GameMap& map) {
  Solution solution;
  if (summary_.converged() || summary_.status == Status::kNotConverged) {
    try {
      // A search that ended in a preparatory run has got no further than the map's start.
      solution = map.SolutionAt(x_.size() == map.start().size() ? x_ : map.start());
    } catch (const SolveError&) {
      if (summary_.converged()) throw;
    }
  }
  if (!summary_.converged() && summary_.status != Status::kFailed && !stopped_) {
    summary_.message =
        fmt::format("{}{}. {}", runs_ > 1 ? fmt::format("in the last of {} runs, ", runs_) : "",
                    summary_.message, Advice(steps_.game(), summary_.status, warmed_up_));
  }
  solution.summary = std::move(summary_);
  return solution;
}

}  // namespace lqgame::plugins
