// To YAML, [1, 0.1; 0, 1] is a list of three, and [[1. 0.] [0. 1.]] an error. This pass knows just
// enough YAML to see where values start, and quotes such matrices there.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/parsers.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

std::size_t EndOfLine(std::string_view text, std::size_t from) {
  return std::min(text.find('\n', from), text.size());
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
      in_text_ = false;
    } else if (!open_.empty() && IsOneOf(c, "]}")) {
      if (c == '}' && open_.back().bracket == '[') FailUnclosed();
      open_.pop_back();
      Copy(1);
      at_value_ = in_text_ = false;
    } else if ((c == ':' && (before_space || (out_.ends_with('"') && !in_text_))) ||
               (c == ',' && !open_.empty()) || (c == '-' && before_space && at_value_)) {
      if (open_.empty()) parent_ = c == '-' ? Column() : value_column_;
      Copy(1);
      at_value_ = true;
      in_text_ = false;
    } else if (at_value_ && !IsBlank(c)) {
      StartValue(c);
    } else {
      Copy(at_value_ ? 1 : EndOfDigits(rest_, 1));
    }
  }

  void StartLine() {
    if (!open_.empty()) return;
    line_start_ = out_.size();
    after_anchor_ = false;
    indent_ = std::min(rest_.find_first_not_of(" \t"), rest_.size());
    // Plain text goes on over the lines that are indented past its key or dash.
    in_text_ = in_text_ && (indent_ > parent_ || rest_.substr(indent_).starts_with('\n'));
    at_value_ = !in_text_;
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
    if (open_.empty() && !std::exchange(after_anchor_, false)) value_column_ = Column();
    const Context context = open_.empty()                 ? Context::kBlock
                            : open_.back().bracket == '[' ? Context::kFlowList
                                                          : Context::kFlowMap;
    if (const std::size_t size = SizeToQuote(rest_, context); size > 0 && !TextGoesOn(size)) {
      Quote(size);
    } else if (IsOneOf(c, "[{")) {
      if (open_.size() >= kMaxNesting) FailNesting(source_, line_);
      open_.push_back({c, line_});
      Copy(1);
      at_value_ = true;
    } else if (IsOneOf(c, "&!") || rest_.starts_with("--- ")) {
      Copy(std::min(rest_.find_first_of(" \t\n,]}"), rest_.size()));
      at_value_ = true;
      after_anchor_ = open_.empty();
    } else if (IsOneOf(c, "\"'")) {
      CopyQuoted(c);
    } else if (IsOneOf(c, "|>") && open_.empty()) {
      CopyBlockScalar();
    } else {
      in_text_ = c != '%' && !rest_.starts_with("---") && !rest_.starts_with("...");
      Copy(1);
    }
  }

  std::size_t Column() const { return out_.size() - line_start_; }

  // Whether plain text that starts here has another line after its first `size` characters.
  bool TextGoesOn(std::size_t size) const {
    if (rest_.starts_with('[')) return false;
    const std::size_t next = rest_.find_first_not_of(" \t\n", size);
    if (next == kNone || rest_[next] == '#') return false;
    if (!open_.empty()) return !IsOneOf(rest_[next], ",]}");
    return next - (rest_.rfind('\n', next) + 1) > parent_;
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
  std::size_t line_start_ = 0;  // In the output.
  std::size_t indent_ = 0;
  std::size_t value_column_ = 0;  // Where the last key or value outside brackets started.
  std::size_t parent_ = 0;        // The column of the key or dash that owns the present value.
  bool at_value_ = true;
  bool after_anchor_ = false;
  bool in_text_ = false;  // In a plain scalar.
};

}  // namespace

std::string QuoteMatrices(std::string_view yaml, const Source& source) {
  return MatrixQuoter(yaml, source).Run();
}

}  // namespace lqgame::io
