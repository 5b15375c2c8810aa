// Matrices in twice the working precision, for the few sums whose terms cancel almost entirely.
#pragma once

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

/// The unevaluated sum high + low, about 32 digits, of which `high` is the nearest double.
struct Twofold {
  Twofold(Matrix M) : high(std::move(M)), low(Matrix::Zero(high.rows(), high.cols())) {}
  Twofold(Matrix high, Matrix low) : high(std::move(high)), low(std::move(low)) {}

  Twofold transpose() const { return {high.transpose(), low.transpose()}; }
  Twofold operator-() const { return {-high, -low}; }

  Matrix high, low;
};

Twofold operator+(Twofold A, const Twofold& B);
Twofold operator-(Twofold A, const Twofold& B);
Twofold operator*(const Twofold& A, const Twofold& B);

/// (M + Mᵀ) / 2.
Twofold SymmetricPart(const Twofold& M);

/// A⁻¹ B, by elimination with partial pivoting. It is not finite if a pivot is zero.
Twofold LeftDivide(const Twofold& A, const Twofold& B);

}  // namespace lqgame::numerics
