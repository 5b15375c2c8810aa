// The vocabulary types: dense matrices, index ranges, and values that may vary with time.
#pragma once

#include <Eigen/Core>
#include <concepts>
#include <cstddef>
#include <memory>
#include <mutex>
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

  /// Step t has `distinct[index[t]]`, so steps that repeat are stored once until values() is used.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the check misses a move in a template.
  static Schedule Indexed(std::vector<T> distinct, std::vector<std::size_t> index) {
    Schedule schedule;
    schedule.table_ = std::make_shared<Table>();
    schedule.table_->distinct = std::move(distinct);
    schedule.table_->index = std::move(index);
    schedule.varies_ = true;
    return schedule;
  }

  bool empty() const { return table_ ? table_->index.empty() : values_.empty(); }
  bool varies() const { return varies_; }

  /// The value at step t. Requires `!empty()`.
  const T& operator[](int t) const {
    const std::size_t step = varies_ ? static_cast<std::size_t>(t) : 0;
    return table_ ? table_->distinct[table_->index[step]] : values_[step];
  }

  /// Nothing, the one constant, or every step.
  const std::vector<T>& values() const {
    if (!table_) return values_;
    std::call_once(table_->once, [this] { table_->steps = table_->Expand(); });
    return table_->steps;
  }
  std::vector<T>& values() {
    if (table_) values_ = std::exchange(table_, nullptr)->Expand();
    return values_;
  }

 private:
  struct Table {
    std::vector<T> Expand() const {
      std::vector<T> all;
      all.reserve(index.size());
      for (const std::size_t i : index) all.push_back(distinct[i]);
      return all;
    }

    std::vector<T> distinct, steps;
    std::vector<std::size_t> index;
    std::once_flag once;  // For `steps`.
  };

  std::vector<T> values_;
  std::shared_ptr<Table> table_;  // In place of values_. Copies share it.
  bool varies_ = false;
};

}  // namespace lqgame
