#include "lqgame/result.h"
#include "stages/strategies.h"

namespace lqgame::stages {
namespace {

class MonteCarloStage final : public CellStage {
 public:
  explicit MonteCarloStage(const Options& options) {
    options_.runs = options.Integer("runs");
    options_.seed = options.Integer("seed");
    if (options.Integer("steps") > 0) options_.steps = options.Integer("steps");
  }

  std::vector<std::string> Columns(const Cell& cell) const override {
    std::vector<std::string> columns;
    for (int i = 0; i < cell.game.num_objectives(); ++i) {
      const std::string suffix = cell.game.zero_sum() ? "" : "." + cell.game.player(i).name;
      for (const char* name : {"cost", "sampled_cost", "standard_error"}) {
        columns.push_back(name + suffix);
      }
    }
    if (cell.game.nonlinear() != nullptr) columns.emplace_back("warning");
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    const SampledCost sampled = MonteCarlo(cell.game, Strategies(cell), options_);
    const std::vector<double> exact = ExactCosts(cell);
    std::vector<Value> row;
    for (std::size_t i = 0; i < sampled.costs.size(); ++i) {
      row.insert(row.end(), {exact.at(i), sampled.costs[i], sampled.standard_errors[i]});
    }
    if (cell.game.nonlinear() != nullptr) {
      std::string warnings;
      for (const std::string& text : sampled.warnings)
        warnings += (warnings.empty() ? "" : " ") + text;
      row.push_back(warnings.empty() ? Value() : warnings);
    }
    return {{Columns(cell), {row}}};
  }

 private:
  MonteCarloOptions options_;
};

PluginInfo Describe() {
  return {.name = "monte-carlo",
          .summary = "The sampled cost and its standard error, beside the exact cost.",
          .options = {IntegerOption("runs", 1000, 2, 2'000'000'000, "The number of runs."),
                      IntegerOption("steps", 0, 0, 2'000'000'000,
                                    "Of a run on an infinite horizon; 0 to suit the game."),
                      IntegerOption("seed", 1, 0, 2'000'000'000, "Of the noise.")},
          .factory = MakeFactory<MonteCarloStage>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
