// Turns whatever goes wrong inside a plugin into an error that names it.
#pragma once

#include <exception>
#include <string_view>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/plugin.h"

namespace lqgame {

/// Rethrows the exception being handled. InputError and SolveError are a plugin's ways to refuse
/// and to fail, and pass unchanged, as does Interrupted. Any other becomes a SolveError with
/// Status::kFailed.
[[noreturn]] void RethrowNaming(const Plugin& plugin);

template <typename Call>
decltype(auto) Guarded(const Plugin& plugin, Call call) {
  CheckInterrupt();
  try {
    return call();
  } catch (...) {
    RethrowNaming(plugin);
  }
}

/// Checks one step's output. Throws SolveError on a wrong size or an entry that is not finite.
class OutputCheck {
 public:
  explicit OutputCheck(const Plugin& plugin) : plugin_(plugin) {}

  template <typename Dense>
  void operator()(std::string_view name, const Dense& M, Index rows, Index cols = 1) {
    if (M.rows() != rows || M.cols() != cols) WrongSize(name, M, rows, cols);
    // 0 · x is 0 for finite x, and otherwise NaN.
    if ((M.array() * 0).sum() != 0) not_finite_ = name;
  }

  void Count(std::string_view name, std::size_t found, std::size_t expected) const;

  bool all_finite() const { return not_finite_.empty(); }

  /// Blames the plugin for output that is not finite, unless its input was already overflowing.
  [[noreturn]] void Reject(double largest_input) const;

 private:
  [[noreturn]] void WrongSize(std::string_view name, Operand M, Index rows, Index cols) const;

  const Plugin& plugin_;
  std::string_view not_finite_;
};

/// Past this, a value is on its way to overflow.
inline constexpr double kHuge = 1e100;

}  // namespace lqgame
