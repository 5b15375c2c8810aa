#include "analysis/semidefinite.h"

#include <cmath>

namespace lqgame {
namespace {

/// What sums of products leave, of the largest entry, in an entry that should be zero.
constexpr double kLeftOver = 1e-14;

/// The share of its diagonal by which a computed semidefinite matrix may fall short.
constexpr double kShortfall = 1e-10;

}  // namespace

bool IsSemidefinite(const Matrix& M) {
  if (M.size() == 0) return true;
  Matrix padded = M;
  const double negligible = kLeftOver * M.cwiseAbs().maxCoeff();
  for (Index i = 0; i < M.rows(); ++i) {
    const double pad = kShortfall * std::abs(M(i, i)) + (M(i, i) > 0 ? 0 : negligible);
    padded(i, i) += pad > 0 ? pad : 1;
  }
  return IsDefinite(padded);
}

Matrix JoinWeights(const Matrix& Q, const Matrix& N, const Matrix& R) {
  Matrix joined(N.rows() + N.cols(), N.rows() + N.cols());
  joined.topLeftCorner(N.rows(), N.rows()) = Q;
  joined.topRightCorner(N.rows(), N.cols()) = N;
  joined.bottomLeftCorner(N.cols(), N.rows()) = N.transpose();
  joined.bottomRightCorner(N.cols(), N.cols()) = R;
  return joined;
}

bool AreClose(const Matrix& X, const Matrix& Y, Operand sizes, double tolerance) {
  const auto allowed = [&](Index i) {
    return tolerance * std::abs(sizes.data[i * sizes.row_stride]);
  };
  for (Index j = 0; j < X.cols(); ++j) {
    for (Index i = j; i < X.rows(); ++i) {
      const double difference = std::abs(X(i, j) - Y(i, j));
      if (!(difference <= std::sqrt(allowed(i)) * std::sqrt(allowed(j))) || std::isinf(difference))
        return false;
    }
  }
  return true;
}

bool AreClose(const Matrix& X, const Matrix& Y, double tolerance) {
  return AreClose(X, Y, X.diagonal(), tolerance);
}

Vector DiagonalSizes(const Matrix& P, const Matrix& Q) {
  const Vector sizes = P.diagonal().cwiseAbs() + Q.diagonal().cwiseAbs();
  return sizes.cwiseMax(kLeftOver * sizes.maxCoeff());
}

}  // namespace lqgame
