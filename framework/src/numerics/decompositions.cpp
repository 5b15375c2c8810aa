// Eigenvalues and singular values, by LAPACK.
#include "numerics/decompositions.h"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "numerics/lapack.h"

namespace lqgame {
namespace {

using numerics::WorkspaceSize;

/// LAPACK may print, stop or loop for ever on a matrix that is not finite.
void RequireFinite(const Matrix& M) {
  if (!M.allFinite()) {
    throw SolveError(Status::kDiverged, "cannot decompose a matrix that holds NaN or infinity");
  }
}

void RequireFiniteSquare(const Matrix& M) {
  if (M.rows() != M.cols()) throw std::invalid_argument("only a square matrix has eigenvalues");
  RequireFinite(M);
}

void RequireConvergence(int info) {
  if (info != 0) throw SolveError(Status::kNotConverged, "LAPACK's QR iteration did not converge");
}

/// The eigenvalues and, if `left` and `right` have the size of A, the eigenvectors in real form.
std::vector<std::complex<double>> RunQr(Matrix A, Matrix& left, Matrix& right) {
  RequireFiniteSquare(A);
  const int n = A.rows(), size = WorkspaceSize(n);
  if (n == 0) return {};
  Vector real(n), imaginary(n), work(size);
  const char* const job = left.size() > 0 ? "V" : "N";
  int info = 0;
  CheckInterrupt();
  dgeev_(job, job, &n, A.data(), &n, real.data(), imaginary.data(), left.data(), &n, right.data(),
         &n, work.data(), &size, &info, 1, 1);
  RequireConvergence(info);
  std::vector<std::complex<double>> values(n);
  for (int i = 0; i < n; ++i) values[i] = {real(i), imaginary(i)};
  return values;
}

/// LAPACK stores the real and imaginary parts of a conjugate pair in neighbouring columns.
Eigen::MatrixXcd Unpack(const Matrix& packed, const std::vector<std::complex<double>>& values) {
  Eigen::MatrixXcd vectors = packed.cast<std::complex<double>>();
  for (Index j = 0; j < packed.cols(); ++j) {
    if (values[j].imag() > 0) vectors.col(j).imag() = packed.col(j + 1);
    if (values[j].imag() < 0) vectors.col(j) = vectors.col(j - 1).conjugate();
  }
  return vectors;
}

}  // namespace

Vector numerics::BalanceOffDiagonal(Matrix& A) {
  const int n = A.rows();
  Vector units(n);
  if (n == 0) return units;
  const Vector diagonal = A.diagonal();
  A.diagonal().setZero();
  int low = 0, high = 0, info = 0;
  dgebal_("S", &n, A.data(), &n, &low, &high, units.data(), &info, 1);
  A.diagonal() = diagonal;
  return units;
}

numerics::Eigensystem numerics::DecomposeGeneral(const Matrix& A) {
  Matrix left(A.rows(), A.rows()), right(A.rows(), A.rows());
  const auto values = RunQr(A, left, right);
  return {values, Unpack(left, values), Unpack(right, values)};
}

SymmetricEigensystem DecomposeSymmetric(const Matrix& M) {
  RequireFiniteSquare(M);
  const int n = M.rows(), size = WorkspaceSize(n);
  SymmetricEigensystem system{Vector(n), M};
  if (n == 0) return system;
  Vector work(size);
  int info = 0;
  CheckInterrupt();
  dsyev_("V", "L", &n, system.vectors.data(), &n, system.values.data(), work.data(), &size, &info,
         1, 1);
  RequireConvergence(info);
  return system;
}

SingularValueDecomposition DecomposeSingular(const Matrix& M) {
  RequireFinite(M);
  const int m = M.rows(), n = M.cols(), k = std::min(m, n), size = WorkspaceSize(m + n);
  SingularValueDecomposition svd{Matrix(m, k), Vector(k), Matrix(n, k)};
  if (k == 0) return svd;
  Matrix copy = M, Vt(k, n);
  Vector work(size);
  int info = 0;
  CheckInterrupt();
  dgesvd_("S", "S", &m, &n, copy.data(), &m, svd.values.data(), svd.U.data(), &m, Vt.data(), &k,
          work.data(), &size, &info, 1, 1);
  RequireConvergence(info);
  svd.V = Vt.transpose();
  return svd;
}

std::vector<std::complex<double>> Eigenvalues(const Matrix& A) {
  RequireFiniteSquare(A);
  Matrix balanced = A, none;
  numerics::BalanceOffDiagonal(balanced);
  return RunQr(std::move(balanced), none, none);
}

double SpectralRadius(const Matrix& A) {
  if (!A.allFinite()) return std::numeric_limits<double>::infinity();
  double radius = 0;
  for (const auto& value : Eigenvalues(A)) radius = std::max(radius, std::abs(value));
  return radius;
}

}  // namespace lqgame
