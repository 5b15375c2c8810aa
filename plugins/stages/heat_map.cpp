#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "stages/drawing.h"
#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

// Samples of viridis (van der Walt and Smith), whose lightness rises evenly for the colour-blind.
constexpr const char* kPalette =
    "set palette defined (0 \"#440154\", 1 \"#3B528B\", 2 \"#21918C\", 3 \"#5EC962\", "
    "4 \"#FDE725\")\n";

// The tiles along one axis. Each reaches half-way to its neighbours.
class Tiles {
 public:
  Tiles(Axis axis, const std::vector<const Row*>& rows, std::size_t column)
      : axis_(std::move(axis)), column_(column) {
    for (const Row* row : rows) axis_.Include((*row)[column]);
    std::set<double> centres;
    for (const Row* row : rows) {
      if (!std::isnan(Centre(*row))) centres.insert(Centre(*row));
    }
    centres_.assign(centres.begin(), centres.end());
  }

  double Centre(const Row& row) const { return axis_.Position(row[column_]); }

  std::string Span(const Row& row) const {
    const std::size_t i = std::ranges::lower_bound(centres_, Centre(row)) - centres_.begin();
    return fmt::format("{:.9g} {:.9g}", Edge(i), Edge(i + 1));
  }

  Axis Spanned() const {
    Axis axis = axis_;
    axis.Span({Edge(0), Edge(centres_.size())});
    return axis;
  }

 private:
  // The lower edge of tile i.
  double Edge(std::size_t i) const {
    const auto at = [&](std::size_t k) {
      return axis_.logarithmic() ? std::log(centres_[k]) : centres_[k];
    };
    double edge = at(0) + static_cast<double>(i) - 0.5;
    if (centres_.size() > 1) {
      const std::size_t k = std::clamp<std::size_t>(i, 1, centres_.size() - 1);
      edge = at(k) + (static_cast<double>(i) - static_cast<double>(k) - 0.5) * (at(k) - at(k - 1));
    }
    return axis_.logarithmic() ? std::exp(edge) : edge;
  }

  Axis axis_;
  std::size_t column_;
  std::vector<double> centres_;
};

class HeatMap final : public TableStage {
 public:
  explicit HeatMap(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    TableOutput output = {input};
    for (const Group& group : SplitIntoFigures(input, options_)) Draw(input, group, output);
    return output;
  }

 private:
  void Draw(const Table& table, const Group& group, TableOutput& output) const {
    const auto column = [&](const std::string& option) {
      return table.Column(Required(options_.Text(option), option), option);
    };
    const auto axis = [&](const std::string& name, const std::string& option) {
      return Axis(name, option, options_.Text(option), IsLogarithmic(options_, option), options_);
    };
    const Tiles x(axis("x", "x"), group.rows, column("x"));
    const Tiles y(axis("y", "y"), group.rows, column("y"));
    const std::size_t values = column("value");
    Axis colour = axis("cb", "value");
    for (const Row* row : group.rows) colour.Include(FromNumber(Number((*row)[values], "value")));

    std::string known, unknown;
    Extent extent;
    for (const Group& tile : GroupBy(group.rows, {column("x"), column("y")})) {
      const Row& row = *tile.rows[0];
      if (std::isnan(x.Centre(row) + y.Centre(row))) continue;
      if (tile.rows.size() > 1) {
        throw InputError("value", fmt::format("{} rows fall on the tile at {}; tell them apart "
                                              "with each or where, or summarise them first",
                                              tile.rows.size(), tile.Name()));
      }
      const double value = colour.Position(row[values]);
      extent.Include(value);
      (std::isnan(value) ? unknown : known) += fmt::format(
          "{} {} {} {} {}\n", x.Centre(row), y.Centre(row), x.Span(row), y.Span(row), value);
    }
    if (extent.empty()) {
      output.notes.emplace_back("A map is left out, because none of its tiles has a finite value.");
      return;
    }
    if (extent.low == extent.high) extent.high += extent.low == 0 ? 1 : std::abs(extent.low) / 10;

    // A border in the tile's own colour hides the seams that viewers leave between tiles.
    constexpr const char* kTile = "with boxxyerror fillstyle solid border linewidth 0.4 linecolor";
    constexpr const char* kHeader = "x, y, left, right, bottom, top, value";
    colour.Span(extent);
    Drawing drawing(group.Name(), options_);
    Panel panel = {.x = x.Spanned(),
                   .y = y.Spanned(),
                   .height = HeightOr(options_, 2.1),
                   .commands = std::string("unset grid\n") + kPalette,
                   .colour = colour};
    panel.elements.push_back(
        fmt::format("{} using 1:2:3:4:5:6:7 {} palette", drawing.AddData(kHeader, known), kTile));
    if (!unknown.empty()) {
      const std::string grey = fmt::format("{} rgb \"#D0D0D0\"", kTile);
      panel.elements.push_back(drawing.AddData(kHeader, unknown) + " using 1:2:3:4:5:6 " + grey);
      drawing.Explain(grey, options_.Text("absent_label"));
    }
    output.figures.push_back(drawing.Finish({panel}));
  }

  Options options_;
};

PluginInfo Describe() {
  return {.name = "heat-map",
          .summary = "Draws a column in colour over a grid of two others.",
          .options = FigureOptionSpecs(
              {TextOption("x", "", "The column on the horizontal axis."),
               TextOption("y", "", "The column on the vertical axis."),
               TextOption("value", "", "The column that gives the colour."),
               TextOption("log", "", "The logarithmic axes, from x, y and value."),
               TextOption("value_label", "", "The label of the colour bar."),
               TextOption("value_range", "", "Its two ends, such as [0, 1] or [0, auto]."),
               TextOption("absent_label", "no finite value", "The legend of the grey tiles.")}),
          .factory = MakeFactory<HeatMap>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
