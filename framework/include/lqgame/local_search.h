// Ceres' minimiser and root finder, on plain arrays. Ceres is loaded at the first call. What a
// callback throws ends the search, and reaches the caller. A setting out of range throws
// std::invalid_argument.
#pragma once

#include <functional>
#include <limits>

namespace lqgame {

struct Minimization {
  int size = 0;
  /// Sets the value, and the gradient unless it is null. False where the function is not defined.
  std::function<bool(const double* x, double* value, double* gradient)> evaluate;
  /// Called at the start and after each iteration, with the largest entry of the gradient. False
  /// ends the search. It may be empty.
  std::function<bool(double slope)> proceed;

  /// The steps that L-BFGS remembers. With 0 the search is BFGS, which keeps a dense Hessian.
  int memory = 20;
  /// Whether to scale the first Hessian to the curvature that the steps have met.
  bool scale_hessian = false;
  int max_iterations = std::numeric_limits<int>::max();
  /// The search ends when an iteration gains less than this share of the value,
  double value_tolerance = 0;
  /// or when no entry of the gradient is larger than this.
  double gradient_tolerance = 0;
  /// A line search fails after this many trials, or at a step that is shorter than `min_step`.
  int max_trials = 20;
  double min_step = 1e-9;
};

/// Runs a quasi-Newton method with a Wolfe line search from `start`. The answer is the best point
/// that `evaluate` has seen.
void Minimize(const Minimization& problem, const double* start);

struct RootFinding {
  int size = 0;
  /// Sets f(x), and its Jacobian, row after row, unless that is null. False where f is not defined.
  std::function<bool(const double* x, double* f, double* jacobian)> evaluate;
  /// Called with each point that is accepted. False ends the search. It may be empty.
  std::function<bool(const double* x)> proceed;

  int max_iterations = std::numeric_limits<int>::max();
  /// The search ends when an iteration gains less than this share of |f|².
  double value_tolerance = 0;
};

/// Takes full Newton steps on f(x) = 0 from `start` until one fails, and then steps within a trust
/// region. The answer is the last point that `proceed` has seen.
void FindRoot(const RootFinding& problem, const double* start);

}  // namespace lqgame
