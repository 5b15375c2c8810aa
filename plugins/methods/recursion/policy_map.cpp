#include "methods/recursion/policy_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/equations.h"

namespace lqgame::plugins {
namespace {

// The series need not be summed exactly: what is left out returns in the next step's change.
constexpr double kSumTolerance = 0.03;

// A change this small is round-off, which the series would only magnify.
constexpr double kRoundOff = 2e-15;

int Fewer(int doublings) { return std::max(0, std::min(doublings, 18) - 2); }

// NaN if the change has one.
double RelativeSize(const Matrix& change, const Matrix& scale) {
  return (change.array().abs() / scale.array().max(1e-300)).maxCoeff() + 0 * change.sum();
}

}  // namespace

PolicyMap::PolicyMap(Steps& steps, const Unknowns& start, Moving moving, Caution caution,
                     double tolerance)
    : StationaryMap(steps, start, moving),
      caution_(caution),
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
  transition_ = std::sqrt(steps().game().discount()) * backward().transition.transpose();
  int slowest = 0;
  for (std::size_t i = 0; i < now.cost_to_go.size(); ++i) {
    change_ = next.cost_to_go[i].P - now.cost_to_go[i].P;
    const auto doublings = SumLyapunovSeries(transition_, change_, 1e-14, caution_.doublings);
    if (!doublings) return false;
    now.cost_to_go[i].P += change_;
    slowest = std::max(slowest, *doublings);
  }
  // A series that dies out within 2^d terms magnifies its first by far less than that.
  if (slowest > 0) negligible_ = std::max(kRoundOff, std::ldexp(tolerance_, 2 - slowest));
  RestartFrom(now);
  return true;
}

bool PolicyMap::Step(const Unknowns& now, Unknowns* next) {
  const Unknowns& scale = ScaleOf(now);
  const bool filters_leapt = UpdateFilters(now, scale, next);
  if (moving() == Moving::kFilters) return false;
  if (filters_leapt) {
    next->gains = now.gains;
    next->cost_to_go = now.cost_to_go;
    Forward(*next, next);
  }
  return !UpdateGains(now, scale, next) && !filters_leapt;
}

bool PolicyMap::Sum(const Matrix& before, const Matrix& scale, int* doublings, Matrix* after) {
  if (before.size() == 0) return false;
  change_ = *after - before;
  const double first_term = RelativeSize(change_, scale);
  if (first_term <= negligible_) return false;
  if (first_term > caution_.leap) *doublings = 0;
  for (; *doublings > 0; *doublings = Fewer(*doublings)) {
    SumLyapunovSeries(transition_, change_, kSumTolerance, *doublings);
    if (RelativeSize(change_, scale) <= caution_.leap) {
      *after = before + change_;
      return true;
    }
    change_ = *after - before;
  }
  return false;
}

bool PolicyMap::UpdateFilters(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  const double root = std::sqrt(steps().game().discount());
  Forward(now, next);
  transition_ = root * forward().transition;
  int doublings = caution_.doublings;
  const bool leapt = Sum(now.covariance, scale.covariance, &doublings, &next->covariance);
  if (now.moments.size() == 0) return leapt;
  transition_ = root * steps().moment_transition();
  doublings = caution_.doublings;
  return Sum(now.moments, scale.moments, &doublings, &next->moments) || leapt;
}

bool PolicyMap::UpdateGains(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  Backward(now, next);
  transition_ = std::sqrt(steps().game().discount()) * backward().transition.transpose();
  stepped_ = next->cost_to_go;
  for (int doublings = caution_.doublings;; doublings = Fewer(doublings)) {
    bool leapt = false;
    for (std::size_t i = 0; i < stepped_.size(); ++i) {
      leapt |= Sum(now.cost_to_go[i].P, scale.cost_to_go[i].P, &doublings, &next->cost_to_go[i].P);
    }
    if (doublings == caution_.doublings && steps().game().affine()) {
      SumSlopes(now, next);
      leapt = true;
    }
    if (!leapt && doublings == caution_.doublings) return false;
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
  decay_ = -std::sqrt(steps().game().discount()) * transition_;
  decay_.diagonal().array() += 1;
  for (std::size_t i = 0; i < stepped_.size(); ++i) {
    slope_change_ = stepped_[i].p - now.cost_to_go[i].p;
    if (SolveInPlace(decay_, slope_change_))
      next->cost_to_go[i].p = now.cost_to_go[i].p + slope_change_;
  }
}

std::string PolicyMap::Objection(const Vector& x) {
  if (moving() == Moving::kFilters) return {};
  // Two plain steps could undo each other.
  const double residual = PlainResidual(x);
  if (residual > 100 * tolerance_ + 1e-12) {
    return fmt::format("one plain step moves it by {:.1e}", residual);
  }
  return StationaryMap::Objection(x);
}

double PolicyMap::Amplification(const Vector& x) {
  if (caution_.doublings > 30) return 1;
  return std::max(1.0, std::ldexp(StationaryMap::Amplification(x), -caution_.doublings));
}

}  // namespace lqgame::plugins
