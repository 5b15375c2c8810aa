// A stage is one node of an experiment. This one works on the table of earlier stages. For one that
// works on each game and its strategies, derive from lqgame::CellStage.
#include <lqgame/stage.h>

#include <algorithm>
#include <limits>

namespace {

class MyStage final : public lqgame::TableStage {
 public:
  explicit MyStage(const lqgame::Options& options) : by_(options.Text("by")) {}

  lqgame::TableOutput Run(const lqgame::Table& input) override {
    // A value is missing where a cell failed, and everywhere while the experiment is checked.
    const auto key = [column = input.Column(by_, "by")](const std::vector<lqgame::Value>& row) {
      const double* number = std::get_if<double>(&row[column]);
      return number != nullptr ? *number : std::numeric_limits<double>::infinity();
    };
    lqgame::TableOutput output{.table = input, .shown = {{"game"}, {"method"}, {by_}}};
    std::stable_sort(output.table.rows.begin(), output.table.rows.end(),
                     [&key](const auto& a, const auto& b) { return key(a) < key(b); });
    return output;
  }

 private:
  std::string by_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "Ranks the rows of a table, least first.",
          .options = {lqgame::TextOption("by", "gap", "The column to rank by.")},
          .factory = lqgame::MakeFactory<MyStage>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
