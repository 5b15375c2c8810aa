#include "methods/linearization/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "methods/linearization/acceleration.h"
#include "methods/linearization/step_rules.h"

namespace lqgame::linearization {
namespace {

// Below these, a residual that has stopped falling is the noise of the derivatives.
constexpr double kRoundOffResidual = 1e-8;
constexpr double kFiniteDifferenceResidual = 1e-5;
constexpr int kIterationsAtFloor = 4;

// Below this residual a step is as good as linear, and needs no line search.
constexpr double kShortStep = 1e-4;
// Below this one the path has settled enough to show an estimator the cost-to-go, or to accelerate.
constexpr double kNearSolution = 0.03;
// Steps that shrink by less than this factor are worth accelerating.
constexpr double kSlowRate = 0.5;

// A symmetric start, such as one with an obstacle dead ahead, leads to a path that is stationary
// but no equilibrium, and no step leaves it. So a search that stays regularised is nudged, and one
// that comes to rest is pushed ever harder.
constexpr int kIterationsBeforeNudge = 8;
constexpr std::array kPushes{0.01, 0.1, 0.5, 1.5};
constexpr double kAtRest = 1e-5;
constexpr int kMostRidges = 8;

double Relative(double change, double size) { return change == 0 ? 0 : change / (size + change); }

class Searcher {
 public:
  Searcher(LocalGame& local, const SearchOptions& options, Recorder& recorder, Iterate& iterate)
      : local_(local), options_(options), recorder_(recorder), at_(iterate) {}

  Outcome Run() {
    if (const auto t = local_.Expand(at_.path, at_.tilt)) {
      ThrowUndefinedStart(local_.equations(), at_.path, *t);
    }
    local_.MeasurePenalties(at_.path);
    first_magnitude_ = at_.path.magnitudes.sum();
    try {
      while (true) {
        if (const std::optional<Outcome> outcome = Step()) return *outcome;
      }
    } catch (const SolveError& error) {
      if (error.status() == Status::kFailed) throw;
      return {Status::kDiverged, error.what()};
    }
  }

 private:
  std::optional<Outcome> Step() {
    SolveLocalGame();
    const Vector scales = InputScales(local_, at_.path);
    const double residual = Residual(scales);
    // The solver may have used up the iterations.
    if (recorder_.running()) recorder_.Record(residual);
    residuals_.push_back(regularization_.on() ? 1 : residual);
    at_.K = feedback_.K;
    if (Converged()) {
      if (local_.game().num_errors() == 0 && at_.tilt.empty() && LeaveRidge(local_, &at_)) {
        residuals_.clear();
        if (++ridges_ <= kMostRidges && recorder_.running()) return {};
        return Outcome{Status::kNotConverged, "the search keeps ending on a kink" + Advice()};
      }
      return Outcome{Status::kConverged,
                     fmt::format("the last step was {:.1e} of the inputs{}", residual,
                                 residual > options_.tolerance
                                     ? ", which is all that the accuracy of the derivatives allows"
                                     : ""),
                     true};
    }
    if (!recorder_.running() || recorder_.iterations() >= options_.last_iteration) {
      return GiveUp(fmt::format("after {} iterations the step is still {:.1e} of the inputs",
                                recorder_.iterations(), residual));
    }
    if (local_.withholds_cost_to_go() && residuals_.back() < kNearSolution) {
      local_.ShowCostToGo();
      residuals_.clear();
    }

    regularized_ = regularization_.on() ? regularized_ + 1 : 0;
    if (regularization_.on() &&
        (residual < kAtRest || (pushes_ == 0 && regularized_ > kIterationsBeforeNudge))) {
      return Push();
    }
    if (IsSlow()) {
      accelerates_below_ = residual / 3;
      const Iterate before = at_;
      Accelerate(local_, *options_.solver, residual, options_.tolerance / 2, recorder_, &at_);
      if (local_.Expand(at_.path, at_.tilt)) local_.Expand((at_ = before).path, before.tilt);
      residuals_.clear();
      return {};
    }
    damping_.Observe(residual, at_.path.u, scales);
    return Move(residual);
  }

  void SolveLocalGame() {
    local_.Forward(at_.K);
    regularization_.Lower();
    while (true) {
      std::optional<int> undefined_at;
      try {
        undefined_at = local_.Backward(at_.path, regularization_.value(), &feedback_);
      } catch (const SolveError& error) {
        if (error.status() == Status::kFailed || !regularization_.Raise()) throw;
        if (objection_.empty() || error.status() == Status::kUnbounded) objection_ = error.what();
        continue;
      }
      if (!undefined_at) return;
      if (!has_moved_) ThrowUndefinedStart(local_.equations(), at_.path, *undefined_at);
      throw SolveError(Status::kDiverged, local_.equations().WhyUndefined(
                                              *undefined_at, at_.path.Point(*undefined_at)));
    }
  }

  double Residual(const Vector& scales) const {
    double residual = local_.filter_change();
    const Vector steps = feedback_.k.cwiseAbs().rowwise().maxCoeff();
    for (Index j = 0; j < steps.size(); ++j) {
      residual = std::max(residual, Relative(steps(j), scales(j)));
    }
    // The filters were designed for the last gains.
    if (local_.game().num_errors() == 0) return residual;
    if (at_.K.empty()) return 1;
    const Vector gains = GainScales(feedback_.K);
    for (std::size_t t = 0; t < at_.K.size(); ++t) {
      for (Index j = 0; j < gains.size(); ++j) {
        const double change = (feedback_.K[t].row(j) - at_.K[t].row(j)).cwiseAbs().maxCoeff();
        residual = std::max(residual, Relative(change, gains(j)));
      }
    }
    return residual;
  }

  // The largest of the last so many residuals, and 1 if there are fewer.
  double Recent(int count) const {
    if (std::ssize(residuals_) < count) return 1;
    return *std::max_element(residuals_.end() - count, residuals_.end());
  }

  bool Converged() const {
    if (local_.withholds_cost_to_go()) return false;
    // A change of the tilt shows only in the next step.
    if (Recent(at_.tilt.empty() ? 1 : 2) <= options_.tolerance) return true;
    const double floor =
        local_.equations().exact_derivatives() ? kRoundOffResidual : kFiniteDifferenceResidual;
    return Recent(kIterationsAtFloor) <= floor &&
           residuals_.back() >= *(residuals_.end() - kIterationsAtFloor);
  }

  // Whether the last steps are small and falling, but slowly.
  bool IsSlow() const {
    constexpr int kWindow = 4;
    if (Recent(kWindow) > accelerates_below_ || local_.withholds_cost_to_go()) return false;
    const double fall = residuals_.back() / *(residuals_.end() - kWindow);
    // In belief space a growing step leads away from a saddle, to which a solver would return.
    return fall > std::pow(kSlowRate, kWindow - 1) && (fall < 1 || at_.tilt.empty());
  }

  std::optional<Outcome> Push() {
    if (pushes_ == kPushes.size()) return GiveUp("the search keeps coming to rest");
    if (!Perturb(local_, kPushes[pushes_], pushes_, &at_)) {
      return Outcome{Status::kNotConverged, "the search has come to rest, and " + objection_};
    }
    ++pushes_;
    damping_ = {};
    return {};
  }

  // Shortens the step until the costs change as the local game says. No one cost has to fall.
  std::optional<Outcome> Move(double residual) {
    constexpr double kShortestShare = 1e-9;
    constexpr int kMostFailures = 3;
    constexpr double kRunaway = 1e40;
    const bool is_short = residual < kShortStep;
    const Prediction prediction = is_short ? Prediction{} : local_.Predict(feedback_);
    Tilt tilt = NextTilt(local_, at_, damping_.share());
    for (double alpha = damping_.share(); alpha > kShortestShare; alpha /= 2) {
      std::optional<int> t = Rollout(local_.equations(), at_.path, feedback_, alpha, &trial_);
      if (!t && !is_short && !Agrees(prediction, alpha)) continue;
      if (!t) t = local_.Expand(trial_, tilt);
      if (t) {
        undefined_ = {*t, trial_.Point(*t)};
        continue;
      }
      std::swap(at_.path, trial_);
      at_.tilt = std::move(tilt);
      has_moved_ = true;
      if (at_.path.magnitudes.sum() < kRunaway * (1 + first_magnitude_)) return {};
      return Outcome{Status::kDiverged, "the costs grow without bound" + Advice()};
    }
    local_.Expand(at_.path, at_.tilt);
    if (++failures_ > kMostFailures) {
      return GiveUp("no step changes the costs as their derivatives predict");
    }
    regularization_.Stiffen();
    return {};
  }

  bool Agrees(const Prediction& prediction, double alpha) const {
    constexpr double kAllowedMiss = 0.5;
    constexpr double kRoundOff = 1e-12;
    const Vector linear = alpha * prediction.linear;
    const Vector quadratic = alpha * alpha * prediction.quadratic;
    Vector miss = trial_.costs - at_.path.costs - linear - quadratic;
    for (std::size_t k = 0; k < at_.tilt.size(); ++k) {
      for (int t = 0; t < local_.game().horizon(); ++t) {
        miss(static_cast<Index>(k)) += at_.tilt[k].col(t).dot(trial_.Point(t) - at_.path.Point(t));
      }
    }
    // Each cost counts in its own units.
    const Eigen::ArrayXd sizes = at_.path.magnitudes + linear.cwiseAbs() + quadratic.cwiseAbs();
    const auto total = [&](const Vector& costs) {
      return (sizes > 0).select(costs.array().abs() / sizes, 0).sum();
    };
    return total(miss) <= kAllowedMiss * (total(linear) + total(quadratic)) + kRoundOff;
  }

  std::string Advice() const {
    std::string advice;
    if (undefined_) {
      advice = ". A step was shortened because " +
               local_.equations().WhyUndefined(undefined_->first, undefined_->second);
    }
    // A push can turn it off for a few steps.
    if (regularization_.on() ? failures_ == 0 : pushes_ > 1) {
      return advice + ". It cannot do without regularisation, because " + objection_ +
             ". There may be no equilibrium nearby: try a larger penalty on that input, or "
             "starts=N";
    }
    return advice +
           ". Kinks such as abs and max can cause this, so smooth them with softplus; or try "
           "starts=N";
  }

  Outcome GiveUp(const std::string& why) const {
    return {Status::kNotConverged, why + Advice(), true};
  }

  LocalGame& local_;
  const SearchOptions& options_;
  Recorder& recorder_;
  Iterate& at_;
  Feedback feedback_;
  Path trial_;
  Regularization regularization_;
  Damping damping_;

  std::vector<double> residuals_;  // 1 where regularisation was on.
  double accelerates_below_ = kNearSolution;
  double first_magnitude_ = 0;
  int regularized_ = 0;  // Iterations in a row.
  int failures_ = 0, ridges_ = 0;
  std::size_t pushes_ = 0;
  bool has_moved_ = false;
  std::string objection_;                            // To the last pass that failed.
  std::optional<std::pair<int, Vector>> undefined_;  // The last such step and point.
};

}  // namespace

Outcome Search(LocalGame& local, const SearchOptions& options, Recorder& recorder,
               Iterate* iterate) {
  return Searcher(local, options, recorder, *iterate).Run();
}

}  // namespace lqgame::linearization
