#include "lqgame/stage.h"

#include <fmt/format.h>

#include "lqgame/names.h"
#include "pipeline/entries.h"
#include "pipeline/sweep.h"

namespace lqgame {
namespace {

// Within brackets, YAML splits an unquoted K.pursuer(1,3) at its comma.
void RejoinEntries(std::vector<std::pair<std::string, std::string>>& parts) {
  for (std::size_t i = 0; i + 1 < parts.size();) {
    const std::string joined = parts[i].first + "," + parts[i + 1].first;
    const bool open = parts[i].second.empty() && pipeline::IsEntry(parts[i].first + ")");
    if (open && (pipeline::IsEntry(joined) || pipeline::IsEntry(joined + ")"))) {
      parts[i + 1].first = joined;
      parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
}

}  // namespace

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
  const bool is_entry = pipeline::IsEntry(name);
  for (std::size_t i = 0; i < columns.size() && !is_entry; ++i) {
    const std::string_view column = columns[i];
    if (column.ends_with('*') && name.starts_with(column.substr(0, column.size() - 1))) return i;
  }
  const std::string message = fmt::format("there is no column '{}'{}; the columns are {}", name,
                                          DidYouMean(name, columns), JoinNames(columns));
  if (is_entry) throw pipeline::MissingEntry(option, message, name);
  throw InputError(option, message);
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
  RejoinEntries(parts);
  return parts;
}

}  // namespace lqgame
