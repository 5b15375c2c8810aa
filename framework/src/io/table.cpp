// Tells the numbers of a table from its titles and labels. A row is dropped only if it cannot be
// a row of numbers with a mistake in it.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "io/delimited_text.h"
#include "io/matrix_formats.h"
#include "io/text.h"

namespace lqgame::io {
namespace {

using Cells = std::span<const std::string_view>;

bool IsEmpty(std::string_view cell) { return Unquote(cell).empty(); }
bool IsNumber(std::string_view cell) { return CellNumber(cell).has_value(); }

// Words, rather than a number, a mistyped number or a missing one.
bool IsLabel(std::string_view cell) {
  const std::string text = Lowercase(Unquote(cell));
  for (const char* missing : {"", "na", "n/a", "null", "none", "?", "true", "false"}) {
    if (text == missing) return false;
  }
  return !IsDigit(text[0]) && !IsOneOf(text[0], "+-.,#") && !IsNumber(text);
}

bool CountsFrom(Cells cells, std::size_t first) {
  return !cells.empty() && std::ranges::all_of(cells, [&](std::string_view cell) {
    return Unquote(cell) == std::to_string(first++);
  });
}

bool Counts(Cells cells) { return CountsFrom(cells, 0) || CountsFrom(cells, 1); }

// pandas writes 1.0 in the body of a table, and 1 in its labels.
bool IsSpeltAsReal(std::string_view cell) {
  return cell.find_first_of(".,eE") != std::string_view::npos;
}

// Whether a row or column that counts is long enough, or spelt differently enough from the rest of
// its table, to be in doubt. A mere 0, 1 is too common in real matrices.
bool MayBeLabels(Cells cells, bool among_reals) {
  const bool long_run = cells.size() > 2;
  return CountsFrom(cells, 0) ? long_run || among_reals
                              : CountsFrom(cells, 1) && long_run && among_reals;
}

// The "u" of "u12".
std::string_view Stem(std::string_view name) {
  name = Unquote(name);
  return name.substr(0, name.find_first_of("0123456789"));
}

Cells Content(const TextRow& row) {
  Cells cells = row.cells;
  while (!cells.empty() && IsEmpty(cells.back())) cells = cells.first(cells.size() - 1);
  return cells;
}

bool IsMatrixText(const DelimitedText& table) {
  return std::ranges::any_of(table.rows, [](const TextRow& row) {
    std::string_view text = Trim(row.text);
    if (text.starts_with("Columns 1 ") || (text.ends_with(" *") && IsDigit(text[0]))) return true;
    if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
      text = Trim(text.substr(equals + 1));
    }
    if (text.starts_with("array(") || text.starts_with("np.array(")) return true;
    return text.starts_with('[') && (text.size() == 1 || !IsLetter(text[1]));
  });
}

class TableParser {
 public:
  TableParser(DelimitedText table, const TableLabels& labels)
      : delimiter_(table.delimiter), rows_(std::move(table.rows)), labels_(labels) {}

  TableReading Parse() {
    DropHeadings();
    if (labels_.index.value_or(HasIndex())) {
      for (TextRow& row : rows_) row.cells.erase(row.cells.begin());
      labels_.index = true;
    }
    DropEmptyColumns();
    CheckCommas();
    TableReading reading{Numbers(0, 0), std::nullopt};
    if (rows_.size() < 2) return reading;
    if (!labels_.header && header_.cells.empty() && MayBeLabels(rows_[0].cells, AreReals(1, 0))) {
      reading.unlabelled = Numbers(1, 0);
    } else if (!labels_.index && rows_[0].cells.size() > 1 && MayHaveIndex()) {
      reading.unlabelled = Numbers(0, 1);
    }
    return reading;
  }

 private:
  std::vector<std::string_view> FirstColumn(std::size_t first_row) const {
    std::vector<std::string_view> column;
    for (std::size_t i = first_row; i < rows_.size(); ++i) column.push_back(rows_[i].cells[0]);
    return column;
  }

  bool IsHeading(std::size_t i) const {
    const Cells cells = Content(rows_[i]);
    const Cells last = Content(rows_.back());
    if (cells.empty() || last.empty()) return cells.empty();
    const bool fits = cells.size() == last.size();
    if (std::ranges::none_of(cells, IsNumber)) {
      const bool words = std::ranges::any_of(rows_[i].text, IsLetter);
      return std::ranges::any_of(cells, IsLabel) || (!fits && words);
    }
    // Labels 0, 1, 2, … over rows that have labels of their own.
    const bool corner = fits && (IsEmpty(cells[0]) || NamesIndex(cells[0]));
    if (corner ? Counts(cells.subspan(1))
               : delimiter_ == ' ' && cells.size() + 1 == last.size() && CountsFrom(cells, 0)) {
      const std::vector<std::string_view> column = FirstColumn(i + 1);
      if (!column.empty() && (Counts(column) || std::ranges::all_of(column, IsLabel))) return true;
    }
    // A title with a number in it, such as "Run 3 of the model".
    const bool labelled_data = IsLabel(last[0]) && std::ranges::all_of(cells.subspan(1), IsNumber);
    return !fits && !labelled_data && std::ranges::any_of(cells, IsLabel) &&
           (IsLabel(cells[0]) || std::ranges::count_if(cells, IsLabel) > 1);
  }

  void DropHeadings() {
    std::erase_if(rows_, [](const TextRow& row) { return row.cells.empty(); });
    std::size_t count = 0;
    while (count < rows_.size() && IsHeading(count)) ++count;
    const bool named =
        count > 0 && Content(rows_[count - 1]).size() == Content(rows_.back()).size();
    if (labels_.header.value_or(false) && !named) ++count;
    if (count >= rows_.size()) {
      throw TextError(rows_.empty() ? 1 : rows_.back().line,
                      "expected rows of numbers, found none");
    }
    if (count > 0) header_ = rows_[count - 1];
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(count));
  }

  static bool NamesIndex(std::string_view cell) {
    const std::string name = Lowercase(Unquote(cell));
    return name == "index" || name == "unnamed: 0" || name == "row" || name == "id" ||
           name == "state" || name == "step" || name == "time" || name == "t";
  }

  bool HasIndex() const {
    const std::size_t width = Content(rows_.back()).size();
    const std::vector<std::string_view> column = FirstColumn(0);
    if (width < 2 || std::ranges::all_of(column, IsEmpty)) return false;
    if (std::ranges::all_of(column, IsLabel)) return true;
    if (header_.cells.empty()) return false;
    const Cells names = Content(header_);
    if (names.size() == width) return IsEmpty(names[0]) || (NamesIndex(names[0]) && Counts(column));
    // R, and pandas on a screen, give the index no heading.
    return names.size() + 1 == width && Counts(column) && (Counts(names) || column[0][0] == '"');
  }

  bool MayHaveIndex() const {
    const std::vector<std::string_view> column = FirstColumn(0);
    const Cells names = Content(header_);
    const bool named = names.size() == rows_[0].cells.size();
    if (named && Stem(names[0]) == Stem(names[1])) return false;
    return MayBeLabels(column, AreReals(0, 1)) || (named && CountsFrom(column, 1));
  }

  // Margins, spacers and trailing delimiters.
  void DropEmptyColumns() {
    std::vector<bool> used;
    for (const TextRow& row : rows_) {
      used.resize(std::max(used.size(), row.cells.size()));
      for (std::size_t j = 0; j < row.cells.size(); ++j)
        used[j] = used[j] || !IsEmpty(row.cells[j]);
    }
    for (TextRow& row : rows_) {
      std::size_t kept = 0;
      for (std::size_t j = 0; j < row.cells.size(); ++j) {
        if (used[j]) row.cells[kept++] = row.cells[j];
      }
      row.cells.resize(kept);
    }
  }

  // A comma in a cell is a decimal comma, unless it could separate thousands.
  void CheckCommas() const {
    const TextRow* comma_row = nullptr;
    std::string_view example;
    bool points = false;
    bool decimal = delimiter_ == ';';
    for (const TextRow& row : rows_) {
      for (std::string_view cell : row.cells) {
        cell = Unquote(cell);
        points |= cell.find('.') != std::string_view::npos;
        const std::size_t comma = cell.find(',');
        if (comma == std::string_view::npos || !IsNumber(cell)) continue;
        decimal |= cell.size() != comma + 4 || comma > 4 || cell.starts_with('0') ||
                   cell.starts_with("-0");
        comma_row = &row;
        example = cell;
      }
    }
    if (comma_row != nullptr && (points || !decimal)) {
      throw TextError(comma_row->line,
                      fmt::format("the comma in {} could mark decimals or thousands; write decimal "
                                  "points throughout, and no thousands separator",
                                  Excerpt(example)));
    }
  }

  bool AreReals(std::size_t first_row, std::size_t first_column) const {
    return std::ranges::all_of(std::span(rows_).subspan(first_row), [&](const TextRow& row) {
      return std::ranges::all_of(Cells(row.cells).subspan(first_column), IsSpeltAsReal);
    });
  }

  double Number(std::string_view cell, std::size_t column) const {
    if (IsEmpty(cell))
      throw InputError(fmt::format("column {} is empty; write 0 for zero", column));
    const std::optional<double> number = CellNumber(cell);
    const bool split = column > 1 && cell.size() > 1 && cell[0] == '0' && IsDigit(cell[1]);
    if (number && split && IsOneOf(delimiter_, ", ")) {
      throw InputError(fmt::format(
          "{} looks like the end of a number with a decimal comma or a thousands separator; write "
          "decimal points, and no leading zeros",
          Excerpt(cell)));
    }
    if (!number)
      throw InputError(fmt::format("column {}: {}", column, WhyNotANumber(Unquote(cell))));
    return *number;
  }

  // "0" above "0,1" is a column with decimal commas, or a table with an entry missing.
  void CheckNotOneColumn(const TextRow& row) const {
    if (delimiter_ != ',' || row.cells.size() == rows_[0].cells.size()) return;
    if (!IsNumber(Trim(row.text)) || !IsNumber(Trim(rows_[0].text))) return;
    throw InputError(
        "the rows differ in length; if this is one column with decimal commas, write points");
  }

  Array Numbers(std::size_t first_row, std::size_t first_column) const {
    Array array;
    for (const TextRow& row : std::span(rows_).subspan(first_row)) {
      try {
        Array values;
        for (std::size_t j = first_column; j < row.cells.size(); ++j) {
          values.values.push_back(Number(row.cells[j], j + 1));
        }
        values.shape = {values.values.size()};
        CheckFinite(values);
        CheckNotOneColumn(row);
        Append(array, values);
      } catch (const InputError& error) {
        throw TextError(row.line, error.what());
      }
    }
    return array;
  }

  char delimiter_;
  std::vector<TextRow> rows_;
  TableLabels labels_;
  TextRow header_;  // Without cells, if there is none.
};

}  // namespace

TableReading ParseTable(std::string_view text, const TableLabels& labels) {
  if (text.starts_with("# Created by Octave") || text.starts_with("%%MatrixMarket")) {
    throw TextError(1,
                    "Octave's and Matrix Market's text formats are not taken; write a .mat file "
                    "with save -v7, or a .csv");
  }
  DelimitedText table = SplitCells(text);
  if (IsMatrixText(table)) return {ParseMatrixText(text), std::nullopt};
  return TableParser(std::move(table), labels).Parse();
}

}  // namespace lqgame::io
