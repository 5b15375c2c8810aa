#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "stages/tables.h"

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxColumns = 1000;

class Pivot final : public TableStage {
 public:
  explicit Pivot(const Options& options)
      : rows_(options.Text("rows")),
        across_(options.Text("across")),
        values_(options.Text("values")) {}

  TableOutput Run(const Table& input) override {
    const std::size_t across = input.Column(across_, "across");
    const std::vector<std::size_t> values = ListedColumns(input, values_, "values");
    const std::vector<Group> heads = GroupBy(AllRows(input), {across});
    const std::size_t unfinished = Position(input, kUnfinished);
    Table table = {.columns = Columns(heads, unfinished < input.columns.size())};
    std::map<Value, std::size_t> head_index;
    for (std::size_t i = 0; i < heads.size(); ++i) head_index[heads[i].key[0]] = i;

    for (const Group& group : GroupBy(AllRows(input), ListedColumns(input, rows_, "rows"))) {
      Row& row = table.rows.emplace_back(group.key);
      row.resize(table.columns.size());
      for (const Group& slot : GroupBy(group.rows, {across})) {
        if (slot.rows.size() > 1 && !IsEmpty(slot.key[0])) {
          throw InputError("rows", fmt::format("{} rows have '{}' and '{}'; list every column that "
                                               "tells them apart",
                                               slot.rows.size(), group.Name(), slot.Name()));
        }
        const Row& source = *slot.rows[0];
        for (std::size_t i = 0; i < values.size() && !IsEmpty(slot.key[0]); ++i) {
          row[group.key.size() + i * heads.size() + head_index[slot.key[0]]] = source[values[i]];
        }
        if (unfinished < source.size()) {
          row[row.size() - 3] = std::max(row[row.size() - 3], source[unfinished]);
        }
        // The row takes the status and message of the first of its cells that failed.
        if (Failed(table, row) || Position(input, "status") == input.columns.size()) continue;
        row[row.size() - 2] = source[Position(input, "status")];
        if (Failed(input, source)) {
          // A reason that the whole row shares is not that of one column.
          const std::size_t message = Position(input, "message");
          const bool shared =
              group.rows.size() > 1 && std::ranges::all_of(group.rows, [&](const Row* other) {
                return (*other)[message] == source[message];
              });
          row.back() = (shared ? "" : slot.Name() + ": ") + ToString(source[message]);
        }
      }
    }
    return {std::move(table)};
  }

 private:
  std::vector<std::string> Columns(const std::vector<Group>& heads, bool unfinished) const {
    if (heads.size() > kMaxColumns) {
      throw InputError("across", fmt::format("it has {} different values, but the limit is {}",
                                             heads.size(), kMaxColumns));
    }
    std::vector<std::string> columns;
    for (const auto& [name, unused] : SplitOption(rows_)) columns.push_back(name);
    for (const auto& [name, unused] : SplitOption(values_)) {
      for (const Group& head : heads) {
        columns.push_back(name + "." + (IsEmpty(head.key[0]) ? "*" : head.Name()));
      }
    }
    if (unfinished) columns.emplace_back(kUnfinished);
    columns.insert(columns.end(), {"status", "message"});
    return columns;
  }

  std::string rows_, across_, values_;
};

PluginInfo Describe() {
  return {.name = "pivot",
          .summary = "Puts rows side by side, in columns such as cost.lqg and cost.best-response.",
          .options = {TextOption("rows", "game", "The columns that tell the new rows apart."),
                      TextOption("across", "method", "The column whose values name new columns."),
                      TextOption("values", "cost", "The columns to spread out.")},
          .factory = MakeFactory<Pivot>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
