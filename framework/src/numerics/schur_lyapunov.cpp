#include "numerics/schur_lyapunov.h"

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "numerics/lapack.h"
#include "numerics/stability.h"

namespace lqgame::numerics {
namespace {

using Complex = std::complex<double>;
using ComplexMatrix = Eigen::MatrixXcd;

/// The product of two square matrices, each as it is ("N") or conjugated and transposed ("C").
ComplexMatrix Times(const ComplexMatrix& A, const char* A_form, const ComplexMatrix& B,
                    const char* B_form) {
  const int n = A.rows();
  const double one[] = {1, 0}, zero[] = {0, 0};
  ComplexMatrix C(n, n);
  zgemm_(A_form, B_form, &n, &n, &n, one, reinterpret_cast<const double*>(A.data()), &n,
         reinterpret_cast<const double*>(B.data()), &n, zero, reinterpret_cast<double*>(C.data()),
         &n);
  return C;
}

}  // namespace

SchurLyapunov::SchurLyapunov(const Matrix& A) : U_(A.rows(), A.rows()), T_(A.cast<Complex>()) {
  const int n = A.rows(), size = WorkspaceSize(n);
  Eigen::VectorXcd values(n), work(size);
  Vector real_work(n);
  int selected = 0, info = 0;
  CheckInterrupt();
  zgees_("V", "N", nullptr, &n, T_.data(), &n, &selected, values.data(), U_.data(), &n, work.data(),
         &size, real_work.data(), nullptr, &info, 1, 1);
  stable_ = info == 0 && values.cwiseAbs().maxCoeff() < 1 - kStabilityMargin;
}

Matrix SchurLyapunov::Solve(const Matrix& Q) const {
  const Index n = Q.rows();
  // Y = T Y Tᴴ + UᴴQU, from the last column and, within each, from the last row.
  ComplexMatrix Y = Times(U_, "C", Times(Q.cast<Complex>(), "N", U_, "N"), "N");
  Eigen::VectorXcd TY(n);
  for (Index j = n - 1; j >= 0; --j) {
    CheckInterrupt();
    const Complex pole = std::conj(T_(j, j));
    TY.setZero();
    for (Index i = n - 1; i >= 0; --i) {
      Y(i, j) = (Y(i, j) + pole * TY(i)) / (1.0 - pole * T_(i, i));
      TY.head(i + 1) += T_.col(i).head(i + 1) * Y(i, j);
    }
    for (Index k = 0; k < j; ++k) Y.col(k) += TY * std::conj(T_(k, j));
  }
  Matrix X = Times(U_, "N", Times(Y, "N", U_, "C"), "N").real();
  Symmetrize(X);
  return X;
}

}  // namespace lqgame::numerics
