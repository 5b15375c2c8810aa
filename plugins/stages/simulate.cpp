#include "stages/strategies.h"
#include "stages/tables.h"

namespace lqgame::stages {
namespace {

// There is no input at the last step, and no estimate from a player that keeps none.
void AppendStep(const Matrix& M, Index size, Index step, Row& row) {
  for (Index i = 0; i < size; ++i) {
    row.push_back(i < M.rows() && step < M.cols() ? FromNumber(M(i, step)) : Value());
  }
}

class SimulateStage final : public CellStage {
 public:
  explicit SimulateStage(const Options& options) : options_(ReadTrajectoryOptions(options)) {}

  std::vector<std::string> Columns(const Cell& cell) const override {
    const Game& game = cell.game;
    CheckTrajectoryOptions(options_, game);
    std::vector<std::string> columns = {"step"};
    const auto add = [&](const std::string& name, Index size) {
      for (Index i = 1; i <= size; ++i) columns.push_back(name + "." + std::to_string(i));
    };
    add("x", game.num_states());
    for (const Player& player : game.players()) add("u." + player.name, player.inputs.size);
    for (const Player& player : game.players()) add("estimate." + player.name, game.num_states());
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    const Trajectory trajectory = Play(cell, options_);
    Table table = {.columns = Columns(cell)};
    for (Index step = 0; step < trajectory.states.cols(); ++step) {
      Row& row = table.rows.emplace_back(Row{static_cast<double>(step)});
      AppendStep(trajectory.states, cell.game.num_states(), step, row);
      AppendStep(trajectory.inputs, cell.game.num_inputs(), step, row);
      for (const Matrix& estimates : trajectory.estimates) {
        AppendStep(estimates, cell.game.num_states(), step, row);
      }
    }
    return {std::move(table)};
  }

 private:
  TrajectoryOptions options_;
};

PluginInfo Describe() {
  return {.name = "simulate",
          .summary = "A mean or sampled trajectory: state, inputs and estimates at each step.",
          .options = TrajectoryOptionSpecs(),
          .factory = MakeFactory<SimulateStage>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
