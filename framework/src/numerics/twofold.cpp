#include "numerics/twofold.h"

#include <cmath>

#include "lqgame/interrupt.h"
#include "numerics/kernels.h"

namespace lqgame::numerics {
namespace {

/// Knuth's exact sum: the pair keeps its value, and `high` becomes the nearest double to it.
void Normalise(double& high, double& low) {
  const double sum = high + low, part = sum - high;
  low = (high - (sum - part)) + (low - part);
  high = sum;
}

void Normalise(Twofold& M) {
  for (Index i = 0; i < M.high.size(); ++i) Normalise(M.high(i), M.low(i));
}

/// Column j of C += column k of A, times high + low.
void AddColumn(const Twofold& A, Index k, double high, double low, Twofold& C, Index j) {
  if (high == 0) return;
  NativeKernels().add_twofold({A.high.rows(), A.high.col(k).data(), A.low.col(k).data(), high, low,
                               C.high.col(j).data(), C.low.col(j).data()});
}

/// Divides column k by its diagonal entry.
void DivideByPivot(Twofold& M, Index k) {
  const double high = M.high(k, k), low = M.low(k, k);
  for (Index i = 0; i < M.high.rows(); ++i) {
    const double quotient = M.high(i, k) / high;
    M.low(i, k) = (std::fma(-quotient, high, M.high(i, k)) + M.low(i, k) - quotient * low) / high;
    M.high(i, k) = quotient;
  }
}

}  // namespace

Twofold operator+(Twofold A, const Twofold& B) {
  for (Index i = 0; i < A.high.size(); ++i) {
    double error = B.high(i);
    Normalise(A.high(i), error);
    A.low(i) += B.low(i) + error;
  }
  Normalise(A);
  return A;
}

Twofold operator-(Twofold A, const Twofold& B) { return std::move(A) + -B; }

Twofold operator*(const Twofold& A, const Twofold& B) {
  Twofold C(Matrix::Zero(A.high.rows(), B.high.cols()));
  for (Index j = 0; j < B.high.cols(); ++j) {
    CheckInterrupt();
    for (Index k = 0; k < B.high.rows(); ++k) AddColumn(A, k, B.high(k, j), B.low(k, j), C, j);
  }
  Normalise(C);
  return C;
}

Twofold SymmetricPart(const Twofold& M) {
  const Twofold sum = M + M.transpose();
  return {sum.high / 2, sum.low / 2};
}

Twofold LeftDivide(const Twofold& A, const Twofold& B) {
  // Each equation is a column of M, so that the kernel runs along it.
  const Index n = A.high.rows(), count = B.high.cols();
  Twofold M(Matrix(n + count, n));
  M.high << A.high.transpose(), B.high.transpose();
  M.low << A.low.transpose(), B.low.transpose();
  const auto eliminate = [&](Index k, Index j) {
    Normalise(M.high(k, j), M.low(k, j));
    AddColumn(M, k, -M.high(k, j), -M.low(k, j), M, j);
  };
  for (Index k = 0; k < n; ++k) {
    Normalise(M);
    Index pivot = 0;
    M.high.row(k).tail(n - k).cwiseAbs().maxCoeff(&pivot);
    M.high.col(k).swap(M.high.col(k + pivot));
    M.low.col(k).swap(M.low.col(k + pivot));
    DivideByPivot(M, k);
    for (Index j = k + 1; j < n; ++j) eliminate(k, j);
  }
  for (Index k = n - 1; k > 0; --k) {
    for (Index j = 0; j < k; ++j) eliminate(k, j);
    Normalise(M);
  }
  return {M.high.bottomRows(count).transpose(), M.low.bottomRows(count).transpose()};
}

}  // namespace lqgame::numerics
