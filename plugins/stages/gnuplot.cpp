#include "stages/gnuplot.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxFigures = 100;
constexpr std::size_t kMaxCategories = 200;
constexpr std::size_t kMaxLegendEntries = 24;
constexpr std::size_t kLineLength = 68;  // How many characters fit across a figure.
constexpr double kLineHeight = 0.19;     // In inches.

bool IsControl(char c) { return static_cast<unsigned char>(c) < ' '; }

std::string Title(const std::string& text) { return "title " + Quote(text) + " noenhanced"; }

}  // namespace

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    // The SVG terminal takes "&#x" for markup unless a zero-width space breaks it up.
    if (c == '#' && quoted.back() == '&') quoted += "\u200B";
    if (std::string_view("\"'\\`@").find(c) != std::string_view::npos) {
      quoted += fmt::format("\\{:04o}", c);
    } else {
      quoted += IsControl(c) ? ' ' : c;
    }
  }
  return quoted + '"';
}

std::vector<OptionSpec> FigureOptionSpecs(std::vector<OptionSpec> own) {
  own.push_back(TextOption("x_label", "", "The label of the horizontal axis."));
  own.push_back(TextOption("y_label", "", "The label of the vertical axis."));
  own.push_back(TextOption("each", "", "Draw one figure for each value of these columns."));
  return own;
}

std::vector<Group> SplitIntoFigures(const Table& table, const Options& options) {
  auto groups = GroupBy(AllRows(table), ListedColumns(table, options.Text("each"), "each"));
  if (groups.size() <= kMaxFigures) return groups;
  throw InputError("each", fmt::format("it asks for {} figures, but the limit is {}", groups.size(),
                                       kMaxFigures));
}

std::vector<std::size_t> SeriesColumns(const Table& table, const Options& options,
                                       const std::vector<const Row*>& rows) {
  if (!options.Text("by").empty()) return ListedColumns(table, options.Text("by"), "by");
  std::vector<std::size_t> columns;
  for (const char* name : {"game", "method"}) {
    const std::size_t column = Position(table, name);
    if (column < table.columns.size() && GroupBy(rows, {column}).size() > 1) {
      columns.push_back(column);
    }
  }
  return columns;
}

Axis::Axis(std::string name, const std::string& option, std::string label, const Options& options)
    : name_(std::move(name)), label_(std::move(label)) {
  if (!options.Text(option + "_label").empty()) label_ = options.Text(option + "_label");
  for (const auto& [axis, unused] : SplitOption(options.Text("log"))) {
    if (axis != "x" && axis != "y" && axis != "value") {
      throw InputError("log", "expected x, y, value or a list of them, but found '" + axis + "'");
    }
    logarithmic_ = logarithmic_ || axis == option;
  }
}

void Axis::Include(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) {
    negative_ = negative_ || *number < 0;
    positive_ = positive_ || *number > 0;
  } else if (!IsEmpty(value) && std::ranges::count(categories_, ToString(value)) == 0) {
    categories_.push_back(ToString(value));
    if (categories_.size() <= kMaxCategories) return;
    throw InputError(name_, fmt::format("an axis can show at most {} names", kMaxCategories));
  }
}

double Axis::Position(const Value& value) const {
  constexpr double kNowhere = std::numeric_limits<double>::quiet_NaN();
  if (categorical()) {
    const auto found = std::ranges::find(categories_, ToString(value));
    return found == categories_.end() ? kNowhere : static_cast<double>(found - categories_.begin());
  }
  const double position = (mirrored() ? -1 : 1) * Number(value, name_);
  return std::isfinite(position) && (position > 0 || !logarithmic()) ? position : kNowhere;
}

std::string Axis::Commands(double low, double high) const {
  const std::string label = fmt::format("set {}label {} noenhanced\n", name_, Quote(label_));
  if (categorical()) return label + CategoryTicks();
  if (logarithmic()) return label + LogarithmicTicks(low, high);
  return label + fmt::format("set format {} \"%g\"\n", name_);
}

std::string Axis::CategoryTicks() const {
  std::string ticks;
  std::size_t longest = 0;
  for (std::size_t i = 0; i < categories_.size(); ++i) {
    std::string text;  // gnuplot reads the label of a tick as a printf format.
    for (const char c : categories_[i]) text.append(c == '%' ? 2 : 1, c);
    ticks += fmt::format("{}{} {}", i == 0 ? "" : ", ", Quote(text), i);
    longest = std::max(longest, text.size());
  }
  const bool crowded = name_ == "x" && (longest + 3) * categories_.size() > kLineLength - 8;
  return fmt::format("set {}tics noenhanced {}({})\n", name_, crowded ? "rotate by 30 right " : "",
                     ticks);
}

std::string Axis::LogarithmicTicks(double low, double high) const {
  const std::string sign = mirrored() ? "-" : "";
  const std::string scale = fmt::format("set logscale {}\n", name_);
  if (high > 300 * low) return scale + fmt::format("set format {} \"{}10^{{%T}}\"\n", name_, sign);
  // Powers of ten alone would leave a short axis nearly bare.
  const auto steps = high > 4 * low ? std::vector<double>{1, 2, 5}
                                    : std::vector<double>{1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
  std::string ticks;
  for (int power = static_cast<int>(std::log10(low)) - 1; power <= std::log10(high) + 1; ++power) {
    for (const double step : steps) {
      ticks += fmt::format("{}{:g}", ticks.empty() ? "" : ", ", step * std::pow(10, power));
    }
  }
  return scale + fmt::format("set format {0} \"{1}%g\"\nset {0}tics ({2})\n", name_, sign, ticks);
}

void Extent::Include(double value) {
  if (std::isnan(value)) return;
  if (empty()) low = high = value;
  low = std::min(low, value);
  high = std::max(high, value);
}

std::string Colour(std::size_t series) {
  constexpr std::array<const char*, kNumColours> kColours = {
      "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"};
  return fmt::format("linecolor rgb \"{}\"", kColours[series % kNumColours]);
}

std::string Drawing::AddData(const std::string& name, const std::string& lines) {
  std::string comment = name;
  std::ranges::replace_if(comment, IsControl, ' ');
  data_ += fmt::format("# {}\n{}\n\n", comment, lines);
  return fmt::format("data index {}", num_blocks_++);
}

void Drawing::Add(const std::string& element, const std::string& title) {
  elements_.push_back(element + " " + (title.empty() ? "notitle" : Title(title)));
  if (!title.empty()) titles_.push_back(title);
}

Figure Drawing::Finish(const std::string& name, const std::string& commands, double height) const {
  std::string script =
      "set border linewidth 0.8 linecolor rgb \"#404040\"\n"
      "set tics out nomirror scale 0.5, 0.25 textcolor rgb \"black\"\n"
      "set grid back linetype 1 linewidth 0.5 linecolor rgb \"#E4E4E4\"\n";
  std::size_t legend_rows = 0;
  if (titles_.empty() || titles_.size() > kMaxLegendEntries) {
    script += "unset key\n";
  } else {
    const std::size_t longest = std::ranges::max(titles_, {}, &std::string::size).size();
    const std::size_t columns = std::max<std::size_t>(1, kLineLength / (longest + 8));
    legend_rows = (titles_.size() + columns - 1) / columns;
    script += fmt::format(
        "set key tmargin center vertical maxrows {} Left reverse samplen 2.5 spacing 1.1\n",
        legend_rows);
  }
  script += commands + "plot";
  for (const std::string& element : elements_) {
    script += (&element == elements_.data() ? " \\\n  " : ", \\\n  ") + element;
  }
  return {.name = name,
          .script = script + "\n",
          .data = data_,
          .height = height + 0.7 + kLineHeight * static_cast<double>(legend_rows)};
}

}  // namespace lqgame::stages
