// Splits CSV and its relatives into cells.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace lqgame::io {

struct TextRow {
  int line = 0;
  std::string_view text;                ///< Without its comment.
  std::vector<std::string_view> cells;  ///< Trimmed, but with their quotes.
};

struct DelimitedText {
  char delimiter = ',';  ///< A space stands for any run of blanks.
  std::vector<TextRow> rows;
};

/// Finds the delimiter, and leaves out comments and rows without content.
DelimitedText SplitCells(std::string_view text);

std::string_view Unquote(std::string_view cell);

/// The number in a cell, with a decimal point or a decimal comma.
std::optional<double> CellNumber(std::string_view cell);

}  // namespace lqgame::io
