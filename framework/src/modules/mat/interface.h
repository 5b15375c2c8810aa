// What passes between the library and its module for MATLAB's files, which holds matio and HDF5.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace lqgame::mat {

/// A MATLAB value. Its entries are in MATLAB's order, in which the first index runs fastest.
struct Variable {
  enum class Kind { kNumbers, kComplex, kText, kStruct, kCell, kObject };

  Kind kind = Kind::kNumbers;
  std::vector<std::size_t> shape = {0, 0};
  std::vector<double> numbers = {};  ///< Dense, even if the file's are sparse.
  std::string text = {};
  bool utf16 = false;  ///< Whether `text` is UTF-16LE and not UTF-8.
  std::vector<std::string> fields = {};
  std::vector<Variable> children = {};  ///< The cells, or the fields of one struct after another.
};

/// Every function is thread-safe. The readers throw std::runtime_error with the cause.
struct Module {
  std::vector<std::string> (*names)(const std::string& file);
  /// Refuses a variable that would take more than `max_bytes`, before it reads its data.
  Variable (*read)(const std::string& file, const std::string& name, double max_bytes);
  /// Writes each field of a struct as a variable of a version 5 file. Returns 0, or an errno value.
  int (*write)(const std::string& file, const Variable& variables);
};

}  // namespace lqgame::mat
