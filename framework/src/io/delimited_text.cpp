#include "io/delimited_text.h"

#include <algorithm>
#include <limits>
#include <string>

#include "io/text.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kRowsToSample = 100;

// Neither a spreadsheet's error value nor "5 %" is a comment.
bool StartsComment(std::string_view rest, bool starts_line) {
  for (const char* error : {"#N/A", "#DIV", "#NUM", "#REF", "#VAL", "#NAME?", "#NULL", "#NV"}) {
    if (rest.starts_with(error)) return false;
  }
  if (rest.starts_with('%')) return starts_line || std::ranges::any_of(rest, IsLetter);
  return rest.starts_with('#') || rest.starts_with("//");
}

std::string_view WithoutComment(std::string_view line) {
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (quoted || !IsOneOf(line[i], "#%/") || (i > 0 && !IsBlank(line[i - 1]))) continue;
    if (StartsComment(line.substr(i), Trim(line.substr(0, i)).empty())) return line.substr(0, i);
  }
  return line;
}

std::vector<std::string_view> Split(std::string_view line, char delimiter) {
  std::vector<std::string_view> cells;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size()) {
      if (line[i] == '"') quoted = !quoted;
      if (quoted || !(delimiter == ' ' ? IsBlank(line[i]) : line[i] == delimiter)) continue;
    }
    const std::string_view cell = Trim(line.substr(start, i - start));
    if (delimiter != ' ' || !cell.empty()) cells.push_back(cell);
    start = i + 1;
  }
  return cells;
}

// The last rows of numbers or, if every row has words, the last row.
std::vector<std::string_view> Sample(const std::vector<TextRow>& rows) {
  const auto word = [](char c) { return IsLetter(c) && !IsOneOf(c, "eEdD"); };
  std::vector<std::string_view> sample;
  for (auto row = rows.rbegin(); row != rows.rend() && sample.size() < kRowsToSample; ++row) {
    if (std::ranges::any_of(row->text, IsDigit) && std::ranges::none_of(row->text, word)) {
      sample.push_back(row->text);
    }
  }
  if (sample.empty() && !rows.empty()) sample.push_back(rows.back().text);
  return sample;
}

// The delimiter that leaves the fewest cells that are not numbers. A semicolon is never part of a
// number, and so comes first. In a single column none applies, and a title stays in one piece.
char FindDelimiter(const std::vector<std::string_view>& sample) {
  char best = '\n';
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (const char delimiter : {';', '|', ',', '\t', ' '}) {
    bool splits = false;
    std::size_t faults = 0;
    for (const std::string_view line : sample) {
      const std::vector<std::string_view> cells = Split(Trim(line), delimiter);
      splits |= cells.size() > 1;
      for (const std::string_view cell : cells) faults += cell.empty() || CellNumber(cell) ? 0 : 1;
    }
    if (splits && delimiter == ';') return delimiter;
    if (splits && faults < fewest) {
      best = delimiter;
      fewest = faults;
    }
  }
  return best;
}

// MATLAB's rows may each end in a semicolon that delimits nothing.
void DropRowTerminators(std::vector<TextRow>& rows) {
  const auto inner = [](std::string_view line) { return line.find(';') < Trim(line).size() - 1; };
  if (std::ranges::any_of(Sample(rows), [&](auto line) { return inner(Trim(line)); })) return;
  for (TextRow& row : rows) {
    if (Trim(row.text).ends_with(';')) row.text = row.text.substr(0, row.text.rfind(';'));
  }
}

}  // namespace

DelimitedText SplitCells(std::string_view text) {
  DelimitedText table;
  std::optional<char> declared;
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view content = WithoutComment(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (content.size() == 5 && content.starts_with("sep=")) {  // Excel's declaration.
      declared = content[4];
    } else if (content.find_first_not_of(" \t,;|\"") != std::string_view::npos) {
      table.rows.push_back({line, content, {}});
    }
  }
  if (!declared) DropRowTerminators(table.rows);
  table.delimiter = declared ? *declared : FindDelimiter(Sample(table.rows));
  for (TextRow& row : table.rows) row.cells = Split(row.text, table.delimiter);
  return table;
}

std::string_view Unquote(std::string_view cell) {
  const bool quoted = cell.size() >= 2 && IsOneOf(cell[0], "\"'") && cell.back() == cell[0];
  return quoted ? Trim(cell.substr(1, cell.size() - 2)) : cell;
}

std::optional<double> CellNumber(std::string_view cell) {
  cell = Unquote(cell);
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos) return ParseNumber(cell);
  if (comma + 1 == cell.size()) return std::nullopt;
  std::string with_point(cell);
  with_point[comma] = '.';
  return ParseNumber(with_point);
}

}  // namespace lqgame::io
