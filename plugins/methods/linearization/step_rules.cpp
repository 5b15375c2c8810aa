#include "methods/linearization/step_rules.h"

#include <algorithm>
#include <cmath>

namespace lqgame::linearization {
namespace {

// Less than this changes a step by about a percent, and counts as none.
constexpr double kLeastRegularization = 0.01;
constexpr double kFirstRegularization = 0.1;
// With more than this a step is lost in round-off.
constexpr double kMostRegularization = 1e30;

}  // namespace

void Regularization::Lower() {
  constexpr double kFirstFall = 4, kSlowestFall = 2, kFastestFall = 1000;
  const double fall = on() && last_ > 0
                          ? std::clamp(std::pow(last_ / value_, 2), kSlowestFall, kFastestFall)
                          : kFirstFall;
  last_ = value_;
  value_ = value_ / fall < kLeastRegularization ? 0 : value_ / fall;
}

bool Regularization::Raise() {
  constexpr double kNarrowestBracket = 2.5;
  if (value_ < last_) {
    const double failed = std::max(value_, kLeastRegularization);
    value_ = last_ / failed > kNarrowestBracket ? std::sqrt(failed * last_) : last_;
  } else {
    // Without a value that served before, the first is sought in long strides.
    value_ = !on() ? kFirstRegularization : value_ * (last_ > 0 ? 2 : 10);
  }
  return value_ <= kMostRegularization;
}

void Regularization::Stiffen() { value_ = last_ = 100 * std::max(value_, kFirstRegularization); }

void Damping::Observe(double residual, const Matrix& inputs, const Vector& scales) {
  constexpr int kPatience = 8;
  constexpr double kProgress = 0.9;
  constexpr double kLeastShare = 1.0 / 16;
  // It circles if it has come less than this share of the way that it has travelled.
  constexpr double kDirectness = 0.3;

  const auto distance = [&](const Matrix& from) {
    return (scales.cwiseInverse().asDiagonal() * (inputs - from)).norm();
  };
  bool restarts = first_.size() == 0 || residual < kProgress * best_;
  if (!restarts) {
    travelled_ += distance(latest_);
    restarts = ++iterations_ >= kPatience;
    if (restarts && distance(first_) <= kDirectness * travelled_) {
      share_ = std::max(share_ / 2, kLeastShare);
    }
  }
  latest_ = inputs;
  if (!restarts) return;
  best_ = residual;
  iterations_ = 0;
  travelled_ = 0;
  first_ = inputs;
}

}  // namespace lqgame::linearization
