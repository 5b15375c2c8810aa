// Eigenvectors of a general matrix, which only the numerics layer needs.
#pragma once

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

/// Column i of `left` and of `right` is a unit vector w or v with wᴴA = λᵢwᴴ or A v = λᵢv.
struct Eigensystem {
  std::vector<std::complex<double>> values;
  Eigen::MatrixXcd left, right;
};
Eigensystem DecomposeGeneral(const Matrix& A);

/// Replaces the finite A by D⁻¹A D, whose rows and columns match in size, and returns the diagonal
/// of D. LAPACK's own balancing counts A's diagonal, which hides the scaling of a matrix near I.
Vector BalanceOffDiagonal(Matrix& A);

}  // namespace lqgame::numerics
