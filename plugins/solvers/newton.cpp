// Finds a root of T(x) − x by Ceres' trust-region Newton method, with a dense Jacobian by finite
// differences. Plain iteration supplies the start, and a longer run of it a new one whenever Newton
// stalls or heads for a root that is not a solution.
#include <fmt/format.h>

#include <functional>

#include "lqgame/fixed_point.h"
#include "lqgame/local_search.h"

namespace lqgame::plugins {
namespace {

// The scaled step of a finite difference.
constexpr double kNudge = 1e-7;
// Below this residual a point shows which root it is heading for.
constexpr double kNearRoot = 1e-6;
// Newton has stalled after this many steps, or at one that gains less than this share.
constexpr int kMaxNewtonSteps = 40;
constexpr double kLeastNewtonGain = 1e-4;

// (T(x) − x) / scale, as a function of the scaled move from an origin.
class Defect {
 public:
  Defect(FixedPointProblem& problem, const Vector& origin) : problem_(problem), origin_(origin) {
    problem.Scale(origin, &scale_);
  }

  Vector PointAt(const double* move) const {
    return origin_ + scale_.cwiseProduct(Eigen::Map<const Vector>(move, origin_.size()));
  }

  bool Evaluate(const double* move, double* residuals, double* jacobian) const {
    const Index size = origin_.size();
    const Vector x = PointAt(move);
    Eigen::Map<Vector> defect(residuals, size);
    Vector image;
    if (!problem_.Apply(x, &image)) return false;
    defect = (image - x).cwiseQuotient(scale_);
    if (jacobian == nullptr) return true;

    Eigen::Map<Matrix> transposed(jacobian, size, size);
    Vector nudged = x;
    Vector nudged_image;
    for (Index j = 0; j < size; ++j) {
      double step = kNudge;
      nudged(j) = x(j) + step * scale_(j);
      if (!problem_.Apply(nudged, &nudged_image)) {
        step = -step;
        nudged(j) = x(j) + step * scale_(j);
        // Failing would end the search. A zero row merely leaves this unknown to the others.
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
class Reporter {
 public:
  Reporter(FixedPointProblem& problem, const Defect& defect) : problem_(problem), defect_(defect) {}

  bool Proceed(const double* move) {
    x_ = defect_.PointAt(move);
    if (!problem_.Apply(x_, &image_)) return false;
    near_solution_ = problem_.Residual(x_, image_) < kNearRoot;
    if (near_solution_ && !problem_.Admissible(x_)) {
      near_solution_ = false;
      return false;
    }
    finished_ = !problem_.Continue(x_, image_);
    return !finished_;
  }

  bool finished() const { return finished_; }
  bool near_solution() const { return near_solution_; }
  const Vector& x() const { return x_; }

 private:
  FixedPointProblem& problem_;
  const Defect& defect_;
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
      if (RunNewton(problem, &x)) return;
      plain_steps = 4 * plain_steps + 4;
    }
    problem.GiveUp(fmt::format("from {} starts it found no admissible root", kAttempts));
  }

  // Returns whether the solve is over. If not, moves x only to a point near a solution.
  static bool RunNewton(FixedPointProblem& problem, Vector* x) {
    const Defect defect(problem, *x);
    Reporter reporter(problem, defect);
    const Vector no_move = Vector::Zero(x->size());
    FindRoot({.size = static_cast<int>(x->size()),
              .evaluate = std::bind_front(&Defect::Evaluate, &defect),
              .proceed = std::bind_front(&Reporter::Proceed, &reporter),
              .max_iterations = kMaxNewtonSteps,
              .value_tolerance = kLeastNewtonGain},
             no_move.data());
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
