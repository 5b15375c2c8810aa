#include "iteration/convergence.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace lqgame {
namespace {

constexpr double kUlp = std::numeric_limits<double>::epsilon();

// No map of several products does better than this residual.
constexpr double kLeastFloor = 16 * kUlp;

// Round-off varies from point to point, so a residual within this factor of one sample is
// round-off.
constexpr double kFloorSpread = 3;

// An answer that round-off leaves less accurate than this, and than was asked, is not converged.
constexpr double kLargestRoundOffError = 1e-5;

// The floor is measured, at the price of two evaluations, once a residual below kLargestFloor has
// not halved for kPlateau iterations.
constexpr double kLargestFloor = 1e-4;
constexpr int kPlateau = 3;

// It is measured across this share of the residual: enough to change how every term is rounded, and
// far too little to feel the curvature of the map.
constexpr double kProbeShare = 0.01;

// Below this residual the iterates are near enough to ask the map for its amplification.
constexpr double kNearSolution = 1e-8;

// A secant is measured across a fall of the residual to this share: enough to rise above ripples.
constexpr double kSecantFall = 0.25;

// A fall to this share counts as progress. New records by less go on for ever in a slow cycle.
constexpr double kProgress = 0.9;

// Iterations without progress that make a stall. Far from the solution a slow unstable mode can
// hold the relative residual level for thousands of steps. Near it, only round-off can.
constexpr double kPatienceFar = 5000;
constexpr double kPatienceNear = 40;

// 1 / (1 − ρ) for the mean rate ρ over the last quarter of the history, which evens out ripples.
double ObservedAmplification(const std::vector<Iteration>& history) {
  if (history.size() < 2) return 1;
  const std::size_t window = std::max<std::size_t>(1, history.size() / 4);
  const double fall = history.back().residual / history[history.size() - 1 - window].residual;
  if (!(fall < 1)) return std::numeric_limits<double>::infinity();
  return 1 / (1 - std::pow(fall, 1 / static_cast<double>(window)));
}

double ScaledDistance(const Vector& a, const Vector& b, const Vector& scale) {
  return ((a - b).array().abs() / scale.array()).maxCoeff();
}

}  // namespace

void ConvergenceTest::Milestone::Update(const Iteration& now, double share) {
  if (now.residual <= share * residual) *this = {now.residual, now.number};
}

void ConvergenceTest::MeasureSecant(const Vector& x, const Vector& scale, double residual) {
  if (secant_start_.size() == 0 || residual > kSecantFall * secant_start_residual_) return;
  const double fall = secant_start_residual_ - residual;
  secant_amplification_ = std::max(1.0, ScaledDistance(x, secant_start_, scale) / fall);
}

void ConvergenceTest::MoveSecantStart(const Vector& x, double residual) {
  if (residual > kSecantFall * secant_start_residual_ && residual <= secant_start_residual_) return;
  secant_start_ = x;
  secant_start_residual_ = residual;
}

// Across a short step the map is linear, so its second difference is round-off alone.
double ConvergenceTest::MeasureFloor(const Vector& x, const Vector& image, const Vector& scale,
                                     double step) {
  difference_ = -2 * image;
  try {
    for (const double side : {-step, step}) {
      for (Index i = 0; i < x.size(); ++i) probe_(i) = x(i) * (i % 3 == 0 ? 1 + side : 1 - side);
      map_.Apply(probe_, &probe_image_);
      difference_ += probe_image_;
    }
  } catch (const SolveError&) {
    return 0;  // At the edge of the map's domain nothing can be measured.
  }
  return difference_.allFinite() ? (difference_.array().abs() / scale.array()).maxCoeff() / 2 : 0;
}

bool ConvergenceTest::AtRoundOffFloor(const Vector& x, const Vector& image, const Vector& scale,
                                      const Iteration& now) {
  if (now.residual <= kLeastFloor) return true;
  for (Vector* workspace : {&probe_, &probe_image_, &difference_}) workspace->resize(x.size());
  if (now.residual > kLargestFloor || now.number - halving_.iteration < kPlateau) return false;
  if (now.number >= next_probe_) {
    next_probe_ = now.number + std::max(kPlateau, now.number / 4);
    floor_ = MeasureFloor(x, image, scale, std::max(kUlp, kProbeShare * now.residual));
  }
  return now.residual <= kFloorSpread * floor_;
}

// The patience grows with the time that progress has taken so far, and with the map's own rate.
bool ConvergenceTest::Stalled(int iteration) const {
  const double least = progress_.residual < kNearSolution ? kPatienceNear : kPatienceFar;
  const double patience =
      std::max<double>(least, progress_.iteration) + std::min(2 * amplification(), kPatienceFar);
  return iteration - progress_.iteration > patience;
}

bool ConvergenceTest::Finished(const Vector& x, const Vector& image, const Vector& scale,
                               Summary* summary) {
  const Iteration now = summary->history.back();
  const double residual = now.residual, tolerance = rule_.tolerance;
  const auto finish = [&](Status status, std::string message) {
    summary->status = status;
    summary->message = std::move(message);
    return true;
  };
  progress_.Update(now, kProgress);
  halving_.Update(now, 0.5);
  MeasureSecant(x, scale, residual);
  if (!amplification_ && residual <= std::max(tolerance, kNearSolution)) {
    amplification_ = map_.Amplification(x);
  }

  // In a stall the observed rate is that of the round-off, and says nothing of the error.
  const bool stalled = Stalled(now.number);
  double error = residual * std::max(amplification(), secant_amplification_);
  if (error <= tolerance && residual > 0 && !(stalled && residual < kNearSolution)) {
    error = std::max(error, residual * ObservedAmplification(summary->history));
  }
  if (error <= tolerance) {
    return finish(
        Status::kConverged,
        fmt::format("estimated relative error {:.1e} <= tolerance {:g}", error, tolerance));
  }
  if (AtRoundOffFloor(x, image, scale, now)) {
    if (!amplification_) amplification_ = map_.Amplification(x);
    error = residual * std::max(amplification(), secant_amplification_);
    const bool accurate = error <= std::max(tolerance, kLargestRoundOffError);
    return finish(
        accurate ? Status::kConverged : Status::kNotConverged,
        fmt::format("the residual {:.1e} is round-off; the estimated relative error is "
                    "{:.1e}{}",
                    residual, error, accurate ? "" : ", which is too large for an answer"));
  }
  if (stalled) {
    return finish(Status::kNotConverged,
                  fmt::format("the residual has stalled near {:.1e} since iteration {}, short of "
                              "tolerance {:g} on the error",
                              progress_.residual, progress_.iteration, tolerance));
  }
  if (now.number >= rule_.max_iterations) {
    return finish(
        Status::kNotConverged,
        fmt::format("the limit of {} iterations was reached with residual {:.1e}, short of "
                    "tolerance {:g} on the error",
                    rule_.max_iterations, residual, tolerance));
  }
  MoveSecantStart(x, residual);
  return false;
}

}  // namespace lqgame
