// Sums and maxima of absolute values, from which the natural units of a problem are found.
#pragma once

#include <algorithm>

#include "numerics/kernels.h"
#include "numerics/kernels/lanes.h"

namespace lqgame::numerics::kernels {

/// The rows from i that fill whole vectors. Returns the next row.
template <typename Lanes>
LQGAME_KERNEL Index AddAbsoluteProduct(const VectorTask& task, Index i) {
  for (; i + kWidth<Lanes> <= task.rows; i += kWidth<Lanes>) {
    Lanes entries, sum;
    Load(task.y + i, sum);
    for (Index j = 0; j < task.cols; ++j) {
      LoadAbsolute(task.M + i + j * task.col_stride, entries);
      sum += entries * task.x[j];
    }
    Store(sum, task.y + i);
  }
  return i;
}

/// yᵢ = max(yᵢ, Mᵢⱼ² xⱼ) over all j if `kWeighted`, and otherwise max(yᵢ, |Mᵢⱼ|).
template <typename Lanes, bool kWeighted>
LQGAME_KERNEL Index RaiseToLargest(const VectorTask& task, Index i) {
  for (; i + kWidth<Lanes> <= task.rows; i += kWidth<Lanes>) {
    Lanes entries, largest;
    Load(task.y + i, largest);
    for (Index j = 0; j < task.cols; ++j) {
      LoadAbsolute(task.M + i + j * task.col_stride, entries);
      if (kWeighted) entries = entries * task.x[j] * entries;
      largest = largest < entries ? entries : largest;
    }
    Store(largest, task.y + i);
  }
  return i;
}

/// Columns are taken so many at a time, since the cache cannot follow a whole row of a large M.
inline constexpr Index kColumnsAtOnce = 8;

template <typename Lanes>
LQGAME_KERNEL void AddAbsoluteProduct(VectorTask task) {
  for (Index left = task.cols; left > 0; left -= task.cols) {
    task.cols = std::min(left, kColumnsAtOnce);
    AddAbsoluteProduct<Single>(task, AddAbsoluteProduct<Lanes>(task, 0));
    task.M += task.cols * task.col_stride;
    task.x += task.cols;
  }
}

template <typename Lanes, bool kWeighted>
LQGAME_KERNEL void RaiseToLargest(VectorTask task) {
  for (Index left = task.cols; left > 0; left -= task.cols) {
    task.cols = std::min(left, kColumnsAtOnce);
    RaiseToLargest<Single, kWeighted>(task, RaiseToLargest<Lanes, kWeighted>(task, 0));
    task.M += task.cols * task.col_stride;
    if (kWeighted) task.x += task.cols;
  }
}

template <typename Lanes>
LQGAME_KERNEL void RaiseToLargest(const VectorTask& task) {
  task.x != nullptr ? RaiseToLargest<Lanes, true>(task) : RaiseToLargest<Lanes, false>(task);
}

}  // namespace lqgame::numerics::kernels
