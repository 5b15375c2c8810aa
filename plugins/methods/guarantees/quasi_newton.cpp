#include "methods/guarantees/quasi_newton.h"

#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <glog/logging.h>

#include <limits>
#include <memory>
#include <mutex>
#include <vector>

namespace lqgame::guarantees {
namespace {

/// Beyond this many unknowns a dense Hessian costs more than the function does.
constexpr int kLargestDenseProblem = 900;

/// The steps that L-BFGS remembers. For a cheap function, more would cost more than it does.
constexpr int kRank = 100;
constexpr int kRankIfCheap = 20;

class Function final : public ceres::FirstOrderFunction {
 public:
  explicit Function(const SmoothProblem& problem) : problem_(problem) {}

  bool Evaluate(const double* x, double* value, double* gradient) const override {
    return problem_.evaluate(x, value, gradient);
  }
  int NumParameters() const override { return problem_.size; }

 private:
  const SmoothProblem& problem_;
};

class Callback final : public ceres::IterationCallback {
 public:
  explicit Callback(const SmoothProblem& problem) : problem_(problem) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& summary) override {
    return problem_.proceed(summary.gradient_max_norm) ? ceres::SOLVER_CONTINUE
                                                       : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

 private:
  const SmoothProblem& problem_;
};

/// Even a SILENT Ceres warns through glog when it restarts BFGS, and glog prints to standard error
/// until it is initialised. A program that has initialised it keeps its own settings.
void SilenceWarnings() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (!google::IsGoogleLoggingInitialized()) FLAGS_minloglevel = google::GLOG_FATAL;
  });
}

}  // namespace

void MinimizeSmooth(const SmoothProblem& problem) {
  SilenceWarnings();
  Callback callback(problem);
  ceres::GradientProblemSolver::Options options;
  options.line_search_direction_type =
      problem.size <= kLargestDenseProblem && !problem.cheap ? ceres::BFGS : ceres::LBFGS;
  options.max_lbfgs_rank = problem.cheap ? kRankIfCheap : kRank;
  options.use_approximate_eigenvalue_bfgs_scaling = problem.cheap;
  options.max_num_iterations = std::numeric_limits<int>::max();
  options.function_tolerance = 1e-15;
  options.gradient_tolerance = 0;
  options.parameter_tolerance = 0;
  options.min_line_search_step_size = 1e-14;
  options.max_num_line_search_step_size_iterations = 40;
  options.logging_type = ceres::SILENT;
  options.callbacks = {&callback};

  std::vector<double> x(problem.size);
  ceres::GradientProblemSolver::Summary summary;
  const ceres::GradientProblem wrapped(std::make_unique<Function>(problem).release());
  ceres::Solve(options, wrapped, x.data(), &summary);
}

}  // namespace lqgame::guarantees
