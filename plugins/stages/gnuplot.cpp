#include "stages/gnuplot.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace lqgame::stages {
namespace {

constexpr std::size_t kMaxFigures = 100;
constexpr double kColumnWidth = 3.5;  // Of a journal with two columns, in inches.

}  // namespace

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    // The SVG terminal takes "&#x" for markup unless a zero-width space breaks it up.
    if (c == '#' && quoted.back() == '&') quoted += "\u200B";
    if (std::string_view("\"'\\`@").find(c) != std::string_view::npos) {
      quoted += fmt::format("\\{:04o}", c);
    } else {
      quoted += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return quoted + '"';
}

double TextWidth(std::string_view text) {
  // The widths are those of DejaVu Sans, the widest font that is likely to stand in for Arial.
  constexpr double kEm = 8.0 / 72;
  const auto is_among = [](char c, std::string_view set) { return set.find(c) != set.npos; };
  double ems = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80) {  // Each character has one leading byte. From E3 on most are ideographs.
      ems += byte >= 0xE3 ? 1.05 : byte >= 0xC0 ? 0.72 : 0;
    } else {
      ems += is_among(c, " .,:;'!|()[]/-fijlrtI") ? 0.38
             : is_among(c, "mwMW@%")              ? 1.0
             : c >= 'A' && c <= 'Z'               ? 0.73
                                                  : 0.63;
    }
  }
  return kEm * ems;
}

std::vector<OptionSpec> FigureOptionSpecs(std::vector<OptionSpec> own) {
  Append(own, {TextOption("x_label", "", "The label of the horizontal axis."),
               TextOption("y_label", "", "The label of the vertical axis."),
               TextOption("x_range", "", "Its two ends, such as [0, 1] or [0, auto]."),
               TextOption("y_range", "", "The same for the vertical axis."),
               TextOption("each", "", "Draw one figure for each value of these columns."),
               TextOption("heading", "", "Text in the figure, at its top; or by value of each."),
               RealOption("width", kColumnWidth, 2, 30, "In inches. Long text widens it."),
               RealOption("height", 0, 0, 30, "Of the axes, in inches; 0 to suit the figure.")});
  return own;
}

double HeightOr(const Options& options, double height) {
  return options.Real("height") > 0 ? options.Real("height") : height;
}

std::string HeadingOf(const Options& options, const std::string& name) {
  const std::string& text = options.Text("heading");
  if (options.Text("each").empty() || !text.starts_with('{')) return text;
  for (const auto& [figure, heading] : SplitOption(text)) {
    if (figure == name) return heading;
  }
  return name;
}

std::vector<Group> SplitIntoFigures(const Table& table, const Options& options) {
  auto groups = GroupBy(AllRows(table), ListedColumns(table, options.Text("each"), "each"));
  if (groups.size() <= kMaxFigures) return groups;
  throw InputError("each", fmt::format("it asks for {} figures, but the limit is {}", groups.size(),
                                       kMaxFigures));
}

std::vector<std::size_t> SeriesColumns(const Table& table, const Options& options,
                                       const std::vector<const Row*>& rows,
                                       const std::vector<std::string>& candidates) {
  if (!options.Text("by").empty()) return ListedColumns(table, options.Text("by"), "by");
  std::vector<std::size_t> columns;
  for (const std::string& name : candidates) {
    const std::size_t column = Position(table, name);
    if (column < table.columns.size() && GroupBy(rows, {column}).size() > 1) {
      columns.push_back(column);
    }
  }
  return columns;
}

std::string Colour(std::size_t series) {
  constexpr std::array kColours = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                   "#E69F00", "#56B4E9", "#000000"};
  return fmt::format("linecolor rgb \"{}\"", kColours[series % kColours.size()]);
}

std::string Dashes(std::size_t series) {
  constexpr std::array<const char*, kNumDashes> kPatterns = {"solid", "(7, 4)", "(3, 2.5)",
                                                             "(10, 3, 2, 3)", "(18, 4)"};
  return fmt::format("dashtype {}", kPatterns[series % kNumDashes]);
}

}  // namespace lqgame::stages
