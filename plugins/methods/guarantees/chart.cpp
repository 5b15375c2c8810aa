#include "methods/guarantees/chart.h"

#include <algorithm>
#include <cmath>

#include "methods/guarantees/matrices.h"
#include "methods/guarantees/static_loop.h"

namespace lqgame::guarantees {
namespace {

/// A memory counts as no slower than this, so that an integrator's entries can still move.
constexpr double kLargestPersistence = 0.9999;

}  // namespace

Chart::Chart(const Compensator& centre, const Metric& metric, double scale)
    : shape_(centre), origin_(ToParameters(shape_)) {
  const Index k = shape_.memory(), rest = origin_.cols() - k;
  const Matrix& signals = metric.signals;

  // The memories are uncorrelated. The other signals give way to their innovations.
  Matrix explained = signals.topRightCorner(k, rest);
  SolveSemidefiniteInPlace(signals.topLeftCorner(k, k), explained);
  const Matrix innovation = Beside(-explained.transpose(), Matrix::Identity(rest, rest));
  whiten_ =
      Above(Matrix::Zero(k, k), Product(Whitening(Congruence(innovation, signals)), innovation));
  for (Index j = 0; j < k; ++j) {
    if (metric.variances(j) > 0) whiten_(j, j) = 1 / std::sqrt(metric.variances(j));
  }

  // A slow signal fed to a slow memory builds up there.
  const auto persistence = [&](Index i) {
    return i < k ? std::clamp(metric.persistence(i), -kLargestPersistence, kLargestPersistence) : 0;
  };
  steps_.resizeLike(origin_);
  for (Index i = 0; i < steps_.rows(); ++i) {
    for (Index j = 0; j < steps_.cols(); ++j) {
      const double overlap = persistence(i) * persistence(j);
      const double price = (i < k ? metric.prices(i) : 1) * (1 + overlap) / (1 - overlap);
      steps_(i, j) = price > 0 ? std::sqrt(scale / (2 * price)) : 0;
    }
  }
  if (!shape_.reads_state) steps_.bottomRightCorner(shape_.D.rows(), rest).setZero();
}

Compensator Chart::At(const double* theta) const {
  const Matrix step = steps_.cwiseProduct(Matrix::Map(theta, steps_.rows(), steps_.cols()));
  return WithParameters(shape_, origin_ + Product(step, whiten_));
}

void Chart::Pull(Matrix by_parameters, double* by_theta) const {
  by_parameters.bottomRightCorner(shape_.D.rows(), shape_.L.cols()).setZero();
  Matrix::Map(by_theta, steps_.rows(), steps_.cols()) =
      steps_.cwiseProduct(Product(by_parameters, whiten_.transpose()));
}

}  // namespace lqgame::guarantees
