// The layout of a figure. gnuplot cuts off what does not fit, so the room for each text is worked
// out here, and the figure grows to hold it.
#pragma once

#include "stages/axis.h"

namespace lqgame::stages {

/// One pair of axes, with what is drawn in them.
struct Panel {
  Axis x, y;
  double height = 2;                       ///< Of the axes, in inches.
  std::vector<std::string> elements = {};  ///< The parts of a plot command.
  std::string commands = {};
  std::string heading = {};
  std::optional<Axis> colour = {};  ///< For a colour bar.
};

/// Each has a style and a title.
using LegendEntries = std::vector<std::pair<std::string, std::string>>;

class Drawing {
 public:
  /// It reads the options of FigureOptionSpecs, and refers to them.
  Drawing(std::string name, const Options& options);

  /// Adds a block of lines to the data file and returns the words that select it in a plot command.
  std::string AddData(const std::string& name, const std::string& lines);

  /// Adds an entry to the legend, unless the title is empty. `style` begins with "with".
  void Explain(const std::string& style, const std::string& title);

  /// Adds a line under the heading.
  void Remark(const std::string& text);

  /// About how wide the axes will be, in inches, if they have only numbers at their sides.
  double AxesWidth() const;

  /// The panels stand one above the other, under the heading and the legend.
  Figure Finish(const std::vector<Panel>& panels) const;

 private:
  std::string name_;
  const Options& options_;
  std::vector<std::string> headings_;
  LegendEntries legend_;
  std::string data_;
  int num_blocks_ = 0;
};

}  // namespace lqgame::stages
