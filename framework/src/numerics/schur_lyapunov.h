// The method of Bartels and Stewart for X = A X Aᵀ + Q. It is slower than repeated squaring, but
// stays accurate however far from normal A is, and however near to the unit circle.
#pragma once

#include "lqgame/matrix.h"

namespace lqgame::numerics {

class SchurLyapunov {
 public:
  explicit SchurLyapunov(const Matrix& A);

  bool stable() const { return stable_; }

  /// The solution for a symmetric Q. Requires `stable()`.
  Matrix Solve(const Matrix& Q) const;

 private:
  /// A = U T Uᴴ, with T upper triangular.
  Eigen::MatrixXcd U_, T_;
  bool stable_ = false;
};

}  // namespace lqgame::numerics
