#include "stages/measures.h"

#include <algorithm>

namespace lqgame::stages {

std::vector<std::string> ObjectiveColumns(const Game& game, const std::string& name) {
  return game.zero_sum() ? std::vector{name} : PlayerColumns(game, name);
}

std::vector<std::string> PlayerColumns(const Game& game, const std::string& name) {
  std::vector<std::string> columns;
  for (const Player& player : game.players()) columns.push_back(name + "." + player.name);
  return columns;
}

std::vector<std::string> LeadingColumns(const Game& game, bool certificate) {
  std::vector<std::string> columns = ObjectiveColumns(game, "cost");
  if (certificate && game.zero_sum()) Append(columns, {"lower", "upper"});
  if (certificate) columns.emplace_back("gap");
  return columns;
}

std::vector<std::string> TrailingColumns(const Game& game, bool certificate) {
  std::vector<std::string> columns;
  if (certificate) {
    Append(columns, PlayerColumns(game, "regret"));
    columns.emplace_back("outer.*");
  }
  if (game.nonlinear() != nullptr) {
    Append(columns, ObjectiveColumns(game, "nominal_cost"));
    if (certificate) columns.emplace_back("noise_free_regret.*");
  }
  return columns;
}

std::map<std::string, double> Measure(const Game& game, const Result& result, bool costs) {
  std::map<std::string, double> values;
  const auto add = [&](const std::vector<std::string>& names, const std::vector<double>& numbers) {
    for (std::size_t i = 0; i < names.size() && i < numbers.size(); ++i) {
      values[names[i]] = numbers[i];
    }
  };
  if (costs) add(ObjectiveColumns(game, "cost"), result.costs);
  if (costs && result.nominal) add(ObjectiveColumns(game, "nominal_cost"), result.nominal->costs);
  if (const auto& certificate = result.certificate) {
    add({"lower", "upper", "gap"}, {certificate->lower, certificate->upper, certificate->gap});
    add(PlayerColumns(game, "regret"), certificate->regret);
    add(PlayerColumns(game, "noise_free_regret"), certificate->noise_free_regret);
    if (const auto& outer = certificate->outer) {
      if (game.zero_sum()) add({"outer.lower", "outer.upper"}, {outer->lower, outer->upper});
      add(PlayerColumns(game, "outer.regret"), outer->regret);
    }
  }
  return values;
}

Table ToRow(std::vector<std::string> columns, const std::map<std::string, double>& values) {
  for (std::size_t i = 0, announced = columns.size(); i < announced; ++i) {
    if (!columns[i].ends_with('*')) continue;
    const std::string prefix = columns[i].substr(0, columns[i].size() - 1);
    for (const auto& [name, value] : values) {
      if (name.starts_with(prefix)) columns.push_back(name);
    }
  }
  Table table = {.columns = std::move(columns), .rows = {{}}};
  for (const std::string& column : table.columns) {
    const auto found = values.find(column);
    table.rows[0].push_back(found == values.end() ? Value() : FromNumber(found->second));
  }
  return table;
}

}  // namespace lqgame::stages
