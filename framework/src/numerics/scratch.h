// Temporary matrices that cost no allocation, and views of any matrix.
#pragma once

#include <utility>

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

/// An uninitialised matrix. A small one lies within the object, and a large one on a per-thread
/// stack of buffers that only grow. For local variables only: buffers must be returned in the
/// reverse of the order in which they were taken.
class Scratch : public Eigen::Map<Matrix> {
 public:
  Scratch(Index rows, Index cols)
      : Map(rows * cols <= kWithin ? within_ : Take(rows * cols), rows, cols) {}
  explicit Scratch(Operand M);
  Scratch(const Scratch&) = delete;
  ~Scratch() {
    if (data() != within_) Return();
  }

  using Map::operator=;

 private:
  static constexpr Index kWithin = 256;

  static double* Take(Index size);
  static void Return();

  alignas(64) double within_[kWithin];
};

inline double At(const Operand& M, Index i, Index j) {
  return M.data[i * M.row_stride + j * M.col_stride];
}
inline double& At(const Target& M, Index i, Index j) { return M.data[i + j * M.col_stride]; }

inline Eigen::Map<Matrix, 0, Eigen::OuterStride<>> View(const Target& M) {
  return {M.data, M.rows, M.cols, Eigen::OuterStride<>(M.col_stride)};
}

inline Operand Transposed(Operand M) {
  std::swap(M.rows, M.cols);
  std::swap(M.row_stride, M.col_stride);
  return M;
}

inline Operand Part(Operand M, Range rows, Range cols) {
  M.data += rows.start * M.row_stride + cols.start * M.col_stride;
  M.rows = rows.size;
  M.cols = cols.size;
  return M;
}

inline Target Part(Target M, Range rows, Range cols) {
  M.data += rows.start + cols.start * M.col_stride;
  M.rows = rows.size;
  M.cols = cols.size;
  return M;
}

// Eigen's assignment to a small block spends longer on alignment than on the entries. These do not.

void Copy(const Operand& from, const Target& to);

/// The same, with `to` resized.
inline void Assign(const Operand& from, Matrix* to) {
  to->resize(from.rows, from.cols);
  Copy(from, *to);
}

/// to += factor · from.
void Add(const Operand& from, const Target& to, double factor = 1);

}  // namespace lqgame::numerics
