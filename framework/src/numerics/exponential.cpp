// The only file that includes Eigen's MatrixFunctions, which is slow to compile.
#include "numerics/exponential.h"

#include <unsupported/Eigen/MatrixFunctions>

namespace lqgame {

Matrix Exponential(const Matrix& A) {
  // Eigen counts its squarings from the norm, which must not overflow.
  if (!std::isfinite(A.cwiseAbs().sum())) return Matrix::Constant(A.rows(), A.cols(), NAN);
  return A.exp();
}

}  // namespace lqgame
