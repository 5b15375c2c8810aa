#include "stages/drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "stages/gnuplot.h"

namespace lqgame::stages {
namespace {

// Lengths are in inches.
constexpr double kEdge = 0.04;          // Around the whole figure.
constexpr double kRightMargin = 0.16;   // For half of the last number on the x axis.
constexpr double kTickGap = 0.11;       // From an axis to its numbers.
constexpr double kNumbersWidth = 0.3;   // Of the numbers beside an axis, at the least.
constexpr double kColourBar = 0.22;     // With the gap before it.
constexpr double kLegendSample = 0.42;  // With the gaps on its two sides.
constexpr double kLongestLine = 5.5;    // Text widens a figure this far, and is then broken.
constexpr std::size_t kMaxLegendEntries = 24;

constexpr const char* kFrame =
    "set border linewidth 0.7 linecolor rgb \"#404040\"\n"
    "set tics out nomirror scale 0.5, 0.25 textcolor rgb \"black\"\n"
    "set grid back linetype 1 linewidth 0.5 linecolor rgb \"#E4E4E4\"\n"
    "unset key\n";

// Breaks the text at spaces.
std::vector<std::string> BreakIntoLines(const std::string& text, double width) {
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start + 1), text.size());
    const std::string word = text.substr(start, end - start);
    if (lines.empty() || TextWidth(lines.back() + word) > width) {
      lines.push_back(lines.empty() ? word : word.substr(1));
    } else {
      lines.back() += word;
    }
    start = end;
  }
  return lines;
}

double Widest(const std::vector<std::string>& texts) {
  double widest = 0;
  for (const std::string& text : texts) widest = std::max(widest, TextWidth(text));
  return widest;
}

double HeightOf(const std::vector<std::string>& lines) {
  return kLineHeight * static_cast<double>(lines.size());
}

// The room that each text around a panel takes.
struct Margins {
  Margins(const Panel& panel, double axes_width)
      : x_label(BreakIntoLines(panel.x.label(), std::max(axes_width, kLongestLine))),
        y_label(BreakIntoLines(panel.y.label(), panel.height)),
        colour_label(BreakIntoLines(panel.colour ? panel.colour->label() : "", panel.height)) {
    const auto rows = static_cast<double>(panel.y.categories().size());
    height = std::max({panel.height, Widest(y_label), Widest(colour_label), kLineHeight * rows});
    left = kEdge + HeightOf(y_label) + TicksWidth(panel.y, height);
    if (panel.colour) {
      right = kColourBar + TicksWidth(*panel.colour, height) + HeightOf(colour_label) + kEdge;
    }
    if (!panel.heading.empty()) top = kLineHeight + 2 * kEdge;
    if (panel.x.Slanted(axes_width)) {
      const double angle = kSlant * std::numbers::pi / 180;
      const std::vector<std::string>& names = panel.x.categories();
      ticks += Widest(names) * std::sin(angle);
      for (std::size_t i = 0; i < names.size(); ++i) {
        const double place =
            axes_width * (static_cast<double>(i) + 0.6) / (static_cast<double>(names.size()) + 0.2);
        left = std::max(left, TextWidth(names[i]) * std::cos(angle) - place + 2 * kEdge);
      }
    }
  }

  static double TicksWidth(const Axis& axis, double inches) {
    return kTickGap + std::max(Widest(axis.TickTexts(inches)), kNumbersWidth / 2);
  }

  double Total() const { return top + height + ticks + HeightOf(x_label) + kEdge; }

  std::vector<std::string> x_label, y_label, colour_label;
  double height = 0, left = 0, right = kRightMargin, top = kLineHeight / 2;
  double ticks = kLineHeight + 2 * kEdge;  // Under the axes.
};

// Turns inches from the top left corner into gnuplot's coordinates.
struct Page {
  std::string At(double x, double y) const {
    return fmt::format("screen {:.4f}, screen {:.4f}", x / width, 1 - y / height);
  }

  // (x, y) is the middle of the first line's upper edge. Upright lines follow to the right.
  std::string Label(const std::vector<std::string>& lines, double x, double y,
                    bool upright = false) const {
    std::string commands;
    double offset = kLineHeight / 2;
    for (const std::string& line : lines) {
      commands += fmt::format("set label {} noenhanced center {}at {}\n", Quote(line),
                              upright ? "rotate by 90 " : "",
                              upright ? At(x + offset, y) : At(x, y + offset));
      offset += kLineHeight;
    }
    return commands;
  }

  double width, height;
};

std::string PanelCommands(const Panel& panel, const Margins& margins, const Page& page,
                          double top) {
  const double left = margins.left, right = page.width - margins.right;
  const double bottom = top + margins.height, middle = top + margins.height / 2;
  const double half_label = Widest(margins.x_label) / 2;
  std::string commands = fmt::format(
      "set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
      "set tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\n",
      left / page.width, right / page.width, 1 - top / page.height, 1 - bottom / page.height);
  commands +=
      panel.x.Commands(right - left) + panel.y.Commands(margins.height) +
      page.Label(margins.y_label, kEdge, middle, true) +
      page.Label(margins.x_label,
                 std::min(std::max((left + right) / 2, half_label), page.width - half_label),
                 bottom + margins.ticks);
  if (!panel.heading.empty()) {
    commands += page.Label({panel.heading}, (left + right) / 2, top - kLineHeight - kEdge / 2);
  }
  if (panel.colour) {
    commands += panel.colour->Commands(margins.height) +
                fmt::format("set colorbox user origin {} size screen {:.4f}, screen {:.4f}\n",
                            page.At(right + kColourBar / 2, bottom), kColourBar / 2 / page.width,
                            margins.height / page.height) +
                page.Label(margins.colour_label,
                           page.width - kEdge - HeightOf(margins.colour_label), middle, true);
  }
  return commands + panel.commands;
}

std::string PlotCommand(const std::vector<std::string>& elements) {
  std::string command = "plot";
  for (const std::string& element : elements) {
    command += (&element == elements.data() ? " \\\n  " : ", \\\n  ") + element;
  }
  return command + "\n";
}

// Each entry is placed by itself, since gnuplot's own columns are all as wide as the widest.
class Legend {
 public:
  Legend(const LegendEntries& entries, double width) : rows_(Arrange(entries, width)) {
    // The narrowest arrangement in as many rows has the most even ones.
    while (rows_.size() > 1 && width > 0 &&
           Arrange(entries, width - kEdge).size() == rows_.size()) {
      width -= kEdge;
      rows_ = Arrange(entries, width);
    }
  }

  double height() const { return kLineHeight * static_cast<double>(rows_.size()); }

  std::vector<std::string> Elements(const Page& page, double top) const {
    std::vector<std::string> elements;
    for (const LegendRow& row : rows_) {
      double x = (page.width - row.width) / 2;
      for (const auto& [style, title] : row.entries) {
        elements.push_back(fmt::format("keyentry {} title {} at {} noenhanced", style, Quote(title),
                                       page.At(x + kLegendSample - 0.1, top + kLineHeight / 2)));
        x += kLegendSample + TextWidth(title);
      }
      top += kLineHeight;
    }
    return elements;
  }

 private:
  struct LegendRow {
    LegendEntries entries;
    double width = 0;
  };

  static std::vector<LegendRow> Arrange(const LegendEntries& entries, double width) {
    std::vector<LegendRow> rows;
    for (const auto& entry : entries) {
      const double room = kLegendSample + TextWidth(entry.second);
      if (rows.empty() || rows.back().width + room > width) rows.emplace_back();
      rows.back().entries.push_back(entry);
      rows.back().width += room;
    }
    return rows;
  }

  std::vector<LegendRow> rows_;
};

}  // namespace

Drawing::Drawing(std::string name, const Options& options)
    : name_(std::move(name)), options_(options) {
  Remark(HeadingOf(options, name_));
}

std::string Drawing::AddData(const std::string& name, const std::string& lines) {
  std::string comment = name;
  std::ranges::replace_if(
      comment, [](unsigned char c) { return c < ' '; }, ' ');
  data_ += fmt::format("# {}\n{}\n\n", comment, lines);
  return fmt::format("data index {}", num_blocks_++);
}

void Drawing::Explain(const std::string& style, const std::string& title) {
  if (!title.empty()) legend_.emplace_back(style, title);
}

void Drawing::Remark(const std::string& text) {
  Append(headings_, BreakIntoLines(text, options_.Real("width") - 2 * kEdge));
}

double Drawing::AxesWidth() const {
  return options_.Real("width") - kEdge - kLineHeight - kTickGap - kNumbersWidth - kRightMargin;
}

Figure Drawing::Finish(const std::vector<Panel>& panels) const {
  const auto entries = legend_.size() > kMaxLegendEntries ? LegendEntries() : legend_;
  double axes_width = AxesWidth();
  for (const Panel& panel : panels) {  // Slanted names need room between them too.
    axes_width = std::max(axes_width, 1.4 * HeightOf(panel.x.categories()));
  }
  Page page = {options_.Real("width") + axes_width - AxesWidth(), 0};
  std::vector<Margins> margins;
  double left = 0, right = 0;
  for (const Panel& panel : panels) {
    const Margins& added = margins.emplace_back(panel, axes_width);
    left = std::max(left, added.left);
    right = std::max(right, added.right);
    page.width = std::max(page.width, Widest(added.x_label) + 2 * kEdge);
    page.height += added.Total();
  }
  page.width = std::max({page.width, left + 0.7 * axes_width + right, Widest(headings_)});
  for (const auto& [style, title] : entries) {
    page.width = std::max(page.width, kLegendSample + TextWidth(title));
  }
  const Legend legend(entries, page.width);
  const double legend_top = kEdge + HeightOf(headings_) + (headings_.empty() ? 0 : kEdge);
  double top = legend_top + legend.height();
  page.height += top;

  std::string script = panels.size() > 1 ? "set multiplot\n" : "";
  for (std::size_t i = 0; i < panels.size(); ++i) {
    margins[i].left = left;
    margins[i].right = right;
    script += (i > 0 ? "reset\n" : "") + std::string(kFrame) +
              PanelCommands(panels[i], margins[i], page, top + margins[i].top);
    top += margins[i].Total();
    std::vector<std::string> elements;
    for (const std::string& element : panels[i].elements) elements.push_back(element + " notitle");
    if (i == 0) {
      script += page.Label(headings_, page.width / 2, kEdge) + "set key Left reverse samplen 1.5\n";
      Append(elements, legend.Elements(page, legend_top));
    }
    script += PlotCommand(elements);
  }
  if (panels.size() > 1) script += "unset multiplot\n";
  return {name_, script, data_, page.width, page.height};
}

}  // namespace lqgame::stages
