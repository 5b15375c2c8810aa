#include "lqgame/recorder.h"

#include <utility>

#include "lqgame/interrupt.h"

namespace lqgame {

Recorder::Recorder(int max_iterations, IterationCallback callback)
    : max_iterations_(max_iterations), callback_(std::move(callback)) {}

bool Recorder::Record(double residual) {
  CheckInterrupt();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  history_.push_back({iterations() + 1, residual, elapsed.count()});
  if (callback_ && !callback_(history_.back())) stopped_ = true;
  return running();
}

Summary Recorder::Summarize(Status status, std::string message) const {
  if (stopped_ && status != Status::kConverged) {
    status = Status::kNotConverged;
    message = "stopped by the callback";
  }
  return {status, std::move(message), iterations(), history_};
}

}  // namespace lqgame
