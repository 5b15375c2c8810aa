#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxMarkers = 45;  // On one line.
constexpr std::array kMarkers = {7, 5, 9, 13, 11, 6, 4, 8};

struct Series {
  std::string title;
  std::size_t x, y;  // Columns.
  std::vector<const Row*> rows;
};

// The range of an axis, with a margin that keeps markers off the border.
std::string AxisRange(const std::string& name, const Axis& axis, const Extent& extent,
                      bool from_zero) {
  double low = extent.low, high = extent.high;
  if (axis.categorical()) {
    low = -0.6;
    high = static_cast<double>(axis.num_categories()) - 0.4;
  } else if (axis.logarithmic()) {
    const double factor = high > low ? std::pow(high / low, 0.04) : 2;
    low /= from_zero ? 2 * factor : factor;
    high *= factor;
  } else {
    if (from_zero) low = std::min(low, 0.0), high = std::max(high, 0.0);
    const double size = std::max(std::abs(low), std::abs(high));
    const double margin = high - low > 1e-5 * size ? 0.04 * (high - low)
                          : size > 0               ? 0.01 * size
                                                   : 1;
    if (!from_zero || low < 0) low -= margin;
    high += margin;
  }
  const std::string commands = axis.Commands(low, high);
  if (axis.mirrored()) std::swap(low, high);
  return commands + fmt::format("set {}range [{:.9e}:{:.9e}]\n", name, low, high);
}

class Plot final : public TableStage {
 public:
  explicit Plot(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    TableOutput output = {input};
    left_out_ = 0;
    for (const Group& group : SplitIntoFigures(input, options_)) {
      Draw(group.Name(), SplitIntoSeries(input, group.rows), output);
    }
    if (left_out_ > 0) {
      output.notes.push_back(fmt::format(
          "Points left out as absent, infinite or off a logarithmic axis: {}.", left_out_));
    }
    return output;
  }

 private:
  std::vector<Series> SplitIntoSeries(const Table& table,
                                      const std::vector<const Row*>& rows) const {
    const auto xs = ListedColumns(table, Required(options_.Text("x"), "x"), "x");
    const auto ys = SplitOption(Required(options_.Text("y"), "y"));
    if (ys.empty() || (xs.size() != 1 && xs.size() != ys.size())) {
      throw InputError("x", "expected one column, or one for each column in y");
    }
    std::vector<std::size_t> by = SeriesColumns(table, options_, rows);
    if (options_.Text("by").empty()) std::erase(by, xs[0]);
    std::vector<Series> all;
    for (const Group& group : GroupBy(rows, by)) {
      for (std::size_t i = 0; i < ys.size(); ++i) {
        const auto& [name, title] = ys[i];
        Group titled = {.key = group.key};
        if (ys.size() > 1) titled.key.emplace_back(title.empty() ? name : title);
        all.push_back({titled.Name(), xs[i % xs.size()], table.Column(name, "y"), group.rows});
      }
    }
    return all;
  }

  void Draw(const std::string& name, const std::vector<Series>& all, TableOutput& output) {
    const auto ys = SplitOption(options_.Text("y"));
    Axis x("x", "x", SplitOption(options_.Text("x"))[0].first, options_);
    Axis y("y", "y", ys.size() == 1 ? ys[0].first : "value", options_);
    const bool bars = options_.Text("style") == "bars";
    for (const Series& series : all) {
      for (const Row* row : series.rows) {
        const Value& value = (*row)[series.x];
        x.Include(bars && !IsEmpty(value) ? ToString(value) : value);
        y.Include((*row)[series.y]);
      }
    }
    // Series that share a name on the x axis stand side by side.
    const double width = x.categorical() ? 0.8 / static_cast<double>(all.size()) : 0;
    Drawing drawing;
    Extent x_extent, y_extent;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const double shift = x.categorical() ? (static_cast<double>(i) + 0.5) * width - 0.4 : 0;
      std::string lines;
      bool drawn = false;
      for (const Row* row : all[i].rows) {
        const double a = x.Position((*row)[all[i].x]) + shift, b = y.Position((*row)[all[i].y]);
        if (std::isnan(a + b)) {
          ++left_out_;
          if (lines.ends_with('\n') && !lines.ends_with("\n\n")) lines += '\n';  // Breaks the line.
          continue;
        }
        drawn = true;
        x_extent.Include(a);
        y_extent.Include(b);
        lines += fmt::format("{} {}\n", a, b);
      }
      if (!drawn) continue;
      drawing.Add(drawing.AddData(all[i].title, lines) + " " + Style(i, all[i], x.categorical()),
                  all[i].title);
    }
    if (x_extent.empty()) return;
    std::string commands = AxisRange("x", x, x_extent, false) + AxisRange("y", y, y_extent, bars);
    if (bars) commands += fmt::format("set boxwidth {} absolute\n", 0.9 * width);
    if (x.categorical()) commands += "set grid noxtics\n";
    output.figures.push_back(drawing.Finish(name, commands));
  }

  std::string Style(std::size_t i, const Series& series, bool categorical) const {
    const std::string& style = options_.Text("style");
    if (style == "bars") return "with boxes fillstyle solid noborder " + Colour(i);
    const std::string marker =
        fmt::format("pointtype {} pointsize 0.55 {}", kMarkers[i % kMarkers.size()], Colour(i));
    if (style == "points" || (style == "auto" && categorical)) return "with points " + marker;
    if (style == "lines" || series.rows.size() > kMaxMarkers) {
      return fmt::format("with lines linewidth 1.6 dashtype {} {}", 1 + i % 4, Colour(i));
    }
    return "with linespoints linewidth 1.4 " + marker;
  }

  Options options_;
  std::size_t left_out_ = 0;
};

PluginInfo Describe() {
  return {.name = "plot",
          .summary = "Draws columns against each other, as lines, points or bars.",
          .options = FigureOptionSpecs(
              {TextOption("x", "", "The column on the horizontal axis, or one for each in y."),
               TextOption("y", "", "A column, a list of them, or a mapping to their titles."),
               TextOption("by", "", "The columns that tell curves apart. Default: game, method."),
               TextOption("log", "", "The logarithmic axes: x, y or [x, y]."),
               ChoiceOption("style", {"auto", "lines", "points", "bars"}, "How to draw.")}),
          .factory = MakeFactory<Plot>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
