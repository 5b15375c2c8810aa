#include "stages/series.h"

#include <algorithm>
#include <cmath>

#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

std::vector<std::size_t> SpreadColumns(const Table& table, const Options& options,
                                       const std::string& y) {
  const std::string option = options.Text("band").empty() ? "error_bars" : "band";
  if (option == "band" && !options.Text("error_bars").empty()) {
    throw InputError("error_bars", "a plot has either a band or error bars");
  }
  std::string text = options.Text(option);
  if (text.starts_with('{')) {
    const auto ys = SplitOption(options.Text("y"));
    text.clear();
    for (const auto& [name, columns] : SplitOption(options.Text(option))) {
      if (std::ranges::count(ys, name, &std::pair<std::string, std::string>::first) == 0) {
        throw InputError(option, "'" + name + "' is not among the columns in y");
      }
      if (name == y) text = columns;
    }
  }
  std::vector<std::size_t> columns = ListedColumns(table, text, option);
  if (columns.size() <= 2) return columns;
  throw InputError(option, "expected [low, high], or one column with the distance from y");
}

}  // namespace

std::pair<double, double> Series::Spread(const Row& row) const {
  if (spread.empty()) return {std::nan(""), std::nan("")};
  const double first = Number(row[spread[0]], "band");
  if (spread.size() == 2) return {first, Number(row[spread[1]], "band")};
  return {Number(row[y], "y") - first, Number(row[y], "y") + first};
}

std::vector<Series> SplitIntoSeries(const Table& table, const std::vector<const Row*>& rows,
                                    const Options& options) {
  const auto xs = ListedColumns(table, Required(options.Text("x"), "x"), "x");
  const auto ys = SplitOption(Required(options.Text("y"), "y"));
  if (ys.empty() || (xs.size() != 1 && xs.size() != ys.size())) {
    throw InputError("x", "expected one column, or one for each column in y");
  }
  std::vector<std::size_t> by = SeriesColumns(table, options, rows, {"game", "method"});
  if (options.Text("by").empty()) {  // An axis already tells these apart.
    std::erase(by, xs[0]);
    std::erase(by, Position(table, ys[0].first));
  }
  std::vector<Series> all;
  for (const Group& group : GroupBy(rows, by)) {
    for (std::size_t i = 0; i < ys.size(); ++i) {
      const auto& [name, title] = ys[i];
      Group titled = {.key = group.key};
      if (ys.size() > 1) titled.key.emplace_back(title.empty() ? name : title);
      const std::size_t x = xs[i % xs.size()];
      // A cell that failed may simply have lost its x.
      const Row& first = *group.rows[0];
      const bool level = group.rows.size() == 1 && IsEmpty(first[x]) &&
                         (x < Position(table, "status") || !Failed(table, first));
      all.push_back({titled.Name(), x, table.Column(name, "y"), SpreadColumns(table, options, name),
                     group.rows, level});
    }
  }
  return all;
}

}  // namespace lqgame::stages
