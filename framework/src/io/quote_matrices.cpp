// To YAML, [1, 0.1; 0, 1] is a list of three, and [[1. 0.] [0. 1.]] an error. This pass knows just
// enough YAML to see where values start, and quotes such matrices there.
#include <fmt/format.h>

#include <algorithm>

#include "io/parsers.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

std::size_t EndOfLine(std::string_view text, std::size_t from) {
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
  return next != kNone && text[next] == '%' ? EndOfLine(text, next) : end;
}

bool EndsValue(std::string_view text, std::size_t end) {
  const std::size_t next = text.find_first_not_of(" \t", end);
  return next == kNone || IsOneOf(text[next], ",]}#\n");
}

// The size of the matrix that starts the text, or 0 if YAML should read what is there. YAML keeps
// any list with commas between all its items, and any that holds more than numbers.
std::size_t MatrixSize(std::string_view text) {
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
      i = EndOfLine(text, i);
    } else if (IsOneOf(c, "[(")) {
      foreign |= depth++ == 1 && after_item && c == '[';
    } else if (IsOneOf(c, "])")) {
      after_item = true;
      if (--depth > 0) continue;
      const std::size_t end = EndOfSuffix(text, i + 1);
      return (foreign || end > i + 1) && EndsValue(text, end) ? end : 0;
    } else if (IsOneOf(c, "{}:\"'&\\") ||
               (depth == 1 && start == 0 && IsLetter(c) && !after_item)) {
      return 0;
    } else if (depth == 1 && !IsSpace(c)) {
      foreign |= c == ';' || (c != ',' && after_item && IsSpace(text[i - 1]));
      has_rows |= c == ';';
      if (after_item && IsSpace(text[i - 1]) && IsLetter(c) && start == 0 && !has_rows) return 0;
      after_item = c != ',';
    }
  }
  return 0;
}

class MatrixQuoter {
 public:
  MatrixQuoter(std::string_view yaml, const Source& source) : rest_(yaml), source_(source) {}

  std::string Run() {
    StartLine();
    while (!rest_.empty()) Step();
    if (!open_.empty()) FailUnclosed();
    return std::move(out_);
  }

 private:
  struct Opening {
    char bracket;
    int line;
  };

  [[noreturn]] void FailUnclosed() const {
    FailAt(source_, open_.back().line, "",
           fmt::format("syntax error: this '{}' is never closed", open_.back().bracket));
  }

  void Step() {
    const char c = rest_[0];
    const bool before_space = rest_.size() == 1 || IsSpace(rest_[1]);
    if (c == '\n') {
      Copy(1);
      StartLine();
    } else if (c == '#' && (out_.empty() || IsSpace(out_.back()))) {
      Copy(EndOfLine(rest_, 0));
    } else if (!open_.empty() && IsOneOf(c, "]}")) {
      if (c == '}' && open_.back().bracket == '[') FailUnclosed();
      open_.pop_back();
      Copy(1);
      at_value_ = false;
    } else if ((c == ':' && (before_space || out_.ends_with('"'))) ||
               (c == ',' && !open_.empty()) || (c == '-' && before_space && at_value_)) {
      Copy(1);
      at_value_ = true;
    } else if (at_value_ && !IsBlank(c)) {
      StartValue(c);
    } else {
      Copy(1);
    }
  }

  void StartLine() {
    if (!open_.empty()) return;
    at_value_ = true;
    indent_ = std::min(rest_.find_first_not_of(" \t"), rest_.size());
    if (rest_.substr(0, indent_).find('\t') == kNone) return;
    const std::string_view content = rest_.substr(indent_, EndOfLine(rest_, 0) - indent_);
    if (!content.starts_with('#') && (content.find(':') != kNone || content.starts_with("- "))) {
      FailAt(source_, line_, "",
             "syntax error: YAML is indented with spaces, but this line has a tab");
    }
    out_.append(indent_, ' ');
    rest_.remove_prefix(indent_);
  }

  void StartValue(char c) {
    at_value_ = false;
    if (const std::size_t size = MatrixSize(rest_)) {
      Quote(size);
    } else if (IsOneOf(c, "[{")) {
      if (open_.size() >= kMaxNesting) FailNesting(source_, line_);
      open_.push_back({c, line_});
      Copy(1);
      at_value_ = true;
    } else if (IsOneOf(c, "&!") || rest_.starts_with("--- ")) {
      Copy(std::min(rest_.find_first_of(" \t\n,]}"), rest_.size()));
      at_value_ = true;
    } else if (IsOneOf(c, "\"'")) {
      CopyQuoted(c);
    } else if (IsOneOf(c, "|>") && open_.empty()) {
      CopyBlockScalar();
    } else {
      Copy(1);
    }
  }

  void Quote(std::size_t size) {
    out_ += '"';
    for (const char c : rest_.substr(0, size)) {
      if (c == '\n') {
        out_ += "\\n\\\n ";  // A line end for the matrix, and an escaped one for the line count.
        ++line_;
      } else {
        if (IsOneOf(c, "\"\\")) out_ += '\\';
        out_ += c;
      }
    }
    out_ += '"';
    rest_.remove_prefix(size);
  }

  void CopyQuoted(char quote) {
    for (std::size_t i = 1; i < rest_.size(); ++i) {
      if (quote == '"' ? rest_[i] == '\\' : rest_.substr(i).starts_with("''")) {
        ++i;
      } else if (rest_[i] == quote) {
        return Copy(i + 1);
      }
    }
    FailAt(source_, line_, "", "syntax error: this quotation mark is never closed");
  }

  void CopyBlockScalar() {
    std::size_t end = EndOfLine(rest_, 0);
    std::optional<std::size_t> block_indent;
    while (end < rest_.size()) {
      const std::string_view line = rest_.substr(end + 1, EndOfLine(rest_, end + 1) - end - 1);
      if (const std::size_t indent = line.find_first_not_of(' '); indent != kNone) {
        if (indent < block_indent.value_or(indent_ + 1)) break;
        block_indent = block_indent.value_or(indent);
      }
      end += line.size() + 1;
    }
    Copy(end);
  }

  void Copy(std::size_t size) {
    const std::string_view part = rest_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(part, '\n'));
    out_ += part;
    rest_.remove_prefix(size);
  }

  std::string_view rest_;
  const Source& source_;
  std::string out_;
  std::vector<Opening> open_;
  int line_ = 1;
  std::size_t indent_ = 0;
  bool at_value_ = true;
};

}  // namespace

std::string QuoteMatrices(std::string_view yaml, const Source& source) {
  return MatrixQuoter(yaml, source).Run();
}

}  // namespace lqgame::io
