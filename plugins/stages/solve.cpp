#include "lqgame/solve.h"

#include <algorithm>

#include "stages/measures.h"

namespace lqgame::stages {
namespace {

class SolveStage final : public CellStage {
 public:
  explicit SolveStage(const Options& options)
      : certify_(options.Flag("certify")), unfinished_(options.Flag("unfinished")) {}

  bool NeedsResult() const override { return false; }

  std::vector<std::string> Columns(const Cell& cell) const override {
    std::vector<std::string> columns = LeadingColumns(cell.game, certify_);
    if (unfinished_) columns.emplace_back(kUnfinished);
    Append(columns, {"memory", "iterations", "seconds"});
    Append(columns, TrailingColumns(cell.game, certify_));
    Append(columns, PlayerColumns(cell.game, "memory"));
    columns.emplace_back("details.*");
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    auto result = std::make_shared<const Result>(
        Solve(cell.game, {.method = cell.method, .certify = certify_}, cell.registry));
    // Bounds hold for any strategies, but a cost would be mistaken for that of a solution.
    const bool unfinished =
        unfinished_ && result->summary.status == Status::kNotConverged && !result->costs.empty();
    auto values = Measure(cell.game, *result, result->converged() || unfinished);
    if (result->converged() || unfinished) values[kUnfinished] = unfinished ? 1 : 0;
    values["iterations"] = result->summary.iterations;
    values["seconds"] = result->seconds;
    for (const Strategy& strategy : result->strategies) {
      const auto memory = static_cast<double>(strategy.memory());
      values["memory." + strategy.player] = memory;
      values["memory"] = std::max(values["memory"], memory);
    }
    for (const auto& [name, value] : result->details.values) values["details." + name] = value;
    return {ToRow(Columns(cell), values), std::move(result)};
  }

 private:
  bool certify_, unfinished_;
};

PluginInfo Describe() {
  return {.name = "solve",
          .summary = "Solves each game by each method: cost, certificate, memory and time.",
          .options = {FlagOption("certify", true, "Whether to compute the certificate."),
                      FlagOption("unfinished", false,
                                 "Give the cost of a method that ran out of its budget, marked.")},
          .factory = MakeFactory<SolveStage>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
