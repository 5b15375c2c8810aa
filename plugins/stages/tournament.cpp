#include "stages/measures.h"
#include "stages/strategies.h"

namespace lqgame::stages {
namespace {

class Tournament final : public CellStage {
 public:
  explicit Tournament(const Options& options) : player_(options.Text("player")) {}

  bool NeedsRivals() const override { return true; }

  std::vector<std::string> Columns(const Cell& cell) const override {
    if (cell.game.num_players() < 2) throw InputError("a tournament needs two players or more");
    OwnPlayer(cell.game);
    std::vector<std::string> columns = {"opponent"};
    Append(columns, ObjectiveColumns(cell.game, "cost"));
    columns.emplace_back("opponent_status");
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    const auto own = static_cast<std::size_t>(OwnPlayer(cell.game));
    const Strategy& strategy = Strategies(cell)[own];
    Table table = {.columns = Columns(cell)};
    for (const auto& [method, result] : cell.rivals) {
      Row& row = table.rows.emplace_back(Row{method});
      if (result != nullptr && !result->strategies.empty()) {
        Profile profile = result->strategies;
        profile[own] = strategy;
        for (const double cost : Evaluate(cell.game, profile).costs)
          row.push_back(FromNumber(cost));
      }
      row.resize(table.columns.size());
      row.back() = std::string(result != nullptr ? ToString(result->summary.status) : "refused");
    }
    return {std::move(table)};
  }

 private:
  int OwnPlayer(const Game& game) const {
    return player_.empty() ? 0 : PlayerIndex(game, player_, "player");
  }

  std::string player_;
};

PluginInfo Describe() {
  return {.name = "tournament",
          .summary = "The cost of each method's strategy against those of every method.",
          .options = {TextOption("player", "",
                                 "Who plays the method's strategy, while the others play the "
                                 "opponent's. By default the first.")},
          .factory = MakeFactory<Tournament>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
