// The words of a formula: space, numbers and names.
#pragma once

#include <string>
#include <string_view>

#include "formula/formula.h"

namespace lqgame::formula {

/// A place in a text. Every fault is a FormulaError there.
class Scanner {
 public:
  Scanner(std::string_view text, Dialect dialect) : text_(text), dialect_(dialect) {}

  std::size_t offset() const { return at_; }
  void MoveTo(std::size_t offset) { at_ = offset; }
  bool AtEnd() const { return at_ == text_.size(); }
  /// '\0' past the end.
  char Peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  bool Take(std::string_view token);

  /// Passes blanks, comments, "..." with its line end, and if asked other line ends too. Returns
  /// whether there were any.
  bool SkipSpace(bool line_ends);

  bool AtNumber() const;
  double Number();
  bool AtName() const;
  std::string Name();

  [[noreturn]] void Fail(const std::string& message) const;
  /// Fails with "expected <what>, found <the text here>", and advice on a common mistake.
  [[noreturn]] void Expected(std::string_view what) const;

 private:
  std::string ColumnName();

  std::string_view text_;
  Dialect dialect_;
  std::size_t at_ = 0;
};

}  // namespace lqgame::formula
