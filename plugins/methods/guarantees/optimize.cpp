#include "methods/guarantees/optimize.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "methods/guarantees/matrices.h"
#include "methods/guarantees/quasi_newton.h"
#include "methods/guarantees/static_loop.h"

namespace lqgame::guarantees {
namespace {

/// The loss has levelled off if so many steps together gain less than the tolerance.
constexpr int kWindow = 20;

/// Coordinates go stale as the strategy moves.
constexpr int kStepsPerChart = 400;

/// A line search that fails on a steeper slope has met an obstacle, and not a minimum.
constexpr double kLargestSlopeOfRoundOff = 0.1;

/// Unknowns θ for the strategies near a balanced one, Θ = Θ₀ + (θ ∘ steps) · whiten, in which the
/// loss has a curvature of about 1 along each axis, whatever the units of the game.
class Chart {
 public:
  Chart(const Balanced& centre, const Sensitivity& sensitivity, double scale)
      : shape_(centre.strategy), origin_(ToParameters(shape_)) {
    const Index k = shape_.memory(), rest = origin_.cols() - k;
    const Matrix& signals = sensitivity.signals;

    // The memories are uncorrelated. The other signals give way to what is news in them.
    Matrix explained = signals.topRightCorner(k, rest);
    SolveSemidefiniteInPlace(signals.topLeftCorner(k, k), explained);
    const Matrix news = Beside(-explained.transpose(), Matrix::Identity(rest, rest));
    whiten_ = Above(Matrix::Zero(k, k), Product(Whitening(Congruence(news, signals)), news));
    for (Index j = 0; j < k; ++j) whiten_(j, j) = 1 / std::sqrt(centre.values(j));

    // An error in a memory costs its Hankel singular value, and one in the input costs 1. A slow
    // signal fed to a slow memory builds up there.
    const auto persistence = [&](Index i) {
      return i < k ? std::clamp(sensitivity.persistence(i), -0.9999, 0.9999) : 0;
    };
    steps_.resizeLike(origin_);
    for (Index i = 0; i < steps_.rows(); ++i) {
      for (Index j = 0; j < steps_.cols(); ++j) {
        const double overlap = persistence(i) * persistence(j);
        const double price = (i < k ? centre.values(i) : 1) * (1 + overlap) / (1 - overlap);
        steps_(i, j) = std::sqrt(scale / (2 * price));
      }
    }
    const Index fed_through = shape_.reads_state ? shape_.D.cols() : 0;
    if (fed_through == 0) steps_.bottomRightCorner(shape_.D.rows(), rest).setZero();
  }

  int size() const { return static_cast<int>(steps_.size()); }

  Compensator At(const double* theta) const {
    const Matrix step = steps_.cwiseProduct(Matrix::Map(theta, steps_.rows(), steps_.cols()));
    return WithParameters(shape_, origin_ + Product(step, whiten_));
  }

  /// The gradient by θ, from that by Θ.
  Matrix Pull(Matrix gradient) const {
    gradient.bottomRightCorner(shape_.D.rows(), shape_.L.cols()).setZero();
    return steps_.cwiseProduct(Product(gradient, whiten_.transpose()));
  }

 private:
  Compensator shape_;
  Matrix origin_, steps_, whiten_;
};

class PathFollower {
 public:
  PathFollower(const Game& game, const Guarantee& start, const Path& path, Recorder& recorder)
      : game_(game), path_(path), recorder_(recorder), best_(start), centre_(start) {}

  Optimum Follow() {
    for (double barrier = std::max(path_.first_barrier, path_.last_barrier);;) {
      const bool last = barrier <= path_.last_barrier;
      const bool centred = Centre(barrier, last ? barrier : barrier / 100);
      if (last || !recorder_.running()) return {best_, last && centred, centre_};
      barrier = std::max(barrier / (barrier > 2e-4 ? 10 : 100), path_.last_barrier);
      if (barrier < 2 * path_.last_barrier) barrier = path_.last_barrier;
    }
  }

 private:
  /// Minimises at one barrier, with fresh coordinates each time that BFGS stops, until that gains
  /// less than the tolerance. Returns whether it came to that.
  bool Centre(double barrier, double tolerance) {
    barrier_ = barrier * path_.scale;
    MoveTo(centre_.strategy);
    deadline_ = recorder_.iterations() + path_.patience;
    while (recorder_.running() && recorder_.iterations() < deadline_) {
      const double before = centre_.barrier_loss;
      slope_ = kInfinity;
      if (RunBfgs(tolerance)) return true;
      if (before - centre_.barrier_loss > tolerance * path_.scale) continue;
      return slope_ < kLargestSlopeOfRoundOff && recorder_.running();
    }
    return false;
  }

  void MoveTo(Compensator strategy) {
    Guarantee moved = Assess(game_, centre_.player, std::move(strategy), barrier_);
    if (moved.bounded()) centre_ = std::move(moved);
  }

  /// One run of BFGS. Returns whether it ended because the loss had levelled off.
  bool RunBfgs(double tolerance) {
    const std::optional<Balanced> balanced =
        Balance(game_, centre_.player, centre_.strategy, centre_.reply);
    if (!balanced) return false;
    Guarantee rebased = centre_;
    rebased.strategy = balanced->strategy;
    const std::optional<Sensitivity> sensitivity = Differentiate(game_, rebased);
    if (!sensitivity) return false;
    const Chart chart(*balanced, *sensitivity, path_.scale);

    bool flat = false;
    std::vector<double> losses;
    const auto proceed = [&](double slope) {
      slope_ = slope;
      losses.push_back(centre_.barrier_loss / path_.scale);
      const int steps = static_cast<int>(losses.size()) - 1;
      flat = slope * slope < 1e-4 * tolerance ||
             (steps >= kWindow && losses[steps - kWindow] - losses[steps] < tolerance &&
              slope * slope < 100 * tolerance);
      return (steps == 0 || recorder_.Record(slope)) && !flat && steps < kStepsPerChart &&
             recorder_.iterations() < deadline_;
    };
    MinimizeSmooth({chart.size(),
                    [&](const double* theta, double* value, double* gradient) {
                      return Evaluate(chart, theta, value, gradient);
                    },
                    proceed});
    return flat;
  }

  bool Evaluate(const Chart& chart, const double* theta, double* value, double* gradient) {
    Guarantee trial = Assess(game_, centre_.player, chart.At(theta), barrier_);
    if (!trial.bounded() || IsBluff(game_, trial, path_.rival)) return false;
    *value = trial.barrier_loss / path_.scale;
    if (gradient != nullptr) {
      const std::optional<Sensitivity> sensitivity = Differentiate(game_, trial);
      if (!sensitivity) return false;
      Vector::Map(gradient, chart.size()) =
          chart.Pull(sensitivity->gradient / path_.scale).reshaped();
    }
    if (trial.loss < best_.loss) best_ = trial;
    if (trial.barrier_loss < centre_.barrier_loss) centre_ = std::move(trial);
    return true;
  }

  const Game& game_;
  const Path& path_;
  Recorder& recorder_;
  Guarantee best_, centre_;
  double barrier_ = 0;
  int deadline_ = 0;
  double slope_ = 0;
};

}  // namespace

Optimum Optimize(const Game& game, const Guarantee& start, const Path& path, Recorder& recorder) {
  if (start.strategy.memory() == 0 && !start.strategy.reads_state) return {start, true, start};
  return PathFollower(game, start, path, recorder).Follow();
}

}  // namespace lqgame::guarantees
