// The ways in which people and their programs write a matrix down.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/array.h"
#include "lqgame/error.h"

namespace lqgame::io {

/// A mistake on a line of some text. The caller knows where the text came from.
class TextError : public InputError {
 public:
  TextError(int line, const std::string& message) : InputError(message), line_(line) {}

  /// From 1.
  int line() const { return line_; }

 private:
  int line_;
};

/// Reads nested lists, MATLAB's syntax or display, or NumPy's output. Throws TextError.
Array ParseMatrixText(std::string_view text);

/// Whether the first row and the first column are labels. By default the table's look decides.
struct TableLabels {
  std::optional<bool> header;
  std::optional<bool> index;
};

struct TableReading {
  Array array;
  /// The table without a first row or column 0, 1, 2, … that may be either labels or data.
  std::optional<Array> unlabelled;
  /// Whether a flat `array` was stored as a column, which a parameter must know.
  bool column = false;
};

/// Reads decoded CSV or other delimited text. Throws TextError.
TableReading ParseTable(std::string_view text, const TableLabels& labels = {});

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// Reads the contents of a .npy file. Throws InputError.
Array ParseNpy(std::string_view bytes);

}  // namespace lqgame::io
