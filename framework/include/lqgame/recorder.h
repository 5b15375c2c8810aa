// Keeps the history and the clock of a method's iterations, and says when it must stop:
//
//   Recorder recorder(max_iterations, callback);
//   do residual = Step(); while (recorder.Record(residual) && residual > tolerance);
//   solution.summary = recorder.Summarize(status, message);
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "lqgame/summary.h"

namespace lqgame {

class Recorder {
 public:
  /// Starts the clock. `callback` is that of Method::DoSolve, and may be empty.
  explicit Recorder(int max_iterations, IterationCallback callback = {});

  /// Records one iteration and reports it to the callback. Returns running(). Like any long work,
  /// it lets the user interrupt: see lqgame/interrupt.h.
  bool Record(double residual);

  int iterations() const { return static_cast<int>(history_.size()); }
  /// Whether the callback has asked for an end.
  bool stopped() const { return stopped_; }
  /// Whether there may be another iteration.
  bool running() const { return !stopped_ && iterations() < max_iterations_; }

  /// The history, with this verdict. A search that the callback ended before it converged is
  /// reported as that.
  Summary Summarize(Status status, std::string message) const;

 private:
  int max_iterations_;
  IterationCallback callback_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::vector<Iteration> history_;
  bool stopped_ = false;
};

}  // namespace lqgame
