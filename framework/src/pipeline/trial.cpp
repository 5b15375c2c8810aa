#include "pipeline/trial.h"

#include "pipeline/sweep.h"

namespace lqgame::pipeline {

io::Node WithQuickKeys(const io::Node& stage) {
  const std::optional<io::Node> quick = stage.is_map() ? stage.Find("quick") : std::nullopt;
  if (!quick || !quick->is_map()) return stage;
  io::Value keys = *stage.value();
  for (const io::Member& member : quick->value()->members) {
    std::erase_if(keys.members, [&](const io::Member& own) { return own.name == member.name; });
    if (member.value->kind != io::Value::Kind::kNull) keys.members.push_back(member);
  }
  return io::Node(std::make_shared<const io::Value>(std::move(keys)), stage.key(), stage.line());
}

Trial::Trial(const std::vector<std::pair<std::string, io::Node>>& stages) {
  for (const auto& [name, stage] : stages) {
    const std::optional<io::Node> where = stage.is_map() ? stage.Find("where") : std::nullopt;
    if (!where) continue;
    for (const auto& [label, values] : where->Entries()) {
      for (const io::Node& value : OneOrMany(values)) wanted_[label].push_back(OptionText(value));
    }
  }
}

std::vector<std::string> Trial::Wanted(const std::string& label) const {
  const auto found = wanted_.find(label);
  return found == wanted_.end() ? std::vector<std::string>() : found->second;
}

}  // namespace lqgame::pipeline
