#include <ceres/cost_function.h>
#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <ceres/problem.h>
#include <ceres/solver.h>
#include <glog/logging.h>

#include <exception>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "modules/ceres/interface.h"

namespace lqgame::local_search {
namespace {

/// Ceres is not written for exceptions. This holds what the caller's functions throw, and ends the
/// search at the next iteration.
class Supervisor final : public ceres::IterationCallback {
 public:
  using Proceed = std::function<bool(const ceres::IterationSummary&)>;

  explicit Supervisor(Proceed proceed) : proceed_(std::move(proceed)) {}

  /// False if this call or an earlier one throws.
  template <typename Function, typename... Arguments>
  bool Call(const Function& function, const Arguments&... arguments) {
    try {
      return !exception_ && function(arguments...);
    } catch (...) {
      exception_ = std::current_exception();
      return false;
    }
  }

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& summary) override {
    return Call(proceed_, summary) ? ceres::SOLVER_CONTINUE : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

  void Rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  Proceed proceed_;
  std::exception_ptr exception_;
};

class Objective final : public ceres::FirstOrderFunction {
 public:
  Objective(const Minimization& problem, Supervisor& supervisor)
      : problem_(problem), supervisor_(supervisor) {}

  bool Evaluate(const double* x, double* value, double* gradient) const override {
    return supervisor_.Call(problem_.evaluate, x, value, gradient);
  }
  int NumParameters() const override { return problem_.size; }

 private:
  const Minimization& problem_;
  Supervisor& supervisor_;
};

class Residuals final : public ceres::CostFunction {
 public:
  Residuals(const RootFinding& problem, Supervisor& supervisor)
      : problem_(problem), supervisor_(supervisor) {
    set_num_residuals(problem.size);
    mutable_parameter_block_sizes()->push_back(problem.size);
  }

  bool Evaluate(const double* const* x, double* f, double** jacobians) const override {
    return supervisor_.Call(problem_.evaluate, x[0], f,
                            jacobians != nullptr ? jacobians[0] : nullptr);
  }

 private:
  const RootFinding& problem_;
  Supervisor& supervisor_;
};

template <typename Options>
void RequireValid(const Options& options) {
  if (std::string fault; !options.IsValid(&fault)) throw std::invalid_argument(fault);
}

/// Even a SILENT Ceres warns through glog, as when it restarts BFGS, and glog prints to standard
/// error until it is initialised. A program that has initialised it keeps its own settings.
void SilenceWarnings() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (!google::IsGoogleLoggingInitialized()) FLAGS_minloglevel = google::GLOG_FATAL;
  });
}

void RunLineSearch(const Minimization& problem, const double* start) {
  SilenceWarnings();
  Supervisor supervisor([&](const ceres::IterationSummary& summary) {
    return !problem.proceed || problem.proceed(summary.gradient_max_norm);
  });
  ceres::GradientProblemSolver::Options options;
  options.line_search_direction_type = problem.memory > 0 ? ceres::LBFGS : ceres::BFGS;
  if (problem.memory != 0) options.max_lbfgs_rank = problem.memory;
  options.use_approximate_eigenvalue_bfgs_scaling = problem.scale_hessian;
  options.max_num_iterations = problem.max_iterations;
  options.function_tolerance = problem.value_tolerance;
  options.gradient_tolerance = problem.gradient_tolerance;
  options.parameter_tolerance = 0;
  options.max_num_line_search_step_size_iterations = problem.max_trials;
  options.min_line_search_step_size = problem.min_step;
  options.logging_type = ceres::SILENT;
  options.callbacks = {&supervisor};
  RequireValid(options);

  std::vector<double> x(start, start + problem.size);
  const ceres::GradientProblem objective(
      std::make_unique<Objective>(problem, supervisor).release());
  ceres::GradientProblemSolver::Summary summary;
  ceres::Solve(options, objective, x.data(), &summary);
  supervisor.Rethrow();
}

void RunTrustRegion(const RootFinding& problem, const double* start) {
  SilenceWarnings();
  std::vector<double> x(start, start + problem.size);
  Supervisor supervisor([&](const ceres::IterationSummary& summary) {
    const bool moved = summary.iteration > 0 && summary.step_is_successful;
    return !moved || !problem.proceed || problem.proceed(x.data());
  });
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.dense_linear_algebra_library_type = ceres::LAPACK;
  options.initial_trust_region_radius = options.max_trust_region_radius;
  options.max_num_iterations = problem.max_iterations;
  options.function_tolerance = problem.value_tolerance;
  options.gradient_tolerance = options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  options.update_state_every_iteration = true;
  options.callbacks = {&supervisor};
  RequireValid(options);

  ceres::Problem least_squares;
  least_squares.AddResidualBlock(std::make_unique<Residuals>(problem, supervisor).release(),
                                 nullptr, x.data());
  ceres::Solver::Summary summary;
  ceres::Solve(options, &least_squares, &summary);
  supervisor.Rethrow();
}

}  // namespace

extern "C" [[gnu::visibility("default")]] const Module lqgame_ceres_module = {RunLineSearch,
                                                                              RunTrustRegion};

}  // namespace lqgame::local_search
