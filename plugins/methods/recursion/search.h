// What the methods that hand a map to a solver have in common.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "methods/recursion/game_map.h"
#include "methods/recursion/steps.h"

namespace lqgame::plugins {

/// An estimator, a controller and a solver, with the rule by which they stop.
struct Parts {
  static Parts From(const Options& options);
  static std::vector<OptionSpec> Declare(const std::string& default_solver);
  /// The options `tolerance` and `max_iterations` alone.
  static std::vector<OptionSpec> DeclareStopping(double default_tolerance);

  /// Why these parts cannot take the game, or nothing.
  std::string Refusal(const Game& game) const;

  std::shared_ptr<Estimator> estimator;
  std::shared_ptr<Controller> controller;
  std::shared_ptr<FixedPointSolver> solver;
  double tolerance = StoppingRule().tolerance;
  int max_iterations = StoppingRule().max_iterations;
};

/// A solve that may take several runs of the solver. They share one history and one budget.
class Search {
 public:
  Search(const Game& game, const Parts& parts, IterationCallback callback);

  Steps& steps() { return steps_; }
  double tolerance() const { return parts_.tolerance; }

  /// Runs the solver on a map whose fixed point is only a start for the next run. Returns whether
  /// it converged and the search may go on. The estimator is not shown the cost-to-go.
  bool Prepare(GameMap& map, int limit);

  /// An estimator that reads the cost-to-go first needs a rough one, found without it.
  bool needs_warm_up() const { return parts_.estimator->reads_cost_to_go(); }
  bool WarmUp(GameMap& map, int limit = kNoLimit);

  /// Runs the solver for at most `limit` iterations, and returns whether it converged.
  bool Run(GameMap& map, int limit = kNoLimit);

  /// On a map whose unknowns are the same with and without the warm-up: both of the above.
  bool WarmUpAndRun(GameMap& map, int limit = kNoLimit);

  /// Whether plain iteration on the map meets an unbounded payoff, which is then the outcome. From
  /// a cold start that iteration follows ever longer games, so its verdict says more than a
  /// solver's.
  bool BreaksDown(GameMap& map);

  /// Whether another run is pointless: the last converged, a plugin is faulty, the budget is spent
  /// or the user has asked to stop.
  bool over() const;

  /// The last iterate.
  const Vector& x() const { return x_; }

  /// The outcome of the last run, on its map. A failure comes with advice.
  Solution Finish(GameMap& map);

 private:
  static constexpr int kNoLimit = 2'000'000'000;

  bool PrepareTo(GameMap& map, double tolerance, int limit);
  bool RunTo(GameMap& map, double tolerance, int limit);

  const Parts& parts_;
  Steps steps_;
  IterationCallback callback_;
  bool stopped_ = false;
  bool warmed_up_ = false;
  int runs_ = 0;
  Summary summary_;
  Vector x_;
};

}  // namespace lqgame::plugins
