#include "formula/scanner.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "formula/syntax.h"

namespace lqgame::formula {
namespace {

constexpr std::size_t kShownCharacters = 20;

bool IsAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool IsColumnPart(char c) { return IsNamePart(c) || c == '.' || c == '-' || !IsAscii(c); }

std::string_view Advice(std::string_view rest) {
  if (rest.starts_with('*')) return "; a power is written a^b";
  if (rest.starts_with('@')) return "; a product of matrices is written A*B";
  if (rest.starts_with(".T")) return "; a transpose is written A'";
  if (rest.starts_with('=')) return "; give names to values under 'parameters'";
  if (rest.starts_with('.')) return "; functions need no prefix such as np.";
  if (!IsAscii(rest[0])) return "; names and operators are written in ASCII";
  return "";
}

}  // namespace

bool Scanner::Take(std::string_view token) {
  if (!text_.substr(at_).starts_with(token)) return false;
  at_ += token.size();
  return true;
}

bool Scanner::SkipSpace(bool line_ends) {
  const std::size_t start = at_;
  while (true) {
    const char c = Peek();
    if (c == ' ' || c == '\t' || c == '\r' || (c == '\n' && line_ends)) {
      ++at_;
    } else if (dialect_ == Dialect::kMatlab && (c == '%' || c == '#')) {
      // To a reader of other languages "a % b" is a remainder, and "5%" a share.
      const bool words = text_.find('\n', at_) != std::string_view::npos ||
                         text_.find_last_of("];", at_) == text_.find_last_not_of(" \t%#", at_);
      if (!words || at_ == 0) Fail(fmt::format("'{}' is no operator; a remainder is mod(a, b)", c));
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (dialect_ == Dialect::kMatlab && Take("...")) {
      at_ = std::min(text_.find_first_not_of(" \t\r", at_), text_.size());
      if (Peek() == '%') at_ = std::min(text_.find('\n', at_), text_.size());
      if (!Take("\n")) Fail("'...' continues a line, so it must end one");
    } else {
      return at_ > start;
    }
  }
}

bool Scanner::AtNumber() const {
  return IsDecimalDigit(Peek()) || (Peek() == '.' && IsDecimalDigit(Peek(1)));
}

double Scanner::Number() {
  const std::string_view rest = text_.substr(at_);
  double value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc()) Fail("this number is too large or too small");
  auto size = static_cast<std::size_t>(end - rest.data());
  if (dialect_ == Dialect::kMatlab) {
    if (rest.substr(size - 1).starts_with("...")) --size;
    if (IsNamePart(Peek(size))) {
      const auto word_end = std::find_if_not(rest.begin() + size, rest.end(), IsNamePart);
      const std::string_view word(rest.begin(), word_end);
      const bool complex = word.size() == size + 1 && (word.back() == 'i' || word.back() == 'j');
      Fail(fmt::format("expected a number, found '{}'; {}", word.substr(0, kShownCharacters),
                       complex ? "complex numbers are not taken" : "a product needs its '*'"));
    }
    if (rest[0] == '0' && IsDecimalDigit(Peek(1)) && IsDecimalDigit(Peek(2))) {
      Fail("this looks like part of a number; write no thousands separator");
    }
    // In 2./x and 2.^x the point belongs to the operator.
    if (rest[size - 1] == '.' && std::string_view("*/^").find(Peek(size)) != rest.npos) --size;
  }
  at_ += size;
  return value;
}

bool Scanner::AtName() const {
  return dialect_ == Dialect::kMatlab ? IsNameStart(Peek())
                                      : Peek() == '\'' || IsColumnPart(Peek());
}

std::string Scanner::Name() {
  if (dialect_ == Dialect::kColumns) return ColumnName();
  const std::size_t start = at_;
  while (IsNamePart(Peek())) ++at_;
  return std::string(text_.substr(start, at_ - start));
}

std::string Scanner::ColumnName() {
  const bool quoted = Take("'");
  std::string name;
  while (!AtEnd() && (quoted ? Peek() != '\'' : IsColumnPart(Peek()))) name += text_[at_++];
  if (quoted && !Take("'")) Expected("a closing quote");
  // An entry of a matrix, such as K.pursuer(1,3), is one column. No function has such a name.
  const bool matrix = name.find('.') != std::string::npos || (name[0] >= 'A' && name[0] <= 'Z');
  if (quoted || !matrix || Peek() != '(') return name;
  const std::size_t close = text_.find_first_not_of("0123456789, ", at_ + 1);
  if (close == std::string_view::npos || text_[close] != ')') return name;
  for (; at_ <= close; ++at_) {
    if (Peek() != ' ') name += Peek();
  }
  return name;
}

void Scanner::Fail(const std::string& message) const { throw FormulaError(text_, at_, message); }

void Scanner::Expected(std::string_view what) const {
  if (AtEnd()) Fail(fmt::format("expected {}, found the end", what));
  const std::string_view rest = text_.substr(at_);
  std::size_t size = std::min({rest.size(), rest.find('\n'), kShownCharacters});
  while (size < rest.size() && (rest[size] & 0xC0) == 0x80) ++size;  // Keep characters whole.
  Fail(fmt::format("expected {}, found '{}'{}", what, rest.substr(0, size), Advice(rest)));
}

}  // namespace lqgame::formula
