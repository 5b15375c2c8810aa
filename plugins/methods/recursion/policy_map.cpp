#include "methods/recursion/policy_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "lqgame/equations.h"

namespace lqgame::plugins {
namespace {

// The series need not be summed exactly: what is left out returns in the next step's change.
constexpr double kSumTolerance = 0.03;

// A change this small is round-off, which the series would only magnify.
constexpr double kRoundOff = 2e-15;

// An exact evaluation leaves out no more than round-off.
constexpr double kExactSumTolerance = 1e-14;

// A geometric series that falls so far, by e⁻³², within N terms sums to N / 32 times its first.
// Twice that allows for a loop that is not normal.
constexpr double kAmplificationPerTerm = 1.0 / 16;

// Backtracking keeps a quarter of the terms each time. A series that was not cut short has
// usually ended long before its limit, so the first retry starts from no more than 2^18 of them.
constexpr int kBacktrackDoublings = 2;
constexpr int kLongestBacktrack = 18;

// At a true fixed point a plain step moves no further than the error, times the norm of its
// Jacobian in the units of the scale. That norm is taken to be below this.
constexpr double kLargestStepGain = 100;
constexpr double kPlainStepRoundOff = 1e-12;

int Backtrack(int doublings) {
  return std::max(0, std::min(doublings, kLongestBacktrack) - kBacktrackDoublings);
}

}  // namespace

PolicyMap::PolicyMap(Steps& steps, Unknowns start, Moving moving, StepLimits limits,
                     double tolerance)
    : StationaryMap(steps, std::move(start), moving),
      limits_(limits),
      tolerance_(tolerance),
      negligible_(kRoundOff) {}

bool PolicyMap::EvaluateStart() {
  Unknowns now = UnknownsAt(start()), next = now;
  try {
    Forward(now, &next);
    Backward(now, &next);
  } catch (const SolveError&) {
    return false;
  }
  // With the gains of full information only the errors' block of P is left to find.
  const Index size =
      steps().has_full_information_gains() ? steps().game().num_errors() : steps().joint_size();
  const auto unknown = [size](auto& M) { return M.bottomRightCorner(size, size); };
  transition_ = std::sqrt(steps().discount()) * unknown(backward().transition).transpose();
  int slowest = 0;
  for (std::size_t i = 0; i < now.cost_to_go.size(); ++i) {
    change_ = unknown(next.cost_to_go[i].P) - unknown(now.cost_to_go[i].P);
    const auto doublings =
        SumLyapunovSeries(transition_, change_, kExactSumTolerance, limits_.max_doublings);
    if (!doublings) return false;
    unknown(now.cost_to_go[i].P) += change_;
    slowest = std::max(slowest, *doublings);
  }
  const double amplification = std::max(1.0, std::ldexp(kAmplificationPerTerm, slowest));
  if (slowest > 0) negligible_ = std::max(kRoundOff, tolerance_ / amplification);
  RestartFrom(now);
  // A series that converges in every variable is that of a stable loop.
  if ((change_.diagonal().array() != 0).all()) NoteStableErrorsAtStart();
  return true;
}

bool PolicyMap::Step(const Unknowns& now, Unknowns* next) {
  const Unknowns& scale = ScaleOfArgument();
  const bool filters_summed = UpdateFilters(now, scale, next);
  if (moving() == Moving::kFilters) return false;
  if (filters_summed) {
    next->gains = now.gains;
    next->cost_to_go = now.cost_to_go;
    Forward(*next, next);
  }
  return !UpdateGains(now, scale, next) && !filters_summed;
}

// A symmetric matrix has the scale s sᵀ. NaN if the change has one.
double PolicyMap::SizeOfChange() const {
  double largest = 0;
  for (Index j = 0; j < change_.cols(); ++j) {
    const Index rest = change_.rows() - j;
    const double column =
        change_.col(j).tail(rest).cwiseProduct(weights_.tail(rest)).cwiseAbs().maxCoeff();
    largest = std::max(largest, weights_(j) * column);
  }
  return largest + 0 * change_.sum();
}

bool PolicyMap::Sum(const Matrix& before, const Matrix& scale, int* doublings, Matrix* after) {
  if (before.size() == 0) return false;
  change_ = *after - before;
  weights_ =
      scale.diagonal().cwiseMax(std::numeric_limits<double>::min()).cwiseSqrt().cwiseInverse();
  const double first_term = SizeOfChange();
  if (first_term <= negligible_) return false;
  if (first_term > limits_.max_change) *doublings = 0;
  for (; *doublings > 0; *doublings = Backtrack(*doublings)) {
    const bool rough = limits_.rough_sums && *doublings == StepLimits::kWholeSeries &&
                       rough_series_.Sum(transition_, scale, first_term, &change_);
    if (!rough) SumLyapunovSeries(transition_, change_, kSumTolerance, *doublings);
    if (SizeOfChange() <= limits_.max_change) {
      *after = before + change_;
      return true;
    }
    change_ = *after - before;
  }
  return false;
}

bool PolicyMap::UpdateFilters(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  const double root = std::sqrt(steps().discount());
  Forward(now, next);
  transition_ = root * forward().transition;
  int doublings = limits_.max_doublings;
  const bool summed = Sum(now.covariance, scale.covariance, &doublings, &next->covariance);
  if (now.moments.size() == 0) return summed;
  transition_ = root * steps().moment_transition();
  doublings = limits_.max_doublings;
  return Sum(now.moments, scale.moments, &doublings, &next->moments) || summed;
}

bool PolicyMap::UpdateGains(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  Backward(now, next);
  transition_ = std::sqrt(steps().discount()) * backward().transition.transpose();
  stepped_ = next->cost_to_go;
  for (int doublings = limits_.max_doublings;; doublings = Backtrack(doublings)) {
    bool summed = false;
    for (std::size_t i = 0; i < stepped_.size(); ++i) {
      summed |= Sum(now.cost_to_go[i].P, scale.cost_to_go[i].P, &doublings, &next->cost_to_go[i].P);
    }
    if (doublings == limits_.max_doublings && steps().game().affine()) {
      SumSlopes(now, next);
      summed = true;
    }
    if (!summed && doublings == limits_.max_doublings) return false;
    try {
      Backward(*next, next);
      return true;
    } catch (const SolveError& error) {
      if (doublings == 0 || error.status() == Status::kFailed) throw;
      next->cost_to_go = stepped_;
    }
  }
}

// The change of p goes on as γ Φᵀ Δ, (γ Φᵀ)² Δ, …, which sums to (I − γ Φᵀ)⁻¹ Δ.
void PolicyMap::SumSlopes(const Unknowns& now, Unknowns* next) {
  decay_ = -std::sqrt(steps().discount()) * transition_;
  decay_.diagonal().array() += 1;
  for (std::size_t i = 0; i < stepped_.size(); ++i) {
    slope_change_ = stepped_[i].p - now.cost_to_go[i].p;
    if (SolveInPlace(decay_, slope_change_))
      next->cost_to_go[i].p = now.cost_to_go[i].p + slope_change_;
  }
}

std::string PolicyMap::Objection(const Vector& x) {
  if (moving() == Moving::kFilters) return {};
  // The two plain steps within one of these could undo each other. A solve that stopped at
  // round-off has the error of its residual, and not that of the tolerance.
  const double plain = PlainResidual(x);
  const auto within = [&](double error) {
    return plain <= kLargestStepGain * error + kPlainStepRoundOff;
  };
  if (!within(tolerance_) && !within(Residual(x))) {
    return fmt::format("one plain step moves it by {:.1e}", plain);
  }
  return StationaryMap::Objection(x);
}

// A step that sums the whole series is itself the estimate of the error.
double PolicyMap::Amplification(const Vector& x) {
  if (limits_.max_doublings >= StepLimits::kWholeSeries) return 1;
  return std::max(1.0, std::ldexp(StationaryMap::Amplification(x), -limits_.max_doublings));
}

}  // namespace lqgame::plugins
