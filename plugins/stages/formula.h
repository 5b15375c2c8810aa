// Arithmetic on the columns of a table.
#pragma once

#include <functional>

#include "stages/tables.h"

namespace lqgame::stages {

/// It gives NaN where a value that it needs is empty.
using Formula = std::function<double(const Row&)>;

/// Reads a ColumnFormula over this table. Throws InputError, which blames the option.
Formula ParseFormula(const std::string& text, const Table& table, const std::string& option);

}  // namespace lqgame::stages
