// Products, tile by tile.
#pragma once

#include "numerics/kernels.h"
#include "numerics/kernels/lanes.h"

namespace lqgame::numerics::kernels {

/// The tile of C at (i, j), kHeight vectors by kCols columns, summed in registers.
template <typename Lanes, int kHeight, int kCols>
LQGAME_KERNEL void MultiplyTile(const ProductTask& task, Index i, Index j) {
  Lanes sums[kCols][kHeight] = {};
  const double* a = task.A + i;
  const double* b = task.B + j * task.B_col_stride;
  for (Index k = task.depth; k > 0; --k, a += task.A_col_stride, b += task.B_row_stride) {
#pragma GCC unroll 8
    for (int c = 0; c < kCols; ++c) {
#pragma GCC unroll 3
      for (int r = 0; r < kHeight; ++r) {
        Lanes column;
        Load(a + r * kWidth<Lanes>, column);
        sums[c][r] += column * b[c * task.B_col_stride];
      }
    }
  }
  const double alpha = task.alpha;
  const bool accumulate = task.accumulate;
  const Index stride = task.C_col_stride;
  double* const tile = task.C + i + j * stride;
#pragma GCC unroll 8
  for (int c = 0; c < kCols; ++c) {
#pragma GCC unroll 3
    for (int r = 0; r < kHeight; ++r) {
      double* const entry = tile + c * stride + r * kWidth<Lanes>;
      Lanes value = {};
      if (accumulate) Load(entry, value);
      value += alpha * sums[c][r];
      Store(value, entry);
    }
  }
}

/// kHeight vectors of rows of C, from row i. Returns the next row.
template <typename Lanes, int kHeight>
LQGAME_KERNEL Index MultiplyRows(const ProductTask& task, Index i) {
  Index j = 0;
  if constexpr (kWidth<Lanes> == 8) {  // These processors have twice the registers.
    for (; j + 8 <= task.cols; j += 8) MultiplyTile<Lanes, kHeight, 8>(task, i, j);
  }
  for (; j + 4 <= task.cols; j += 4) MultiplyTile<Lanes, kHeight, 4>(task, i, j);
  if (task.cols & 2) MultiplyTile<Lanes, kHeight, 2>(task, i, j);
  if (task.cols & 1) MultiplyTile<Lanes, kHeight, 1>(task, i, task.cols - 1);
  return i + kHeight * kWidth<Lanes>;
}

template <typename Lanes>
LQGAME_KERNEL void MultiplyAll(const ProductTask& task) {
  constexpr Index kLanes = kWidth<Lanes>;
  Index i = 0;
  // Four vectors go as two and two, since one alone cannot keep the multipliers busy.
  while (task.rows - i >= 3 * kLanes && (task.rows - i) / kLanes != 4) {
    i = MultiplyRows<Lanes, 3>(task, i);
  }
  while (task.rows - i >= 2 * kLanes) i = MultiplyRows<Lanes, 2>(task, i);
  if (task.rows - i >= kLanes) i = MultiplyRows<Lanes, 1>(task, i);
  if (kLanes > 4 && task.rows - i >= 4) i = MultiplyRows<Quad, 1>(task, i);
  if (kLanes > 2 && task.rows - i >= 2) i = MultiplyRows<Pair, 1>(task, i);
  if (i < task.rows) MultiplyRows<double, 1>(task, i);
}

}  // namespace lqgame::numerics::kernels
