#include "lqgame/solve.h"

#include <algorithm>

#include "stages/tables.h"

namespace lqgame::stages {
namespace {

std::map<std::string, double> Measure(const Game& game, const Result& result) {
  std::map<std::string, double> values = {{"iterations", result.summary.iterations},
                                          {"seconds", result.seconds}};
  for (const Strategy& strategy : result.strategies) {
    const auto memory = static_cast<double>(strategy.memory());
    values["memory." + strategy.player] = memory;
    values["memory"] = std::max(values["memory"], memory);
  }
  // Bounds hold for any strategies, but a cost would be mistaken for that of a solution.
  for (int i = 0; result.converged() && i < game.num_objectives(); ++i) {
    values[game.zero_sum() ? "cost" : "cost." + game.player(i).name] = result.costs[i];
  }
  if (const auto& certificate = result.certificate) {
    values["lower"] = certificate->lower;
    values["upper"] = certificate->upper;
    values["gap"] = certificate->gap;
    for (std::size_t i = 0; i < certificate->regret.size(); ++i) {
      values["regret." + result.players[i]] = certificate->regret[i];
    }
  }
  return values;
}

class SolveStage final : public CellStage {
 public:
  explicit SolveStage(const Options& options) : certify_(options.Flag("certify")) {}

  bool NeedsResult() const override { return false; }

  std::vector<std::string> Columns(const Cell& cell) const override {
    const Game& game = cell.game;
    std::vector<std::string> columns;
    const auto add_by_player = [&](const std::string& prefix) {
      for (const Player& player : game.players()) columns.push_back(prefix + player.name);
    };
    if (game.zero_sum()) {
      columns.emplace_back("cost");
      if (certify_) columns.insert(columns.end(), {"lower", "upper"});
    } else {
      add_by_player("cost.");
    }
    if (certify_) columns.emplace_back("gap");
    columns.insert(columns.end(), {"memory", "iterations", "seconds"});
    if (certify_) add_by_player("regret.");
    add_by_player("memory.");
    columns.emplace_back("details.*");
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    auto result = std::make_shared<const Result>(
        Solve(cell.game, {.method = cell.method, .certify = certify_}, cell.registry));
    const std::map<std::string, double> values = Measure(cell.game, *result);
    Table table = {.columns = Columns(cell), .rows = {{}}};
    for (const std::string& column : table.columns) {
      const auto found = values.find(column);
      table.rows[0].push_back(found == values.end() ? Value() : FromNumber(found->second));
    }
    for (const auto& [name, value] : result->details.values) {
      table.columns.push_back("details." + name);
      table.rows[0].push_back(FromNumber(value));
    }
    return {std::move(table), std::move(result)};
  }

 private:
  bool certify_;
};

PluginInfo Describe() {
  return {.name = "solve",
          .summary = "Solves each game by each method: cost, certificate, memory and time.",
          .options = {FlagOption("certify", true, "Whether to compute the certificate.")},
          .factory = MakeFactory<SolveStage>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
