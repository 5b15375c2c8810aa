// Structured output, so that JSON and .mat files are laid out by the same code.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lqgame/matrix.h"

namespace lqgame::io {

/// In a map, each value follows its key: `out.Key("cost").Number(cost)`.
class Writer {
 public:
  virtual ~Writer() = default;

  virtual void BeginMap() = 0;
  virtual void BeginList() = 0;
  /// Closes the innermost map or list.
  virtual void End() = 0;
  virtual Writer& Key(std::string_view name) = 0;

  virtual void Null() = 0;
  virtual void Flag(bool value) = 0;
  virtual void Text(std::string_view text) = 0;
  virtual void Number(double value) = 0;
  virtual void Numbers(std::span<const double> values) = 0;
  /// The schedule must not be empty.
  virtual void Term(const Schedule<Matrix>& term) = 0;
  virtual void Term(const Schedule<Vector>& term) = 0;

  void Texts(std::span<const std::string> texts) {
    BeginList();
    for (const std::string& text : texts) Text(text);
    End();
  }

  /// Write the key and the term, or nothing if the term has no entries.
  template <typename Dense>
  void TermIfPresent(std::string_view name, const Schedule<Dense>& term) {
    if (!term.empty() && term[0].size() > 0) Key(name).Term(term);
  }
  template <typename Dense>
  void TermIfPresent(std::string_view name, const Dense& term) {
    TermIfPresent(name, Schedule<Dense>(term));
  }
};

}  // namespace lqgame::io
