#include <algorithm>

#include "stages/tables.h"

namespace lqgame::stages {
namespace {

class PrintedTable final : public TableStage {
 public:
  explicit PrintedTable(const Options& options)
      : columns_(options.Text("columns")),
        formats_(options.Text("formats")),
        reasons_(options.Flag("reasons")) {}

  TableOutput Run(const Table& input) override {
    std::vector<ShownColumn> shown;
    for (const auto& [name, heading] : SplitOption(columns_)) {
      input.Column(name, "columns");
      shown.push_back({name, heading});
    }
    if (shown.empty()) {
      for (const std::string& name : input.columns) {
        if (!name.ends_with('*') && name != "message") shown.push_back({name});
      }
    }
    const auto find = [&](const std::string& name) {
      return std::ranges::find(shown, name, &ShownColumn::name);
    };
    for (const auto& [name, format] : SplitOption(formats_)) {
      input.Column(name, "formats");
      if (find(name) != shown.end()) find(name)->format = format;
    }
    if (reasons_ &&
        std::ranges::any_of(input.rows, [&](const Row& row) { return Failed(input, row); })) {
      for (const char* name : {"status", "message"}) {
        if (find(name) == shown.end()) shown.push_back({name});
      }
    }
    TableOutput output = {.table = input};
    const std::size_t unfinished = Position(input, kUnfinished);
    const auto is_unfinished = [&](const Row& row) {
      return unfinished < row.size() && row[unfinished] == Value(1.0);
    };
    if (std::ranges::any_of(input.rows, is_unfinished)) {
      const char* mark = Position(input, "status") < input.columns.size() ? "status" : kUnfinished;
      if (find(mark) == shown.end() && find(kUnfinished) == shown.end()) shown.push_back({mark});
      output.notes.emplace_back(
          "Where a method has not converged, the cost is that of the strategies at which it "
          "stopped.");
    }
    output.shown = std::move(shown);
    return output;
  }

 private:
  std::string columns_, formats_;
  bool reasons_;
};

PluginInfo Describe() {
  return {.name = "table",
          .summary = "Prints a table, and writes it as CSV, Markdown and LaTeX.",
          .options = {TextOption("columns", "", "A list, or a mapping to headings. Default: all."),
                      TextOption("formats", "", "By column, such as .3e, .2f, .4g or .1%."),
                      FlagOption("reasons", true, "Add status and message if a cell has failed.")},
          .factory = MakeFactory<PrintedTable>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
