// Copies, transposes and reflections, in tiles of four by four.
#pragma once

#include "numerics/kernels.h"
#include "numerics/kernels/lanes.h"

namespace lqgame::numerics::kernels {

struct Tile {
  LQGAME_KERNEL Tile(const double* from, Index stride) {
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) Load(from + k * stride, columns[k]);
  }

  LQGAME_KERNEL void Transpose() {
    const Quad even01 = __builtin_shufflevector(columns[0], columns[1], 0, 4, 2, 6);
    const Quad odd01 = __builtin_shufflevector(columns[0], columns[1], 1, 5, 3, 7);
    const Quad even23 = __builtin_shufflevector(columns[2], columns[3], 0, 4, 2, 6);
    const Quad odd23 = __builtin_shufflevector(columns[2], columns[3], 1, 5, 3, 7);
    columns[0] = __builtin_shufflevector(even01, even23, 0, 1, 4, 5);
    columns[1] = __builtin_shufflevector(odd01, odd23, 0, 1, 4, 5);
    columns[2] = __builtin_shufflevector(even01, even23, 2, 3, 6, 7);
    columns[3] = __builtin_shufflevector(odd01, odd23, 2, 3, 6, 7);
  }

  LQGAME_KERNEL void StoreAt(double* to, Index stride) const {
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) Store(columns[k], to + k * stride);
  }

  Quad columns[4];
};

/// The entries from i of one column that fill whole vectors. Returns the next entry.
template <typename Lanes, bool kAdd>
LQGAME_KERNEL Index MoveColumn(const double* from, double* to, Index i, Index size, double factor) {
  for (; i + kWidth<Lanes> <= size; i += kWidth<Lanes>) {
    Lanes entries, sums = {};
    Load(from + i, entries);
    if (kAdd) Load(to + i, sums);
    Store<Lanes>(kAdd ? sums + factor * entries : entries, to + i);
    if (kWidth<Lanes> < 4) return i + kWidth<Lanes>;  // Narrow vectors take only what is left over.
  }
  return i;
}

/// to = from, or to += factor · from.
template <bool kAdd>
LQGAME_KERNEL void Move(const CopyTask& task, double factor = 1) {
  const auto [rows, cols, from, from_stride, to, to_stride] = task;
  for (Index j = 0; j < cols; ++j) {
    const double* const source = from + j * from_stride;
    double* const destination = to + j * to_stride;
    Index i = MoveColumn<Quad, kAdd>(source, destination, 0, rows, factor);
    if (i == rows) continue;
    i = MoveColumn<Pair, kAdd>(source, destination, i, rows, factor);
    MoveColumn<Single, kAdd>(source, destination, i, rows, factor);
  }
}

LQGAME_KERNEL void Transpose(const CopyTask& task) {
  const auto [rows, cols, from, from_stride, to, to_stride] = task;
  const Index tiled_rows = rows & -4, tiled_cols = cols & -4;
  for (Index j = 0; j < tiled_cols; j += 4) {
    for (Index i = 0; i < tiled_rows; i += 4) {
      Tile tile(from + j + i * from_stride, from_stride);
      tile.Transpose();
      tile.StoreAt(to + i + j * to_stride, to_stride);
    }
  }
  for (Index i = tiled_cols == cols ? tiled_rows : 0; i < rows; ++i) {
    for (Index j = i < tiled_rows ? tiled_cols : 0; j < cols; ++j) {
      to[i + j * to_stride] = from[j + i * from_stride];
    }
  }
}

/// The tile at (i, j), which is on or below the diagonal, and its mirror image.
template <bool kAverage>
LQGAME_KERNEL void ReflectTile(double* M, Index stride, Index i, Index j) {
  double *const below = M + i + j * stride, *const above = M + j + i * stride;
  Tile tile(below, stride);
  if (kAverage || i == j) {
    Tile image(above, stride);
    image.Transpose();
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      Quad& column = tile.columns[k];
      if constexpr (kAverage) {
        column = (column + image.columns[k]) / 2;
      } else {
        column = Quad{0, 1, 2, 3} < static_cast<double>(k) ? image.columns[k] : column;
      }
    }
    tile.StoreAt(below, stride);
  }
  if (i == j) return;
  tile.Transpose();
  tile.StoreAt(above, stride);
}

template <bool kAverage>
LQGAME_KERNEL void Reflect(const ReflectionTask& task) {
  const Index size = task.size, stride = task.col_stride, tiled = size & -4;
  double* const M = task.M;
  // Two tiles side by side fill whole cache lines of their images.
  for (Index j = 0; j < tiled; j += 8) {
    for (Index i = j; i < tiled; i += 4) {
      ReflectTile<kAverage>(M, stride, i, j);
      if (i > j) ReflectTile<kAverage>(M, stride, i, j + 4);
    }
  }
  for (Index i = tiled; i < size; ++i) {
    for (Index j = 0; j < i; ++j) {
      double &below = M[i + j * stride], &above = M[j + i * stride];
      if (kAverage) below = (below + above) / 2;
      above = below;
    }
  }
}

LQGAME_KERNEL void Reflect(const ReflectionTask& task) {
  task.average ? Reflect<true>(task) : Reflect<false>(task);
}

}  // namespace lqgame::numerics::kernels
