// The innermost loops for small matrices, where a call to BLAS costs more than the arithmetic.
// They are compiled for every processor, for AVX2 with FMA and for AVX-512, and never see Eigen.
#pragma once

#include <cstddef>
#include <vector>

namespace lqgame::numerics {

/// C = α A B, or C += α A B. The columns of A and C are contiguous.
struct ProductTask {
  std::ptrdiff_t rows, cols, depth;
  const double* A;
  std::ptrdiff_t A_col_stride;
  const double* B;
  std::ptrdiff_t B_row_stride, B_col_stride;
  double* C;
  std::ptrdiff_t C_col_stride;
  double alpha;
  bool accumulate;
};

/// The room that a row of A or B takes in an augmented matrix: a whole number of vectors.
inline std::ptrdiff_t PaddedRow(std::ptrdiff_t size) {
  return size <= 4 ? (size + 3) & -4 : (size + 7) & -8;
}

inline constexpr std::ptrdiff_t kLargestElimination = 96;

/// Turns the B of [A B], stored by rows, into A⁻¹B, by Gaussian elimination with partial pivoting.
struct EliminationTask {
  double* rows;
  std::ptrdiff_t size;     ///< The order of A.
  std::ptrdiff_t B_start;  ///< Where B starts in each row.
  std::ptrdiff_t width;    ///< The length of each row.
  double least_pivot;      ///< Gives up, and returns false, unless each pivot is larger.
};

/// to(i, j) = from(j, i), for `to` of these sizes. The columns of both are contiguous.
struct TranspositionTask {
  std::ptrdiff_t rows, cols;
  const double* from;
  std::ptrdiff_t from_col_stride;
  double* to;
  std::ptrdiff_t to_col_stride;
};

/// y += x · factor, where each number is the unevaluated sum of a high and a low part. The error of
/// each high product and sum goes into the low part of y.
struct TwofoldTask {
  std::ptrdiff_t size;
  const double *x_high, *x_low;
  double factor_high, factor_low;
  double *y_high, *y_low;
};

struct Kernels {
  void (*multiply)(const ProductTask&);
  bool (*eliminate)(const EliminationTask&);
  void (*transpose)(const TranspositionTask&);
  void (*add_twofold)(const TwofoldTask&);
  /// The order of square matrices above which BLAS and LAPACK are faster.
  std::ptrdiff_t largest_order;
};

/// The kernels that this processor runs, from the portable ones to the fastest.
std::vector<Kernels> SupportedKernels();

inline const Kernels& NativeKernels() {
  static const Kernels kernels = SupportedKernels().back();
  return kernels;
}

}  // namespace lqgame::numerics
