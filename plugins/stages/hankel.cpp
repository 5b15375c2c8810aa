#include "lqgame/diagnosis.h"
#include "stages/strategies.h"

namespace lqgame::stages {
namespace {

class Hankel final : public CellStage {
 public:
  std::vector<std::string> Columns(const Cell& cell) const override {
    if (cell.game.nonlinear() != nullptr) {
      throw InputError("Hankel singular values are those of a linear game");
    }
    return {"player", "index", "order", "value"};
  }

  CellOutput Run(const Cell& cell) override {
    Table table = {.columns = Columns(cell)};
    const auto states = static_cast<double>(cell.game.num_states());
    for (int i = 0; i < cell.game.num_players(); ++i) {
      double index = 0;
      for (const double value : HankelSingularValues(cell.game, Strategies(cell), i)) {
        ++index;
        table.rows.push_back({cell.game.player(i).name, index, index / states, value});
      }
    }
    return {std::move(table)};
  }
};

PluginInfo Describe() {
  return {.name = "hankel",
          .summary = "The Hankel singular values of each player's memory in the closed loop.",
          .factory = MakeFactory<Hankel>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
