// Anderson acceleration (type II): the next point is the combination of recent images whose
// combined residual is least. See Anderson, "Iterative procedures for nonlinear integral
// equations", J. ACM 12 (1965), and Walker and Ni, "Anderson acceleration for fixed-point
// iterations", SIAM J. Numer. Anal. 49 (2011).
#include <Eigen/Cholesky>
#include <algorithm>
#include <limits>

#include "lqgame/fixed_point.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

// Near convergence the changes are nearly parallel. This ridge shapes only the trial point.
constexpr double kRidge = 1e-12;

// The residuals keep their weights until the scale of some unknown has changed by this factor.
constexpr double kStaleWeight = 1.1;

// The latest changes of the image and of the weighted residual, in a ring.
class Secants {
 public:
  Secants(Index size, Index memory)
      : images_(size, memory),
        residuals_(size, memory),
        gram_(memory, memory),
        system_(memory, memory),
        weights_(Vector::Ones(size)),
        shares_(memory) {}

  void Clear() { added_ = 0; }
  bool empty() const { return added_ == 0; }
  const Vector& weights() const { return weights_; }

  void WeighBy(const Vector& scale) {
    const auto drift = weights_.cwiseProduct(scale);
    if (drift.maxCoeff() < kStaleWeight && drift.minCoeff() > 1 / kStaleWeight) return;
    weights_ = scale.cwiseInverse().cwiseQuotient(weights_);
    for (Index slot = 0; slot < count(); ++slot) residuals_.col(slot).array() *= weights_.array();
    for (Index slot = 0; slot < count(); ++slot) UpdateGram(slot, slot + 1);
    weights_ = scale.cwiseInverse();
  }

  void Add(const Vector& x, const Vector& image, const Vector& next_x, const Vector& next_image) {
    const Index slot = added_++ % images_.cols();
    images_.col(slot) = next_image - image;
    residuals_.col(slot) = (images_.col(slot) - (next_x - x)).cwiseProduct(weights_);
    UpdateGram(slot, count());
  }

  /// Subtracts from `image` the combination of changes that best cancels the weighted residual.
  void Extrapolate(const Vector& residual, Vector* image) {
    Eigen::Ref<Matrix> system = system_.topLeftCorner(count(), count());
    auto shares = shares_.head(count());
    system = gram_.topLeftCorner(count(), count());
    for (Index slot = 0; slot < count(); ++slot) {
      shares(slot) = residuals_.col(slot).dot(residual);
      // A change of zero gets no share.
      system(slot, slot) = gram_(slot, slot) > 0 ? gram_(slot, slot) * (1 + kRidge) : 1;
    }
    const Eigen::LLT<Eigen::Ref<Matrix>> cholesky(system);
    if (cholesky.info() != Eigen::Success) return;
    cholesky.solveInPlace(shares);
    MultiplyAdd(images_.leftCols(count()), shares, *image, -1);
  }

 private:
  Index count() const { return std::min(added_, images_.cols()); }

  void UpdateGram(Index slot, Index others) {
    for (Index other = 0; other < others; ++other) {
      gram_(slot, other) = gram_(other, slot) = residuals_.col(slot).dot(residuals_.col(other));
    }
  }

  Matrix images_, residuals_, gram_, system_;
  Vector weights_, shares_;
  Index added_ = 0;
};

class Anderson final : public FixedPointSolver {
 public:
  explicit Anderson(const Options& options)
      : memory_(options.Integer("memory")), safeguard_(options.Real("safeguard")) {}

 private:
  // Far from the solution T is not nearly linear, and extrapolation can jump to another root.
  static constexpr double kLargestExtrapolation = 0.5;

  // It is lost if so many iterations bring no new best residual, and that is well above round-off.
  static constexpr int kPatience = 200;
  static constexpr double kSmallResidual = 1e-7;

  // The plain steps before the first restart. Each later one takes four times as many.
  static constexpr long kFirstPlainSteps = 64;

  // Each time that acceleration loses its way, it starts again from further along the path of plain
  // iteration. So it gets wherever that does.
  void DoSolve(FixedPointProblem& problem) override {
    Vector anchor = problem.start(), image;
    for (long steps = kFirstPlainSteps; Accelerate(problem, anchor) == Outcome::kLost; steps *= 4) {
      for (long step = 0; step < steps; ++step) {
        if (!problem.Apply(anchor, &image) || !problem.Continue(anchor, image)) return;
        anchor.swap(image);
      }
    }
  }

  enum class Outcome { kOver, kLost };

  Outcome Accelerate(FixedPointProblem& problem, Vector x) const {
    Secants secants(problem.size(), memory_);
    Vector image, trial, trial_image, scale, residual;
    const Vector& weights = secants.weights();
    if (!problem.Apply(x, &image)) return Outcome::kOver;
    double best = std::numeric_limits<double>::infinity();
    int since_best = 0;
    int plain_steps = 0;  // To take before the next extrapolation.
    int rejections = 0;   // In a row.
    while (problem.Continue(x, image)) {
      problem.Scale(x, &scale);
      secants.WeighBy(scale);
      residual = (image - x).cwiseProduct(weights);
      const double size = residual.lpNorm<Eigen::Infinity>();
      since_best = size < best ? 0 : since_best + 1;
      best = std::min(best, size);
      if (since_best > kPatience && best > kSmallResidual) return Outcome::kLost;

      bool accepted = false;
      if (plain_steps > 0) {
        --plain_steps;
      } else if (!secants.empty()) {
        trial = image;
        secants.Extrapolate(residual, &trial);
        const double distance = (trial - image).cwiseProduct(weights).cwiseAbs().maxCoeff();
        if (distance > kLargestExtrapolation)
          trial = image + kLargestExtrapolation / distance * (trial - image);
        accepted =
            trial.allFinite() && problem.Apply(trial, &trial_image) &&
            (trial_image - trial).cwiseProduct(weights).norm() <= safeguard_ * residual.norm();
        rejections = accepted ? 0 : rejections + 1;
        if (!accepted) {
          secants.Clear();
          plain_steps = rejections - 1;
        }
      }
      if (!accepted && !problem.Apply(trial = image, &trial_image)) return Outcome::kLost;
      secants.Add(x, image, trial, trial_image);
      x.swap(trial);
      image.swap(trial_image);
    }
    return Outcome::kOver;
  }

  int memory_;
  double safeguard_;
};

PluginInfo Describe() {
  return {.name = "anderson",
          .summary = "Anderson acceleration, which falls back on a plain step when it does harm.",
          .options = {IntegerOption("memory", 10, 1, 100, "How many past steps to combine."),
                      RealOption("safeguard", 2, 0.1, 1e6,
                                 "Reject a step that multiplies the residual by more than this.")},
          .factory = MakeFactory<Anderson>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
