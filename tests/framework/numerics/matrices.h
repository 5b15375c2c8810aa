// Seeded matrices and changes of variables for the tests of the numerics layer.
#pragma once

#include <cmath>
#include <initializer_list>
#include <random>

#include "lqgame/linear_algebra.h"

namespace lqgame::testing {

inline Matrix FromRows(std::initializer_list<std::initializer_list<double>> rows) {
  return Matrix(rows);
}

inline Matrix Scalar(double value) { return Matrix::Constant(1, 1, value); }

inline Matrix Eye(Index n) { return Matrix::Identity(n, n); }

inline double RelativeError(const Matrix& actual, const Matrix& expected) {
  return (actual - expected).norm() / std::max(expected.norm(), 1e-300);
}

inline Matrix Inverse(const Matrix& A) {
  Matrix inverse = Eye(A.rows());
  if (!SolveInPlace(A, inverse)) inverse.setConstant(std::nan(""));
  return inverse;
}

inline Matrix Product(const Matrix& A, const Matrix& B, const Matrix& C) {
  return lqgame::Product(lqgame::Product(A, B), C);
}
using lqgame::Product;

class Sampler {
 public:
  explicit Sampler(unsigned seed) : engine_(seed) {}

  double Uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_()), -32);
  }

  Matrix Dense(Index rows, Index cols) {
    Matrix M(rows, cols);
    for (Index i = 0; i < M.size(); ++i) M.data()[i] = Uniform(-1, 1);
    return M;
  }

  Matrix Symmetric(Index n) {
    Matrix M = Dense(n, n);
    Symmetrize(M);
    return M;
  }

  Matrix Semidefinite(Index n, Index rank) { return Congruence(Dense(n, rank), Eye(rank)); }

  Matrix Definite(Index n) { return Semidefinite(n, n) + Eye(n); }

  Matrix Orthogonal(Index n) { return DecomposeSymmetric(Symmetric(n)).vectors; }

  Matrix WithRadius(Index n, double radius) {
    const Matrix A = Dense(n, n);
    return A * (radius / SpectralRadius(A));
  }

  /// A diagonal matrix with entries from 1e-6 to 1e6.
  Matrix Units(Index n) {
    Matrix D = Eye(n);
    for (Index i = 0; i < n; ++i) D(i, i) = std::pow(10, Uniform(-6, 6));
    return D;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace lqgame::testing
