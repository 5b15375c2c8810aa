// The innermost loops for matrices that fit the cache, where BLAS spends too long preparing.
// They are compiled for every processor, for AVX2 with FMA and for AVX-512, and never see Eigen.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace lqgame::numerics {

/// A power of two near 1/|x|, or near 1/√|x| if `root` is 2. Scaling by it rounds nothing.
inline double InversePowerOfTwo(double x, int root = 1) {
  constexpr std::int64_t kBias = 1023;
  const std::int64_t exponent = (std::bit_cast<std::int64_t>(x) >> 52 & 0x7ff) - kBias;
  return std::bit_cast<double>(std::max<std::int64_t>(kBias - exponent / root, 1) << 52);
}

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

/// The room that a column of a System takes: a whole number of vectors.
inline std::ptrdiff_t PaddedSize(std::ptrdiff_t size) { return (size + 3) & -4; }

inline constexpr std::ptrdiff_t kLargestSubstitution = 256;

/// A square matrix on its way to the factors L and U of a linear system, stored as by LAPACK. The
/// columns of A, which are padded with zeros, and the row scales have PaddedSize(size) entries.
struct System {
  std::ptrdiff_t size;
  double* A;
  double *row_scales, *col_scales;
  double* inverse_pivots;
  int* order;  ///< The original number of each row. It starts as 0, 1, 2, …
};

struct RightSides {
  double* data;
  std::ptrdiff_t cols, col_stride;
};

/// The sizes are those of `to`. The columns of both are contiguous.
struct CopyTask {
  std::ptrdiff_t rows, cols;
  const double* from;
  std::ptrdiff_t from_col_stride;
  double* to;
  std::ptrdiff_t to_col_stride;
};

/// Makes M symmetric, from its lower triangle or from the mean of the two.
struct ReflectionTask {
  std::ptrdiff_t size;
  double* M;
  std::ptrdiff_t col_stride;
  bool average;
};

/// Updates y from M and x. The columns of M are contiguous.
struct VectorTask {
  std::ptrdiff_t rows, cols;
  const double* M;
  std::ptrdiff_t col_stride;
  const double* x;
  double* y;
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
  /// Scales A by powers of two, so that every row has an entry near 1 and none larger. Starting
  /// from the diagonal undoes any change of units D A D. False unless A is finite.
  bool (*equilibrate)(const System&);
  /// Gives up, and returns false, unless each pivot is larger than the least.
  bool (*factorise)(const System&, double least_pivot);
  /// B = A⁻¹B, for the A that was scaled and factorised.
  void (*substitute)(const System&, const RightSides& B);
  void (*copy)(const CopyTask&);
  /// to += factor · from.
  void (*add)(const CopyTask&, double factor);
  void (*transpose)(const CopyTask&);
  void (*reflect)(const ReflectionTask&);
  /// y += |M| x.
  void (*add_absolute_product)(const VectorTask&);
  /// Raises each yᵢ to the largest Mᵢⱼ² xⱼ, or if x is null, the largest |Mᵢⱼ|.
  void (*raise_to_largest)(const VectorTask&);
  void (*add_twofold)(const TwofoldTask&);
  /// The rows of a product that `multiply` sums at once.
  std::ptrdiff_t tile_rows;
  /// The order of square matrices above which BLAS and LAPACK, with their threads, are faster.
  std::ptrdiff_t largest_order;
};

/// The kernels that this processor runs, from the portable ones to the fastest.
std::vector<Kernels> SupportedKernels();

inline const Kernels& NativeKernels() {
  static const Kernels kernels = SupportedKernels().back();
  return kernels;
}

}  // namespace lqgame::numerics
