// What the stages that draw have in common: quoting, axes, colours and the legend.
#pragma once

#include <string>
#include <vector>

#include "stages/tables.h"

namespace lqgame::stages {

/// A gnuplot string that shows the text as it is, and can never hold a command.
std::string Quote(std::string_view text);

/// The options "x_label", "y_label" and "each", after `own`.
std::vector<OptionSpec> FigureOptionSpecs(std::vector<OptionSpec> own);

/// The rows of each figure: one group for each value of the columns in the option "each".
std::vector<Group> SplitIntoFigures(const Table& table, const Options& options);

/// The columns in the option "by". By default, whichever of game and method varies among the rows.
std::vector<std::size_t> SeriesColumns(const Table& table, const Options& options,
                                       const std::vector<const Row*>& rows);

/// Maps one coordinate of the data to where it is drawn. Text is drawn at 0, 1, 2, …
class Axis {
 public:
  /// `name` is "x", "y" or "cb". The option <option>_label replaces the label, and the option "log"
  /// lists the logarithmic axes.
  Axis(std::string name, const std::string& option, std::string label, const Options& options);

  /// Call it with every value before asking for a position.
  void Include(const Value& value);

  /// NaN for what cannot be drawn.
  double Position(const Value& value) const;

  bool logarithmic() const { return logarithmic_ && !categorical(); }
  bool categorical() const { return !categories_.empty(); }
  std::size_t num_categories() const { return categories_.size(); }

  /// Sets the label, scale and ticks. `low` and `high` are the extreme positions.
  std::string Commands(double low, double high) const;

  /// Whether the axis is logarithmic with negative values, which are drawn at their magnitudes.
  bool mirrored() const { return logarithmic() && negative_ && !positive_; }

 private:
  std::string CategoryTicks() const;
  std::string LogarithmicTicks(double low, double high) const;

  std::string name_, label_;
  bool logarithmic_ = false;
  bool negative_ = false, positive_ = false;
  std::vector<std::string> categories_;
};

/// The least and greatest of some numbers, apart from NaN.
struct Extent {
  void Include(double value);
  bool empty() const { return low > high; }

  double low = 1, high = 0;
};

/// `linecolor rgb "…"`, from the palette of Okabe and Ito, which is safe for the colour-blind.
std::string Colour(std::size_t series);
inline constexpr std::size_t kNumColours = 7;

/// Collects the curves of one figure.
class Drawing {
 public:
  /// Adds a block of lines to the data file and returns the words that select it in a plot command.
  std::string AddData(const std::string& name, const std::string& lines);

  /// `element` is one part of a plot command. An empty title keeps it out of the legend.
  void Add(const std::string& element, const std::string& title = {});

  /// The figure, whose axes are about `height` inches high, with the legend above them.
  Figure Finish(const std::string& name, const std::string& commands, double height = 2.6) const;

 private:
  std::string data_;
  int num_blocks_ = 0;
  std::vector<std::string> elements_, titles_;
};

}  // namespace lqgame::stages
