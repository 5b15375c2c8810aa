// The progress and the outcome of an iteration.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lqgame/error.h"

namespace lqgame {

struct Iteration {
  int number = 0;  ///< From 1.
  double residual = 0;
  double seconds = 0;  ///< Since the start.
};

/// Called after each iteration. Return false to stop the solve.
using IterationCallback = std::function<bool(const Iteration&)>;

/// How an iteration went. It reads as a failure until it is filled in.
struct Summary {
  Status status = Status::kFailed;
  std::string message = "not run";
  int iterations = 0;
  std::vector<Iteration> history;

  bool converged() const { return status == Status::kConverged; }
};

}  // namespace lqgame
