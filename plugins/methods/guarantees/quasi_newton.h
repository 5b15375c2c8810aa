// The choice of BFGS or L-BFGS, and its settings, for the methods that optimise a guarantee.
#pragma once

#include <functional>

namespace lqgame::guarantees {

struct SmoothProblem {
  int size = 0;
  /// Sets the value and the gradient at x. False where the function is not defined.
  std::function<bool(const double* x, double* value, double* gradient)> evaluate;
  /// Called after each iteration with the largest entry of the gradient. False stops the search.
  std::function<bool(double)> proceed;
  /// Whether the function costs only a few operations for each unknown, so that BFGS must too.
  bool cheap = false;
};

/// Runs BFGS from x = 0 until `proceed` or the line search stops it. The answer is the best point
/// that `evaluate` has seen.
void MinimizeSmooth(const SmoothProblem& problem);

}  // namespace lqgame::guarantees
