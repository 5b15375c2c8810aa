#include "stages/tables.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>

namespace lqgame::stages {

std::optional<double> ToFiniteNumber(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool whole = error == std::errc() && end == text.data() + text.size();
  return whole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::vector<std::string> LabelNames(const Table& table) {
  const auto status = std::ranges::find(table.columns, "status");
  return {table.columns.begin(), status == table.columns.end() ? table.columns.begin() : status};
}

const std::string& Required(const std::string& text, const std::string& option) {
  if (text.empty()) throw InputError(option, "this stage needs a value for this option");
  return text;
}

std::vector<std::size_t> ListedColumns(const Table& table, const std::string& list,
                                       const std::string& option) {
  std::vector<std::size_t> columns;
  for (const auto& [name, unused] : SplitOption(list)) {
    columns.push_back(table.Column(name, option));
  }
  return columns;
}

std::size_t Position(const Table& table, const std::string& name) {
  return std::ranges::find(table.columns, name) - table.columns.begin();
}

std::size_t AddColumn(Table& table, const std::string& name, const std::string& option) {
  if (Position(table, name) < table.columns.size()) {
    throw InputError(option, "there is a column '" + name + "' already");
  }
  table.columns.push_back(name);
  for (Row& row : table.rows) row.emplace_back();
  return table.columns.size() - 1;
}

double Number(const Value& value, const std::string& option) {
  if (IsEmpty(value)) return std::numeric_limits<double>::quiet_NaN();
  if (const double* number = std::get_if<double>(&value)) return *number;
  throw InputError(option, "expected a column of numbers, but it holds '" + ToString(value) + "'");
}

Value FromNumber(double number) { return std::isnan(number) ? Value() : Value(number); }

bool Failed(const Table& table, const Row& row) {
  const std::size_t message = Position(table, "message");
  return message < row.size() && !IsEmpty(row[message]);
}

std::string Group::Name() const {
  std::string name;
  for (const Value& value : key) {
    if (!IsEmpty(value)) name += (name.empty() ? "" : ", ") + ToString(value);
  }
  return name;
}

std::vector<const Row*> AllRows(const Table& table) {
  std::vector<const Row*> rows;
  rows.reserve(table.rows.size());
  for (const Row& row : table.rows) rows.push_back(&row);
  return rows;
}

std::vector<Group> GroupBy(const std::vector<const Row*>& rows,
                           const std::vector<std::size_t>& columns) {
  std::vector<Group> groups;
  std::map<Row, std::size_t> positions;
  Row key(columns.size());
  for (const Row* row : rows) {
    for (std::size_t i = 0; i < columns.size(); ++i) key[i] = (*row)[columns[i]];
    const auto [position, is_new] = positions.try_emplace(key, groups.size());
    if (is_new) groups.push_back({.key = key});
    groups[position->second].rows.push_back(row);
  }
  return groups;
}

}  // namespace lqgame::stages
