#include "numerics/kernels.h"

#include <algorithm>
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
using Octet = double __attribute__((vector_size(64)));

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

template <typename Lanes>
LQGAME_KERNEL void ScaleRow(double* row, double factor, Index first, Index last) {
  for (Index j = first; j < last; j += kWidth<Lanes>) {
    Lanes x;
    Load(row + j, x);
    x *= factor;
    Store(x, row + j);
  }
}

/// Exchanges two rows, and divides what lands in `row` after entry k by that entry, whose place its
/// inverse takes. `lead` gets the quotients, with zeros before them.
template <typename Lanes>
LQGAME_KERNEL void PromoteRow(const EliminationTask& task, Index k, double* row, double* other,
                              double* lead) {
  const double inverse = 1 / other[k];
  Lanes place = {};
#pragma GCC unroll 8
  for (int i = 0; i < kWidth<Lanes>; ++i) place[i] = i;
  for (Index j = 0; j < task.width; j += kWidth<Lanes>) {
    Lanes x, y;
    Load(row + j, x);
    Load(other + j, y);
    Store(x, other + j);
    if (j < task.B_start) {
      const auto here = static_cast<double>(k - j);
      const Lanes quotients = place > here ? y * inverse : Lanes{};
      Store(quotients, lead + j);
      y = place < here ? y : place > here ? quotients : Lanes{} + inverse;
    }
    Store(y, row + j);
  }
}

/// Replaces A by L and U, where U has a unit diagonal and that of L is stored inverted.
template <typename Lanes>
LQGAME_KERNEL bool Factorise(const EliminationTask& task) {
  const auto [rows, size, B_start, width, least_pivot] = task;
  double* const end = rows + size * width;
  alignas(Lanes) double lead[kLargestElimination];
  for (Index k = 0; k < size; ++k) {
    double* const top = rows + k * width;
    double* pivot = top;
    for (double* row = top + width; row != end; row += width) {
      if (std::abs(row[k]) > std::abs(pivot[k])) pivot = row;
    }
    if (!(std::abs(pivot[k]) > least_pivot)) return false;
    PromoteRow<Lanes>(task, k, top, pivot, lead);
    for (double* row = top + width; row != end; row += width) {
      SubtractRow<Lanes>(row, row[k], lead, (k + 1) & -kWidth<Lanes>, B_start);
    }
  }
  return true;
}

/// Substitutes a few rows at a time, so that most of the work is in products.
template <typename Lanes>
LQGAME_KERNEL bool Eliminate(const EliminationTask& task, void (*multiply)(const ProductTask&)) {
  if (!Factorise<Lanes>(task)) return false;
  constexpr Index kBlock = 4;
  const Index size = task.size, start = task.B_start, width = task.width;
  const auto row = [&](Index i) { return task.rows + i * width; };
  const auto substitute = [&](Index first, Index last, Index known, Index count) {
    if (count == 0) return;
    multiply({width - start, last - first, count, row(known) + start, width, row(first) + known, 1,
              width, row(first) + start, width, -1, true});
  };
  for (Index first = 0; first < size; first += kBlock) {
    const Index last = std::min(first + kBlock, size);
    substitute(first, last, 0, first);
    for (Index i = first; i < last; ++i) {
      for (Index k = first; k < i; ++k) SubtractRow<Lanes>(row(i), row(i)[k], row(k), start, width);
      ScaleRow<Lanes>(row(i), row(i)[i], start, width);
    }
  }
  for (Index last = size; last > 0; last -= kBlock) {
    const Index first = std::max<Index>(last - kBlock, 0);
    substitute(first, last, last, size - last);
    for (Index k = last - 1; k > first; --k) {
      for (Index i = first; i < k; ++i) SubtractRow<Lanes>(row(i), row(i)[k], row(k), start, width);
    }
  }
  return true;
}

/// In tiles of four by four.
LQGAME_KERNEL void Transpose(const TranspositionTask& task) {
  const auto [rows, cols, from, from_stride, to, to_stride] = task;
  const Index tiled_rows = rows & -4, tiled_cols = cols & -4;
  for (Index j = 0; j < tiled_cols; j += 4) {
    for (Index i = 0; i < tiled_rows; i += 4) {
      Quad in[4];
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) Load(from + j + (i + k) * from_stride, in[k]);
      const Quad even01 = __builtin_shufflevector(in[0], in[1], 0, 4, 2, 6);
      const Quad odd01 = __builtin_shufflevector(in[0], in[1], 1, 5, 3, 7);
      const Quad even23 = __builtin_shufflevector(in[2], in[3], 0, 4, 2, 6);
      const Quad odd23 = __builtin_shufflevector(in[2], in[3], 1, 5, 3, 7);
      double* const tile = to + i + j * to_stride;
      Store<Quad>(__builtin_shufflevector(even01, even23, 0, 1, 4, 5), tile);
      Store<Quad>(__builtin_shufflevector(odd01, odd23, 0, 1, 4, 5), tile + to_stride);
      Store<Quad>(__builtin_shufflevector(even01, even23, 2, 3, 6, 7), tile + 2 * to_stride);
      Store<Quad>(__builtin_shufflevector(odd01, odd23, 2, 3, 6, 7), tile + 3 * to_stride);
    }
  }
  for (Index i = tiled_cols == cols ? tiled_rows : 0; i < rows; ++i) {
    for (Index j = i < tiled_rows ? tiled_cols : 0; j < cols; ++j) {
      to[i + j * to_stride] = from[j + i * from_stride];
    }
  }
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
void MultiplyPortable(const ProductTask& task) { MultiplyAll<Pair>(task); }
bool EliminatePortable(const EliminationTask& task) {
  return Eliminate<Pair>(task, MultiplyPortable);
}
void TransposePortable(const TranspositionTask& task) { Transpose(task); }

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] void MultiplyAvx2(const ProductTask& task) { MultiplyAll<Quad>(task); }
[[gnu::target("avx2,fma")]] bool EliminateAvx2(const EliminationTask& task) {
  return Eliminate<Quad>(task, MultiplyAvx2);
}
[[gnu::target("avx2,fma")]] void TransposeAvx2(const TranspositionTask& task) { Transpose(task); }
[[gnu::target("avx2,fma")]] void AddTwofoldAvx2(const TwofoldTask& task) {
  AddTwofold<Single>(task, AddTwofold<Quad>(task, 0));
}

// Wider vectors pay only where they are filled.
[[gnu::target("avx512f,avx512vl,fma")]] void MultiplyAvx512(const ProductTask& task) {
  task.rows < 16 ? MultiplyAvx2(task) : MultiplyAll<Octet>(task);
}
[[gnu::target("avx512f,avx512vl,fma")]] bool EliminateAvx512(const EliminationTask& task) {
  const bool filled = task.B_start % 8 == 0 && task.width % 8 == 0;
  return filled ? Eliminate<Octet>(task, MultiplyAvx512) : EliminateAvx2(task);
}
#endif

}  // namespace

std::vector<Kernels> SupportedKernels() {
  std::vector<Kernels> kernels = {
      {MultiplyPortable, EliminatePortable, TransposePortable, AddTwofoldPortable, 20}};
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return kernels;
  kernels.push_back({MultiplyAvx2, EliminateAvx2, TransposeAvx2, AddTwofoldAvx2, 40});
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl")) return kernels;
  kernels.push_back({MultiplyAvx512, EliminateAvx512, TransposeAvx2, AddTwofoldAvx2, 96});
#endif
  return kernels;
}

}  // namespace lqgame::numerics
