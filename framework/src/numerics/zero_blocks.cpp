#include "numerics/zero_blocks.h"

#include <bit>
#include <cstdint>

namespace lqgame::numerics {
namespace {

/// Rows are tested so many at a time, which is a cache line of each column.
constexpr Index kRowsAtOnce = 8;

bool IsZero(Operand M) {
  if (M.data[0] != 0) return false;
  if (M.row_stride > M.col_stride) M = Transposed(M);
  std::uint64_t bits = 0;
  for (Index j = 0; j < M.cols; ++j) {
#pragma GCC unroll 8
    for (Index i = 0; i < M.rows; ++i) bits |= std::bit_cast<std::uint64_t>(At(M, i, j));
  }
  return bits << 1 == 0;  // Whatever the signs.
}

}  // namespace

Range NonzeroRows(const Operand& M) {
  const auto is_zero = [&](Index first) {
    return IsZero(Part(M, {first, std::min(kRowsAtOnce, M.rows - first)}, {0, M.cols}));
  };
  Index first = 0, last = (M.rows - 1) & -kRowsAtOnce;
  while (first < M.rows && is_zero(first)) first += kRowsAtOnce;
  if (first >= M.rows) return {};
  while (last > first && is_zero(last)) last -= kRowsAtOnce;
  return {first, std::min(last + kRowsAtOnce, M.rows) - first};
}

}  // namespace lqgame::numerics
