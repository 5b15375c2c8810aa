#include <algorithm>

#include "lqgame/solve.h"
#include "stages/tables.h"

namespace lqgame::stages {
namespace {

class History final : public CellStage {
 public:
  explicit History(const Options& options) : points_(options.Integer("points")) {}

  std::vector<std::string> Columns(const Cell& /*cell*/) const override {
    return {"iteration", "residual", "seconds", "details.*"};
  }

  CellOutput Run(const Cell& cell) override {
    const std::vector<Iteration>& history = cell.result->summary.history;
    const auto& all_series = cell.result->details.series;
    Table table = {.columns = Columns(cell)};
    for (const auto& [name, series] : all_series) table.columns.push_back("details." + name);

    for (std::size_t i = 0; i < history.size(); i = Next(i, history.size() - 1)) {
      const Iteration& iteration = history[i];
      Row& row =
          table.rows.emplace_back(Row{static_cast<double>(iteration.number),
                                      FromNumber(iteration.residual), iteration.seconds, Value()});
      const auto entry = static_cast<std::size_t>(iteration.number - 1);
      for (const auto& [name, series] : all_series) {
        row.push_back(entry < series.size() ? FromNumber(series[entry]) : Value());
      }
    }
    return {std::move(table)};
  }

 private:
  // The stride grows with i, so that the curve stays smooth on a logarithmic axis too.
  std::size_t Next(std::size_t i, std::size_t last) const {
    return i == last ? i + 1 : std::min(last, i + 1 + i / points_);
  }

  std::size_t points_;
};

PluginInfo Describe() {
  return {.name = "history",
          .summary = "One row for each iteration of a solve: residual, time, the method's series.",
          .options = {IntegerOption("points", 200, 1, 1'000'000'000,
                                    "Keep this many iterations, then every second, and so on.")},
          .factory = MakeFactory<History>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
