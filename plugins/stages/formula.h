// Arithmetic on the columns of a table.
#pragma once

#include <functional>

#include "stages/tables.h"

namespace lqgame::stages {

/// It gives NaN where a value that it needs is empty.
using Formula = std::function<double(const Row&)>;

/// Reads numbers, columns, + - * / ^, parentheses, abs, sqrt, exp, log, log10, min and max. A name
/// may hold '.' and '-'; any other name goes in single quotes. Throws InputError, which blames the
/// option.
Formula ParseFormula(const std::string& text, const Table& table, const std::string& option);

}  // namespace lqgame::stages
