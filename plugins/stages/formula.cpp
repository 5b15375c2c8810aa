#include "stages/formula.h"

#include "lqgame/formula.h"

namespace lqgame::stages {
namespace {

ColumnFormula Parsed(const std::string& text, const std::string& option) {
  try {
    return ColumnFormula(text);
  } catch (const InputError& error) {
    throw InputError(option, error.what());
  }
}

std::size_t ColumnOf(const Table& table, const std::string& name, const std::string& option) {
  const std::size_t width = table.columns.size();
  if (Position(table, name) == width && Position(table, name.substr(0, name.find('-'))) < width) {
    throw InputError(option,
                     "there is no column '" + name + "'; to subtract, put spaces around '-'");
  }
  return table.Column(name, option);
}

}  // namespace

Formula ParseFormula(const std::string& text, const Table& table, const std::string& option) {
  const ColumnFormula formula = Parsed(text, option);
  std::vector<std::size_t> columns;
  for (const std::string& name : formula.columns())
    columns.push_back(ColumnOf(table, name, option));
  return [formula, columns, option](const Row& row) {
    std::vector<double> values;
    values.reserve(columns.size());
    for (const std::size_t column : columns) values.push_back(Number(row[column], option));
    return formula(values);
  };
}

}  // namespace lqgame::stages
