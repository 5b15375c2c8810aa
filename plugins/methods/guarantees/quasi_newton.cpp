#include "methods/guarantees/quasi_newton.h"

#include <vector>

#include "lqgame/local_search.h"

namespace lqgame::guarantees {
namespace {

/// Beyond this many unknowns a dense Hessian costs more than the function does.
constexpr int kLargestDenseProblem = 900;

/// The steps that L-BFGS remembers. For a cheap function, more would cost more than it does.
constexpr int kRank = 100;
constexpr int kRankIfCheap = 20;

/// The caller decides when to stop, so the search itself goes on down to round-off.
constexpr double kLeastGain = 1e-15;
constexpr double kShortestStep = 1e-14;
constexpr int kLineSearchTrials = 40;

int RememberedSteps(const SmoothProblem& problem) {
  if (problem.cheap) return kRankIfCheap;
  return problem.size > kLargestDenseProblem ? kRank : 0;
}

}  // namespace

void MinimizeSmooth(const SmoothProblem& problem) {
  const std::vector<double> origin(problem.size);
  Minimize({.size = problem.size,
            .evaluate = problem.evaluate,
            .proceed = problem.proceed,
            .memory = RememberedSteps(problem),
            .scale_hessian = problem.cheap,
            .value_tolerance = kLeastGain,
            .max_trials = kLineSearchTrials,
            .min_step = kShortestStep},
           origin.data());
}

}  // namespace lqgame::guarantees
