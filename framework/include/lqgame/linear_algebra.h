// Dense kernels and factorisations, compiled once and tuned to the processor at run time.
//
// Every function is thread-safe. Those marked "no allocation" use per-thread scratch memory that
// only grows, so they allocate nothing once they have seen a size.
#pragma once

#include <complex>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame {

/// A read-only view of a matrix, a vector, a block of either, or a transpose of any of those.
/// Wrap any other expression in `Matrix(…)`.
struct Operand {
  template <typename Derived>
  requires requires(const Derived& M) { M.data(); }
  Operand(const Eigen::MatrixBase<Derived>& M)
      : data(M.derived().data()),
        rows(M.rows()),
        cols(M.cols()),
        row_stride(M.derived().rowStride()),
        col_stride(M.derived().colStride()) {}

  const double* data;
  Index rows;
  Index cols;
  Index row_stride;
  Index col_stride;
};

/// A writable view of a matrix, a vector or a block of either. It is never resized.
struct Target {
  template <typename Dense>
  requires requires(Dense& M) { M.colStride(); }
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint rules a Target out.
  Target(Dense&& M) : data(M.data()), rows(M.rows()), cols(M.cols()), col_stride(M.colStride()) {}

  double* data;
  Index rows;
  Index cols;
  Index col_stride;
};

/// C = α A B. C must not overlap A or B. Sizes may be zero. No allocation.
void Multiply(Operand A, Operand B, Target C, double alpha = 1);

/// C += α A B, on the same terms.
void MultiplyAdd(Operand A, Operand B, Target C, double alpha = 1);

/// C += α T X Tᵀ for symmetric X and C. C comes back exactly symmetric. No allocation.
void AddCongruence(Operand T, Operand X, Target C, double alpha = 1);

/// C += α A B, where the caller knows that C and A B are symmetric. It takes about half the work of
/// MultiplyAdd, and C comes back exactly symmetric. No allocation.
void AddSymmetricProduct(Operand A, Operand B, Target C, double alpha = 1);

/// α A B and T X Tᵀ as new matrices, for code outside hot loops.
Matrix Product(Operand A, Operand B, double alpha = 1);
Matrix Congruence(Operand T, Operand X);

/// M = (M + Mᵀ) / 2.
void Symmetrize(Target M);

Matrix BlockDiagonal(const std::vector<Matrix>& blocks);

// The tests and solves below scale rows and columns first, so that their verdicts do not depend on
// the units of any variable.

/// Whether sign · M is positive definite, for symmetric M. No allocation.
bool IsDefinite(Operand M, double sign = 1);

/// B = A⁻¹ B. False, with B unspecified, if A is singular to working precision. No allocation.
[[nodiscard]] bool SolveInPlace(Operand A, Target B);

/// B = A⁻ B for symmetric positive semidefinite A, where A⁻ is a symmetric generalised inverse
/// (A A⁻ A = A), and so the inverse if there is one. Returns the rank of A. No allocation.
Index SolveSemidefiniteInPlace(Operand A, Target B);

/// A square S with S Sᵀ = M, for symmetric positive semidefinite M, singular or not.
Matrix SquareRootFactor(const Matrix& M);

/// M = vectors · diag(values) · vectorsᵀ, with values ascending.
struct SymmetricEigensystem {
  Vector values;
  Matrix vectors;
};
SymmetricEigensystem DecomposeSymmetric(const Matrix& M);

/// M = U · diag(values) · Vᵀ, thin, with values descending.
struct SingularValueDecomposition {
  Matrix U;
  Vector values;
  Matrix V;
};
SingularValueDecomposition DecomposeSingular(const Matrix& M);

std::vector<std::complex<double>> Eigenvalues(const Matrix& A);

/// The largest modulus of an eigenvalue: 0 if A is empty, and infinite if A is not finite.
double SpectralRadius(const Matrix& A);

}  // namespace lqgame
