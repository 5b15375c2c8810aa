#include "numerics/scratch.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "numerics/kernels.h"

namespace lqgame::numerics {
namespace {

struct alignas(64) CacheLine {
  static constexpr std::size_t kSize = 8;
  double values[kSize];
};

struct Stack {
  std::vector<std::vector<CacheLine>> buffers;
  std::size_t depth = 0;
};

thread_local Stack stack;

}  // namespace

Scratch::Scratch(Operand M) : Scratch(M.rows, M.cols) { Copy(M, *this); }

double* Scratch::Take(Index size) {
  auto& [buffers, depth] = stack;
  if (depth == buffers.size()) buffers.emplace_back();
  std::vector<CacheLine>& buffer = buffers[depth];
  const std::size_t lines = static_cast<std::size_t>(size) / CacheLine::kSize + 1;
  if (buffer.size() < lines) buffer = std::vector<CacheLine>(lines);
  ++depth;
  return buffer.front().values;
}

void Scratch::Return() { --stack.depth; }

void Copy(const Operand& from, const Target& to) {
  if (from.row_stride == 1) {
    if (from.col_stride == from.rows && to.col_stride == from.rows) {
      std::copy_n(from.data, from.rows * from.cols, to.data);
    } else {
      NativeKernels().copy(
          {from.rows, from.cols, from.data, from.col_stride, to.data, to.col_stride});
    }
    return;
  }
  if (from.col_stride != 1) {
    for (Index j = 0; j < from.cols; ++j) {
      for (Index i = 0; i < from.rows; ++i) At(to, i, j) = At(from, i, j);
    }
    return;
  }
  // In strips of rows, so that a large transpose stays in cache.
  constexpr Index kStrip = 32;
  for (Index first = 0; first < from.rows; first += kStrip) {
    NativeKernels().transpose({std::min(kStrip, from.rows - first), from.cols,
                               from.data + first * from.row_stride, from.row_stride,
                               to.data + first, to.col_stride});
  }
}

void Add(const Operand& from, const Target& to, double factor) {
  if (from.row_stride != 1) return Add(Scratch(from), to, factor);
  NativeKernels().add({from.rows, from.cols, from.data, from.col_stride, to.data, to.col_stride},
                      factor);
}

}  // namespace lqgame::numerics
