#include "lqgame/stage.h"

#include <fmt/format.h>

#include "lqgame/names.h"
#include "pipeline/sweep.h"

namespace lqgame {

CellStage::~CellStage() = default;
TableStage::~TableStage() = default;

std::string ToString(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  if (const std::string* text = std::get_if<std::string>(&value)) return *text;
  return {};
}

std::size_t Table::Column(std::string_view name, const std::string& option) const {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i] == name) return i;
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string_view column = columns[i];
    if (column.ends_with('*') && name.starts_with(column.substr(0, column.size() - 1))) return i;
  }
  throw InputError(option, fmt::format("there is no column '{}'{}; the columns are {}", name,
                                       DidYouMean(name, columns), JoinNames(columns)));
}

std::vector<std::pair<std::string, std::string>> SplitOption(std::string_view text) {
  if (text.empty()) return {};
  if (!(text.starts_with('[') && text.ends_with(']')) &&
      !(text.starts_with('{') && text.ends_with('}'))) {
    return {{std::string(text), ""}};
  }
  const io::Node node = io::ParseDocument(text, "option");
  std::vector<std::pair<std::string, std::string>> parts;
  if (node.is_map()) {
    for (const auto& [name, value] : node.Entries()) {
      parts.emplace_back(name, pipeline::OptionText(value));
    }
  } else {
    for (const io::Node& item : pipeline::OneOrMany(node)) {
      parts.emplace_back(pipeline::OptionText(item), "");
    }
  }
  return parts;
}

}  // namespace lqgame
