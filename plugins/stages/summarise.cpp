#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "stages/formula.h"

namespace lqgame::stages {
namespace {

using Sample = std::vector<double>;  // Sorted, and not empty.
using Statistic = double (*)(const Sample&);

double Size(const Sample& sample) { return static_cast<double>(sample.size()); }
double Sum(const Sample& sample) { return std::accumulate(sample.begin(), sample.end(), 0.0); }
double Mean(const Sample& sample) { return Sum(sample) / Size(sample); }

double Median(const Sample& sample) {
  return (sample[(sample.size() - 1) / 2] + sample[sample.size() / 2]) / 2;
}

double StandardDeviation(const Sample& sample) {
  const double mean = Mean(sample);
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (Size(sample) - 1));
}

struct Summariser {
  Statistic statistic;
  Formula formula;

  Value operator()(const Group& group) const {
    Sample sample;
    for (const Row* row : group.rows) {
      if (const double value = formula(*row); !std::isnan(value)) sample.push_back(value);
    }
    std::ranges::sort(sample);
    return sample.empty() && statistic != Size ? Value() : FromNumber(statistic(sample));
  }
};

Summariser Parse(const std::string& text, const Table& table) {
  if (text == "count()") return {Size, [](const Row& /*row*/) { return 1.0; }};
  if (text == "success()") {
    return {Mean, [&table](const Row& row) { return Failed(table, row) ? 0.0 : 1.0; }};
  }
  const std::map<std::string, Statistic> statistics = {
      {"count", Size},
      {"max", [](const Sample& sample) { return sample.back(); }},
      {"mean", Mean},
      {"median", Median},
      {"min", [](const Sample& sample) { return sample.front(); }},
      {"std", StandardDeviation},
      {"sum", Sum}};
  const std::size_t open = text.find('(');
  const auto found = statistics.find(text.substr(0, open));
  if (found == statistics.end() || !text.ends_with(')')) {
    throw InputError("columns",
                     "expected count(), success(), or count, max, mean, median, min, "
                     "std or sum of a formula, but found '" +
                         text + "'");
  }
  return {found->second,
          ParseFormula(text.substr(open + 1, text.size() - open - 2), table, "columns")};
}

class Summarise final : public TableStage {
 public:
  explicit Summarise(const Options& options)
      : by_(options.Text("by")), columns_(options.Text("columns")) {}

  TableOutput Run(const Table& input) override {
    const std::vector<Group> groups = GroupBy(AllRows(input), ListedColumns(input, by_, "by"));
    Table table;
    for (const auto& [name, unused] : SplitOption(by_)) AddColumn(table, name, "by");
    for (const Group& group : groups) table.rows.push_back(group.key);
    for (const auto& [name, text] : SplitOption(columns_)) {
      const Summariser summarise = Parse(text, input);
      const std::size_t column = AddColumn(table, name, "columns");
      for (std::size_t i = 0; i < groups.size(); ++i) table.rows[i][column] = summarise(groups[i]);
    }
    return {std::move(table)};
  }

 private:
  std::string by_, columns_;
};

PluginInfo Describe() {
  return {.name = "summarise",
          .summary = "One row of statistics for each group of rows.",
          .options = {TextOption("by", "", "The columns that tell the groups apart."),
                      TextOption("columns", "{cells: count(), success: success()}",
                                 "By new column, a statistic such as median(seconds).")},
          .factory = MakeFactory<Summarise>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
