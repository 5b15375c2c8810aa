// Temporary matrices that cost no allocation.
#pragma once

#include <cstddef>
#include <vector>

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

/// An uninitialised matrix on a per-thread stack of buffers that only grow. For local variables
/// only: buffers must be returned in the reverse of the order in which they were taken.
class Scratch : public Eigen::Map<Matrix> {
 public:
  Scratch(Index rows, Index cols) : Map(Take(rows * cols), rows, cols) {}
  explicit Scratch(Operand M);
  Scratch(const Scratch&) = delete;
  ~Scratch() { Return(); }

  using Map::operator=;

 private:
  static double* Take(Index size);
  static void Return();
};

inline double At(const Operand& M, Index i, Index j) {
  return M.data[i * M.row_stride + j * M.col_stride];
}
inline double& At(const Target& M, Index i, Index j) { return M.data[i + j * M.col_stride]; }

inline Eigen::Map<Matrix, 0, Eigen::OuterStride<>> View(const Target& M) {
  return {M.data, M.rows, M.cols, Eigen::OuterStride<>(M.col_stride)};
}

void Copy(const Operand& from, const Target& to);

}  // namespace lqgame::numerics
