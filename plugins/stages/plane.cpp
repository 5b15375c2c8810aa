#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "lqgame/io.h"
#include "stages/drawing.h"
#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

constexpr int kSquare = 5, kCircle = 7, kTriangle = 9;  // gnuplot's point types.
constexpr const char* kDarkGrey = "linecolor rgb \"#505050\"";
constexpr const char* kTruePath = "with lines linewidth 2.2 linecolor rgb \"#C8C8C8\"";

std::string Marker(int type) {
  return fmt::format("with points pointtype {} pointsize {}", type, type == kTriangle ? 0.7 : 0.55);
}

// "2.872×10⁻³"
std::string FormatCost(double cost) {
  constexpr std::array<const char*, 10> kRaised = {"⁰", "¹", "²", "³", "⁴",
                                                   "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (!std::isfinite(cost)) return std::isnan(cost) ? "unknown" : cost > 0 ? "∞" : "-∞";
  if (cost == 0 || (std::abs(cost) >= 0.1 && std::abs(cost) < 1e4))
    return fmt::format("{:#.5g}", cost);
  const std::string text = fmt::format("{:.3e}", cost);
  const int exponent = std::stoi(text.substr(text.find('e') + 1));
  std::string power = exponent < 0 ? "×10⁻" : "×10";
  for (const char digit : std::to_string(std::abs(exponent))) power += kRaised[digit - '0'];
  return text.substr(0, text.find('e')) + power;
}

Matrix ReadCircles(const std::string& text) {
  if (text.empty()) return {};
  try {
    Matrix circles = ParseMatrix(text);
    if (circles.cols() == 1) circles.transposeInPlace();
    if (circles.cols() == 3 && circles.col(2).minCoeff() > 0) return circles;
  } catch (const InputError& error) {
    throw InputError("circles", error.what());
  }
  throw InputError("circles", "expected [x, y, radius] for each circle, with a positive radius");
}

// The paths in one pair of axes.
class View {
 public:
  View(const Options& options, const Matrix& circles)
      : options_(options),
        panel_{Axis("x", "x", "x", false, options), Axis("y", "y", "y", false, options)} {
    for (Index i = 0; i < circles.rows(); ++i) {
      const double x = circles(i, 0), y = circles(i, 1), radius = circles(i, 2);
      panel_.commands += fmt::format(
          "set object ellipse at {0}, {1} size {2}, {2} units xy back fillcolor rgb \"#E0E0E0\" "
          "fillstyle solid border linecolor rgb \"#909090\"\n",
          x, y, 2 * radius);
      Include({{x - radius, x + radius}, {y - radius, y + radius}});
    }
  }

  struct Box {
    Extent x, y;
  };

  void Include(const Box& box) {
    for (const double x : {box.x.low, box.x.high}) box_.x.Include(x);
    for (const double y : {box.y.low, box.y.high}) box_.y.Include(y);
  }

  void AddLine(const std::string& element, bool behind = false) {
    panel_.elements.insert(behind ? panel_.elements.begin() : panel_.elements.end(), element);
  }

  void AddMarker(const std::string& data, int point, int type, const std::string& colour) {
    markers_.push_back(
        fmt::format("{0} every ::{1}::{1} {2} {3}", data, point, Marker(type), colour));
  }

  Panel Finish(const std::string& heading, double width, double height) {
    Append(panel_.elements, markers_);  // They go on top of every line.
    panel_.heading = heading;
    panel_.height = HeightOr(options_, height);
    // Round-off across a straight path must not fill the figure.
    const double least = 1e-3 * std::max(Length(box_.x), Length(box_.y));
    panel_.x.Span(Widened(panel_.x.Padded(box_.x), least));
    panel_.y.Span(Widened(panel_.y.Padded(box_.y), least));
    if (options_.Flag("equal_axes")) {
      const double shape = Length(panel_.y.span()) / Length(panel_.x.span());
      panel_.height = HeightOr(options_, width * std::clamp(shape, 0.35, 1.0));
      panel_.y.Span(Widened(panel_.y.span(), Length(panel_.x.span()) * panel_.height / width));
      panel_.x.Span(Widened(panel_.x.span(), Length(panel_.y.span()) * width / panel_.height));
      panel_.commands += "set size ratio -1\n";
    }
    return panel_;
  }

 private:
  static double Length(const Extent& extent) { return extent.high - extent.low; }

  static Extent Widened(const Extent& extent, double length) {
    const double more = std::max(0.0, length - Length(extent)) / 2;
    return {extent.low - more, extent.high + more};
  }

  const Options& options_;
  Panel panel_;
  Box box_;
  std::vector<std::string> markers_;
};

// One figure: the paths, and under them the estimates. A player has a colour, and a play a pattern.
class Scene {
 public:
  Scene(const Table& table, const Group& figure, const Options& options)
      : table_(table),
        options_(options),
        x_(table.Column("x", "from")),
        y_(table.Column("y", "from")),
        drawing_(figure.Name(), options),
        paths_(options, ReadCircles(options.Text("circles"))),
        estimates_(paths_) {
    const std::size_t player = table.Column("player", "from");
    const std::size_t observer = table.Column("observer", "from");
    std::vector<const Row*> rows = figure.rows;
    std::erase_if(rows, [&](const Row* row) { return IsEmpty((*row)[observer]); });
    plays_ = GroupBy(rows, SeriesColumns(table, options, rows, LabelNames(table)));
    const std::vector<Group> players = GroupBy(rows, {observer});
    for (std::size_t i = 0; i < players.size(); ++i) {
      drawing_.Explain("with lines linewidth 1.5 " + Colour(i), players[i].Name());
    }
    for (std::size_t k = 0; k < plays_.size(); ++k) {
      const bool few = plays_.size() <= kNumDashes;
      const std::string line =
          few ? "with lines linewidth 1.4 " + Dashes(k) : "with lines linewidth 0.6";
      if (few && plays_.size() > 1) drawing_.Explain(line + " " + kDarkGrey, plays_[k].Name());
      for (const Group& path : GroupBy(plays_[k].rows, {player, observer})) {
        const auto is_observer = [&](const Group& other) { return other.key[0] == path.key[1]; };
        AddPath(path, plays_[k].Name(), line,
                Colour(std::ranges::find_if(players, is_observer) - players.begin()));
      }
    }
  }

  bool empty() const { return !has_paths_; }

  Figure Finish() {
    if (options_.Flag("costs")) drawing_.Remark(Costs());
    const auto explain = [&](int type, const char* title) {
      drawing_.Explain(Marker(type) + " " + kDarkGrey, title);
    };
    explain(kSquare, "start");
    explain(kCircle, "end");
    const double width = drawing_.AxesWidth();
    if (!has_estimates_) return drawing_.Finish({paths_.Finish("", width, 2.2)});
    explain(kTriangle, "first estimate");
    return drawing_.Finish(
        {paths_.Finish("paths", width, 1.5),
         estimates_.Finish("each player's estimate of the other (paths in grey)", width, 1.5)});
  }

 private:
  void AddPath(const Group& path, const std::string& play, const std::string& line,
               const std::string& colour) {
    const bool own = path.key[0] == path.key[1];
    if (!own && !options_.Flag("estimates")) return;
    std::string lines;
    View::Box box;
    int count = 0;
    for (const Row* row : path.rows) {
      const double x = Number((*row)[x_], "from"), y = Number((*row)[y_], "from");
      if (!std::isfinite(x + y)) continue;
      box.x.Include(x);
      box.y.Include(y);
      lines += fmt::format("{} {}\n", x, y);
      ++count;
    }
    if (count == 0) return;
    const std::string data = drawing_.AddData(
        fmt::format("player, observer: {}{}{}", path.Name(), play.empty() ? "" : "; ", play),
        lines);
    View& view = own ? paths_ : estimates_;
    const bool dashed = !own && plays_.size() == 1;  // With more plays, a pattern tells which.
    view.AddLine(data + " " + (dashed ? "with lines linewidth 1.2 " + Dashes(1) : line) + " " +
                 colour);
    view.AddMarker(data, 0, own ? kSquare : kTriangle, colour);
    estimates_.Include(box);
    (own ? has_paths_ : has_estimates_) = true;
    if (!own) return;
    paths_.Include(box);
    paths_.AddMarker(data, count - 1, kCircle, colour);
    estimates_.AddLine(data + " " + kTruePath, true);
  }

  std::string Costs() const {
    std::string text;
    for (const Group& play : plays_) {
      for (std::size_t j = 0; j < table_.columns.size(); ++j) {
        const std::string& name = table_.columns[j];
        const Value& cost = (*play.rows[0])[j];
        if ((name != "cost" && !name.starts_with("cost.")) || IsEmpty(cost)) continue;
        Group whose = {.key = play.key};
        if (name != "cost") whose.key.emplace_back(name.substr(name.find('.') + 1));
        text += (text.empty() ? "total cost " : ", ") + FormatCost(Number(cost, "costs"));
        if (!whose.key.empty()) text += " (" + whose.Name() + ")";
      }
    }
    return text;
  }

  const Table& table_;
  const Options& options_;
  std::size_t x_, y_;
  Drawing drawing_;
  View paths_, estimates_;
  std::vector<Group> plays_;
  bool has_paths_ = false, has_estimates_ = false;
};

class Plane final : public TableStage {
 public:
  explicit Plane(const Options& options) : options_(options) {}

  TableOutput Run(const Table& input) override {
    TableOutput output = {input};
    for (const Group& figure : SplitIntoFigures(input, options_)) {
      Scene scene(input, figure, options_);
      if (scene.empty()) {
        output.notes.emplace_back("A figure is left out, because it has no path to draw.");
      } else {
        output.figures.push_back(scene.Finish());
      }
    }
    return output;
  }

 private:
  Options options_;
};

PluginInfo Describe() {
  return {.name = "plane",
          .summary = "Draws the paths from a positions stage, and under them the estimates.",
          .options = FigureOptionSpecs(
              {TextOption("by", "", "The columns that tell plays apart. Default: all labels."),
               FlagOption("estimates", true, "Whether to draw the players' estimates."),
               FlagOption("equal_axes", false, "Whether x and y have the same scale."),
               FlagOption("costs", false, "Whether to print each play's expected cost."),
               TextOption("circles", "", "Discs to shade, such as obstacles: [[x, y, radius]].")}),
          .factory = MakeFactory<Plane>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::stages
