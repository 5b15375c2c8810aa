#include <algorithm>
#include <cmath>
#include <map>

#include "stages/formula.h"
#include "stages/statistics.h"

namespace lqgame::stages {
namespace {

constexpr double kDefaultLevel = 0.95;

// A statistic of a formula's values.
struct Statistic {
  Formula formula;
  std::function<double(const Sample&)> of;
  std::function<Interval(const Sample&, double level)> interval = {};  // If one is known.
  bool counts = false;

  Value operator()(const Group& group) const {
    Sample sample;
    for (const Row* row : group.rows) {
      if (const double value = formula(*row); !std::isnan(value)) sample.push_back(value);
    }
    std::ranges::sort(sample);
    return sample.empty() && !counts ? Value() : FromNumber(of(sample));
  }
};

// name(argument, number), where the argument may hold commas of its own.
struct Call {
  explicit Call(const std::string& text) {
    const std::size_t open = text.find('(');
    if (open == std::string::npos || !text.ends_with(')')) return;
    name = text.substr(0, open);
    argument = text.substr(open + 1, text.size() - open - 2);
    const std::size_t comma = argument.rfind(',');
    if (comma == std::string::npos || (name != "quantile" && !name.starts_with("ci_"))) return;
    const std::size_t start = std::min(argument.find_first_not_of(' ', comma + 1), argument.size());
    number = ToFiniteNumber(std::string_view(argument).substr(start));
    if (number) argument.erase(comma);
  }

  std::string name, argument;
  std::optional<double> number;
};

std::optional<Statistic> ParseStatistic(const std::string& text, const Table& table) {
  const auto size = [](const Sample& sample) { return static_cast<double>(sample.size()); };
  if (text == "count()") return {{[](const Row& /*row*/) { return 1.0; }, size}};
  if (text == "success()") {
    const auto succeeded = [&table](const Row& row) { return Failed(table, row) ? 0.0 : 1.0; };
    return {{succeeded, Mean, ShareInterval}};
  }
  const Call call(text);
  const auto formula = [&] { return ParseFormula(call.argument, table, "columns"); };
  if (call.name == "count") return {{formula(), size, {}, true}};
  if (call.name == "mean") return {{formula(), Mean, MeanInterval}};
  if (call.name == "median" || call.name == "quantile") {
    const double share = call.name == "median" ? 0.5 : call.number.value_or(-1);
    if (share < 0 || share > 1) {
      throw InputError("columns", "expected a share from 0 to 1, as in quantile(cost, 0.9)");
    }
    return {{formula(), [share](const Sample& sample) { return Quantile(sample, share); },
             [share](const Sample& sample, double level) {
               return QuantileInterval(sample, share, level);
             }}};
  }
  const std::map<std::string, double (*)(const Sample&)> others = {
      {"max", [](const Sample& sample) { return sample.back(); }},
      {"min", [](const Sample& sample) { return sample.front(); }},
      {"sem", StandardError},
      {"std", StandardDeviation},
      {"sum", Sum}};
  const auto found = others.find(call.name);
  if (found == others.end()) return std::nullopt;
  return {{formula(), found->second}};
}

Statistic ParseSummary(const std::string& text, const Table& table) {
  const Call call(text);
  const bool low = call.name == "ci_low";
  if (!low && call.name != "ci_high") {
    if (std::optional<Statistic> statistic = ParseStatistic(text, table)) return *statistic;
    throw InputError("columns",
                     "expected count(), success(), or count, max, mean, median, min, quantile, "
                     "sem, std, sum, ci_low or ci_high of a formula, but found '" +
                         text + "'");
  }
  const std::optional<Statistic> inner = ParseStatistic(call.argument, table);
  const double level = call.number.value_or(kDefaultLevel);
  if (!inner || !inner->interval || level <= 0 || level >= 1) {
    throw InputError("columns",
                     "expected mean, median, quantile or success(), and perhaps a level between 0 "
                     "and 1, as in " +
                         call.name + "(mean(cost), 0.99), but found '" + text + "'");
  }
  return {inner->formula, [interval = inner->interval, level, low](const Sample& sample) {
            return low ? interval(sample, level).low : interval(sample, level).high;
          }};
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
      const Statistic summarise = ParseSummary(text, input);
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
