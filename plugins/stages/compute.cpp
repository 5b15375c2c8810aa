#include "stages/formula.h"

namespace lqgame::stages {
namespace {

class Compute final : public TableStage {
 public:
  explicit Compute(const Options& options) : columns_(options.Text("columns")) {}

  TableOutput Run(const Table& input) override {
    Table table = input;
    for (const auto& [name, text] : SplitOption(Required(columns_, "columns"))) {
      const Formula formula = ParseFormula(text, table, "columns");
      const std::size_t column = AddColumn(table, name, "columns");
      for (Row& row : table.rows) row[column] = FromNumber(formula(row));
    }
    return {std::move(table)};
  }

 private:
  std::string columns_;
};

PluginInfo Describe() {
  return {.name = "compute",
          .summary = "Adds columns that are computed from the others.",
          .options = {TextOption("columns", "", "By new column, a formula: abs(a - b) / a.")},
          .factory = MakeFactory<Compute>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
