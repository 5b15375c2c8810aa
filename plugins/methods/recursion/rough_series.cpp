#include "methods/recursion/rough_series.h"

#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

// Below this order the kernels for small matrices are faster than BLAS.
constexpr Index kLeastOrder = 24;

// The sum ends at a power M with ‖M‖² below this, which bounds the share that is left out.
constexpr float kTail = 0.2F;

// A series that ends within so many doublings has no slow mode. It is then cut further, at a power
// whose terms add no more than this share on average: the filters' own change undoes as much.
constexpr std::size_t kShortSeries = 4;
constexpr float kSlightShare = 0.03F;

// Each squaring doubles the error of the last, and a large norm cancels digits. Within these limits
// single precision keeps about two.
constexpr std::size_t kMostDoublings = 12;
constexpr float kLargestEntry = 20;

// The powers are kept while the number of terms, times the change in Φ, is below this.
constexpr float kStaleness = 2;

// Smaller entries change nothing, and their products would be subnormal, which is slow.
constexpr float kNegligibleEntry = 1e-10F;

void FlushToZero(Eigen::MatrixXf* M) {
  for (float& entry : M->reshaped()) entry = std::abs(entry) < kNegligibleEntry ? 0 : entry;
}

// to = factor · diag(rows) · from · diag(cols), in the precision of `to`.
template <typename From, typename To>
void Rescale(const From& from, const Vector& rows, const Vector& cols, double factor, To* to) {
  to->resize(from.rows(), from.cols());
  for (Index j = 0; j < from.cols(); ++j) {
    to->col(j) = (factor * cols(j) * rows.cwiseProduct(from.col(j).template cast<double>()))
                     .template cast<typename To::Scalar>();
  }
}

}  // namespace

bool RoughSeries::Refresh(const Matrix& transition, const Matrix& scale) {
  if (doublings_ > 0) {
    Rescale(transition, inverse_units_, units_, 1, &current_);
    const float drift = (current_ - powers_.front()).norm();
    if (std::ldexp(drift, static_cast<int>(doublings_)) <= kStaleness) return true;
  }
  doublings_ = 0;
  if (!(scale.diagonal().minCoeff() > 0)) return false;
  units_ = scale.diagonal().cwiseSqrt();
  inverse_units_ = units_.cwiseInverse();
  powers_.resize(kMostDoublings + 1);
  Rescale(transition, inverse_units_, units_, 1, &powers_.front());
  for (std::size_t d = 0; d < kMostDoublings; ++d) {
    Eigen::MatrixXf& power = powers_[d];
    const float square = power.squaredNorm();
    if (!std::isfinite(square) || power.cwiseAbs().maxCoeff() > kLargestEntry) return false;
    FlushToZero(&power);
    if (square <= kTail || square * square <= kTail) {
      doublings_ = square <= kTail ? d : d + 1;
      const float slight = kSlightShare * static_cast<float>(power.rows());
      while (d <= kShortSeries && doublings_ > 0 &&
             powers_[doublings_ - 1].squaredNorm() <= slight) {
        --doublings_;
      }
      return true;
    }
    powers_[d + 1].noalias() = power * power;
  }
  return false;
}

bool RoughSeries::Sum(const Matrix& transition, const Matrix& scale, double size, Matrix* change) {
  if (transition.rows() < kLeastOrder || !Refresh(transition, scale)) return false;
  if (doublings_ == 0) return true;
  Rescale(*change, inverse_units_, inverse_units_, 1 / size, &sum_);
  FlushToZero(&sum_);
  for (std::size_t d = 0; d < doublings_; ++d) {
    product_.noalias() = powers_[d] * sum_;
    sum_.noalias() += product_ * powers_[d].transpose();
  }
  Rescale(sum_, units_, units_, size, change);
  Symmetrize(*change);
  return true;
}

}  // namespace lqgame::plugins
