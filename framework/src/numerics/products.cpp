// Products: small ones go to the kernels, large ones to BLAS.
#include <algorithm>
#include <stdexcept>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "numerics/kernels.h"
#include "numerics/scratch.h"

namespace lqgame {
namespace {

using numerics::At;
using numerics::Scratch;

/// The number of entries of a temporary that may live on the call stack.
constexpr Index kStackEntries = 400;

/// Blocks of zeros in a large product are sought in strips of this many rows or columns.
constexpr Index kBlockStrip = 16;

/// The width of the strips into which a large symmetric result is cut. Narrow ones waste less work
/// above the diagonal, and make BLAS pack its operands more often.
Index StripWidth(Index order) { return order <= 256 ? 32 : 64; }

Operand Transposed(Operand M) {
  std::swap(M.rows, M.cols);
  std::swap(M.row_stride, M.col_stride);
  return M;
}

Operand Part(Operand M, Range rows, Range cols) {
  M.data += rows.start * M.row_stride + cols.start * M.col_stride;
  M.rows = rows.size;
  M.cols = cols.size;
  return M;
}

Target Part(Target M, Range rows, Range cols) {
  M.data += rows.start + cols.start * M.col_stride;
  M.rows = rows.size;
  M.cols = cols.size;
  return M;
}

/// Runs `use` on an uninitialised matrix.
template <typename Use>
void WithTemporary(Index rows, Index cols, Use use) {
  if (rows * cols <= kStackEntries) {
    alignas(64) double entries[kStackEntries];
    use(Eigen::Map<Matrix>(entries, rows, cols));
  } else {
    const Scratch scratch(rows, cols);
    use(Eigen::Map<Matrix>(scratch));
  }
}

bool IsByColumns(const Operand& M) { return M.row_stride == 1 && M.col_stride >= M.rows; }
bool SuitsBlas(const Operand& M) { return IsByColumns(M) || IsByColumns(Transposed(M)); }

void MultiplyByBlas(const Operand& A, const Operand& B, const Target& C, double alpha,
                    bool accumulate) {
  if (!SuitsBlas(A)) return MultiplyByBlas(Scratch(A), B, C, alpha, accumulate);
  if (!SuitsBlas(B)) return MultiplyByBlas(A, Scratch(B), C, alpha, accumulate);
  const int m = C.rows, n = C.cols, k = A.cols;
  const int lda = IsByColumns(A) ? A.col_stride : A.row_stride;
  const int ldb = IsByColumns(B) ? B.col_stride : B.row_stride;
  const int ldc = std::max(C.col_stride, C.rows);
  const double beta = accumulate ? 1 : 0;
  CheckInterrupt();
  dgemm_(IsByColumns(A) ? "N" : "T", IsByColumns(B) ? "N" : "T", &m, &n, &k, &alpha, A.data, &lda,
         B.data, &ldb, &beta, C.data, &ldc);
}

/// The rows outside which these columns of M are zero.
Range NonzeroRows(const Operand& M, Range cols) {
  Index first = M.rows, last = 0;
  for (Index j = cols.start; j < cols.start + cols.size && last - first < M.rows; ++j) {
    Index i = 0;
    while (i < first && At(M, i, j) == 0) ++i;
    first = i;
    for (i = M.rows; i > std::max(first, last) && At(M, i - 1, j) == 0;) --i;
    if (i > first) last = std::max(last, i);
  }
  return first < last ? Range{first, last - first} : Range{};
}

/// Calls visit(rows, cols) on blocks that cover the columns of M and all its entries that are not
/// zero. Block diagonal and block triangular matrices abound in games; a dense one is one block,
/// and is seen to be so from two entries of each strip.
template <typename Visit>
void ForEachNonzeroBlock(const Operand& M, Visit visit) {
  Range rows, cols;
  for (Index first = 0; first < M.cols; first += kBlockStrip) {
    const Range strip{first, std::min(kBlockStrip, M.cols - first)};
    const Range found = NonzeroRows(M, strip);
    const Index begin = std::min(rows.start, found.start);
    const Index end = std::max(rows.start + rows.size, found.start + found.size);
    // Neighbours that differ by less than a strip are not worth a call each.
    if (cols.size > 0 && end - begin < std::min(rows.size, found.size) + kBlockStrip) {
      rows = {begin, end - begin};
      cols.size += strip.size;
      continue;
    }
    if (cols.size > 0) visit(rows, cols);
    rows = found;
    cols = strip;
  }
  visit(rows, cols);
}

void MultiplyLarge(const Operand& A, const Operand& B, const Target& C, double alpha,
                   bool accumulate) {
  ForEachNonzeroBlock(B, [&](Range depth, Range cols) {
    const Operand left = Part(A, {0, A.rows}, depth), right = Part(B, depth, cols);
    ForEachNonzeroBlock(Transposed(left), [&](Range inner, Range rows) {
      const Target block = Part(C, rows, cols);
      if (inner.size > 0) {
        MultiplyByBlas(Part(left, rows, inner), Part(right, inner, {0, cols.size}), block, alpha,
                       accumulate);
      } else if (!accumulate) {
        numerics::View(block).setZero();
      }
    });
  });
}

inline void MultiplySmall(const Operand& A, const Operand& B, const Target& C, double alpha,
                          bool accumulate) {
  numerics::NativeKernels().multiply({C.rows, C.cols, A.cols, A.data, A.col_stride, B.data,
                                      B.row_stride, B.col_stride, C.data, C.col_stride, alpha,
                                      accumulate});
}

[[gnu::noinline]] void MultiplySmallStrided(const Operand& A, const Operand& B, const Target& C,
                                            double alpha, bool accumulate) {
  WithTemporary(A.rows, A.cols, [&](Eigen::Map<Matrix> packed) {
    numerics::Copy(A, packed);
    MultiplySmall(packed, B, C, alpha, accumulate);
  });
}

[[noreturn]] void RefuseSizes() {
  throw std::invalid_argument("the sizes of the matrices in a product do not match");
}

inline void Dispatch(const Operand& A, const Operand& B, const Target& C, double alpha,
                     bool accumulate) {
  if (A.rows != C.rows || A.cols != B.rows || B.cols != C.cols) RefuseSizes();
  if (C.rows == 0 || C.cols == 0 || (A.cols == 0 && accumulate)) return;
  const Index order = numerics::NativeKernels().largest_order;
  if (C.rows * C.cols * A.cols > order * order * order) {
    MultiplyLarge(A, B, C, alpha, accumulate);
  } else if (A.row_stride == 1 || A.rows == 1) {
    MultiplySmall(A, B, C, alpha, accumulate);
  } else {
    MultiplySmallStrided(A, B, C, alpha, accumulate);
  }
}

/// Visits each entry below the diagonal in the strip of columns from `first`, with its mirror
/// image.
template <typename Visit>
void ForEachMirroredPair(Target M, Index first, Visit visit) {
  const Index width = StripWidth(M.rows);
  for (Index i = first + 1; i < M.rows; ++i) {
    double* below = &At(M, i, first);
    double* above = &At(M, first, i);
    for (const double* end = above + std::min(i - first, width); above != end; ++above) {
      visit(*below, *above);
      below += M.col_stride;
    }
  }
}

}  // namespace

void Multiply(Operand A, Operand B, Target C, double alpha) { Dispatch(A, B, C, alpha, false); }

void MultiplyAdd(Operand A, Operand B, Target C, double alpha) { Dispatch(A, B, C, alpha, true); }

// Only strips on and below the diagonal are computed.
void AddSymmetricProduct(Operand A, Operand B, Target C, double alpha) {
  if (C.rows != C.cols || A.rows != C.rows || A.cols != B.rows || B.cols != C.cols) RefuseSizes();
  const Range depth{0, A.cols};
  for (Index first = 0; first < C.rows; first += StripWidth(C.rows)) {
    const Range rows{first, C.rows - first},
        cols{first, std::min(StripWidth(C.rows), C.rows - first)};
    Dispatch(Part(A, rows, depth), Part(B, depth, cols), Part(C, rows, cols), alpha, true);
    ForEachMirroredPair(C, first, [](const double& below, double& above) { above = below; });
  }
}

void AddCongruence(Operand T, Operand X, Target C, double alpha) {
  WithTemporary(T.rows, T.cols, [&](Eigen::Map<Matrix> TX) {
    Dispatch(T, X, TX, 1, false);
    AddSymmetricProduct(TX, Transposed(T), C, alpha);
  });
}

Matrix Product(Operand A, Operand B, double alpha) {
  Matrix C(A.rows, B.cols);
  Multiply(A, B, C, alpha);
  return C;
}

Matrix Congruence(Operand T, Operand X) {
  Matrix C = Matrix::Zero(T.rows, T.rows);
  AddCongruence(T, X, C);
  return C;
}

void Symmetrize(Target M) {
  for (Index first = 0; first < M.rows; first += StripWidth(M.rows)) {
    ForEachMirroredPair(M, first,
                        [](double& below, double& above) { below = above = (below + above) / 2; });
  }
}

Matrix BlockDiagonal(const std::vector<Matrix>& blocks) {
  Index rows = 0, cols = 0;
  for (const Matrix& block : blocks) {
    rows += block.rows();
    cols += block.cols();
  }
  Matrix M = Matrix::Zero(rows, cols);
  rows = cols = 0;
  for (const Matrix& block : blocks) {
    M.block(rows, cols, block.rows(), block.cols()) = block;
    rows += block.rows();
    cols += block.cols();
  }
  return M;
}

}  // namespace lqgame
