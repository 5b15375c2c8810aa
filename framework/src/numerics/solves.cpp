// Linear systems and definiteness, in the natural units of each row and column.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "numerics/kernels.h"
#include "numerics/lapack.h"
#include "numerics/scratch.h"
#include "numerics/units.h"

namespace lqgame {
namespace {

using numerics::At;
using numerics::kEpsilon;
using numerics::PaddedSize;
using numerics::Scratch;
using numerics::System;

/// The order above which LAPACK tests definiteness faster.
constexpr Index kLargestSmallSystem = 32;

/// The order above which LAPACK factorises faster, since it works in blocks.
constexpr Index kLargestFactorisation = 48;

/// If all pivots of the scaled matrix exceed this, it is taken to be invertible without more ado.
constexpr double kSafePivot = 1e-7;

int* Pivots(Index n) {
  thread_local std::vector<int> pivots;
  if (std::ssize(pivots) < n) pivots.resize(n);
  return pivots.data();
}

void RequireSystem(const Operand& A, Index rows) {
  if (A.rows != A.cols || A.rows != rows) {
    throw std::invalid_argument("the sizes of the matrices in a linear system do not match");
  }
}

/// Leaves the system as Kernels::factorise would, and `swaps` as LAPACK's solve wants them.
bool FactoriseByLapack(const System& system, double least_pivot, int* swaps) {
  const int n = system.size, stride = PaddedSize(n);
  int info = 0;
  CheckInterrupt();
  dgetrf_(&n, &n, system.A, &stride, swaps, &info);
  for (Index k = 0; k < n; ++k) {
    const double pivot = system.A[k + k * stride];
    if (!(std::abs(pivot) > least_pivot)) return false;
    system.inverse_pivots[k] = 1 / pivot;
    std::swap(system.order[k], system.order[swaps[k] - 1]);
  }
  return true;
}

void SubstituteByLapack(const System& system, const int* swaps, const Target& B) {
  const int n = system.size, stride = PaddedSize(n), count = B.cols;
  const int B_stride = std::max(B.col_stride, B.rows);
  int info = 0;
  numerics::View(B).array().colwise() *= Eigen::Map<Eigen::ArrayXd>(system.row_scales, n);
  dgetrs_("N", &n, &count, system.A, &stride, swaps, B.data, &B_stride, &info, 1);
  numerics::View(B).array().colwise() *= Eigen::Map<Eigen::ArrayXd>(system.col_scales, n);
}

/// B = A⁻¹ B if every pivot of the scaled A exceeds `least_pivot`. Otherwise B is untouched.
bool Solve(const Operand& A, const Target& B, double least_pivot) {
  const numerics::Kernels& kernels = numerics::NativeKernels();
  const Index n = A.rows, stride = PaddedSize(n);
  Scratch storage(stride, n + 3);
  if (stride > n) std::fill_n(storage.data(), stride * n, 0.0);
  numerics::Copy(A, storage.topLeftCorner(n, n));
  double* const vectors = storage.data() + stride * n;
  int *const order = Pivots(2 * n), *const swaps = order + n;
  std::iota(order, order + n, 0);
  const System system{n, storage.data(), vectors, vectors + stride, vectors + 2 * stride, order};

  if (!kernels.equilibrate(system)) return false;
  const bool small = n <= std::min(kLargestFactorisation, kernels.largest_order);
  if (!(small ? kernels.factorise(system, least_pivot)
              : FactoriseByLapack(system, least_pivot, swaps))) {
    return false;
  }
  if (n <= kernels.largest_order) {
    kernels.substitute(system, {B.data, B.cols, B.col_stride});
  } else {
    SubstituteByLapack(system, swaps, B);
  }
  return true;
}

/// Whether rounding the entries of A could make it singular. Σ |Aᵢⱼ (A⁻¹)ⱼᵢ| is the condition
/// number of the determinant, which no scaling of rows or columns changes.
bool IsSingular(const Operand& A) {
  Scratch inverse(A.rows, A.rows);
  inverse.setIdentity();
  if (!Solve(A, inverse, 0)) return true;
  double condition = 0;
  for (Index j = 0; j < A.rows; ++j) {
    for (Index i = 0; i < A.rows; ++i) condition += std::abs(At(A, i, j) * inverse(j, i));
  }
  return !(condition * kEpsilon < 0.25);
}

/// The share of a diagonal entry below which what elimination leaves of it is round-off.
double RankTolerance(Index n) { return 2 * static_cast<double>(n) * kEpsilon; }

/// Cholesky factorisation with pivoting of a semidefinite M, scaled to a unit diagonal: the leading
/// `rank` columns of L give M(order(i), order(j)) = sizes(order(i)) sizes(order(j)) (L Lᵀ)ᵢⱼ.
struct PivotedCholesky {
  explicit PivotedCholesky(const Operand& M) : L(M), sizes(M.rows, 1), pivots(Pivots(M.rows)) {
    const int n = M.rows;
    if (n == 0) return;
    for (Index i = 0; i < n; ++i) sizes(i) = std::sqrt(std::max(L(i, i), 0.0));
    for (Index j = 0; j < n; ++j) {
      for (Index i = j; i < n; ++i) {
        L(i, j) = sizes(i) > 0 && sizes(j) > 0 ? L(i, j) / sizes(i) / sizes(j) : 0;
      }
    }
    Scratch work(n, 2);
    const double tolerance = RankTolerance(n);
    int info = 0;
    dpstrf_("L", &n, L.data(), &n, pivots, &rank, &tolerance, work.data(), &info, 1);
  }

  Index order(Index i) const { return pivots[i] - 1; }

  Scratch L, sizes;
  int* pivots;
  int rank = 0;
};

}  // namespace

bool IsDefinite(Operand M, double sign) {
  RequireSystem(M, M.rows);
  const int n = M.rows;
  const double tolerance = RankTolerance(n);
  if (n > kLargestSmallSystem) {
    Scratch L(M);
    L *= sign;
    int info = 0;
    dpotrf_("L", &n, L.data(), &n, &info, 1);
    for (Index j = 0; j < n && info == 0; ++j) {
      if (!(L(j, j) * L(j, j) > tolerance * std::abs(sign * At(M, j, j)))) return false;
    }
    return info == 0;
  }
  // M = L D Lᵀ, with L below the diagonal of `factors` and L D on and above it, transposed.
  double factors[kLargestSmallSystem][kLargestSmallSystem];
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) {
      double entry = sign * At(M, i, j);
      for (Index k = 0; k < j; ++k) entry -= factors[i][k] * factors[k][j];
      factors[j][i] = entry;
      if (i > j) factors[i][j] = entry / factors[j][j];
    }
    if (!(factors[j][j] > tolerance * std::abs(sign * At(M, j, j)))) return false;
  }
  return true;
}

bool SolveInPlace(Operand A, Target B) {
  RequireSystem(A, B.rows);
  return Solve(A, B, kSafePivot) || (!IsSingular(A) && Solve(A, B, 0));
}

Index SolveSemidefiniteInPlace(Operand A, Target B) {
  RequireSystem(A, B.rows);
  if (Solve(A, B, kSafePivot)) return A.rows;
  if (!Scratch(A).allFinite()) {
    numerics::View(B).setConstant(std::numeric_limits<double>::quiet_NaN());
    return 0;
  }
  const PivotedCholesky cholesky(A);
  const int n = A.rows, count = B.cols;
  Scratch X(n, count);
  auto right = numerics::View(B);
  for (Index i = 0; i < cholesky.rank; ++i) {
    X.row(i) = right.row(cholesky.order(i)) / cholesky.sizes(cholesky.order(i));
  }
  int info = 0;
  dpotrs_("L", &cholesky.rank, &count, cholesky.L.data(), &n, X.data(), &n, &info, 1);
  right.setZero();
  for (Index i = 0; i < cholesky.rank; ++i) {
    right.row(cholesky.order(i)) = X.row(i) / cholesky.sizes(cholesky.order(i));
  }
  return cholesky.rank;
}

Matrix SquareRootFactor(const Matrix& M) {
  RequireSystem(M, M.rows());
  if (!M.allFinite()) return M * std::numeric_limits<double>::quiet_NaN();
  const PivotedCholesky cholesky(M);
  Matrix S = Matrix::Zero(M.rows(), M.rows());
  for (Index j = 0; j < cholesky.rank; ++j) {
    for (Index i = j; i < M.rows(); ++i) {
      S(cholesky.order(i), j) = cholesky.sizes(cholesky.order(i)) * cholesky.L(i, j);
    }
  }
  return S;
}

}  // namespace lqgame
