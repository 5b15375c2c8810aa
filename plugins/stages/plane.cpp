#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

constexpr int kSquare = 5, kCircle = 7, kTriangle = 8;  // gnuplot's point types.
constexpr const char* kGrey = "linecolor rgb \"#505050\"";
constexpr const char* kSolid = "with lines linewidth 1.8";
constexpr const char* kDashed = "with lines linewidth 1.1 dashtype (5, 3)";

std::string Marker(int type) {
  return fmt::format("with points pointtype {} pointsize {}", type, type == kTriangle ? 1.2 : 0.7);
}

// Widens the shorter range until the box has a pleasant shape. Returns its height over its width.
double Frame(Extent& x, Extent& y) {
  const double side = std::max({x.high - x.low, y.high - y.low, 1e-9});
  double width = x.high - x.low + 0.12 * side, height = y.high - y.low + 0.12 * side;
  height = std::max(height, 0.4 * width);
  width = std::max(width, height / 0.85);
  x = {(x.low + x.high - width) / 2, (x.low + x.high + width) / 2};
  y = {(y.low + y.high - height) / 2, (y.low + y.high + height) / 2};
  return height / width;
}

// The paths of one figure.
class Scene {
 public:
  explicit Scene(const Table& table)
      : x_(table.Column("x", "from")), y_(table.Column("y", "from")) {}

  // An empty title marks an estimate.
  void AddPath(const Group& path, const std::string& colour, const std::string& title) {
    std::string lines;
    int count = 0;
    for (const Row* row : path.rows) {
      const double x = Number((*row)[x_], "from"), y = Number((*row)[y_], "from");
      if (!std::isfinite(x + y)) continue;
      x_extent_.Include(x);
      y_extent_.Include(y);
      lines += fmt::format("{} {}\n", x, y);
      ++count;
    }
    if (count == 0) return;
    const bool estimate = title.empty();
    const std::string data =
        drawing_.AddData(estimate ? "player, observer: " + path.Name() : title, lines);
    drawing_.Add(fmt::format("{} {} {}", data, estimate ? kDashed : kSolid, colour), title);
    const auto mark = [&](int point, int type) {
      markers_.push_back(
          fmt::format("{0} every ::{1}::{1} {2} {3}", data, point, Marker(type), colour));
    };
    mark(0, estimate ? kTriangle : kSquare);
    if (!estimate) mark(count - 1, kCircle);
    has_estimates_ = has_estimates_ || estimate;
  }

  bool empty() const { return x_extent_.empty(); }

  Figure Finish(const std::string& name, const std::string& x_label, const std::string& y_label) {
    for (const std::string& marker : markers_) drawing_.Add(marker);
    const auto explain = [&](const std::string& style, const std::string& title) {
      drawing_.Add(fmt::format("keyentry {} {}", style, kGrey), title);
    };
    explain(Marker(kSquare), "start");
    explain(Marker(kCircle), "end");
    if (has_estimates_) {
      explain(kDashed, "its estimate of the other");
      explain(Marker(kTriangle), "first estimate");
    }
    const double shape = Frame(x_extent_, y_extent_);
    const std::string commands = fmt::format(
        "set size ratio -1\nset xrange [{:.9e}:{:.9e}]\nset yrange [{:.9e}:{:.9e}]\n"
        "set xlabel {} noenhanced\nset ylabel {} noenhanced\n",
        x_extent_.low, x_extent_.high, y_extent_.low, y_extent_.high, Quote(x_label),
        Quote(y_label));
    return drawing_.Finish(name, commands, 4.2 * shape);
  }

 private:
  std::size_t x_, y_;
  Drawing drawing_;
  Extent x_extent_, y_extent_;
  std::vector<std::string> markers_;  // They go on top of every line.
  bool has_estimates_ = false;
};

class Plane final : public TableStage {
 public:
  explicit Plane(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    const std::size_t player = input.Column("player", "from");
    const std::size_t observer = input.Column("observer", "from");
    TableOutput output = {input};
    for (const Group& figure : SplitIntoFigures(input, options_)) {
      Scene scene(input);
      std::vector<std::size_t> by = SeriesColumns(input, options_, figure.rows);
      by.insert(by.begin(), observer);
      std::size_t series = 0;
      for (const Group& view : GroupBy(figure.rows, by)) {
        if (IsEmpty(view.key[0])) continue;
        const std::string colour = Colour(series++);
        for (const Group& path : GroupBy(view.rows, {player, observer})) {
          const bool own = path.key[0] == path.key[1];
          if (!own && !options_.Flag("estimates")) continue;
          scene.AddPath(path, colour, own ? view.Name() : "");
        }
      }
      if (scene.empty()) {
        output.notes.emplace_back("A figure is left out, because it has no path to draw.");
      } else {
        output.figures.push_back(scene.Finish(figure.Name(), Label("x"), Label("y")));
      }
    }
    return output;
  }

 private:
  std::string Label(const std::string& axis) const {
    const std::string& label = options_.Text(axis + "_label");
    return label.empty() ? axis : label;
  }

  Options options_;
};

PluginInfo Describe() {
  return {.name = "plane",
          .summary = "Draws the paths from a positions stage, with equal axes.",
          .options = FigureOptionSpecs(
              {TextOption("by", "", "The columns that tell plays apart. Default: game, method."),
               FlagOption("estimates", true, "Whether to draw the players' estimates, dashed.")}),
          .factory = MakeFactory<Plane>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
