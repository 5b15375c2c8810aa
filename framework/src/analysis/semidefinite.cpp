#include "analysis/semidefinite.h"

#include <cmath>

namespace lqgame {
namespace {

/// What sums of products leave, of the largest entry, in an entry that should be zero.
constexpr double kLeftOver = 1e-14;

/// The share of its diagonal by which a computed semidefinite matrix may fall short.
constexpr double kShortfall = 1e-10;

// `allowance` is added to each diagonal entry that is not positive.
bool IsDefiniteOncePadded(Matrix M, double allowance) {
  constexpr double kLeastPad = 1e-280;
  for (Index i = 0; i < M.rows(); ++i) {
    M(i, i) += kShortfall * std::abs(M(i, i)) + (M(i, i) > 0 ? 0 : allowance + kLeastPad);
  }
  return IsDefinite(M);
}

}  // namespace

bool IsSemidefinite(const Matrix& M) {
  return M.size() == 0 || IsDefiniteOncePadded(M, kLeftOver * M.cwiseAbs().maxCoeff());
}

bool IsSurelySemidefinite(const Matrix& M) { return IsDefiniteOncePadded(M, 0); }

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
  return sizes.cwiseMax(kLeftOver * kLeftOver * sizes.maxCoeff());
}

}  // namespace lqgame
