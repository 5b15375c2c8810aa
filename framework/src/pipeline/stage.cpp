#include "lqgame/stage.h"

#include <fmt/core.h>

namespace lqgame {

CellStage::~CellStage() = default;
TableStage::~TableStage() = default;

std::string ToString(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  if (const std::string* text = std::get_if<std::string>(&value)) return *text;
  return {};
}

std::size_t Table::Column(std::string_view name, const std::string& option) const {
  std::string known;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i] == name) return i;
    known += (i == 0 ? "" : ", ") + columns[i];
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string_view column = columns[i];
    if (column.ends_with('*') && name.starts_with(column.substr(0, column.size() - 1))) return i;
  }
  throw InputError(option, fmt::format("there is no column '{}'; the columns are {}", name, known));
}

}  // namespace lqgame
