// Products. Small ones go straight to the kernels, those that fit the cache go there panel by
// panel, and large ones go to BLAS.
#include <algorithm>
#include <stdexcept>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "numerics/kernels.h"
#include "numerics/scratch.h"
#include "numerics/zero_blocks.h"

namespace lqgame {
namespace {

using numerics::ForEachNonzeroBlock;
using numerics::NativeKernels;
using numerics::Part;
using numerics::Scratch;
using numerics::Transposed;

/// The multiplications below which it does not pay to look for zeros, or to pack panels.
constexpr Index kLargestSmallProduct = Index{32} * 32 * 32;

/// A panel of A has at most so many entries, which stay in the nearest cache.
constexpr Index kPanelEntries = 3072;

/// What is wanted of C.
struct Update {
  double alpha;
  bool accumulate;
  /// Whether the entries above the diagonal may be left with any value.
  bool lower_only = false;
};

bool IsByColumns(const Operand& M) { return M.row_stride == 1 && M.col_stride >= M.rows; }
bool SuitsBlas(const Operand& M) { return IsByColumns(M) || IsByColumns(Transposed(M)); }

void MultiplyByBlas(const Operand& A, const Operand& B, const Target& C, Update update) {
  if (!SuitsBlas(A)) return MultiplyByBlas(Scratch(A), B, C, update);
  if (!SuitsBlas(B)) return MultiplyByBlas(A, Scratch(B), C, update);
  const int m = C.rows, n = C.cols, k = A.cols;
  const int lda = IsByColumns(A) ? A.col_stride : A.row_stride;
  const int ldb = IsByColumns(B) ? B.col_stride : B.row_stride;
  const int ldc = std::max(C.col_stride, C.rows);
  const double beta = update.accumulate ? 1 : 0;
  CheckInterrupt();
  dgemm_(IsByColumns(A) ? "N" : "T", IsByColumns(B) ? "N" : "T", &m, &n, &k, &update.alpha, A.data, &lda,
         B.data, &ldb, &beta, C.data, &ldc);
}

inline void MultiplyByKernel(const Operand& A, const Operand& B, const Target& C, Update update) {
  NativeKernels().multiply({C.rows, C.cols, A.cols, A.data, A.col_stride, B.data, B.row_stride,
                            B.col_stride, C.data, C.col_stride, update.alpha, update.accumulate});
}

[[gnu::noinline]] void MultiplyPacked(const Operand& A, const Operand& B, const Target& C,
                                      Update update) {
  MultiplyByKernel(Scratch(A), B, C, update);
}

/// A few rows of A at a time are made contiguous, if enough columns will use them. The diagonal of
/// the whole product meets the first column of C in its row `diagonal`.
void MultiplyByPanels(const Operand& A, const Operand& B, const Target& C, Update update,
                      Index diagonal) {
  constexpr Index kLeastReuse = 32;
  const Index tile = NativeKernels().tile_rows, depth = kPanelEntries / tile;
  for (Index k = 0; k < A.cols; k += depth, update.accumulate = true) {
    const Range inner{k, std::min(depth, A.cols - k)};
    for (Range rows; (rows.start += rows.size) < C.rows;) {
      // A last panel of a third of a tile could not keep the multipliers busy.
      const Index left = C.rows - rows.start;
      rows.size = 3 * left == 4 * tile ? left / 2 : std::min(tile, left);
      const Index reached = update.lower_only ? rows.start + rows.size - diagonal : C.cols;
      const Range cols{0, std::clamp<Index>(reached, 0, C.cols)};
      if (cols.size == 0) continue;
      const bool in_place = A.row_stride == 1 && cols.size < kLeastReuse;
      (in_place ? MultiplyByKernel : MultiplyPacked)(Part(A, rows, inner), Part(B, inner, cols),
                                                     Part(C, rows, cols), update);
    }
  }
}

/// For a block without zeros to skip. `diagonal` is that of MultiplyByPanels.
void MultiplyDense(const Operand& A, const Operand& B, const Target& C, Update update,
                   Index diagonal) {
  if (update.lower_only && diagonal >= C.rows) return;
  const Index order = NativeKernels().largest_order;
  if (C.rows * C.cols * A.cols <= order * order * order) {
    return MultiplyByPanels(A, B, C, update, diagonal);
  }
  if (!update.lower_only || diagonal + C.cols <= 1 || std::max(C.rows, C.cols) <= order / 4) {
    return MultiplyByBlas(A, B, C, update);
  }
  // Halving leaves blocks that are all below the diagonal, all above it, or small.
  const Range depth{0, A.cols}, all_rows{0, C.rows}, all_cols{0, C.cols};
  const bool by_rows = C.rows > C.cols;
  const Index size = by_rows ? C.rows : C.cols, half = numerics::PaddedSize(size / 2);
  for (const Range part : {Range{0, half}, Range{half, size - half}}) {
    const Range rows = by_rows ? part : all_rows, cols = by_rows ? all_cols : part;
    MultiplyDense(Part(A, rows, depth), Part(B, depth, cols), Part(C, rows, cols), update,
                  diagonal + cols.start - rows.start);
  }
}

void MultiplyLarge(const Operand& A, const Operand& B, const Target& C, Update update) {
  CheckInterrupt();
  ForEachNonzeroBlock(B, [&](Range depth, Range cols) {
    const Operand left = Part(A, {0, A.rows}, depth), right = Part(B, depth, cols);
    ForEachNonzeroBlock(Transposed(left), [&](Range inner, Range rows) {
      const Target block = Part(C, rows, cols);
      if (inner.size > 0) {
        MultiplyDense(Part(left, rows, inner), Part(right, inner, {0, cols.size}), block, update,
                      cols.start - rows.start);
      } else if (!update.accumulate) {
        numerics::View(block).setZero();
      }
    });
  });
}

[[noreturn]] void RefuseSizes() {
  throw std::invalid_argument("the sizes of the matrices in a product do not match");
}

[[gnu::always_inline]] inline void Dispatch(const Operand& A, const Operand& B, const Target& C,
                                            Update update) {
  if (A.rows != C.rows || A.cols != B.rows || B.cols != C.cols) RefuseSizes();
  if (C.rows == 0 || C.cols == 0 || (A.cols == 0 && update.accumulate)) return;
  if (C.rows * C.cols * A.cols >= kLargestSmallProduct) {
    MultiplyLarge(A, B, C, update);
  } else if (A.row_stride == 1 || A.rows == 1) {
    MultiplyByKernel(A, B, C, update);
  } else {
    MultiplyPacked(A, B, C, update);
  }
}

[[gnu::always_inline]] inline void DispatchSymmetric(const Operand& A, const Operand& B,
                                                     const Target& C, double alpha) {
  if (C.rows != C.cols) RefuseSizes();
  Dispatch(A, B, C, {.alpha = alpha, .accumulate = true, .lower_only = true});
  NativeKernels().reflect({C.rows, C.data, C.col_stride, false});
}

}  // namespace

void Multiply(Operand A, Operand B, Target C, double alpha) { Dispatch(A, B, C, {alpha, false}); }

void MultiplyAdd(Operand A, Operand B, Target C, double alpha) { Dispatch(A, B, C, {alpha, true}); }

void AddSymmetricProduct(Operand A, Operand B, Target C, double alpha) {
  DispatchSymmetric(A, B, C, alpha);
}

void AddCongruence(Operand T, Operand X, Target C, double alpha) {
  Scratch TX(T.rows, T.cols);
  Dispatch(T, X, TX, {1, false});
  DispatchSymmetric(TX, Transposed(T), C, alpha);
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

void Symmetrize(Target M) { NativeKernels().reflect({M.rows, M.data, M.col_stride, true}); }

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
