// What one build of a game learns about its text, and the next need not find out again.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "formula/formula.h"

namespace lqgame::io {

/// Texts that are formulas and not plain numbers, each as it was parsed. Thread-safe.
class KnownFormulas {
 public:
  std::optional<formula::Formula> Find(const std::string& text) const {
    const std::scoped_lock lock(mutex_);
    const auto found = formulas_.find(text);
    return found != formulas_.end() ? std::optional(found->second) : std::nullopt;
  }

  void Add(const formula::Formula& formula) {
    const std::scoped_lock lock(mutex_);
    if (characters_ + formula.text().size() > kMaxCharacters) return;
    if (formulas_.emplace(formula.text(), formula).second) characters_ += formula.text().size();
  }

 private:
  /// A sweep may set a new formula in each of a million cells.
  static constexpr std::size_t kMaxCharacters = 100'000;

  mutable std::mutex mutex_;
  std::map<std::string, formula::Formula> formulas_;
  std::size_t characters_ = 0;
};

}  // namespace lqgame::io
