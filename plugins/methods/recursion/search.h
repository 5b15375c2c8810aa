// A solve that may take several attempts, each of several runs of a solver. They share one history
// and one budget.
#pragma once

#include <limits>
#include <memory>
#include <string>

#include "methods/recursion/game_map.h"
#include "methods/recursion/parts.h"
#include "methods/recursion/steps.h"

namespace lqgame::plugins {

/// What one run may spend.
struct RunLimits {
  int iterations = std::numeric_limits<int>::max();
  /// The run ends once its residual has not halved for so many iterations.
  int patience = std::numeric_limits<int>::max();
  /// In place of the user's solver.
  FixedPointSolver* solver = nullptr;
};

/// How the latest run ended.
struct Outcome {
  bool converged() const { return status == Status::kConverged; }

  Status status = Status::kNotConverged;
  std::string message;
  std::shared_ptr<GameMap> map;
  Vector x;  ///< The last iterate.
  int attempt = 0;
  std::string attempt_name;
  /// Whether it ended only after the estimator was shown the cost-to-go.
  bool warmed_up = false;
};

class Search {
 public:
  Search(const Game& game, const Parts& parts, IterationCallback callback);

  const Game& game() const { return steps_.game(); }
  const Parts& parts() const { return parts_; }
  Steps& steps() { return steps_; }

  /// Starts an attempt, to which the next runs belong.
  void Begin(std::string name);
  int attempts() const { return attempts_; }

  /// Runs the solver to the user's tolerance, and returns whether it converged. An estimator that
  /// reads the cost-to-go first needs a rough one, which a warm-up finds without showing it.
  bool Run(std::shared_ptr<GameMap> map, const RunLimits& limits = {});
  bool needs_warm_up() const { return parts_.estimator->reads_cost_to_go(); }

  /// Runs it on a map whose fixed point is only a start for the next run. Returns whether it
  /// converged and the search may go on. The estimator is not shown the cost-to-go.
  bool Prepare(std::shared_ptr<GameMap> map, double tolerance, const RunLimits& limits);

  const Outcome& outcome() const { return outcome_; }
  /// Goes back to the outcome of an earlier attempt.
  void Restore(Outcome outcome);

  /// Whether there can be no more runs: a plugin is faulty, the budget is spent, or the user has
  /// asked to stop.
  bool halted() const;
  bool budget_spent() const { return summary_.iterations >= parts_.max_iterations; }
  bool stopped() const { return stopped_; }
  bool over() const { return outcome_.converged() || halted(); }

  /// The history, with the status and message of the outcome.
  Summary TakeSummary();

 private:
  bool RunOnce(double tolerance, const RunLimits& limits);
  /// Each guards against a runaway by a further run on the same map.
  bool Confirm(Vector start, const RunLimits& limits);
  bool IsIsolated(const RunLimits& limits);

  const Parts& parts_;
  Steps steps_;
  IterationCallback callback_;
  bool stopped_ = false;
  int attempts_ = 0;
  Summary summary_;
  Outcome outcome_;
};

}  // namespace lqgame::plugins
