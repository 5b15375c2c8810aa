// The vocabulary types: dense matrices, index ranges, and values that may vary with time.
#pragma once

#include <Eigen/Core>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include "lqgame/abi.h"

namespace lqgame {

using Index = Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// Consecutive rows or columns, such as one player's share of the stacked inputs.
struct Range {
  Index start = 0;
  Index size = 0;
};

/// Writable views of part of a matrix or vector: `Columns(model.B, player.inputs)`.
template <typename Dense>
auto Rows(Dense& M, Range rows) {
  return M.middleRows(rows.start, rows.size);
}
template <typename Dense>
auto Columns(Dense& M, Range columns) {
  return M.middleCols(columns.start, columns.size);
}
template <typename Dense>
auto Block(Dense& M, Range rows, Range columns) {
  return M.block(rows.start, columns.start, rows.size, columns.size);
}

/// A value that is absent, the same at every step, or given step by step.
template <typename T>
class Schedule {
 public:
  Schedule() = default;

  /// The same value at every step. Implicit, so that `spec.A = A` reads as it should.
  template <std::convertible_to<T> U>
  Schedule(U constant) {
    values_.emplace_back(std::move(constant));
  }

  /// One value for each step t = 0, 1, …
  static Schedule Steps(std::vector<T> values) {
    Schedule schedule;
    schedule.values_ = std::move(values);
    schedule.varies_ = true;
    return schedule;
  }

  bool empty() const { return values_.empty(); }
  bool varies() const { return varies_; }

  /// The value at step t. Requires `!empty()`.
  const T& operator[](int t) const { return values_[varies_ ? static_cast<std::size_t>(t) : 0]; }

  /// What is stored: nothing, the one constant, or every step.
  const std::vector<T>& values() const { return values_; }
  std::vector<T>& values() { return values_; }

 private:
  std::vector<T> values_;
  bool varies_ = false;
};

}  // namespace lqgame
