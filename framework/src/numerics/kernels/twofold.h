// Sums in twofold precision.
#pragma once

#include "numerics/kernels.h"
#include "numerics/kernels/lanes.h"

namespace lqgame::numerics::kernels {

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

}  // namespace lqgame::numerics::kernels
