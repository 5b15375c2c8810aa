#include "methods/recursion/rough_series.h"

#include <algorithm>
#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

// Below this order the kernels for small matrices are faster than BLAS.
constexpr Index kLeastOrder = 24;

// The sum ends at a power M with ‖M‖² below this, which bounds the share that is left out.
constexpr float kTail = 0.2F;

// So many doublings more are left out, if on average their terms add no more than this share. The
// filters' own change undoes as much, and acceleration deals with the few modes that are slower.
constexpr std::size_t kMostSkipped = 2;
constexpr float kSlightShare = 0.1F;

// A smaller mean pole is not worth the product that shifting it costs.
constexpr double kLeastShift = 0.7;

// A symmetric product is formed in strips of this many columns, on and below the diagonal.
constexpr Index kStrip = 64;

// Each squaring doubles the error of the last, and a large norm cancels digits. Within these limits
// single precision keeps about two.
constexpr std::size_t kMostDoublings = 12;
constexpr float kLargestEntry = 20;

// The powers are kept while the number of terms, times the change in Φ, is below this.
constexpr float kStaleness = 2;

// Entries below 1e-10 change nothing, and their products would be subnormal, which is slow. Adding
// and subtracting this rounds them to zero.
constexpr float kFlush = 0x1p-10F;

void FlushToZero(Eigen::MatrixXf* M) { M->array() = (M->array() + kFlush) - kFlush; }

// to = factor · diag(rows) · from · diag(cols), in the precision of `to`.
template <typename From, typename To>
void Rescale(const From& from, const Vector& rows, const Vector& cols, double factor, To* to) {
  constexpr Index kBatch = 8;  // A loop of known length is vectorised.
  const Index size = from.rows();
  to->resize(size, from.cols());
  for (Index j = 0; j < from.cols(); ++j) {
    const auto* __restrict const source = &from(0, j);
    auto* __restrict const destination = &(*to)(0, j);
    const double* __restrict const row = rows.data();
    const double column = factor * cols(j);
    const auto convert = [&](Index i) {
      destination[i] = static_cast<typename To::Scalar>(column * row[i] * source[i]);
    };
    Index i = 0;
    for (; i + kBatch <= size; i += kBatch) {
      for (Index k = 0; k < kBatch; ++k) convert(i + k);
    }
    for (; i < size; ++i) convert(i);
  }
}

// sum += left · rightᵀ, which is symmetric.
void AddSymmetric(const Eigen::MatrixXf& left, const Eigen::MatrixXf& right, Eigen::MatrixXf* sum) {
  for (Index first = 0; first < sum->rows(); first += kStrip) {
    const Index rest = sum->rows() - first, width = std::min(kStrip, rest);
    sum->block(first, first, rest, width).noalias() +=
        left.bottomRows(rest) * right.middleRows(first, width).transpose();
    sum->block(first, first + width, width, rest - width) =
        sum->block(first + width, first, rest - width, width).transpose();
  }
}

}  // namespace

bool RoughSeries::IsFresh(const Matrix& transition) {
  if (!ready_ || (doublings_ == 0 && shift_ == 0)) return false;  // There is nothing to keep.
  Rescale(transition, inverse_units_, units_, 1, &current_);
  const double terms = std::ldexp(1 / (1 - shift_), static_cast<int>(doublings_));
  return terms * (current_ - transition_).norm() <= kStaleness;
}

bool RoughSeries::Refresh(const Matrix& transition, const Matrix& scale) {
  ready_ = false;
  if (!(scale.diagonal().minCoeff() > 0)) return false;
  units_ = scale.diagonal().cwiseSqrt();
  inverse_units_ = units_.cwiseInverse();
  Rescale(transition, inverse_units_, units_, 1, &transition_);
  powers_.resize(kMostDoublings + 1);
  return ready_ = SetFirstPower(transition) && SetLaterPowers();
}

// The poles of a quickly sampled plant crowd near 1. The map z ↦ (z − a) / (1 − a z) keeps the unit
// disc and moves them towards 0: with R = (I − a Φ)⁻¹, the series of Δ under Φ has the same sum as
// that of (1 − a²) R Δ Rᵀ under Ψ = (Φ − a I) R. The shift a is the mean pole.
bool RoughSeries::SetFirstPower(const Matrix& transition) {
  const Index order = transition.rows();
  const double mean = transition.trace() / static_cast<double>(order);
  shift_ = mean >= kLeastShift && mean < 1 ? mean : 0;
  if (shift_ == 0) {
    powers_.front() = transition_;
    return true;
  }
  Matrix system = -shift_ * transition, R = Matrix::Identity(order, order);
  system.diagonal().array() += 1;
  if (!SolveInPlace(system, R)) return false;
  const double share = 1 - shift_ * shift_;
  Rescale(R, inverse_units_, units_, std::sqrt(share), &lead_);
  FlushToZero(&lead_);
  R.diagonal().array() -= 1 / share;
  Rescale(R, inverse_units_, units_, share / shift_, &powers_.front());
  return true;
}

bool RoughSeries::SetLaterPowers() {
  for (std::size_t d = 0; d < kMostDoublings; ++d) {
    Eigen::MatrixXf& power = powers_[d];
    const float square = power.squaredNorm();
    if (!std::isfinite(square) || power.cwiseAbs().maxCoeff() > kLargestEntry) return false;
    FlushToZero(&power);
    if (square <= kTail || square * square <= kTail) {
      doublings_ = square <= kTail ? d : d + 1;
      const float slight = kSlightShare * static_cast<float>(power.rows());
      const std::size_t fewest = doublings_ - std::min(doublings_, kMostSkipped);
      while (doublings_ > fewest && powers_[doublings_ - 1].squaredNorm() <= slight) --doublings_;
      return true;
    }
    powers_[d + 1].noalias() = power * power;
  }
  return false;
}

bool RoughSeries::Sum(const Matrix& transition, const Matrix& scale, double size, Matrix* change) {
  if (transition.rows() < kLeastOrder) return false;
  if (!IsFresh(transition) && !Refresh(transition, scale)) return false;
  if (doublings_ == 0 && shift_ == 0) return true;
  Rescale(*change, inverse_units_, inverse_units_, 1 / size, &sum_);
  FlushToZero(&sum_);
  if (shift_ > 0) {
    product_.noalias() = lead_ * sum_;
    sum_.setZero();
    AddSymmetric(product_, lead_, &sum_);
  }
  for (std::size_t d = 0; d < doublings_; ++d) {
    product_.noalias() = powers_[d] * sum_;
    AddSymmetric(product_, powers_[d], &sum_);
  }
  Rescale(sum_, units_, units_, size, change);
  Symmetrize(*change);
  return true;
}

}  // namespace lqgame::plugins
