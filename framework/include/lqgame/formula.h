// Formulas: those of game files, over matrices, and those over the columns of a table.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame {

/// Numbers and matrices by name. A number is a 1 x 1 matrix.
using Parameters = std::map<std::string, Matrix, std::less<>>;

/// The value of a formula in the notation of game files, such as "[1 dt; 0 1]". Throws InputError,
/// with the column at fault.
Matrix EvaluateFormula(std::string_view text, const Parameters& parameters = {});

/// Arithmetic on the columns of a table, with the scalar operators and functions of game files. A
/// name may hold '.' and '-', any other name goes in single quotes, and a^b^c is a^(b^c).
class ColumnFormula {
 public:
  /// Throws InputError, with the place at fault.
  explicit ColumnFormula(std::string_view text);

  /// The names that it reads, each once. An entry such as K.pursuer(1,3) is one name.
  const std::vector<std::string>& columns() const;

  /// Takes a value for each of columns(), and gives NaN if one of them is NaN. Thread-safe.
  double operator()(std::span<const double> values) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace lqgame
