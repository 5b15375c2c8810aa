// Gaussian elimination with partial pivoting. `stride` is that of the system, passed on its own so
// that a caller can make it a constant.
#pragma once

#include <algorithm>
#include <cmath>

#include "numerics/kernels.h"
#include "numerics/kernels/lanes.h"

namespace lqgame::numerics::kernels {

template <typename Lanes>
LQGAME_KERNEL bool Equilibrate(const System& system, Index stride) {
  const Index size = system.size;
  double *const A = system.A, *const rows = system.row_scales, *const cols = system.col_scales;
  for (Index j = 0; j < size; ++j) {
    double entry = A[j + j * stride];
    if (entry == 0) {
      for (Index i = 0; i < size; ++i) entry = std::max(entry, std::abs(A[i + j * stride]));
    }
    cols[j] = InversePowerOfTwo(entry, 2);
  }
  double total = 0;
  for (Index i = 0; i < stride; i += kWidth<Lanes>) {
    Lanes entries, sums = {}, scales = {};
    for (Index j = 0; j < size; ++j) {
      Load(A + i + j * stride, entries);
      entries *= cols[j];
      sums += entries > -entries ? entries : -entries;
    }
#pragma GCC unroll 4
    for (int k = 0; k < kWidth<Lanes>; ++k) {
      scales[k] = InversePowerOfTwo(sums[k]);
      total += sums[k];
    }
    Store(scales, rows + i);
    for (Index j = 0; j < size; ++j) {
      Load(A + i + j * stride, entries);
      Store<Lanes>(entries * cols[j] * scales, A + i + j * stride);
    }
  }
  return std::isfinite(total);
}

template <typename Lanes>
LQGAME_KERNEL bool Factorise(const System& system, Index stride, double least_pivot) {
  const Index size = system.size;
  double* const end = system.A + size * stride;
  Lanes place = {};
#pragma GCC unroll 4
  for (int i = 0; i < kWidth<Lanes>; ++i) place[i] = i;
  for (Index k = 0; k < size; ++k) {
    double* const lead = system.A + k * stride;
    Index pivot = k;
    double largest = std::abs(lead[k]);
    for (Index i = k + 1; i < size; ++i) {
      if (std::abs(lead[i]) > largest) largest = std::abs(lead[pivot = i]);
    }
    if (!(largest > least_pivot)) return false;
    const double inverse = system.inverse_pivots[k] = 1 / lead[pivot];
    if (pivot != k) {
      std::swap(system.order[k], system.order[pivot]);
      for (double* column = system.A; column != end; column += stride) {
        std::swap(column[k], column[pivot]);
      }
    }
    for (Index i = (k + 1) & -kWidth<Lanes>; i < size; i += kWidth<Lanes>) {
      Lanes entries;
      Load(lead + i, entries);
      const auto is_below = place > static_cast<double>(k - i);
      const Lanes factors = is_below ? entries * inverse : Lanes{};
      Store<Lanes>(is_below ? factors : entries, lead + i);
      for (double* column = lead + stride; column != end; column += stride) {
        Load(column + i, entries);
        Store<Lanes>(entries - factors * column[k], column + i);
      }
    }
  }
  return true;
}

/// Solves for kHeight vectors of right-hand sides at once. Each row of them is contiguous here, and
/// four rows at a time stay in registers.
template <typename Lanes, int kHeight>
class Substitution {
 public:
  /// Returns the next column.
  LQGAME_KERNEL Index Solve(const System& system, Index stride, const RightSides& B, Index first) {
    // Spare lanes repeat the last column.
    double* columns[kColumns];
#pragma GCC unroll 24
    for (int c = 0; c < kColumns; ++c) {
      columns[c] = B.data + std::min(first + c, B.cols - 1) * B.col_stride;
    }
    for (Index i = 0; i < system.size; ++i) {
      Gather(columns, system.order[i], system.row_scales[system.order[i]], rows_[i]);
    }
    for (Index i = system.size; i < stride; ++i) std::fill_n(rows_[i], kHeight, Lanes{});
    for (Index i = 0; i < stride; i += 4) SolveRows<true>(system, stride, i, 0, i);
    for (Index i = stride; i > 0; i -= 4) SolveRows<false>(system, stride, i - 4, i, system.size);
    for (Index i = 0; i < system.size; ++i) Scatter(rows_[i], system.col_scales[i], columns, i);
    return first + kColumns;
  }

 private:
  static constexpr int kColumns = kHeight * kWidth<Lanes>;
  using Row = Lanes[kHeight];

  LQGAME_KERNEL static void Gather(double* const* columns, Index i, double scale, Row& row) {
#pragma GCC unroll 3
    for (int r = 0; r < kHeight; ++r) {
      Lanes entries = {};
#pragma GCC unroll 8
      for (int k = 0; k < kWidth<Lanes>; ++k) entries[k] = columns[r * kWidth<Lanes> + k][i];
      row[r] = entries * scale;
    }
  }

  LQGAME_KERNEL static void Scatter(const Row& row, double scale, double* const* columns, Index i) {
#pragma GCC unroll 3
    for (int r = 0; r < kHeight; ++r) {
      const Lanes entries = row[r] * scale;
#pragma GCC unroll 8
      for (int k = 0; k < kWidth<Lanes>; ++k) columns[r * kWidth<Lanes> + k][i] = entries[k];
    }
  }

  LQGAME_KERNEL static void Subtract(const Row& known, double factor, Row& row) {
#pragma GCC unroll 3
    for (int r = 0; r < kHeight; ++r) row[r] -= known[r] * factor;
  }

  /// The four rows from `top`, by L or by U, given the rows in [begin, end).
  template <bool kLower>
  LQGAME_KERNEL void SolveRows(const System& system, Index stride, Index top, Index begin,
                               Index end) {
    Row block[4];
#pragma GCC unroll 12
    for (int k = 0; k < 4 * kHeight; ++k) block[k % 4][k / 4] = rows_[top + k % 4][k / 4];
    const double* const factors = system.A + top;
    for (Index k = begin; k < end; ++k) {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) Subtract(rows_[k], factors[i + k * stride], block[i]);
    }
#pragma GCC unroll 4
    for (int step = 0; step < 4; ++step) {
      const int k = kLower ? step : 3 - step;
      if (top + k >= system.size) continue;
#pragma GCC unroll 3
      for (int r = 0; r < kHeight; ++r) {
        if (!kLower) block[k][r] *= system.inverse_pivots[top + k];
        rows_[top + k][r] = block[k][r];
      }
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        if (kLower ? i > k : i < k) Subtract(block[k], factors[i + (top + k) * stride], block[i]);
      }
    }
  }

  Row rows_[kLargestSubstitution];
};

template <typename Lanes>
LQGAME_KERNEL void Substitute(const System& system, Index stride, const RightSides& B) {
  for (Index j = 0; j < B.cols;) {
    const Index vectors = (B.cols - j + kWidth<Lanes> - 1) / kWidth<Lanes>;
    if (vectors == 1) {
      Substitution<Lanes, 1> substitution;
      j = substitution.Solve(system, stride, B, j);
    } else if (vectors == 2 || vectors == 4) {
      Substitution<Lanes, 2> substitution;
      j = substitution.Solve(system, stride, B, j);
    } else {
      Substitution<Lanes, 3> substitution;
      j = substitution.Solve(system, stride, B, j);
    }
  }
}

}  // namespace lqgame::numerics::kernels
