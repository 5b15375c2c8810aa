// Block diagonal and block triangular matrices abound in games. This finds their blocks.
#pragma once

#include <algorithm>

#include "lqgame/linear_algebra.h"
#include "numerics/scratch.h"

namespace lqgame::numerics {

/// Blocks of zeros are sought in strips of this many rows or columns.
inline constexpr Index kBlockStrip = 16;

/// Rows outside which M is zero, to the nearest few. A dense M is seen to be so from two entries.
Range NonzeroRows(const Operand& M);

/// Calls visit(rows, cols) on blocks that cover the columns of M and all its entries that are not
/// zero.
template <typename Visit>
void ForEachNonzeroBlock(const Operand& M, Visit visit) {
  Range rows, cols;
  for (Index first = 0; first < M.cols; first += kBlockStrip) {
    const Range strip{first, std::min(kBlockStrip, M.cols - first)};
    const Range found = NonzeroRows(Part(M, {0, M.rows}, strip));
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

}  // namespace lqgame::numerics
