// Finds a root of T(x) − x by Ceres' trust-region Newton method, with a dense Jacobian by finite
// differences. Plain iteration supplies the start, and a longer run of it a new one whenever Newton
// stalls or heads for a root that is not a solution.
#include <ceres/cost_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>
#include <fmt/format.h>

#include "lqgame/fixed_point.h"

namespace lqgame::plugins {
namespace {

// (T(x) − x) / scale, as a function of the scaled move from an origin.
class Defect final : public ceres::CostFunction {
 public:
  Defect(FixedPointProblem& problem, const Vector& origin) : problem_(problem), origin_(origin) {
    problem.Scale(origin, &scale_);
    set_num_residuals(static_cast<int>(origin.size()));
    mutable_parameter_block_sizes()->push_back(num_residuals());
  }

  Vector PointAt(const double* move) const {
    return origin_ + scale_.cwiseProduct(Eigen::Map<const Vector>(move, origin_.size()));
  }

  bool Evaluate(const double* const* parameters, double* residuals,
                double** jacobians) const override {
    const Index size = origin_.size();
    const Vector x = PointAt(parameters[0]);
    Eigen::Map<Vector> defect(residuals, size);
    Vector image;
    if (!problem_.Apply(x, &image)) return false;
    defect = (image - x).cwiseQuotient(scale_);
    if (jacobians == nullptr || jacobians[0] == nullptr) return true;

    // Ceres stores by rows.
    Eigen::Map<Matrix> transposed(jacobians[0], size, size);
    Vector nudged = x;
    Vector nudged_image;
    for (Index j = 0; j < size; ++j) {
      double step = 1e-7;
      nudged(j) = x(j) + step * scale_(j);
      if (!problem_.Apply(nudged, &nudged_image)) {
        step = -step;
        nudged(j) = x(j) + step * scale_(j);
        // Ceres logs a failed Jacobian. A zero row merely leaves this unknown to the others.
        if (!problem_.Apply(nudged, &nudged_image)) nudged_image = image;
      }
      transposed.row(j) = (nudged_image - image).cwiseQuotient(scale_) / step;
      transposed(j, j) -= 1;
      nudged(j) = x(j);
    }
    return true;
  }

 private:
  FixedPointProblem& problem_;
  Vector origin_, scale_;
};

// Reports each accepted step, and so leaves the decision to stop with the framework.
class Reporter final : public ceres::IterationCallback {
 public:
  Reporter(FixedPointProblem& problem, const Defect& defect, const Vector& move)
      : problem_(problem), defect_(defect), move_(move) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& summary) override {
    if (summary.iteration == 0 || !summary.step_is_successful) return ceres::SOLVER_CONTINUE;
    x_ = defect_.PointAt(move_.data());
    if (!problem_.Apply(x_, &image_)) return ceres::SOLVER_TERMINATE_SUCCESSFULLY;
    near_solution_ = problem_.Residual(x_, image_) < 1e-6;
    if (near_solution_ && !problem_.Admissible(x_)) {
      near_solution_ = false;
      return ceres::SOLVER_TERMINATE_SUCCESSFULLY;
    }
    finished_ = !problem_.Continue(x_, image_);
    return finished_ ? ceres::SOLVER_TERMINATE_SUCCESSFULLY : ceres::SOLVER_CONTINUE;
  }

  bool finished() const { return finished_; }
  bool near_solution() const { return near_solution_; }
  const Vector& x() const { return x_; }

 private:
  FixedPointProblem& problem_;
  const Defect& defect_;
  const Vector& move_;
  Vector x_, image_;
  bool finished_ = false;
  bool near_solution_ = false;
};

class Newton final : public FixedPointSolver {
 public:
  explicit Newton(const Options& options)
      : warm_start_(options.Integer("warm_start")),
        max_unknowns_(options.Integer("max_unknowns")) {}

  std::string Refusal(Index unknowns) const override {
    if (unknowns <= max_unknowns_) return {};
    return fmt::format(
        "it forms a dense Jacobian, and {} unknowns are past its limit of {} "
        "(max_unknowns); use 'anderson'",
        unknowns, max_unknowns_);
  }

 private:
  static constexpr int kAttempts = 6;

  void DoSolve(FixedPointProblem& problem) override {
    Vector x = problem.start();
    Vector image;
    int plain_steps = warm_start_;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      for (int step = 0;; ++step) {
        if (!problem.Apply(x, &image) || !problem.Continue(x, image)) return;
        if (step == plain_steps) break;
        x.swap(image);
      }
      if (RunCeres(problem, &x)) return;
      plain_steps = 4 * plain_steps + 4;
    }
    problem.GiveUp(fmt::format("from {} starts it found no admissible root", kAttempts));
  }

  // Returns whether the solve is over. If not, moves x only to a point near a solution.
  static bool RunCeres(FixedPointProblem& problem, Vector* x) {
    Defect defect(problem, *x);
    Vector move = Vector::Zero(x->size());
    Reporter reporter(problem, defect, move);
    ceres::Problem::Options ownership;
    ownership.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    ceres::Problem least_squares(ownership);
    least_squares.AddResidualBlock(&defect, nullptr, move.data());

    ceres::Solver::Options options;
    options.linear_solver_type = ceres::DENSE_QR;
    options.dense_linear_algebra_library_type = ceres::LAPACK;
    // Full Newton steps until one fails.
    options.initial_trust_region_radius = options.max_trust_region_radius;
    options.max_num_iterations = 40;
    options.function_tolerance = 1e-4;
    options.gradient_tolerance = options.parameter_tolerance = 0;
    options.logging_type = ceres::SILENT;
    options.update_state_every_iteration = true;
    options.callbacks.push_back(&reporter);
    ceres::Solver::Summary summary;
    ceres::Solve(options, &least_squares, &summary);
    if (reporter.near_solution()) *x = reporter.x();
    return reporter.finished();
  }

  int warm_start_;
  int max_unknowns_;
};

PluginInfo Describe() {
  return {.name = "newton",
          .summary = "Newton's method on T(x) - x with Ceres, after some plain iteration.",
          .options = {IntegerOption("warm_start", 3, 0, 100'000, "Plain iterations to begin with."),
                      IntegerOption("max_unknowns", 2500, 1, 20'000,
                                    "The largest problem to take. Time grows with its cube.")},
          .factory = MakeFactory<Newton>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
