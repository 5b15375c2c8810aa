#include "methods/recursion/policy_map.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "lqgame/equations.h"

namespace lqgame::plugins {
namespace {

double Env(const char* name, double fallback) {
  return std::getenv(name) ? std::atof(std::getenv(name)) : fallback;
}

// The series need not be summed exactly: what is left out returns in the next step's change.
const double kSumTolerance = Env("SUMTOL", 1e-3);

// A change this small is round-off, which the series would only magnify.
constexpr double kRoundOff = 2e-15;

int Fewer(int doublings) { return std::max(0, std::min(doublings, 18) - 2); }

double RelativeSize(const Matrix& change, const Matrix& scale) {
  double largest = 0;
  for (Index i = 0; i < change.size(); ++i) {
    const double size = std::abs(change(i));
    if (!(size <= largest * scale(i)) && scale(i) > 0) largest = size / scale(i);
  }
  return largest;
}

}  // namespace

PolicyMap::PolicyMap(Steps& steps, const Unknowns& start, Caution caution, double tolerance)
    : StationaryMap(steps, start), caution_(caution), tolerance_(tolerance) {}

void PolicyMap::Step(const Unknowns& now, Unknowns* next) {
  const Unknowns& scale = ScaleOf(now);
  UpdateFilters(now, scale, next);
  UpdateGains(now, scale, next);
}

int PolicyMap::Sum(const Matrix& before, const Matrix& scale, int doublings, Matrix* after) {
  for (; doublings > 0 && before.size() > 0; doublings = Fewer(doublings)) {
    change_ = *after - before;
    const double first_term = RelativeSize(change_, scale);
    if (first_term <= kRoundOff) break;
    if (first_term > caution_.leap) return 0;
    SumLyapunovSeries(transition_, change_, kSumTolerance, doublings);
    if (change_.allFinite() && RelativeSize(change_, scale) <= caution_.leap) {
      *after = before + change_;
      break;
    }
  }
  return doublings;
}

void PolicyMap::UpdateFilters(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  const double root = std::sqrt(steps().game().discount());
  Forward(now, next);
  transition_ = root * forward().transition;
  Sum(now.covariance, scale.covariance, caution_.doublings, &next->covariance);
  if (now.moments.size() > 0) {
    transition_ = root * steps().moment_transition();
    Sum(now.moments, scale.moments, caution_.doublings, &next->moments);
  }
  static const bool again = Env("FWD2", 1);
  if (!again) return;
  next->gains = now.gains;
  next->cost_to_go = now.cost_to_go;
  Forward(*next, next);
}

void PolicyMap::UpdateGains(const Unknowns& now, const Unknowns& scale, Unknowns* next) {
  Backward(now, next);
  transition_ = std::sqrt(steps().game().discount()) * backward().transition.transpose();
  stepped_ = next->cost_to_go;
  for (int doublings = caution_.doublings;; doublings = Fewer(doublings)) {
    for (std::size_t i = 0; i < stepped_.size(); ++i) {
      doublings =
          Sum(now.cost_to_go[i].P, scale.cost_to_go[i].P, doublings, &next->cost_to_go[i].P);
    }
    if (doublings == caution_.doublings && steps().game().affine()) SumSlopes(now, next);
    static const bool again = Env("BWD2", 1);
    if (!again) return;
    try {
      return Backward(*next, next);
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
