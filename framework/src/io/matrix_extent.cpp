// Where an unquoted matrix or formula ends, and whether YAML can be left to read it.
#include <algorithm>

#include "io/matrix_formats.h"
#include "io/parsers.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::size_t LineEnd(std::string_view text, std::size_t from) {
  return std::min(text.find('\n', from), text.size());
}

// The size of "name(" or "2*name(" or "2*" before a bracket, and 0 if the text has no such start.
std::size_t PrefixSize(std::string_view text) {
  std::size_t size = std::min(text.find_first_not_of("0123456789.eE+- "), text.size());
  size = size > 0 && text.substr(size).starts_with('*') ? size + 1 : 0;
  while (size > 0 && size < text.size() && IsBlank(text[size])) ++size;
  std::size_t name = size;
  for (const std::string_view module : {"np.", "numpy."}) {
    if (text.substr(size).starts_with(module)) name += module.size();
  }
  for (const std::string_view call : {"array(", "matrix(", "diag(", "eye(", "zeros(", "ones("}) {
    if (text.substr(name).starts_with(call)) return name + call.size() - 1;
  }
  return text.substr(size).starts_with('[') ? size : 0;
}

// Takes in a transpose, the semicolon that ends a MATLAB statement, and a MATLAB comment.
std::size_t EndOfSuffix(std::string_view text, std::size_t end) {
  for (const std::string_view suffix : {".'", "'", ".T", ";"}) {
    if (text.substr(end).starts_with(suffix)) end += suffix.size();
  }
  const std::size_t next = text.find_first_not_of(" \t", end);
  return next != kNowhere && text[next] == '%' ? LineEnd(text, next) : end;
}

bool EndsValue(std::string_view text, std::size_t end, Context context) {
  const std::size_t next = text.find_first_not_of(" \t", end);
  return next == kNowhere || IsOneOf(text[next], context == Context::kBlock ? "#\n" : ",]}#\n");
}

// The size of the matrix that starts the text, or 0 if YAML should read what is there. YAML keeps
// any list with commas between all its items, and any that holds more than numbers.
std::size_t MatrixSize(std::string_view text, Context context) {
  const std::size_t start = PrefixSize(text);
  if (start == 0 && !text.starts_with('[')) return 0;
  bool foreign = start > 0;
  bool after_item = false;
  bool has_rows = false;
  std::size_t depth = 0;
  for (std::size_t i = start; i < text.size() && depth <= kMaxNesting; ++i) {
    const char c = text[i];
    if (c == '#' || c == '%') {
      foreign |= c == '%';
      i = LineEnd(text, i);
    } else if (IsOneOf(c, "[(")) {
      foreign |= depth++ == 1 && after_item && c == '[';
    } else if (IsOneOf(c, "])")) {
      after_item = true;
      if (--depth > 0) continue;
      const std::size_t end = EndOfSuffix(text, i + 1);
      return (foreign || end > i + 1) && EndsValue(text, end, context) ? end : 0;
    } else if (IsOneOf(c, "{}:\"'&\\") ||
               (depth == 1 && start == 0 && IsLetter(c) && !after_item)) {
      return 0;
    } else if (depth == 1 && !IsSpace(c)) {
      foreign |= c == ';' || (c != ',' && after_item && IsSpace(text[i - 1]));
      has_rows |= c == ';';
      if (after_item && IsSpace(text[i - 1]) && IsLetter(c) && start == 0 && !has_rows) return 0;
      after_item = c != ',';
    }
    if (IsDigit(c)) i = EndOfDigits(text, i) - 1;
  }
  return 0;
}

// The size of a formula that is not YAML: where a bracket touches more than a comma, as in
// [1 0] * dt and {B: dt * [0; 1]}, or where a call's comma would end a value, as in {B: eye(n, 1)}.
std::size_t FormulaSize(std::string_view text, Context context) {
  if (context == Context::kBlock && !text.starts_with('[')) return 0;
  bool foreign = false;
  std::size_t brackets = 0, parentheses = 0, end = 0;
  char last = ',';
  for (std::size_t i = 0; i < text.size() && brackets + parentheses <= kMaxNesting; ++i) {
    const char c = text[i];
    const bool outside = brackets + parentheses == 0;
    const bool comment = c == '#' && i > 0 && IsSpace(text[i - 1]);
    if (outside && (c == '\n' || comment || IsOneOf(c, ",]}"))) break;
    if (comment || (c == '%' && (foreign || last == ';' || last == ']'))) {
      foreign |= !comment;
      i = LineEnd(text, i) - 1;
    }
    if (comment || IsSpace(c)) continue;
    const bool starts_item = last == ',' || last == '[';
    const bool ends_key = c == ':' && (i + 1 == text.size() || IsSpace(text[i + 1]));
    if (ends_key || IsOneOf(c, "{}\"") || (starts_item && IsOneOf(c, "'&*!"))) return 0;
    if ((c == ']' && brackets == 0) || (c == ')' && parentheses == 0)) return 0;
    foreign |= (c == '[' && !starts_item) || (last == ']' && !IsOneOf(c, ",]")) ||
               (c == ',' && brackets == 0 && context == Context::kFlowMap);
    brackets += c == '[' ? 1 : 0;
    brackets -= c == ']' ? 1 : 0;
    parentheses += c == '(' ? 1 : 0;
    parentheses -= c == ')' ? 1 : 0;
    last = c;
    if (IsDigit(c)) i = EndOfDigits(text, i) - 1;
    end = i + 1;
  }
  return foreign && brackets + parentheses == 0 && EndsValue(text, end, context) ? end : 0;
}

// Whether the value is a number, or lists of numbers with all their commas, on one line. Most
// values of a large file are, and this tells it sooner than the scans above.
bool IsYamlNumbers(std::string_view text) {
  int depth = 0;
  char last = ',';
  for (const char c : text) {
    const bool starts_item = last == ',' || last == '[';
    if (depth == 0 && !starts_item && (c == ',' || c == ']' || c == '}' || c == '\n')) return true;
    if (c == ' ' && starts_item) continue;
    const bool number = IsDigit(c) || c == '.' || c == '-' || c == '+' || c == 'e';
    if (number ? last == ']' : c == '[' ? !starts_item : depth == 0 || (c != ',' && c != ']'))
      break;
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (depth > static_cast<int>(kMaxNesting)) break;
    last = c;
  }
  return false;
}

}  // namespace

bool IsPlainMatrix(std::string_view text) {
  const auto numeric = [](char c) { return IsDigit(c) || IsOneOf(c, ". -,\n[]eE+;\t"); };
  const std::size_t prefix = PrefixSize(text);
  const bool call = prefix > 0 && text[prefix] == '(' && text.ends_with(')');
  const std::string_view body = call ? text.substr(prefix + 1, text.size() - prefix - 2) : text;
  if (std::ranges::all_of(body, numeric)) return true;
  try {
    return ParseMatrixText(text).rank() > 0 && !text.starts_with('%');
  } catch (const TextError&) {
    return false;
  }
}

std::size_t SizeToQuote(std::string_view text, Context context) {
  if (IsYamlNumbers(text)) return 0;
  const std::size_t size = MatrixSize(text, context);
  if (size == 0) return FormulaSize(text, context);
  // Outside brackets "eye(s) wide" or "diag(A)" is valid YAML, and may be a sentence that goes on.
  const bool plain = context == Context::kBlock && !text.starts_with('[');
  return !plain || IsPlainMatrix(text.substr(0, size)) ? size : 0;
}

}  // namespace lqgame::io
