#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "stages/tables.h"

namespace lqgame::stages {
namespace {

// The numbers that round to a printed one, such as 2.872e-3 or 8%.
struct PrintedNumber {
  explicit PrintedNumber(std::string text) {
    const double scale = text.ends_with('%') ? 0.01 : 1;
    if (text.ends_with('%')) text.pop_back();
    const std::optional<double> number = ToFiniteNumber(text);
    if (!number) {
      throw InputError("values", "expected a number as it was printed, but found '" + text + "'");
    }
    const std::size_t end = std::min(text.find_first_of("eE"), text.size());
    const std::size_t decimals = end - std::min(end, std::min(text.find('.'), end) + 1);
    const double exponent = end < text.size() ? std::strtod(&text[end + 1], nullptr) : 0;
    value = scale * *number;
    half_unit = scale * std::pow(10, exponent - static_cast<double>(decimals)) / 2;
  }

  bool Matches(double number) const { return std::abs(number - value) <= half_unit; }

  double value = 0;
  double half_unit = 0;
};

class Published final : public TableStage {
 public:
  explicit Published(const Options& options)
      : key_(options.Text("key")),
        values_(options.Text("values")),
        unchecked_(options.Text("unchecked")) {}

  TableOutput Run(const Table& input) override {
    TableOutput output = {input};
    const std::vector<Group> groups = GroupBy(AllRows(input), ListedColumns(input, key_, "key"));
    const std::vector<std::size_t> unchecked = ListedColumns(input, unchecked_, "unchecked");
    for (const auto& [name, entries] : SplitOption(Required(values_, "values"))) {
      const std::size_t computed = input.Column(name, "values");
      const std::size_t published = AddColumn(output.table, "published." + name, "values");
      const bool checked = std::ranges::count(unchecked, computed) == 0;
      for (const auto& [key, text] : SplitOption(entries)) {
        const PrintedNumber printed(text);
        for (const Row* row : Find(groups, key).rows) {
          output.table.rows[row - input.rows.data()][published] = text;
          const Value& value = (*row)[computed];
          if (!checked || printed.Matches(Number(value, "values"))) continue;
          output.failures.push_back(fmt::format("{} of {} is {}, which misses the published {}",
                                                name, key,
                                                IsEmpty(value) ? "absent" : ToString(value), text));
        }
      }
    }
    return output;
  }

 private:
  const Group& Find(const std::vector<Group>& groups, const std::string& key) const {
    const auto found = std::ranges::find(groups, key, &Group::Name);
    if (found != groups.end()) return *found;
    throw InputError("values", fmt::format("no row has the {} '{}'", key_, key));
  }

  std::string key_, values_, unchecked_;
};

PluginInfo Describe() {
  return {.name = "published",
          .summary = "Adds published values, and fails the run if a printed digit is missed.",
          .options = {TextOption("key", "game", "The label that names the rows."),
                      TextOption("values", "", "By column and then by row, the printed number."),
                      TextOption("unchecked", "", "The columns that are only shown.")},
          .factory = MakeFactory<Published>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
