// One axis of a figure: its scale, range, ticks and label.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stages/tables.h"

namespace lqgame::stages {

/// The least and greatest of some numbers, apart from NaN.
struct Extent {
  void Include(double value);
  bool empty() const { return low > high; }

  double low = 1, high = 0;
};

/// Whether the option "log" lists this axis.
bool IsLogarithmic(const Options& options, const std::string& axis);

/// Maps one coordinate of the data to where it is drawn. Text is drawn at 0, 1, 2, …
class Axis {
 public:
  /// `name` is "x", "y" or "cb". The option <option>_label replaces the label, and <option>_range
  /// fixes either end or both.
  Axis(std::string name, std::string option, std::string label, bool logarithmic,
       const Options& options);

  /// Call it with every value before asking for a position.
  void Include(const Value& value);

  /// NaN for what cannot be drawn.
  double Position(const Value& value) const;

  /// The positions with a margin that keeps markers off the border, and perhaps from zero on.
  Extent Padded(Extent positions, bool from_zero = false) const;

  /// Sets the positions that the axis spans, apart from an end that the user has fixed.
  void Span(Extent positions);
  const Extent& span() const { return span_; }

  /// Sets the range, scale and ticks, for an axis that is about so many inches long.
  std::string Commands(double inches) const;

  /// The texts of those ticks, as wide as they are drawn.
  std::vector<std::string> TickTexts(double inches) const;

  /// Whether the names under the axis are too long to stand side by side, and so are slanted.
  bool Slanted(double inches) const;

  const std::string& label() const { return label_; }
  bool logarithmic() const { return logarithmic_ && !categorical(); }
  bool categorical() const { return !categories_.empty(); }
  const std::vector<std::string>& categories() const { return categories_; }

  /// Whether the axis is logarithmic with negative values, which are drawn at their magnitudes.
  bool mirrored() const { return logarithmic() && negative_ && !positive_; }

 private:
  struct Tick {
    std::string text;  ///< Of a number, in gnuplot's enhanced text. Empty for a minor tick.
    double position;
  };

  std::vector<Tick> Ticks(double inches) const;
  std::vector<Tick> LinearTicks(double most) const;
  std::vector<Tick> LogarithmicTicks(double most) const;

  std::string name_, option_, label_;
  bool logarithmic_ = false;
  bool negative_ = false, positive_ = false;
  bool fractional_ = false;  // If no value is, the ticks are whole numbers too.
  std::vector<std::string> categories_;
  std::optional<double> from_, to_;
  Extent span_;
};

}  // namespace lqgame::stages
