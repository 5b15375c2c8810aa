#include "numerics/kernels.h"

#include <cmath>
#include <cstring>

// The templates take on the instruction set of the entry point into which they are inlined.
#define LQGAME_KERNEL [[gnu::always_inline]] inline

namespace lqgame::numerics {
namespace {

using Index = std::ptrdiff_t;
using Single = double __attribute__((vector_size(8)));
using Pair = double __attribute__((vector_size(16)));
using Quad = double __attribute__((vector_size(32)));

template <typename Lanes>
constexpr Index kWidth = sizeof(Lanes) / sizeof(double);

template <typename Lanes>
LQGAME_KERNEL void Load(const double* from, Lanes& to) {
  std::memcpy(&to, from, sizeof to);
}

template <typename Lanes>
LQGAME_KERNEL void Store(const Lanes& from, double* to) {
  std::memcpy(to, &from, sizeof from);
}

/// The tile of C at (i, j), kHeight vectors by kCols columns, summed in registers.
template <typename Lanes, int kHeight, int kCols>
LQGAME_KERNEL void MultiplyTile(const ProductTask& task, Index i, Index j) {
  Lanes sums[kCols][kHeight] = {};
  const double* a = task.A + i;
  const double* b = task.B + j * task.B_col_stride;
  for (Index k = task.depth; k > 0; --k, a += task.A_col_stride, b += task.B_row_stride) {
#pragma GCC unroll 4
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
#pragma GCC unroll 4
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
  for (; j + 4 <= task.cols; j += 4) MultiplyTile<Lanes, kHeight, 4>(task, i, j);
  if (task.cols & 2) MultiplyTile<Lanes, kHeight, 2>(task, i, j);
  if (task.cols & 1) MultiplyTile<Lanes, kHeight, 1>(task, i, task.cols - 1);
  return i + kHeight * kWidth<Lanes>;
}

template <typename Lanes>
LQGAME_KERNEL void Multiply(const ProductTask& task) {
  constexpr Index kLanes = kWidth<Lanes>;
  Index i = 0;
  // Four vectors go as two and two, since one alone cannot keep the multipliers busy.
  while (task.rows - i >= 3 * kLanes && (task.rows - i) / kLanes != 4) {
    i = MultiplyRows<Lanes, 3>(task, i);
  }
  while (task.rows - i >= 2 * kLanes) i = MultiplyRows<Lanes, 2>(task, i);
  if (task.rows - i >= kLanes) i = MultiplyRows<Lanes, 1>(task, i);
  if (kLanes > 2 && task.rows - i >= 2) i = MultiplyRows<Pair, 1>(task, i);
  if (i < task.rows) MultiplyRows<double, 1>(task, i);
}

/// row −= factor · other, over [first, last).
template <typename Lanes>
LQGAME_KERNEL void SubtractRow(double* row, double factor, const double* other, Index first,
                               Index last) {
  for (Index j = first; j < last; j += kWidth<Lanes>) {
    Lanes x, y;
    Load(row + j, x);
    Load(other + j, y);
    x -= factor * y;
    Store(x, row + j);
  }
}

/// Exchanges two rows over [first, last), and multiplies what lands in `row` by `factor`.
template <typename Lanes>
LQGAME_KERNEL void PromoteRow(double* row, double factor, double* other, Index first, Index last) {
  for (Index j = first; j < last; j += kWidth<Lanes>) {
    Lanes x, y;
    Load(row + j, x);
    Load(other + j, y);
    y *= factor;
    Store(x, other + j);
    Store(y, row + j);
  }
}

template <typename Lanes>
LQGAME_KERNEL bool Eliminate(const EliminationTask& task) {
  const auto [rows, size, B_start, width, least_pivot] = task;
  double* const end = rows + size * width;
  for (Index k = 0; k < size; ++k) {
    double* const top = rows + k * width;
    double* pivot = top;
    for (double* row = top + width; row != end; row += width) {
      if (std::abs(row[k]) > std::abs(pivot[k])) pivot = row;
    }
    if (!(std::abs(pivot[k]) > least_pivot)) return false;
    const Index first = (k + 1) & -kWidth<Lanes>;
    const double inverse = 1 / pivot[k];
    pivot[k] = top[k];
    PromoteRow<Lanes>(top, inverse, pivot, first, width);
    for (double* row = top + width; row != end; row += width) {
      SubtractRow<Lanes>(row, row[k], top, first, width);
    }
  }
  for (Index k = size - 1; k > 0; --k) {
    const double* const solved = rows + k * width;
    for (double* row = rows; row != solved; row += width) {
      SubtractRow<Lanes>(row, row[k], solved, B_start, width);
    }
  }
  return true;
}

/// The entries from i that fill whole vectors. Returns the next entry.
template <typename Lanes>
LQGAME_KERNEL Index AddTwofold(const TwofoldTask& task, Index i) {
  const auto [size, x_high, x_low, factor, factor_low, y_high, y_low] = task;
  for (; i + kWidth<Lanes> <= size; i += kWidth<Lanes>) {
    Lanes x, x_rest, y, y_rest, error = {};
    Load(x_high + i, x);
    Load(x_low + i, x_rest);
    Load(y_high + i, y);
    Load(y_low + i, y_rest);
    const Lanes product = x * factor, sum = y + product, part = sum - y;
#pragma GCC unroll 4
    for (int k = 0; k < kWidth<Lanes>; ++k) error[k] = __builtin_fma(x[k], factor, -product[k]);
    y_rest += (y - (sum - part)) + (product - part) + (error + x * factor_low + x_rest * factor);
    Store(sum, y_high + i);
    Store(y_rest, y_low + i);
  }
  return i;
}

void AddTwofoldPortable(const TwofoldTask& task) { AddTwofold<Single>(task, 0); }
void MultiplyPortable(const ProductTask& task) { Multiply<Pair>(task); }
bool EliminatePortable(const EliminationTask& task) { return Eliminate<Pair>(task); }

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] void MultiplyAvx2(const ProductTask& task) { Multiply<Quad>(task); }
[[gnu::target("avx2,fma")]] bool EliminateAvx2(const EliminationTask& task) {
  return Eliminate<Quad>(task);
}
[[gnu::target("avx2,fma")]] void AddTwofoldAvx2(const TwofoldTask& task) {
  AddTwofold<Single>(task, AddTwofold<Quad>(task, 0));
}
#endif

}  // namespace

const Kernels kPortableKernels = {MultiplyPortable, EliminatePortable, AddTwofoldPortable};

const Kernels& ChooseKernels() {
#ifdef __x86_64__
  static constexpr Kernels kAvx2Kernels = {MultiplyAvx2, EliminateAvx2, AddTwofoldAvx2};
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return kAvx2Kernels;
#endif
  return kPortableKernels;
}

}  // namespace lqgame::numerics
