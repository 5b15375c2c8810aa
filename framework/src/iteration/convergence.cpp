#include "iteration/convergence.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace lqgame {
namespace {

constexpr double kSmall = 1e-8;
constexpr double kRoundOff = 16 * std::numeric_limits<double>::epsilon();

// 1 / (1 − ρ) for the mean rate ρ over the last quarter of the history, which evens out ripples.
double ObservedAmplification(const std::vector<Iteration>& history) {
  if (history.size() < 2) return 1;
  const std::size_t window = std::max<std::size_t>(1, history.size() / 4);
  const double fall = history.back().residual / history[history.size() - 1 - window].residual;
  if (!(fall < 1)) return std::numeric_limits<double>::infinity();
  return 1 / (1 - std::pow(fall, 1 / static_cast<double>(window)));
}

}  // namespace

// A small residual that stops falling has met round-off. A large one gets far longer to recover.
bool ConvergenceTest::Stalled(int iteration) const {
  const double patience = best_residual_ < kSmall ? std::max(10.0, best_iteration_ / 4.0)
                                                  : std::max(5000.0, 4.0 * best_iteration_);
  return iteration - best_iteration_ > patience + 2 * amplification();
}

bool ConvergenceTest::Finished(const Vector& x, Summary* summary) {
  const auto [iteration, residual, seconds] = summary->history.back();
  if (residual < best_residual_) {
    best_residual_ = residual;
    best_iteration_ = iteration;
  }
  if (!amplification_ && residual <= std::max(rule_.tolerance, kSmall)) {
    amplification_ = map_.Amplification(x);
  }
  const auto finish = [&](Status status, std::string message) {
    summary->status = status;
    summary->message = std::move(message);
    return true;
  };

  // In a stall the observed rate is that of the round-off, and says nothing of the error.
  const bool stalled = Stalled(iteration);
  double error = residual * amplification();
  if (error <= rule_.tolerance && residual > 0 && !stalled) {
    error = std::max(error, residual * ObservedAmplification(summary->history));
  }
  if (error <= rule_.tolerance) {
    return finish(
        Status::kConverged,
        fmt::format("estimated relative error {:.1e} <= tolerance {:g}", error, rule_.tolerance));
  }
  if (residual <= kRoundOff) {
    return finish(
        Status::kConverged,
        fmt::format("the residual {:.1e} is round-off; the estimated relative error is {:.1e}",
                    residual, residual * amplification()));
  }
  if (stalled && (best_residual_ * amplification() > rule_.tolerance ||
                  Stalled(best_iteration_ + (iteration - best_iteration_) / 4))) {
    return finish(Status::kNotConverged,
                  fmt::format("the residual has not fallen below {:.1e} since iteration {}; the "
                              "estimated relative error is {:.1e} > tolerance {:g}",
                              best_residual_, best_iteration_, error, rule_.tolerance));
  }
  if (iteration >= rule_.max_iterations) {
    return finish(
        Status::kNotConverged,
        fmt::format("the limit of {} iterations was reached with residual {:.1e}, short of "
                    "tolerance {:g} on the error",
                    rule_.max_iterations, residual, rule_.tolerance));
  }
  return false;
}

}  // namespace lqgame
