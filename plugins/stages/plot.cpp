#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "stages/drawing.h"
#include "stages/gnuplot.h"
#include "stages/series.h"

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxMarkers = 30;  // On one line.
constexpr std::array kMarkers = {7, 5, 9, 13, 11, 6, 4, 8};
constexpr double kGroupWidth = 0.8;  // Of the series that share a name on the x axis.
constexpr const char* kRing = "with points pointtype 6 pointsize 1.1 linecolor rgb \"black\"";

// A point where it is drawn. NaN in y is a gap in the line, and in low or high no spread.
struct Point {
  double x, y, low, high;
  bool unfinished;
};

// One figure.
class Chart {
 public:
  Chart(const Table& table, const Group& figure, const Options& options)
      : options_(options),
        style_(options.Text("style")),
        all_(SplitIntoSeries(table, figure.rows, options)),
        unfinished_(Position(table, kUnfinished)),
        drawing_(figure.Name(), options),
        panel_{Axis("x", "x", SplitOption(options.Text("x"))[0].first, IsLogarithmic(options, "x"),
                    options),
               Axis("y", "y", YLabel(options), IsLogarithmic(options, "y"), options),
               HeightOr(options, 2)} {
    for (const Series& series : all_) {
      for (const Row* row : series.rows) {
        const Value& x = (*row)[series.x];
        panel_.x.Include(style_ == "bars" && !IsEmpty(x) ? ToString(x) : x);
        panel_.y.Include((*row)[series.y]);
      }
    }
  }

  // Returns the number of points that cannot be drawn.
  std::size_t Draw(std::vector<Figure>& figures) {
    const auto curves = std::ranges::count(all_, false, &Series::level);
    const double width = panel_.x.categorical() ? kGroupWidth / static_cast<double>(curves) : 0;
    double shift = panel_.x.categorical() ? -(kGroupWidth + width) / 2 : 0;
    std::vector<std::vector<Point>> points;
    points.reserve(all_.size());
    for (const Series& series : all_) {
      points.push_back(Place(series, series.level ? 0 : shift += width));
    }
    if (x_extent_.empty()) return num_rows_;
    panel_.x.Span(panel_.x.Padded(x_extent_));
    panel_.y.Span(panel_.y.Padded(VisibleHeights(points), style_ == "bars"));
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (all_[i].level) {
        points[i].resize(2, points[i][0]);
        points[i][0].x = panel_.x.span().low;
        points[i][1].x = panel_.x.span().high;
      }
      Add(i, points[i]);
    }
    if (!rings_.empty()) {
      panel_.elements.push_back(drawing_.AddData("not converged", rings_) + " " + kRing);
      drawing_.Explain(kRing, "not converged");
    }
    if (style_ == "bars") panel_.commands += fmt::format("set boxwidth {} absolute\n", 0.9 * width);
    if (panel_.x.categorical()) panel_.commands += "set grid noxtics\n";
    for (std::size_t i = 1; curves > 1 && i < panel_.x.categories().size(); ++i) {
      panel_.commands += fmt::format(
          "set arrow from {0}, graph 0 to {0}, graph 1 nohead back linecolor rgb \"#C8C8C8\"\n",
          static_cast<double>(i) - 0.5);
    }
    figures.push_back(drawing_.Finish({panel_}));
    return left_out_;
  }

 private:
  static std::string YLabel(const Options& options) {
    const auto ys = SplitOption(options.Text("y"));
    return ys.size() == 1 ? ys[0].first : "value";
  }

  std::vector<Point> Place(const Series& series, double shift) {
    std::vector<Point> points;
    for (const Row* row : series.rows) {
      const auto [low, high] = series.Spread(*row);
      Point& point = points.emplace_back(
          Point{series.level ? 0 : panel_.x.Position((*row)[series.x]) + shift,
                panel_.y.Position((*row)[series.y]), End(low), End(high),
                unfinished_ < row->size() && (*row)[unfinished_] == Value(1.0)});
      ++num_rows_;
      if (std::isnan(point.x + point.y)) {
        point.y = std::nan("");
        ++left_out_;
        continue;
      }
      if (!series.level) x_extent_.Include(point.x);
    }
    return points;
  }

  // Those of the points within the x range, or of all if it has none.
  Extent VisibleHeights(const std::vector<std::vector<Point>>& points) const {
    Extent visible, all;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const Point& point : points[i]) {
        const bool within = point.x >= panel_.x.span().low && point.x <= panel_.x.span().high;
        for (const double y : {point.y, point.low, point.high}) {
          if (std::isnan(point.y) || !std::isfinite(y)) continue;
          all.Include(y);
          if (within || all_[i].level) visible.Include(y);
        }
      }
    }
    return visible.empty() ? all : visible;
  }

  // An end of a spread that is off the scale runs to the border.
  double End(double value) const {
    if (std::isnan(value)) return value;
    const double position = panel_.y.Position(value);
    if (!std::isnan(position)) return position;
    return (panel_.y.mirrored() ? -value : value) > 0 ? HUGE_VAL : -HUGE_VAL;
  }

  void Add(std::size_t i, const std::vector<Point>& points) {
    const Series& series = all_[i];
    const auto [bottom, top] = panel_.y.span();
    std::string lines;
    for (const auto& [x, y, low, high, unfinished] : points) {
      if (std::isnan(y)) {
        if (lines.ends_with('\n') && !lines.ends_with("\n\n")) lines += '\n';  // Breaks the line.
        continue;
      }
      lines += fmt::format("{} {}", x, y);
      for (const double end : {low, high}) {
        if (!series.spread.empty())
          lines += fmt::format(" {}", std::isnan(end) ? y : std::clamp(end, bottom, top));
      }
      lines += '\n';
      if (unfinished) rings_ += fmt::format("{} {}\n", x, y);
    }
    if (lines.empty()) return;
    const std::string data = drawing_.AddData(series.title, lines);
    const bool band = !options_.Text("band").empty() || series.level;
    if (!series.spread.empty() && band) {
      panel_.elements.insert(
          panel_.elements.begin(),
          data + " using 1:3:4 with filledcurves fillstyle transparent solid 0.2 noborder " +
              Colour(i));
    }
    const std::string style = Style(i);
    panel_.elements.push_back(data + " using 1:2 " + style);
    drawing_.Explain(style, series.title);
    if (series.spread.empty() || band) return;
    // gnuplot's own error bars blank out a disc around each point.
    panel_.elements.push_back(
        data + " using 1:3:(0):($4 - $3) with vectors heads size screen 0.008, 90 linewidth 0.9 " +
        (style_ == "bars" ? "linecolor rgb \"black\"" : Colour(i)));
  }

  std::string Style(std::size_t i) const {
    if (all_[i].level) {
      const auto earlier =
          std::count_if(all_.begin(), all_.begin() + static_cast<std::ptrdiff_t>(i),
                        [](const Series& series) { return series.level; });
      return fmt::format("with lines linewidth 1.2 {} {}", Dashes(1 + earlier % (kNumDashes - 1)),
                         Colour(i));
    }
    if (style_ == "bars") return "with boxes fillstyle solid noborder " + Colour(i);
    const std::string marker =
        fmt::format("pointtype {} pointsize 0.5 {}", kMarkers[i % kMarkers.size()], Colour(i));
    if (style_ == "points" || (style_ == "auto" && panel_.x.categorical())) {
      return "with points " + marker;
    }
    if (style_ == "lines" || all_[i].rows.size() > kMaxMarkers) {
      return fmt::format("with lines linewidth 1.4 {} {}", Dashes(i), Colour(i));
    }
    return "with linespoints linewidth 1.2 " + marker;
  }

  const Options& options_;
  std::string style_;
  std::vector<Series> all_;
  std::size_t unfinished_;  // A column.
  Drawing drawing_;
  Panel panel_;
  Extent x_extent_;
  std::string rings_;
  std::size_t num_rows_ = 0, left_out_ = 0;
};

class Plot final : public TableStage {
 public:
  explicit Plot(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    TableOutput output = {input};
    std::size_t left_out = 0;
    for (const Group& group : SplitIntoFigures(input, options_)) {
      left_out += Chart(input, group, options_).Draw(output.figures);
    }
    if (left_out > 0) {
      output.notes.push_back(fmt::format(
          "Points left out as absent, infinite or off a logarithmic axis: {}.", left_out));
    }
    return output;
  }

 private:
  Options options_;
};

PluginInfo Describe() {
  return {.name = "plot",
          .summary = "Draws columns against each other, as lines, points or bars.",
          .options = FigureOptionSpecs(
              {TextOption("x", "", "The column on the horizontal axis, or one for each in y."),
               TextOption("y", "", "A column, a list of them, or a mapping to their titles."),
               TextOption("by", "", "The columns that tell curves apart. Default: game, method."),
               TextOption("log", "", "The logarithmic axes: x, y or [x, y]."),
               ChoiceOption("style", {"auto", "lines", "points", "bars"}, "How to draw."),
               TextOption("band", "", "To shade: [low, high], or one column for y ± it; or by y."),
               TextOption("error_bars", "", "The same, drawn as bars.")}),
          .factory = MakeFactory<Plot>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
