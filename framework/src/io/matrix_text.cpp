//   text    = [name "="] matrix [";"]
//   matrix  = [number "*"] (brackets | call | rows) ["'" | ".T"]
//   brackets = "[" (rows | brackets, …) "]"
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/matrix_formats.h"
#include "io/text.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

// NumPy breaks a long flat array into lines of at most 75 characters.
constexpr std::size_t kShortestWrappedLine = 55;
constexpr int kMaxDepth = 8;

struct Row {
  std::vector<double> values;
  std::size_t characters = 0;
  std::size_t position = 0;
};

class MatrixParser {
 public:
  explicit MatrixParser(std::string_view text) : text_(text), rest_(text) {}

  Array Parse() {
    try {
      SkipSpace();
      SkipAssignment();
      Array array = Matrix(0);
      SkipSpace();
      Take(";");
      SkipSpace();
      if (!rest_.empty()) Unexpected("the end of the matrix");
      return array;
    } catch (const InputError& error) {
      const auto lines = std::ranges::count(text_.substr(0, position()), '\n');
      throw TextError(1 + static_cast<int>(lines), error.what());
    }
  }

 private:
  std::size_t position() const { return text_.size() - rest_.size(); }
  std::string_view Word() const { return rest_.substr(0, rest_.find_first_of(" \t\n,;[]()*='#")); }
  void SkipLine() { rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size())); }

  bool Take(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void Require(std::string_view token) {
    SkipSpace();
    if (!Take(token)) Unexpected(Excerpt(token));
  }

  [[noreturn]] void Unexpected(std::string_view wanted) const {
    throw InputError(fmt::format("expected {}, found {}", wanted,
                                 rest_.empty() ? "the end of the text" : Excerpt(rest_)));
  }

  // Stops at the end of the line. A percent sign with no words after it is not a comment.
  void SkipBlanks() {
    while (!rest_.empty() && IsBlank(rest_[0])) rest_.remove_prefix(1);
    if (rest_.starts_with('#') || (rest_.starts_with('%') && Trim(rest_) != "%")) SkipLine();
  }

  void SkipSpace() {
    do SkipBlanks();
    while (Take("\n"));
  }

  void SkipAssignment() {
    const std::string_view start = rest_;
    if (rest_.empty() || !IsLetter(rest_[0])) return;
    rest_.remove_prefix(Word().size());
    SkipBlanks();
    if (!Take("=")) rest_ = start;
    SkipSpace();
  }

  Array Matrix(int depth) {
    if (depth > kMaxDepth) throw InputError("the brackets nest too deeply for a matrix");
    const std::optional<double> scale = Scale();
    Array array = rest_.starts_with('[') ? Brackets(depth, /*inner=*/false)
                  : AtCall()             ? Call(depth)
                                         : Display();
    if (Take(".'") || Take("'") || Take(".T")) {
      if (array.rank() == 3) throw InputError("a 3-D array cannot be transposed");
      if (array.rank() == 1) array.shape.insert(array.shape.begin(), 1);
      array = ReverseAxes(array);
    }
    for (double& value : array.values) value *= scale.value_or(1);
    return array;
  }

  // "2 * [1 0]", or the common factor on the first line of MATLAB's display.
  std::optional<double> Scale() {
    const std::string_view start = rest_;
    const std::optional<double> scale = ParseNumber(Word());
    rest_.remove_prefix(Word().size());
    SkipBlanks();
    if (scale && Take("*")) {
      SkipBlanks();
      if (rest_.starts_with('\n') || rest_.starts_with('[') || AtCall()) {
        SkipSpace();
        return scale;
      }
    }
    rest_ = start;
    return std::nullopt;
  }

  bool AtCall() const { return !Word().empty() && rest_.substr(Word().size()).starts_with('('); }

  Array Call(int depth) {
    std::string_view name = Word();
    rest_.remove_prefix(name.size() + 1);
    if (name.starts_with("np.") || name.starts_with("numpy."))
      name.remove_prefix(name.find('.') + 1);
    SkipSpace();
    Array array;
    if (name == "eye" || name == "zeros" || name == "ones") {
      array = Filled(name);
    } else if (name == "diag") {
      array = Diagonal(Matrix(depth + 1));
    } else if (name == "array" || name == "matrix" || name == "float64") {
      array = Matrix(depth + 1);
      SkipElementType();
    } else {
      throw InputError(fmt::format("{} is not evaluated; only diag, eye, zeros, ones and array are",
                                   Excerpt(name)));
    }
    Require(")");
    return array;
  }

  void SkipElementType() {
    if (!Take(",")) return;
    Require("dtype");
    Require("=");
    rest_.remove_prefix(std::min(rest_.find(')'), rest_.size()));
  }

  // With one size, MATLAB's zeros and ones are square and NumPy's flat, so they need two.
  Array Filled(std::string_view name) {
    const bool tuple = Take("(");
    const std::size_t rows = Size();
    std::size_t columns = rows;
    if (name != "eye" || rest_.starts_with(',')) {
      Require(",");
      columns = Size();
    }
    if (tuple) Require(")");
    Array array{{rows, columns}, {}};
    array.values.assign(CheckedSize(array.shape), name == "ones" ? 1 : 0);
    for (std::size_t i = 0; name == "eye" && i < std::min(rows, columns); ++i) {
      array.values[i * columns + i] = 1;
    }
    return array;
  }

  std::size_t Size() {
    SkipBlanks();
    const double size = ParseNumber(Word()).value_or(0);
    if (!(size >= 1 && size <= kMaxDimension) || size != std::floor(size)) {
      Unexpected(fmt::format("a size from 1 to the limit of {}", kMaxDimension));
    }
    rest_.remove_prefix(Word().size());
    return static_cast<std::size_t>(size);
  }

  Array Brackets(int depth, bool inner) {
    if (depth > kMaxDepth) throw InputError("the brackets nest too deeply for a matrix");
    Require("[");
    SkipSpace();
    Array array;
    if (!rest_.starts_with('[')) array = Assemble(Rows(/*bracketed=*/true, inner), true);
    while (rest_.starts_with('[')) {
      Append(array, Brackets(depth + 1, /*inner=*/true));
      SkipSpace();
      if (Take(",") || Take(";")) SkipSpace();
      if (rest_.starts_with("...")) Elided();
    }
    Require("]");
    return array;
  }

  // Rows without brackets. MATLAB shows a wide matrix in blocks, each headed "Columns 1 through 7".
  Array Display() {
    if (!rest_.starts_with("Column")) {
      const std::vector<Row> rows = Rows(/*bracketed=*/false, /*inner=*/false);
      if (rows.empty()) Unexpected("a number or a matrix");
      Array array = Assemble(rows, false);
      if (array.values.size() == 1) array.shape.clear();
      return array;
    }
    std::vector<Row> rows;
    for (bool first = true; rest_.starts_with("Column"); first = false) {
      SkipLine();
      const std::vector<Row> block = Rows(/*bracketed=*/false, /*inner=*/false);
      if (first) rows.resize(block.size());
      if (block.size() != rows.size()) throw InputError("the blocks of columns differ in height");
      for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].values.insert(rows[i].values.end(), block[i].values.begin(), block[i].values.end());
        rows[i].position = block[i].position;
      }
    }
    return Assemble(rows, false);
  }

  // Inner brackets hold one row, however many lines it takes.
  std::vector<Row> Rows(bool bracketed, bool inner) {
    std::vector<Row> rows;
    for (SkipSpace(); !AtEndOfRows(); SkipSpace()) {
      rows.push_back(ReadRow(bracketed, inner));
      if (inner && rest_.starts_with(';')) {
        throw InputError("a matrix cannot be built from blocks; write its entries out");
      }
      if (Take(";")) rows.back().characters = 0;
    }
    return rows;
  }

  bool AtEndOfRows() const {
    return rest_.empty() || IsOneOf(rest_[0], "])") || rest_.starts_with("Column");
  }

  Row ReadRow(bool bracketed, bool inner) {
    Row row{.position = position()};
    std::size_t tight_commas = 0;  // As in "1,5".
    bool spaced = false;
    while (true) {
      row.values.push_back(Number());
      const bool tight = rest_.size() > 1 && rest_[0] == ',' && IsDigit(rest_[1]);
      tight_commas += tight ? 1 : 0;
      const bool comma = SkipSeparator(bracketed, inner);
      if (AtEndOfRows() || IsOneOf(rest_[0], ";\n")) break;
      spaced |= !comma;
    }
    row.characters = position() - row.position;
    if (tight_commas > 0 && (spaced || (!bracketed && row.values.size() == 2))) {
      throw InputError(
          fmt::format("the comma in {} could be a decimal comma; write a decimal point, or a list "
                      "such as [1, 5]",
                      Excerpt(Trim(text_.substr(row.position, row.characters)))));
    }
    return row;
  }

  // Returns whether there was a comma.
  bool SkipSeparator(bool bracketed, bool inner) {
    inner ? SkipSpace() : SkipBlanks();
    const bool comma = Take(",");
    inner || (comma && bracketed) ? SkipSpace() : SkipBlanks();
    if (Take("...")) {  // MATLAB's continuation ends a line, and NumPy's elision does not.
      SkipBlanks();
      if (inner || !Take("\n")) Elided();
      SkipSpace();
    }
    return comma;
  }

  double Number() {
    std::string_view word = Word();
    if (word.starts_with("...")) Elided();
    if (word.ends_with("...")) word.remove_suffix(3);
    if (word.empty())
      Unexpected(rest_.starts_with('*') ? "a number (arithmetic is not evaluated here)"
                                        : "a number");
    const std::optional<double> number = ParseNumber(word);
    if (!number || IsDigitGroup(word)) throw InputError(WhyNotANumber(word));
    rest_.remove_prefix(word.size());
    return *number;
  }

  [[noreturn]] static void Elided() {
    throw InputError(
        "'...' stands for entries that NumPy did not print; save the array with "
        "numpy.save and name the file");
  }

  Array Assemble(const std::vector<Row>& rows, bool bracketed) {
    const auto full = [](const Row& row) { return row.characters >= kShortestWrappedLine; };
    const bool flat = rows.size() < 2 ||
                      (bracketed && std::all_of(rows.begin(), rows.end() - 1, full) &&
                       rows.back().values.size() < rows.front().values.size() &&
                       rows.back().characters > 0 && rows.size() != rows.front().values.size());
    const std::string_view after = rest_;
    Array array;
    for (const Row& row : rows) {
      rest_ = text_.substr(row.position);  // For the line of an error.
      if (flat) {
        array.values.insert(array.values.end(), row.values.begin(), row.values.end());
      } else {
        Append(array, {{row.values.size()}, row.values});
      }
    }
    rest_ = after;
    if (flat) array.shape = {array.values.size()};
    return array;
  }

  std::string_view text_;
  std::string_view rest_;
};

}  // namespace

Array ParseMatrixText(std::string_view text) { return MatrixParser(text).Parse(); }

}  // namespace lqgame::io
