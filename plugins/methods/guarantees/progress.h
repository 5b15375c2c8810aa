// Counts the iterations of a search, and says when it must stop.
#pragma once

#include <chrono>
#include <utility>

#include "lqgame/fixed_point.h"

namespace lqgame::guarantees {

class Progress {
 public:
  Progress(int max_iterations, IterationCallback callback)
      : max_iterations_(max_iterations), callback_(std::move(callback)) {}

  /// Records an iteration, and returns whether there may be another.
  bool Record(double residual) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    history_.push_back({iterations() + 1, residual, elapsed.count()});
    if (callback_ && !callback_(history_.back())) stopped_ = true;
    return running();
  }

  int iterations() const { return static_cast<int>(history_.size()); }
  /// Whether the callback has asked for an end.
  bool stopped() const { return stopped_; }
  bool running() const { return !stopped_ && iterations() < max_iterations_; }

  Summary Summarize(Status status, std::string message) const {
    return {status, std::move(message), iterations(), history_};
  }

 private:
  int max_iterations_;
  IterationCallback callback_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::vector<Iteration> history_;
  bool stopped_ = false;
};

}  // namespace lqgame::guarantees
