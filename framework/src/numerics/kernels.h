// The innermost loops for small matrices, where a call to BLAS costs more than the arithmetic.
// They are compiled once for every processor and once for AVX2 with FMA, and never see Eigen.
#pragma once

#include <cstddef>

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

/// Rows of an augmented matrix, and each of its two parts, are padded to a multiple of this.
inline constexpr std::ptrdiff_t kRowPadding = 4;

/// Turns the B of [A B], stored by rows, into A⁻¹B, by Gaussian elimination with partial pivoting.
struct EliminationTask {
  double* rows;
  std::ptrdiff_t size;     ///< The order of A.
  std::ptrdiff_t B_start;  ///< Where B starts in each row.
  std::ptrdiff_t width;    ///< The length of each row.
  double least_pivot;      ///< Gives up, and returns false, unless each pivot is larger.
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
  void (*add_twofold)(const TwofoldTask&);
};

extern const Kernels kPortableKernels;

/// The fastest kernels that this processor runs.
const Kernels& ChooseKernels();

inline const Kernels& NativeKernels() {
  static const Kernels& kernels = ChooseKernels();
  return kernels;
}

}  // namespace lqgame::numerics
