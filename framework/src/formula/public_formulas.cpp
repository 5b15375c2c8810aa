// The formulas of lqgame/formula.h.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/formula.h"
#include "formula/syntax.h"

namespace lqgame {

Matrix EvaluateFormula(std::string_view text, const Parameters& parameters) {
  return formula::Formula(text).Evaluate(parameters);
}

struct ColumnFormula::Data {
  std::vector<std::string> columns;
  formula::Graph graph;
  formula::NodeId root = formula::kNoNode;
};

ColumnFormula::ColumnFormula(std::string_view text) {
  using namespace formula;
  auto data = std::make_shared<Data>();
  try {
    Symbols symbols;
    for (const Instruction& instruction : Parse(text, Dialect::kColumns).program) {
      if (instruction.kind != Instruction::Kind::kName) continue;
      if (symbols.contains(instruction.name)) continue;
      symbols[instruction.name] = data->graph.Variable(static_cast<int>(data->columns.size()));
      data->columns.push_back(instruction.name);
    }
    data->root = Formula(text, Dialect::kColumns).LowerScalar({}, symbols, data->graph);
  } catch (const FormulaError& error) {
    // "Column 7" would be taken for one of the table's.
    constexpr std::size_t kShownCharacters = 200;
    throw InputError(fmt::format("at character {} of '{}': {}", error.column(),
                                 text.substr(0, kShownCharacters), error.message()));
  }
  data_ = std::move(data);
}

const std::vector<std::string>& ColumnFormula::columns() const { return data_->columns; }

double ColumnFormula::operator()(std::span<const double> values) const {
  if (values.size() != columns().size()) {
    throw InputError(fmt::format("expected {} values, one for each column of the formula, found {}",
                                 columns().size(), values.size()));
  }
  const auto missing = std::ranges::find_if(values, [](double x) { return std::isnan(x); });
  if (missing != values.end()) return *missing;
  return data_->graph.Evaluate(values)[static_cast<std::size_t>(data_->root)];
}

}  // namespace lqgame
