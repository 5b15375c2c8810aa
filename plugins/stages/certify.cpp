#include <algorithm>
#include <cmath>

#include "stages/measures.h"
#include "stages/strategies.h"

namespace lqgame::stages {
namespace {

class CertifyStage final : public CellStage {
 public:
  std::vector<std::string> Columns(const Cell& cell) const override {
    std::vector<std::string> columns = LeadingColumns(cell.game, true);
    Append(columns, TrailingColumns(cell.game, true));
    // The path without noise comes with a solve, and would be that of the other game.
    std::erase_if(columns, [](const std::string& name) { return name.starts_with("nominal_"); });
    return columns;
  }

  // Later stages get the result as it stands in this game.
  CellOutput Run(const Cell& cell) override {
    const Profile& profile = Strategies(cell);
    auto result = std::make_shared<Result>(*cell.result);
    const Evaluation evaluation = Evaluate(cell.game, profile);
    result->costs = evaluation.costs;
    result->certificate = Certify(cell.game, profile);
    if (cell.designed_for != nullptr) result->nominal.reset();
    const auto is_finite = [](double cost) { return std::isfinite(cost); };
    if (result->converged() && !std::ranges::all_of(result->costs, is_finite)) {
      result->summary.status = Status::kDiverged;
      result->summary.message = evaluation.stable
                                    ? "the cost of these strategies overflows in this game"
                                    : "these strategies leave the loop of this game unstable";
    }
    return {ToRow(Columns(cell), Measure(cell.game, *result, true)), std::move(result)};
  }
};

PluginInfo Describe() {
  return {.name = "certify",
          .summary = "The cost and certificate of a solve's strategies, in its game or in another.",
          .factory = MakeFactory<CertifyStage>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
