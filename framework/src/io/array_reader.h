// From a value of a file to numbers: lists, text, formulas, {diag: …} and {file: …}.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "formula/formula.h"
#include "io/document.h"
#include "io/matrix_formats.h"

namespace lqgame::io {

class MatrixFiles;

/// What the formulas of one game may do, over all of its steps. See formula::kMaxWork.
inline constexpr double kMaxGameWork = 1e11;

/// What a game's formulas may name, and what they have done so far.
struct Scope {
  MatrixFiles& files;
  Parameters parameters = {};
  std::optional<int> horizon = {};

  std::optional<int> step = {};  ///< The value of `t`.
  bool used_step = false;
  formula::Trace trace = {};
  std::map<ValuePointer, formula::Formula> parsed = {};
};

/// Without a scope, as in a result, there are no formulas or files, and null is NaN.
Array ReadArray(const Node& node, Scope* scope);

/// Reads text as numbers if it can, and otherwise as a formula without parameters.
Array ParseMatrixOrFormula(std::string_view text);

/// Throws the fault of a formula that stands at this node, with its line and column.
[[noreturn]] void FailFormula(const Node& node, std::string_view text,
                              const formula::FormulaError& error, std::optional<int> step = {});

}  // namespace lqgame::io
